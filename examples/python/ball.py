"""Meshes a unit ball, and measures it from the arrays."""
import numpy

import octetra

ball = octetra.mesh("--implicit", "x^2+y^2+z^2-1", "--bounds=-2,-2,-2,2,2,2", "--size", 0.1)
corners = ball["points"][ball["tets"]]
volumes = numpy.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
print(f"{len(volumes)} tets, volume {volumes.sum():.3f}")
