"""Where a member's nodes and integration points go. Lengths are in mm.

A member is first cut into segments at the places where a hinge may form: its ends, its loads and
the edges of its corroded stretches. Each segment is then cut into elements.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ops_rc._types import Array

Rule = tuple[Array, Array]
"""Places and weights on an element of unit length."""

_SIMPSON: Rule = np.array([0, 1 / 2, 1]), np.array([1, 4, 1]) / 6

_HINGED_SHARE = 0.8
"""The most of a segment that its two hinge zones may take."""


@dataclass(frozen=True, eq=False)
class Cell:
    """One element.

    Attributes:
        start: Its distance from the member's start.
        end: That of its other end.
        places: Its integration points, as shares of its length.
        weights: Their weights, likewise.
        bands: The length that softening is smeared over at each point.
    """

    start: float
    end: float
    places: Array
    weights: Array
    bands: Array

    @classmethod
    def of(cls, start: float, end: float, rule: Rule) -> Cell:
        """An element in which each point softens over its own weight."""
        return cls(start, end, *rule, rule[1] * (end - start))

    @property
    def length(self) -> float:
        """Its length."""
        return self.end - self.start


class Point(NamedTuple):
    """An integration point: its section's tag, and its place and weight in its element."""

    tag: int
    place: float
    weight: float


@cache
def lobatto(count: int) -> Rule:
    """Gauss-Lobatto's rule, which has a point at each end."""
    polynomial = np.polynomial.Legendre.basis(count - 1)
    places = np.concatenate([[-1.0], np.sort(polynomial.deriv().roots().real), [1.0]])
    return (places + 1) / 2, 1 / (count * (count - 1) * polynomial(places) ** 2)


