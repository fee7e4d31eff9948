"""Splitting a compression curve into curves that OpenSees has, and a polygon of few corners.

OpenSees's cheap concretes rise along a parabola or Popovics's curve and then fall along a line, so
none has the shape of a concrete that holds its stress until it crushes. But they take the curvature
and the initial modulus, and leave so little shape that a few straight lines follow the rest.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

import numpy as np

from ops_rc._types import Array
from ops_rc.materials.base import Branch

TOLERANCE = 0.005
"""The most that a fitted curve may differ from a backbone, over the backbone's peak."""

_BANDS = np.array([0.2, 0.55, 0.96]) * TOLERANCE
"""The half widths, over the peak, of the bands that are tried round a curve. The narrowest wins."""


_NEAR_ORIGIN = 4.0
"""A rising curve's band is no wider than this many times that share of its stress, so that the
stiffness under small loads is right too."""

_TRIM = 0.035
"""The share of the peak that an elastic material may make up, and keeps when it unloads."""

Family = Literal["popovics", "parabola", "two parabolas", "three parabolas"]
FAMILIES: tuple[Family, ...] = get_args(Family)


class Split(NamedTuple):
    """Curves that rise and then fall along a line, and what to add to their sum; as magnitudes.

    Attributes:
        family: The shape of their rise.
        curves: For each, its modulus, and the stress and strain at its peak and after its fall.
        rest: The polygon.
    """

    family: Family
    curves: Array
    rest: Branch

    def __call__(self, strain: Array) -> Array:
        """The stress of them all together."""
        rest = np.interp(strain, self.rest.strains, self.rest.stresses)
        return np.asarray(_envelope(self.family, strain, self.curves) + rest)


def split(curve: Branch, family: Family, corners: int, *, slack: bool) -> Split | None:
    """The closest split with at most so many corners, if any is within `TOLERANCE`.

    If ``slack``, the polygon has no stress up to its first corner.
    """
    if len(curve.strains) < 3 or not curve.stresses[1]:
        return None
    # Covers that rust has weakened by different amounts have one shape, and share its fits.
    top = max(curve.stresses)
    shape = Branch.of(curve.strains, np.round(np.divide(curve.stresses, top), 10))
    for found in _splits(shape, family, slack):
        if len(found.rest.strains) <= corners + 1:
            return Split(
                family, found.curves * [top, top, 1, top, 1], found.rest.scaled(stress=top)
            )
    return None


def parabola_rectangle(curve: Branch) -> Split | None:
    """The split, without a search, of a parabola that holds its peak and then falls to zero."""
    if len(curve.strains) < 5 or curve.stresses[-1]:
        return None
    (*_, crest, crushing, end), top = curve.strains, curve.stresses[-2]
    height = top * (crushing - crest) / (end - crest)
    hat = Branch((0.0, crest, crushing, end), (0.0, 0.0, height, 0.0))
    found = Split("parabola", np.array([[2 * top / crest, top, crest, 0.0, end]]), hat)
    exact = top and np.abs(found(np.array(curve.strains)) - curve.stresses).max() <= 1e-9 * top
    return found if exact else None


def nearly_popovics(curve: Branch) -> tuple[Split, Array] | None:
    """Popovics's rise and a line to the last corner but one, if a confined core's curve is that.

    Returns:
        The split, and what it lacks at each corner: nothing on the rise, and at most `_TRIM` after.
    """
    strains, stresses = np.array(curve.strains), np.array(curve.stresses)
    crest, top = int(stresses.argmax()), stresses.max()
    if not 2 < crest < len(strains) - 2 or stresses[-1]:
        return None
    moduli = _initial_modulus(curve) * np.linspace(0.98, 1.02, 17)
    if moduli[0] * strains[crest] < 1.01 * top:
        return None
    curves = np.array([[[E, top, strains[crest], 0.0, strains[-1]]] for E in moduli])
    rest = stresses - _envelope("popovics", strains, curves)
    misfit = (np.abs(rest) / np.maximum(_bands(stresses)[-1], 1e-9 * top))[:, :crest].max(axis=1)
    best = misfit.argmin()
    heights = np.array([0, 0, max(rest[best, -2], 1e-9 * top), 0])
    starts = [strains[[0, start, -2, -1]] for start in range(crest, len(strains) - 2)]
    lacks = [rest[best] - np.interp(strains, x, heights) for x in starts]
    least = int(np.abs(lacks).max(axis=1).argmin())
    hat, lack = Branch.of(starts[least], heights), lacks[least] * (strains > strains[crest])
    found, between = Split("popovics", curves[best], hat), np.linspace(0, strains[crest], 200)
    error = np.abs(found(between) - np.interp(between, strains, stresses)).max() / top
    fits = misfit[best] <= 1 and error <= TOLERANCE and np.abs(lack).max() <= _TRIM * top
    return (found, lack) if fits else None


