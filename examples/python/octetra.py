"""Calls Octetra, and returns the mesh as NumPy arrays. Copy this file into your project."""
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import h5py


def mesh(*arguments):
    """Takes the arguments of `octetra mesh`.

    Returns `points`, `tets`, `regions`, `triangles` and `markers`, with indices from 0, and the
    `report`. A failure prints Octetra's message and raises CalledProcessError.
    """
    command = [shutil.which("octetra") or "octetra", "mesh", *map(str, arguments), "--quiet"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mesh.xdmf")
        subprocess.run([*command, "-o", path, "--report", path.with_suffix(".json")], check=True)
        with h5py.File(path.with_suffix(".h5")) as file:
            arrays = {name: dataset[:] for name, dataset in file.items()}
        return {**arrays, "report": json.loads(path.with_suffix(".json").read_text("utf-8"))}
