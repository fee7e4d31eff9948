"""Saint-Venant's torsion constant of any outline."""

import math
from functools import lru_cache

import numpy as np
import shapely

from ops_rc._types import Array, distinct
from ops_rc.sections.shape import Shape

_CELLS, _MOST_CELLS = 48, 400
_CORNERS = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]])


@lru_cache(maxsize=64)
def torsion_constant(outline: Shape) -> float:
    """J in mm4: by Saint-Venant's series for a rectangle, and the polar moment of a round shape."""
    if not outline.holes and math.isclose(outline.area, outline.width * outline.depth):
        short, long = sorted((outline.width, outline.depth))
        series = sum(math.tanh(n * math.pi * long / short / 2) / n**5 for n in range(1, 40, 2))
        return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    rings = (outline.vertices, *outline.holes)
    if all(_is_round(np.subtract(ring, outline.centroid)) for ring in rings):
        outer, *holes = (shapely.Polygon(ring).area ** 2 / (2 * math.pi) for ring in rings)
        return float(outer - sum(holes))
    return _by_warping(outline)


def _is_round(corners: Array) -> bool:
    """Whether the corners, and the middles of the sides, lie on one circle about the origin."""
    radii = np.hypot(*np.concatenate([corners, (corners + np.roll(corners, 1, axis=0)) / 2]).T)
    return bool(np.ptp(radii) < 1e-3 * radii.max())


def _by_warping(outline: Shape) -> float:
    """J in mm4, from the warping function on a grid of bilinear elements.

    A cell that the boundary cuts counts by the fraction of it that is solid. Holes need no special
    care, because the warping function has only natural boundary conditions.
    """
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    corners = np.concatenate([outline.vertices, *outline.holes])
    # A wall that lies across the grid needs many cells through its thickness.
    skew = np.diff(outline.vertices, axis=0).all(axis=1).any()
    thickness = 2 * outline.area / outline.polygon.length
    cells = np.clip(skew * 12 * np.ptp(corners, axis=0) / thickness, _CELLS, _MOST_CELLS)
    ys, zs = _lines(corners[:, 0], cells[0]), _lines(corners[:, 1], cells[1])
    i, j = (index.ravel() for index in np.indices((len(ys) - 1, len(zs) - 1)))
    boxes = shapely.box(ys[i], zs[j], ys[i + 1], zs[j + 1])
    area = np.zeros(len(boxes))
    near = shapely.STRtree(boxes).query(outline.polygon, predicate="intersects")
    area[near] = shapely.area(shapely.intersection(boxes[near], outline.polygon))
    solid = area > 1e-9 * area.max()
    i, j, weight = i[solid], j[solid], np.sqrt(area[solid] / 4)
    low, size = np.column_stack([ys[i], zs[j]]), np.column_stack([np.diff(ys)[i], np.diff(zs)[j]])
    nodes = (i[:, None] + (_CORNERS[:, 0] > 0)) * len(zs) + j[:, None] + (_CORNERS[:, 1] > 0)
    nodes = np.unique(nodes, return_inverse=True)[1].reshape(-1, 4)

    # Least squares: J is the least sum over the Gauss points of the squared shear strains.
    gradients, twists = [], []
    for gauss in _CORNERS / np.sqrt(3):
        y, z = (low + size * (1 + gauss) / 2 - outline.centroid).T
        for axis, twist in ((0, z), (1, -y)):
            shape = _CORNERS[:, axis] * (1 + _CORNERS[:, 1 - axis] * gauss[1 - axis]) / 2
            gradients.append(np.outer(weight / size[:, axis], shape))
            twists.append(weight * twist)
    target = np.concatenate(twists)
    rows, columns = np.repeat(np.arange(len(target)), 4), np.tile(nodes, (8, 1)).ravel()
    matrix = sparse.csc_array((np.concatenate(gradients).ravel(), (rows, columns)))[:, 1:]
    warping = spsolve(sparse.csc_array(matrix.T @ matrix), matrix.T @ target)
    return float(np.sum((matrix @ warping - target) ** 2))


def _lines(coordinates: Array, cells: float) -> Array:
    """Grid lines through the corners, if they are few, and evenly between them."""
    fixed = distinct(coordinates.round(6))
    if len(fixed) > _CELLS / 2:
        fixed = fixed[[0, -1]]
    counts = np.maximum(np.ceil(cells * np.diff(fixed) / np.ptp(fixed)), 4).astype(int)
    spans = zip(fixed[:-1], fixed[1:], counts, strict=True)
    return np.concatenate(
        [*(np.linspace(a, b, n, endpoint=False) for a, b, n in spans), fixed[-1:]]
    )