def simplified(curve: Branch, corners: int) -> Branch | None:
    """The closest polygon with at most so many corners, if any is within `TOLERANCE`."""
    if len(curve.strains) <= corners + 1:
        return curve
    strains, stresses = np.array(curve.strains), np.array(curve.stresses)
    band = _bands(stresses)
    found = _polygons(strains, np.maximum(stresses - band, 0), stresses + band)
    return next((x for _, x in found if len(x.strains) <= corners + 1), None)


@lru_cache(maxsize=512)
def _splits(curve: Branch, family: Family, slack: bool) -> list[Split]:
    """The closest split of a curve whose peak is 1, and then each that has fewer corners."""
    given = np.array(curve.strains)
    strains = np.sort(np.concatenate([given, (given[1:] + given[:-1]) / 2]))
    stresses = np.interp(strains, given, curve.stresses)
    curves = _candidates(family, _initial_modulus(curve), strains, stresses)
    rest, band = stresses - _envelope(family, strains, curves), _bands(stresses)[:, None]
    low, high = (x.reshape(-1, len(strains)) for x in (np.maximum(rest - band, 0), rest + band))
    between = np.linspace(strains[:-1], strains[1:], 5).ravel()
    wanted, found = np.interp(between, strains, stresses), []
    for row, polygon in _polygons(strains, low, high, slack):
        own, corners = row % len(curves), polygon.strains
        # Corners on the curve itself are better where it is straight between them.
        heights = np.interp(corners, strains, np.maximum(rest[own], 0)) * np.sign(polygon.stresses)
        both = [Split(family, curves[own], x) for x in (polygon, Branch.of(corners, heights))]
        errors = [np.abs(x(between) - wanted).max() for x in both]
        if min(errors) <= TOLERANCE:
            found.append(both[int(errors[1] <= 1.001 * errors[0] and errors[1] <= TOLERANCE)])
    return found


def _candidates(family: Family, modulus: float, strains: Array, stresses: Array) -> Array:
    """Sets of `Split.curves`, which peak at strains that a sampled law is likely to have."""
    end: Array | float
    crest, end = min(strains[stresses.argmax()], strains[-2]), strains[-1]
    if family == "popovics":
        near = strains[(strains > 0.84 * crest) & (strains < 1.4 * crest) & (strains < end)][:16]
        grid = np.meshgrid(near, [1.0, 0.997, 1.003], [1.0, 0.8], [1.0, 0.99, 1.01])
        eps0, height, reach, share = (x.reshape(-1, 1) for x in grid)
        E, f0 = modulus * share, height * np.interp(eps0, strains, stresses)
        f0, end = np.minimum(f0, 0.99 * E * eps0), eps0 + reach * (end - eps0)
        end = strains[np.minimum(np.searchsorted(strains, end * (1 - 1e-9)), len(strains) - 1)]
    else:
        places, shares = _parabolas(1 + ("two" in family) + 2 * ("three" in family))
        eps0, E = crest * places, modulus * shares
        f0 = E * eps0 / 2
    last = f0 * np.minimum(stresses[-1] / f0.sum(axis=1, keepdims=True), 1)
    return np.stack(np.broadcast_arrays(E, f0, eps0, last, end), axis=-1)


