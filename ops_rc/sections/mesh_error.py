"""How far a coarse mesh of a section is from a fine one, without solving for equilibrium.

Planes of strain are turned about a pivot, such as a strain at the compressed face or the failure
strain, until the fine mesh carries each of the usual axial forces. A coarse mesh carries a slightly
different force on such a plane. The turn that would make up for it gives the error in curvature,
and corrects the moment.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ops_rc._types import Array, Indices, Mask
from ops_rc.sections.fibres import Fibres, cut_across
from ops_rc.sections.parts import Part
from ops_rc.sections.shape import Shape
from ops_rc.sections.solver import SectionSolver

PEAK = 0.007
"""The error that is allowed in the greatest moment under any usual axial force. A beam, which
has none and is bent about an axis, is allowed half."""

MOMENT = 0.02
"""The same for every other moment, over the greatest."""

CURVATURE = 0.03
"""The same for the curvature at failure."""

STIFFNESS = 0.01
"""The same for the uncracked stiffness in bending."""

_AXIAL = -0.45 * np.linspace(0, 1, 19) ** 1.4
"""The usual axial forces, over the capacity in compression."""

_PIVOTS = np.array([-0.001, -0.002, -0.003, -0.0042, -0.007, 0.00015, 0.0005, 0.001, 0.002, 0.006])
"""Strains at the compressed face, or at the other."""

SKEW = 1.5
"""The factor on all of these for bending that is about neither axis."""

_ANGLES = {2: (0, 180), 3: (0, 180, 90, 270, 45, 205)}
_TURNS = np.geomspace(0.01, 1, 20)
_LAYERS = 96

_REACH = 0.02
"""The share of the depth, to either side of a fibre, over which its roughness is measured."""


class _Laws(NamedTuple):
    """The one curve of `Fibres.curves`, and what to add to the strain of each part."""

    strains: Array
    stresses: Array
    shift: Array

    @classmethod
    def of(cls, fine: Fibres) -> _Laws:
        strains, stresses, by_fibre = fine.curves
        shift = np.zeros(len(fine.parts))
        shift[fine.part] = by_fibre
        return cls(strains, stresses, shift)


class MeshError:
    """The worst error of a mesh of some parts over what is allowed, so that 1 just passes.

    Attributes:
        parts: Those whose materials the meshes are judged with; see `substitute`.
    """

    def __init__(self, parts: Sequence[Part], outline: Shape, ndm: int) -> None:
        turns = {angle % 180 for angle in _ANGLES[ndm]}
        fine = {turn: cut_across(parts, outline, _LAYERS, turn) for turn in turns}
        self.parts, self._laws = tuple(parts), _Laws.of(fine[0])
        self._directions: dict[int, _Direction] = {}
        for angle in _ANGLES[ndm]:
            earlier = self._directions.values()
            self._directions[angle] = _Direction(fine[angle % 180], angle, self._laws, earlier)
        self._order = list(self._directions.values())

    def substitute(self, parts: tuple[Part, ...], allowed: float) -> None:
        """Take the same parts of other materials, if their error in thin layers is ``allowed``."""
        laws = _Laws.of(replace(self._directions[0].fine, parts=parts))
        distinct = {way.planes: way for way in self._order}.values()
        if all(way.error(way.fine, laws) <= allowed for way in distinct):
            self.parts, self._laws = parts, laws

    def __call__(self, coarse: Fibres, beyond: float = np.inf) -> float:
        """The error of a mesh, or any error that is past ``beyond`` as soon as one is found."""
        worst = 0.0
        for at, way in enumerate(self._order):
            worst = max(worst, way.error(coarse, self._laws) / (SKEW if way.angle % 90 else 1))
            if worst > beyond:
                self._order.insert(0, self._order.pop(at))  # The next mesh may well fail there too.
                break
        return worst

    def layers(self, angle: int) -> tuple[Fibres, Array]:
        """The fine layers along y (0) or z (90), and the error per mm2 of merging each."""
        one, other = self._directions[angle], self._directions[angle + 180]
        return one.fine, np.maximum(one.roughness(), other.roughness())


class _Layers(NamedTuple):
    """Fibres by their levels towards the compressed side, their areas and their laws."""

    levels: Array
    areas: Array
    shift: Array
    laws: _Laws

    def stresses(self, e0: Array, k: Array) -> Array:
        """A row for each plane of strain."""
        terms = np.array([np.ones(len(self.shift)), self.levels, self.shift])
        strains = np.array([e0, -k, np.ones(len(k))]).T @ terms
        return np.asarray(np.interp(strains, self.laws.strains, self.laws.stresses))

    def resultants(self, e0: Array, k: Array) -> Array:
        """A row of N and one of M."""
        return self.summed(self.stresses(e0, k))

    def summed(self, stresses: Array) -> Array:
        """The same of rows of stresses."""
        return np.asarray(np.array([self.areas, -self.areas * self.levels]) @ stresses.T)

    def stiffness(self) -> float:
        """A multiple of the uncracked stiffness in bending."""
        stresses = np.interp(self.shift - 1e-6, self.laws.strains, self.laws.stresses)
        return float(stresses @ (self.areas * self.levels**2))


class _Direction:
    """A section bent one way. If it bends alike in another, the two share their `planes`."""

    def __init__(self, fine: Fibres, angle: int, laws: _Laws, others: Iterable[_Direction]) -> None:
        self.fine, self.angle = fine, angle
        self._axis = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        table = np.array(self._layers(fine, laws)[:3])
        order = np.lexsort(table[[1, 0, 2]].round(4))
        self._table, self._rank = table[:, order], order.argsort()
        twin = next(filter(self._is_like, others), None)
        levels, areas, shift = self._table
        self.planes: _Planes = (
            twin.planes
            if twin
            else _Planes(_Layers(levels, areas, shift, laws), SectionSolver(fine, angle))
        )

    def error(self, coarse: Fibres, laws: _Laws) -> float:
        return self.planes.error(self._layers(coarse, laws))

    def roughness(self) -> Array:
        return self.planes.roughness[self._rank]

    def _layers(self, fibres: Fibres, laws: _Laws) -> _Layers:
        levels = fibres.y * self._axis[0] + fibres.z * self._axis[1]
        return _Layers(levels, fibres.area, laws.shift[fibres.part], laws)

    def _is_like(self, other: _Direction) -> bool:
        alike = self._table.shape == other._table.shape and (self.angle - other.angle) % 90 == 0
        return alike and bool(np.abs(self._table - other._table).max() < 1e-4)


class _Planes:
    """The planes of strain of one direction: for each force, one about each pivot that has it."""

    def __init__(self, fine: _Layers, solver: SectionSolver) -> None:
        self._fine, self._depth = fine, solver.depth
        capacity = -solver.axial_range[1][0]
        planes, change, self._column, self._failing = _carrying(fine, solver, capacity * _AXIAL)
        self._e0, self._k = planes
        self._stresses = fine.stresses(*planes)
        self._N, self._M = fine.summed(self._stresses)
        # Where a turn hardly changes the force, no mesh could fix the curvature.
        turn = change[1] / self._k
        self._slope = np.copysign(np.maximum(np.abs(change[2]) / turn, 0.02 * capacity), change[2])
        self._lever = change[3] / turn / self._slope
        self._greatest = self._by_force(self._M)
        self._peak = np.maximum(self._greatest, 1e-3 * capacity * solver.depth)
        self._allowed = self._peak * PEAK / (1 + ((_AXIAL == 0) & (solver.angle % 90 == 0)))
        self._stiffness = fine.stiffness()

    def _by_force(self, moments: Array) -> Array:
        greatest = np.zeros(len(_AXIAL))
        np.maximum.at(greatest, self._column, moments)
        return greatest

    def error(self, coarse: _Layers) -> float:
        N, M = coarse.resultants(self._e0, self._k)
        excess = N - self._N
        moments = M - self._M - self._lever * excess
        errors = (
            (self._by_force(self._M + moments) - self._greatest) / self._allowed,
            moments / self._peak[self._column] / MOMENT,
            (excess / self._slope)[self._failing] / CURVATURE,
            [(coarse.stiffness() / self._stiffness - 1) / STIFFNESS],
        )
        worst = float(np.abs(np.concatenate(errors)).max())
        return math.inf if math.isnan(worst) else worst

    @cached_property
    def roughness(self) -> Array:
        """How far the stress is from straight round each fibre, by the worst error it causes."""
        peak, far = self._peak[self._column], _REACH * self._depth * self._k
        allowed = np.where(0.95 * peak < self._M, PEAK, MOMENT) * peak
        weight = np.abs(self._fine.levels + self._lever[:, None]) / allowed[:, None]
        least = self._failing / np.abs(CURVATURE * self._slope)
        below, above = (self._fine.stresses(self._e0 + x, self._k) for x in (far, -far))
        rough = np.abs(below + above - 2 * self._stresses) * np.maximum(weight, least[:, None])
        return np.asarray(rough.max(axis=0, initial=0))


def _carrying(
    fine: _Layers, solver: SectionSolver, forces: Array
) -> tuple[Array, Array, Indices, Mask]:
    """The planes that carry one of the forces, short of failure or at it.

    Returns:
        Their e0 and k; the change of e0, k, N and M over a small turn; the index of the force;
        and whether they are planes of failure.
    """
    planes = np.array(_families(solver))
    planes = np.vstack([planes, fine.resultants(*planes.reshape(2, -1)).reshape(planes.shape)])
    excess = planes[2, :, None] - forces[:, None]
    crosses = excess[..., 1:] * excess[..., :-1] < 0
    pivot, column = np.nonzero(crosses.any(axis=-1))
    last = len(_TURNS) - 1 - crosses[pivot, column, ::-1].argmax(axis=-1)
    before, after, force = planes[:, pivot, last - 1], planes[:, pivot, last], forces[column]
    for _ in range(3):
        middle = (before + after) / 2
        middle[2:] = fine.resultants(*middle[:2])
        short = (middle[2] - force) * (before[2] - force) > 0
        before, after = np.where(short, middle, before), np.where(short, after, middle)
    change = after - before
    e0, k = found = before[:2] + change[:2] * (force - before[2]) / change[2]
    (low, high), failing = solver.bounds(k), pivot >= len(_PIVOTS)
    kept = failing | ((low <= e0) & (e0 <= high))
    return found[:, kept], change[:, kept], column[kept], failing[kept]


def _families(solver: SectionSolver) -> tuple[Array, Array]:
    """Centroid strains and rising curvatures about each pivot, and then about the two failures."""
    levels = np.where(_PIVOTS < 0, solver.u.max(), solver.u.min())[:, None]
    reach = np.where(_PIVOTS < 0, -40 * _PIVOTS, _PIVOTS + 0.008) / solver.depth
    k, failing = np.outer(reach, _TURNS), solver.greatest_curvature * _TURNS
    e0 = np.vstack([_PIVOTS[:, None] + k * levels, *solver.bounds(failing)])
    return e0, np.vstack([k, failing, failing])
