"""Solves -Δu = 6 in half a unit ball, with u = 0 on the boundary named "dome".

The flat side is left insulated, so the answer is u = 1 - r².
Usage: python3 poisson.py dome.xdmf
"""
import sys

import ufl
from dolfinx import fem
from dolfinx.fem.petsc import LinearProblem
from dolfinx.io import XDMFFile
from mpi4py import MPI

with XDMFFile(MPI.COMM_WORLD, sys.argv[1], "r") as file:
    mesh = file.read_mesh()
    mesh.topology.create_connectivity(2, 3)
    regions = file.read_meshtags(mesh, "mesh")
    markers = file.read_meshtags(mesh, "markers")
    dome = int(file.read_information("dome"))

space = fem.functionspace(mesh, ("Lagrange", 2))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
dx = ufl.Measure("dx", mesh, subdomain_data=regions)
fixed = fem.dirichletbc(0.0, fem.locate_dofs_topological(space, 2, markers.find(dome)), space)
solution = LinearProblem(
    ufl.inner(ufl.grad(u), ufl.grad(v)) * dx,
    6 * v * dx(1),
    bcs=[fixed],
    petsc_options={"ksp_type": "preonly", "pc_type": "lu"},
    petsc_options_prefix="poisson",
).solve()


def integral(integrand):
    return mesh.comm.allreduce(fem.assemble_scalar(fem.form(integrand * dx)))


x = ufl.SpatialCoordinate(mesh)
exact = 1 - ufl.dot(x, x)
error = (integral((solution - exact) ** 2) / integral(exact**2)) ** 0.5
print(f"Relative error: {error:.1e}")
