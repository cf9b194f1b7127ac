"""Has meshio, Gmsh or VTK read the files ours* in the current folder, and write files theirs*."""
import json
import math
import sys

BALL_VOLUME = 4 / 3 * math.pi
# Flat facets lose a few per cent of the ball. Curved ones must lose next to nothing.
VOLUME_TOLERANCE = {1: 0.08, 2: 0.002}


def check(name, body, *arguments):
    fault = ""
    try:
        body(*arguments)
    except (Exception, SystemExit) as error:
        fault = repr(error)
    print("\n" + json.dumps({"name": name, "fault": fault}), flush=True)


def load_expected(order):
    with open(f"ours{order}.json") as file:
        return json.load(file)


def expect_volumes(volumes, order):
    assert len(volumes) == len(load_expected(order)["regions"]), "the number of tets"
    assert min(volumes) > 0, "a volume is not positive"
    assert abs(sum(volumes) / BALL_VOLUME - 1) < VOLUME_TOLERANCE[order], sum(volumes)


def elements_of(expected, corners, edge_nodes, groups):
    """Sorted rows of a group and the nodes of one element."""
    import numpy

    count = len(expected[groups])
    keys = [key for key in (groups, corners, edge_nodes) if key in expected]
    return sorted(numpy.hstack([numpy.reshape(expected[key], (count, -1)) for key in keys]).tolist())


def elements_in(mesh, shape):
    if "region_1" in mesh.cell_sets and not mesh.cell_data:
        sets = mesh.cell_sets.items()
        return sorted([int(name[7:]), *row] for name, [ids] in sets for row in mesh.cells[0].data[ids].tolist())
    keys = ("region", "gmsh:physical", "medit:ref", "tetgen:ref")
    groups = next(mesh.cell_data[key] for key in keys if key in mesh.cell_data)
    return sorted(
        [int(group), *row]
        for block, block_groups in zip(mesh.cells, groups)
        if block.type.startswith(shape)
        for group, row in zip(block_groups.ravel(), block.data.tolist())
    )


def meshio_reads(path, order):
    import meshio

    expected = load_expected(order)
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    rounding = 1e-14 if path.endswith(".inp") else 0
    points = zip(mesh.points.ravel(), expected["vertices"], strict=True)
    assert all(math.isclose(a, b, rel_tol=rounding) for a, b in points), "points"
    assert elements_in(mesh, "tetra") == elements_of(expected, "tets", "edgeNodes", "regions"), "tets"
    if path.endswith((".msh", ".mesh")):
        triangles = elements_of(expected, "triangles", "triangleEdgeNodes", "markers")
        assert elements_in(mesh, "triangle") == triangles, "triangles"


def meshio_writes(order):
    import meshio
    import numpy

    mesh = meshio.read(f"ours{order}.vtu")
    regions = mesh.cell_data["region"]
    stem = f"theirs{order}-meshio"
    for form, binary in (("text", False), ("binary", True)):
        # As text, meshio rounds a VTU file's points to 12 digits.
        if binary:
            mesh.write(f"{stem}-{form}.vtu")
        mesh.write(f"{stem}-{form}.vtk", binary=binary)
        tags = {"gmsh:physical": regions, "gmsh:geometrical": regions}
        tagged = meshio.Mesh(mesh.points, mesh.cells, cell_data=tags)
        tagged.write(f"{stem}-{form}.msh", "gmsh22", binary=binary)
    if order == 1:
        sets = {f"region_{n}": [numpy.flatnonzero(regions[0] == n)] for n in (1, 2)}
        meshio.Mesh(mesh.points, mesh.cells, cell_sets=sets).write(f"{stem}.inp")
        mesh.write(f"{stem}.mesh")
        mesh.write(f"{stem}.ele")


def run_meshio(order):
    endings = [".vtu", ".vtk", ".msh", "-2.2.msh", ".inp"]
    # meshio knows no ten-node tets in Medit's and TetGen's formats.
    for ending in endings + ([".mesh", ".ele"] if order == 1 else []):
        check(f"meshio reads ours{order}{ending}", meshio_reads, f"ours{order}{ending}", order)
    check(f"meshio writes order {order}", meshio_writes, order)


def gmsh_reads(gmsh, path, order):
    gmsh.clear()
    gmsh.open(path)
    tet_type = {1: 4, 2: 11}[order]
    places, weights = gmsh.model.mesh.getIntegrationPoints(tet_type, "Gauss4")
    jacobians = gmsh.model.mesh.getJacobians(tet_type, places)[1]
    assert min(jacobians) > 0, "a Jacobian is not positive"
    count = len(weights)
    starts = range(0, len(jacobians), count)
    expect_volumes([sum(w * j for w, j in zip(weights, jacobians[i : i + count])) for i in starts], order)
    names = [gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups(3)]
    assert names == ["region_1", "region_2"], names


def gmsh_writes(gmsh, order):
    for version in (2.2, 4.1):
        for binary, form in enumerate(("text", "binary")):
            gmsh.option.setNumber("Mesh.MshFileVersion", version)
            gmsh.option.setNumber("Mesh.Binary", binary)
            gmsh.write(f"theirs{order}-gmsh-{version}-{form}.msh")


def run_gmsh(order):
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    for path in (f"ours{order}-2.2.msh", f"ours{order}.msh"):
        check(f"Gmsh reads {path}", gmsh_reads, gmsh, path, order)
    check(f"Gmsh writes order {order}", gmsh_writes, gmsh, order)
    gmsh.finalize()


def vtk_reads(reader, path, order):
    from vtkmodules.vtkCommonDataModel import vtkTetra

    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    regions = grid.GetCellData().GetArray("region")
    cells = range(grid.GetNumberOfCells())
    assert [regions.GetValue(i) for i in cells] == load_expected(order)["regions"], "regions"
    for i in cells:
        cell = grid.GetCell(i)
        assert cell.GetNumberOfPoints() == {1: 4, 2: 10}[order], "the cell type"
        assert vtkTetra.ComputeVolume(*map(cell.GetPoints().GetPoint, range(4))) > 0, "a volume"
        if order == 2:
            for edge in map(cell.GetEdge, range(6)):
                a, b, node = map(edge.GetPoints().GetPoint, range(3))
                middle = [(x + y) / 2 for x, y in zip(a, b)]
                assert math.dist(node, middle) < 0.25 * math.dist(a, b), "a node is off its edge"


def run_vtk(order):
    from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    for ending, reader in (("vtu", vtkXMLUnstructuredGridReader), ("vtk", vtkUnstructuredGridReader)):
        path = f"ours{order}.{ending}"
        check(f"VTK reads {path}", vtk_reads, reader(), path, order)


for each_order in (1, 2):
    {"meshio": run_meshio, "gmsh": run_gmsh, "vtk": run_vtk}[sys.argv[1]](each_order)
