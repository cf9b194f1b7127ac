# Fills a STEP file, a surface or else the unit ball with Gmsh's HXT, and prints the figures as one line of JSON.
#
#   hxt-driver.py SIZE_BOUND THREADS IMPROVE [SURFACE]
import itertools
import json
import resource
import sys
import time

import gmsh
import numpy as np

HXT = 10
TETRAHEDRON = 4
TETS_PER_BATCH = 200_000
EDGES_PER_CIRCLE = 24


def dihedral_angles(corners):
    """Degrees, at all six edges of each tet in an array of shape (tets, 4, 3)."""
    a, b, c, d = corners.transpose(1, 0, 2)
    faces = [(b, c, d), (a, d, c), (a, b, d), (a, c, b)]
    normals = [np.cross(q - p, r - p) for p, q, r in faces]
    normals = [n / np.linalg.norm(n, axis=1, keepdims=True) for n in normals]
    cosines = [-(m * n).sum(axis=1) for m, n in itertools.combinations(normals, 2)]
    return np.degrees(np.arccos(np.clip(cosines, -1, 1)))


def measure_tets():
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    tets = gmsh.model.mesh.getElementsByType(TETRAHEDRON)[1].reshape(-1, 4)
    smallest, outside, edges = 180.0, 0, 0.0
    for first in range(0, len(tets), TETS_PER_BATCH):
        corners = points[tets[first : first + TETS_PER_BATCH]]
        angles = dihedral_angles(corners)
        edges += sum(np.linalg.norm(corners[:, i] - corners[:, j], axis=1).sum() for i, j in itertools.combinations(range(4), 2))
        smallest = min(smallest, angles.min())
        outside += np.count_nonzero((angles < 30) | (angles > 150))
    return {"tets": len(tets), "meanEdge": edges / (6 * len(tets)), "minDihedral": smallest, "badAngleShare": outside / (6 * len(tets))}


def add_cad(path):
    """As Gmsh's manual has it for an assembly, and with as many edges round a circle as Octetra."""
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", EDGES_PER_CIRCLE)
    solids = gmsh.model.occ.importShapes(path)
    if len(solids) > 1:
        gmsh.model.occ.fragment(solids, [])
    gmsh.model.occ.synchronize()


def add_solid(surface):
    if surface is None:
        gmsh.model.occ.addSphere(0, 0, 0, 1)
        gmsh.model.occ.synchronize()
        return
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.merge(surface)
    faces = [tag for _, tag in gmsh.model.getEntities(2)]
    gmsh.model.geo.addVolume([gmsh.model.geo.addSurfaceLoop(faces)])
    gmsh.model.geo.synchronize()


def main(size_bound, threads, improve, surface=None):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", threads)
    gmsh.option.setNumber("Mesh.Algorithm3D", HXT)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size_bound)
    gmsh.option.setNumber("Mesh.Optimize", improve)
    is_cad = surface is not None and surface.lower().endswith((".step", ".stp"))
    if not is_cad:
        add_solid(surface)

    started = time.perf_counter()
    if is_cad:
        add_cad(surface)
    gmsh.model.mesh.generate(3)
    seconds = time.perf_counter() - started
    # Read now, before our own arrays raise it.
    peak_bytes = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "peakBytes": peak_bytes, "version": gmsh.__version__, **measure_tets()}))


main(*map(float, sys.argv[1:4]), *sys.argv[4:])
