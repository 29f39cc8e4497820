"""The potential behind an earthed plain weave in a unit normal field, by finite differences: a value for cell_spec.

The pitch is 1 mm and the wire 0.3 mm. The planes through the wires' axes are mirrors, so one opening will do.
"""
import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import cg
from scipy.spatial import cKDTree

DIAMETER = 0.3


def centre_lines():
    """Points along Peirce's paths of the four wires around the opening."""
    angle = math.asin(2 * DIAMETER / math.hypot(1, DIAMETER)) - math.atan(DIAMETER)
    turn = np.linspace(-angle, angle, 400)
    x, z = DIAMETER * np.sin(turn), DIAMETER * (np.cos(turn) - 0.5)
    along = np.r_[x, np.linspace(x[-1], 1 - x[-1], 800), 1 + x]
    height = np.r_[z, np.linspace(z[-1], -z[-1], 800), -z]
    return np.vstack([points for place, sign in ((0, 1), (1, -1)) for points in (
        np.c_[along, 0 * along + place, sign * height], np.c_[0 * along + place, along, -sign * height])])


def potential(cells):
    """A link that meets a wire is shortened to its surface, which makes the error of second order."""
    across, depth = (np.arange(cells) + 0.5) / cells, (np.arange(3 * cells) + 0.5) / cells - 1.5
    grid = np.stack(np.meshgrid(across, across, depth, indexing="ij"), -1)
    distance = cKDTree(centre_lines()).query(grid.reshape(-1, 3), distance_upper_bound=DIAMETER)[0]
    gap = np.minimum(distance, DIAMETER) - DIAMETER / 2
    index = np.arange(gap.size).reshape(grid.shape[:3])
    pairs = np.hstack([[np.delete(index, -1, axis).ravel(), np.delete(index, 0, axis).ravel()] for axis in range(3)])
    here, there = np.hstack([pairs, pairs[::-1]])
    free, cut = (gap[here] > 0) & (gap[there] > 0), (gap[here] > 0) & (gap[there] <= 0)
    diagonal = (gap <= 0) + np.bincount(here, free + cut * (1 - gap[there] / np.maximum(gap[here], 1e-6)))
    matrix = sparse.diags(diagonal) - sparse.csr_matrix((free * 1.0, (here, there)))
    flux = np.zeros(index.shape)
    flux[:, :, -1] = 1 / cells
    solution, _ = cg(matrix, flux.ravel(), tol=1e-9, atol=0, M=sparse.diags(1 / diagonal))
    return solution.reshape(index.shape)[:, :, 0].mean()


coarse, fine = potential(32), potential(48)
print(f"{1e-3 * (fine + (fine - coarse) / (1.5**2 - 1)):.3g} m")
