"""Has meshio, Gmsh or VTK read the files ours* in the current folder, and write files theirs*."""
import json
import math
import sys
from collections import Counter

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


def meshio_reads_su2(order):
    import meshio

    expected = load_expected(order)
    mesh = meshio.read(f"ours{order}.su2")
    assert mesh.points.ravel().tolist() == expected["vertices"][: mesh.points.size], "points"
    assert mesh.cells_dict["tetra"].ravel().tolist() == expected["tets"], "tets"
    tags = mesh.cell_data_dict["su2:tag"]["triangle"]
    triangles = sorted([tag, *row] for tag, row in zip(tags, mesh.cells_dict["triangle"].tolist()))
    assert triangles == elements_of(expected, "triangles", None, "markers"), "triangles"


def run_meshio(order):
    check(f"meshio reads ours{order}.su2", meshio_reads_su2, order)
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
    if path.endswith(".bdf"):
        return expect_nastran_groups(gmsh, load_expected(order))
    names = [gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups(3)]
    assert names == ["region_1", "region_2"], names


def expect_nastran_groups(gmsh, expected):
    """Gmsh makes an entity of each property."""
    for dimension, groups, base in ((3, "regions", 0), (2, "markers", 1000)):
        tags = [tag for _, tag in gmsh.model.getEntities(dimension)]
        counts = {tag - base: len(gmsh.model.mesh.getElements(dimension, tag)[1][0]) for tag in tags}
        assert counts == Counter(expected[groups]), groups
    numbers, coordinates, _ = gmsh.model.mesh.getNodes()
    points = coordinates.reshape(-1, 3)[numbers.argsort()].ravel()
    assert max(abs(points - expected["vertices"])) < 1e-12, "points"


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
    for path in (f"ours{order}.bdf", f"ours{order}-2.2.msh", f"ours{order}.msh"):
        check(f"Gmsh reads {path}", gmsh_reads, gmsh, path, order)
    check(f"Gmsh writes order {order}", gmsh_writes, gmsh, order)
    gmsh.finalize()


def vtk_reads(reader, path, order):
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    regions = grid.GetCellData().GetArray("region")
    cells = range(grid.GetNumberOfCells())
    assert [regions.GetValue(i) for i in cells] == load_expected(order)["regions"], "regions"
    expect_sound_cells(grid, order)


def expect_sound_cells(grid, order):
    from vtkmodules.vtkCommonDataModel import vtkTetra

    for i in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(i)
        assert cell.GetNumberOfPoints() == {1: 4, 2: 10}[order], "the cell type"
        assert vtkTetra.ComputeVolume(*map(cell.GetPoints().GetPoint, range(4))) > 0, "a volume"
        if order == 2:
            for edge in map(cell.GetEdge, range(6)):
                a, b, node = map(edge.GetPoints().GetPoint, range(3))
                middle = [(x + y) / 2 for x, y in zip(a, b)]
                assert math.dist(node, middle) < 0.25 * math.dist(a, b), "a node is off its edge"


def blocks_in(data):
    """The leaves of a tree of blocks, by name."""
    leaves = {}
    for i in range(data.GetNumberOfBlocks()):
        block, name = data.GetBlock(i), data.GetMetaData(i).Get(data.NAME())
        if block is not None:
            leaves |= blocks_in(block) if block.IsA("vtkMultiBlockDataSet") else {name: block}
    return leaves


def size_of(grid):
    """The volume or area of its cells, between their corners."""
    from vtkmodules.vtkCommonDataModel import vtkTetra, vtkTriangle

    total = 0
    for i in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(i)
        corners = map(cell.GetPoints().GetPoint, range(cell.GetCellDimension() + 1))
        total += (vtkTetra.ComputeVolume if cell.GetCellDimension() == 3 else vtkTriangle.TriangleArea)(*corners)
    return total


def expect_groups(blocks, order):
    report = load_expected(order)["report"]
    for group in report["regions"] + report["markers"]:
        size = size_of(blocks[group["name"]])
        assert math.isclose(size, group.get("volume") or group["area"], rel_tol=1e-6), (group, size)


def vtk_reads_exodus(order):
    from vtkmodules.vtkIOExodus import vtkExodusIIReader

    reader = vtkExodusIIReader()
    reader.SetFileName(f"ours{order}.exo")
    reader.UpdateInformation()
    for i in range(reader.GetNumberOfSideSetArrays()):
        reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(i), 1)
    reader.Update()
    blocks = blocks_in(reader.GetOutput())
    expect_groups(blocks, order)
    expect_sound_cells(blocks["region_2"], order)
    assert reader.GetNumberOfNodeSetArrays() == 2, "node sets"


def vtk_reads_foam(order):
    from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader

    reader = vtkOpenFOAMReader()
    reader.SetFileName(f"ours{order}/case.foam")
    reader.ReadZonesOn()
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    reader.Update()
    expect_groups(blocks_in(reader.GetOutput()), order)


def vtk_reads_vtp(order):
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    reader = vtkXMLPolyDataReader()
    reader.SetFileName(f"ours{order}.vtp")
    reader.Update()
    surface, expected = reader.GetOutput(), load_expected(order)
    markers = surface.GetCellData().GetArray("marker")
    assert [markers.GetValue(i) for i in range(markers.GetSize())] == expected["markers"], "markers"
    assert math.isclose(size_of(surface), sum(it["area"] for it in expected["report"]["markers"])), "area"
    assert surface.GetFieldData().GetArray("boundary_2").GetValue(0) == 2, "names"


def run_vtk(order):
    check(f"VTK reads ours{order}.exo", vtk_reads_exodus, order)
    check(f"VTK reads ours{order}/case.foam", vtk_reads_foam, order)
    check(f"VTK reads ours{order}.vtp", vtk_reads_vtp, order)
    from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    for ending, reader in (("vtu", vtkXMLUnstructuredGridReader), ("vtk", vtkUnstructuredGridReader)):
        path = f"ours{order}.{ending}"
        check(f"VTK reads {path}", vtk_reads, reader(), path, order)


for each_order in (1, 2):
    {"meshio": run_meshio, "gmsh": run_gmsh, "vtk": run_vtk}[sys.argv[1]](each_order)