@cache
def gauss(count: int) -> Rule:
    """Gauss-Legendre's rule."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


def segments(
    length: float, marks: Sequence[float], elements: int, *, exactly: bool = False
) -> list[tuple[float, float, int]]:
    """The start, end and number of elements of each segment between ``marks``.

    Each has at least one. They add up to about ``elements``, or with ``exactly`` to just that.
    """
    edges = [0.0]
    for mark in sorted(marks):
        if min(mark - edges[-1], length - mark) > 1e-6 * length:
            edges.append(mark)
    spans = list(pairwise([*edges, length]))
    shares = np.array([elements * (high - low) / length for low, high in spans])
    counts = np.maximum(np.round(shares), 1).astype(int)
    while exactly and (lacking := max(elements, len(spans)) - counts.sum()):
        sign = np.sign(lacking)
        counts[np.where(counts + sign > 0, sign * (shares - counts), -np.inf).argmax()] += sign
    return [(*span, count) for span, count in zip(spans, counts.tolist(), strict=True)]


def even(parts: list[tuple[float, float, int]], rule: Rule) -> list[Cell]:
    """Equal elements in each segment, all with one rule."""
    cuts = (np.linspace(low, high, count + 1).tolist() for low, high, count in parts)
    return [Cell.of(start, end, rule) for own in cuts for start, end in pairwise(own)]


def graded(parts: list[tuple[float, float, int]]) -> list[Cell]:
    """Eight displacement-based elements in each segment, shortest where a hinge may form."""
    shares = np.array([0, 0.035, 0.125, 0.3, 0.5, 0.7, 0.875, 0.965, 1])
    cuts = ((low + (high - low) * shares).tolist() for low, high, _ in parts)
    return [Cell.of(start, end, gauss(2)) for own in cuts for start, end in pairwise(own)]


class Hinges(NamedTuple):
    """The plastic hinges that a member is to have.

    Attributes:
        length: That of each.
        firm: Whether it is kept where its Radau zone does not fit, at some cost in the elastic
            flexibility. Otherwise the hinge shrinks with its zone.
        ends: Whether the member's start, and its end, can have a moment and so need one.
        sparing: Whether an end that needs none goes without, even where there is room.
    """

    length: float
    firm: bool = False
    ends: tuple[bool, bool] = (True, True)
    sparing: bool = False


class Zones(NamedTuple):
    """The hinge zones at the two ends of a segment.

    Attributes:
        lengths: Theirs.
        weight: The share of each that its end point stands for; a quarter in Radau's rule.
        kept: The share of the hinge's length that this comes to.
    """

    lengths: Array
    weight: float
    kept: float

    @property
    def excess(self) -> float:
        """By how much the rule overestimates the integral of x squared over both."""
        return float((1 / 4 / (1 - self.weight) - 1 / 3) * (self.lengths**3).sum())


def hinge_zones(parts: list[tuple[float, float, int]], hinges: Hinges) -> list[Zones]:
    """Those of each segment. Two segments share the hinge between them."""
    found = []
    for index, (low, high, _) in enumerate(parts):
        outer = np.array([index == 0, index == len(parts) - 1])
        lengths, room = np.where(outer, 4.0, 2.0) * hinges.length, _HINGED_SHARE * (high - low)
        if hinges.sparing or (hinges.firm and lengths.sum() > room):
            lengths *= ~outer | np.array(hinges.ends)
        fit = room / max(float(lengths.sum()), room)
        weight = min(1 / 4 / fit, 1 / 2) if hinges.firm else 1 / 4
        found.append(Zones(lengths * fit, weight, 4 * weight * fit))
    return found


def hinged(parts: list[tuple[float, float, int]], hinges: Hinges) -> list[Cell]:
    """Force-based elements in which a hinge has one length however many of them there are.

    The rotation that a hinge can take is its point's curvature times its weight, and a redundant
    member's strength depends on it. So each end of a segment gets a two-point Radau rule, whose
    first weight is a quarter of its length, as in HingeRadau.
    """
    cells = []
    for (low, high, count), zones in zip(parts, hinge_zones(parts, hinges), strict=True):
        (first, last), size = zones.lengths, (high - low) / count
        lowest, highest = low + max(size, first), high - max(size, last)
        if count == 2:
            inner = np.clip([low + size], low + first, high - last)
        elif count == 1 or lowest < highest:
            inner = np.linspace(lowest, highest, count - 1)
        elif first > last:
            inner = np.linspace(lowest, high - last, count)[:-1]
        else:
            inner = np.linspace(low + first, highest, count)[1:]
        for number, (start, end) in enumerate(pairwise([low, *inner.tolist(), high])):
            shares = (
                first * (number == 0) / (end - start),
                last * (number == count - 1) / (end - start),
            )
            cells.append(Cell.of(start, end, _with_hinges(*shares, zones.weight)))
    return cells


def _with_hinges(first: float, last: float, weight: float) -> Rule:
    """Two points over those shares of an element's ends, and Lobatto's rule between them.

    The end point has that ``weight``, and the other lies where a linear function is exact.
    """
    between, own = 1 - first - last, np.array([weight, 1 - weight])
    at = np.array([0, 1 / 2 / (1 - weight)])
    places, weights = _SIMPSON if first or last else lobatto(5)
    pieces = [
        (first, first * at, own),
        (between, first + between * places, weights),
        (last, 1 - last * at[::-1], own[::-1]),
    ]
    kept = [(at, own * share) for share, at, own in pieces if share > 1e-9]
    return np.concatenate([at for at, _ in kept]), np.concatenate([own for _, own in kept])


def trapezoidal(parts: list[tuple[float, float, int]], depth: float) -> Rule:
    """Evenly spaced points, up to ``depth`` apart, for force-based elements without steel.

    A crack smeared over a shorter length gives a stronger section, so with Lobatto's uneven weights
    it would open beside the greatest moment, and on both sides of it.
    """
    longest = max((high - low) / count for low, high, count in parts)
    gaps = min(max(math.ceil(longest / depth), 1), 9)
    places = np.linspace(0, 1, gaps + 1)
    return places, np.where(places % 1 == 0, 0.5, 1.0) / gaps


def one_crack_a_node(cells: list[Cell], *, force_based: bool) -> list[Cell]:
    """The cells of a member without steel, with bands that make one crack at each node."""
    if not force_based:
        # The curvature is linear, so a crack at a node takes up the whole element on each side.
        return [replace(cell, bands=np.full(len(cell.bands), 2 * cell.length)) for cell in cells]
    # The two sections at a node soften together, and are one crack between them. At the member's
    # ends the other half of that crack lies in whatever it is joined to.
    inner = [before.bands[-1] + after.bands[0] for before, after in pairwise(cells)]
    nodes = [2 * cells[0].bands[0], *inner, 2 * cells[-1].bands[-1]]
    return [
        replace(cell, bands=np.array([first, *cell.bands[1:-1], last]))
        for cell, (first, last) in zip(cells, pairwise(nodes), strict=True)
    ]