def _parabolas(count: int) -> tuple[Array, Array]:
    """Sets of parabolas: where each peaks, over the crest, and its share of the modulus."""
    if count == 1:
        grid = np.meshgrid(np.arange(40, 8, -1) / 40, [1.0, 0.99, 0.98])
        return grid[0].reshape(-1, 1), grid[1].reshape(-1, 1)
    # Multiples of irrational numbers spread evenly over all the figures at once.
    spread = np.outer(np.arange(300), np.sqrt([2, 3, 5, 7, 11, 13][: 2 * count])) % 1
    places = np.cumprod([0.5, 0.2, 0.2][:count] + spread[:, :count] * 0.6, axis=1)
    shares = 0.2 + spread[:, count:]
    return np.clip(np.round(places * 40), 1, 40) / 40, shares / shares.sum(axis=1, keepdims=True)


def _initial_modulus(curve: Branch) -> float:
    """The slope at the origin, where the first corners are samples of a smooth curve."""
    (a, b), (first, second) = curve.strains[1:3], curve.stresses[1:3]
    return min(first / a + max(first / a - second / b, 0) * a / (b - a), 1.01 * first / a)


def _envelope(family: Family, strain: Array, curves: Array) -> Array:
    """The stress of each set of `Split.curves`."""
    E, f0, eps0, last, end = np.moveaxis(curves, -1, 0)[..., None]
    rise = np.minimum(strain, eps0)
    if family == "popovics":
        r = E / (E - f0 / eps0)
        stress = f0 * r * (rise / eps0) / (r - 1 + (rise / eps0) ** r)
    else:
        stress = E * rise * (1 - rise / eps0 / 2)
    fall = np.clip((strain - eps0) / (end - eps0), 0, 1)
    return np.asarray((stress + (last - f0) * fall).sum(axis=-2))


def _bands(stresses: Array) -> Array:
    """A row of half widths for each of `_BANDS`. They close at the end."""
    crest = stresses.argmax()
    scale = np.full(len(stresses), stresses[crest])
    scale[:crest] = np.minimum(scale[:crest], _NEAR_ORIGIN * stresses[:crest])
    scale[-1] *= 1e-6
    return np.asarray(_BANDS[:, None] * scale)


def _polygons(
    strains: Array, low: Array, high: Array, slack: bool = False
) -> Iterator[tuple[int, Branch]]:
    """The first row of bounds that a polygon runs between, and each that needs fewer corners."""
    (rows,) = np.nonzero((high >= low).all(axis=1) & ((low[:, 1] == 0) | (not slack)))
    heights = _thread(strains, low[rows], high[rows], slack) if rows.size else low[rows]
    kept = ~np.isnan(heights)
    fewest = np.minimum.accumulate(kept.sum(axis=1))
    for at in np.flatnonzero(np.diff(fewest, prepend=len(strains) + 1)):
        yield int(rows[at]), Branch.of(strains[kept[at]], np.maximum(heights[at, kept[at]], 0))


def _thread(strains: Array, low: Array, high: Array, slack: bool) -> Array:
    """For each row, a polygon from the origin whose every line runs as far as the bounds let it.

    Returns:
        Its height at each of its corners, and NaN at the other strains.
    """
    heights = np.full(low.shape, np.nan)
    heights[:, 0] = x = y = np.zeros(len(low))
    least, most = (x + (0 if slack else bound) for bound in (-np.inf, np.inf))
    for column, (before, strain) in enumerate(pairwise(strains), start=1):
        floor, ceiling = low[:, column], high[:, column]
        down = ceiling < y + least * (strain - x)
        turns = down | (floor > y + most * (strain - x))
        if turns.any():
            slope = np.where(turns, np.where(down, least, most), 0.0)
            x, y = np.where(turns, before, x), y + slope * (before - x)
            heights[turns, column - 1] = y[turns]
            least[turns], most[turns] = -np.inf, np.inf
        least = np.maximum(least, (floor - y) / (strain - x))
        most = np.minimum(most, (ceiling - y) / (strain - x))
    heights[:, -1] = low[:, -1]
    return heights
