"""What a section can still carry: across a crack, and after its weakest part has failed.

Tension stiffening is a mean over the cracks and the concrete between them, so it is no strength.
And a section does not end with a pitted bar or a remnant of cover if the rest can carry as much:
otherwise more rust, which removes that part, would add strength.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import shapely

from ops_rc._types import Array, Values, distinct
from ops_rc.materials.base import NO_STRESS, Branch, Material
from ops_rc.materials.cementitious import Cementitious
from ops_rc.materials.concrete import mean_tensile_strength
from ops_rc.materials.modified import CrackedConcrete, DerivedConcrete
from ops_rc.sections.curves import MomentCurvature
from ops_rc.sections.fibres import Fibres, cut
from ops_rc.sections.moment_curvature import trace
from ops_rc.sections.parts import Part
from ops_rc.sections.solver import SectionSolver

if TYPE_CHECKING:
    from ops_rc.sections.section import Section

WEAK_COVER = 0.45
"""Cover is a remnant once it is this much as strong as an equal depth of concrete beneath it."""

_SLIGHT = 0.005
"""Stiffening that cannot have added this share to a moment is not worth a second solution."""

_RECOVERED = 0.99
"""A curve goes on past a broken bar if the rest regains this share of the moment."""


@dataclass(frozen=True)
class _AtCrack(DerivedConcrete):
    """A concrete with no more tension than its fibres, if it has any, carry across a crack."""

    def __post_init__(self) -> None:
        self._inherit()

    @property
    def eps_cr(self) -> None:
        return None

    def tension_law(self, length: float | None = None) -> Branch:
        law, end = self.base.tension_law(length), self.base.tension_limit(length)
        if end is None:
            return NO_STRESS
        # The matrix has let go well before a tenth of the ultimate opening.
        strains = distinct([*law.strains, end / 10])
        stresses = np.interp(strains, law.strains, law.stresses)
        return Branch.of(strains, np.minimum(stresses, stresses[strains >= end / 10].max()))


@lru_cache(maxsize=256)
def at_crack(material: Material) -> Material:
    """A material as it is at a crack."""
    cracks = isinstance(material, Cementitious) and material.eps_cr
    return _AtCrack(cast("Cementitious", material)) if cracks else material


def bend(
    section: Section, solver: SectionSolver, N: float, points: int, *, raw: bool = False
) -> MomentCurvature:
    """The whole curve. Unless ``raw``, it stays within the capacity or the cracking moment."""
    curve = trace(solver, N, points) if raw else _to_the_end(section, solver, N, points)
    capacity = partial(_capacity, section, solver.fibres, solver.angle, solver.ignore, N)
    found: float | Callable[[], float] = capacity
    cracking = curve.event("cracking")
    if not raw and not _stiffened(solver, curve):
        found = curve.peak_moment
    elif not raw and cracking and not any(x.event == "frc-tension" for x in solver.fibres.limits):
        found = capacity()
        curve = _held_to(curve, max(found, cracking.moment), solver.direction)
    elastic = partial(_elastic_cracking, solver.fibres, solver.direction, N)
    return replace(curve, _capacity=found, _cracking=cracking.moment if cracking else elastic)


def remainder(
    section: Section, solver: SectionSolver, N: float, e0: float, k: float, moment: float
) -> Fibres | None:
    """What is left after the failure in that state, unless it cannot come near ``moment``."""
    fibres, strains = solver.fibres, e0 - k * solver.u
    used = np.where(solver.ends, solver.utilisation(np.array([e0]), np.array([k]))[0], 0.0)
    limit, parts = solver.limits[used.argmax()], None
    if used.max() < 0.9999:
        return None
    if limit.event == "bar-rupture":
        ends = np.array([getattr(x.material, "eps_su", np.inf) for x in fibres.parts])
        bars = np.array([x.kind == "bar" for x in fibres.parts])
        broken = bars[fibres.part] & (strains >= 0.9999 * ends[fibres.part])
        pull = _by_fibre(fibres, (_pull(x.material) for x in fibres.parts)) * ~broken
        # No moment exceeds that of all the tension about the compressed face.
        if broken.any() and pull @ (solver.top - solver.u) - N * solver.top > _RECOVERED * moment:
            gone = set(fibres.part[broken].tolist())
            parts = [part for index, part in enumerate(fibres.parts) if index not in gone]
    elif limit.event == "concrete-crushing":
        if any(_embrittled(x) == -limit.strain for x in fibres.parts):
            parts = [part for part in fibres.parts if not _embrittled(part)]
        elif _has_remnant(section, solver):
            parts = peeled(section, fibres.parts, solver.direction)
    ndm = 3 if solver.angle % 180 else 2
    return cut(parts, section.outline, section.mesh, ndm) if parts else None


def cage_level(section: Section, direction: Array) -> float:
    """How far the outermost bar lies from the centroid in that direction, in mm."""
    y, z = section.outline.centroid
    up, across = direction.tolist()
    return max(((x.y - y) * up + (x.z - z) * across for x in section.placed_bars), default=0.0)


def peeled(section: Section, parts: Iterable[Part], direction: Array) -> list[Part]:
    """The parts without the concrete that lies beyond the outermost bar in that direction."""
    size = 2 * (section.outline.depth + section.outline.width)
    edge = section.outline.centroid + direction * (cage_level(section, direction) - 1e-3)
    along, across = size * direction, size * direction[::-1] * [-1, 1]
    kept = shapely.Polygon(edge + np.array([across, across - along, -across - along, -across]))
    return [
        piece
        for part in parts
        for piece in (
            part.reshaped(part.geometry.intersection(kept))
            if isinstance(part.material, Cementitious)
            else [part]
        )
    ]


def cover_is_weak(strengths: Array, u: Array, cage: float, face: float) -> Any:
    """Whether the concrete beyond the bars is a remnant, from the strength of each layer."""
    beneath = (u <= cage) & (u > 2 * cage - face)
    return strengths @ (u > cage) < WEAK_COVER * (strengths @ beneath)


def _embrittled(part: Part) -> float | None:
    """The reduced crushing strain of split cover, if it has one."""
    material = part.material.base if isinstance(part.material, _AtCrack) else part.material
    return material.ultimate_strain if isinstance(material, CrackedConcrete) else None


def _has_remnant(section: Section, solver: SectionSolver) -> bool:
    """Whether what has crushed is damaged cover that the section could do without."""
    if not any(state.damaged for state in section.cover):
        return False
    cage, parts = cage_level(section, solver.direction), solver.fibres.parts
    if cage <= 0 or solver.top < cage + 0.01 or any(part.kind == "core" for part in parts):
        return False
    strengths = _by_fibre(solver.fibres, (getattr(x.material, "fc", 0.0) for x in parts))
    corners = np.subtract(section.outline.vertices, section.outline.centroid)
    return bool(cover_is_weak(strengths, solver.u, cage, (corners @ solver.direction).max()))


def _by_fibre(fibres: Fibres, stresses: Iterable[Values]) -> Array:
    """The force in each fibre, from a stress for each part."""
    return np.asarray(np.array(list(stresses))[fibres.part] * fibres.area)


def _pull(material: Material) -> float:
    return max(at_crack(material).backbone.tension.stresses)


def _next_solver(
    section: Section, solver: SectionSolver, N: float, *state: float
) -> SectionSolver | None:
    """The solver of the `remainder`, if that carries ``N``."""
    if (fibres := remainder(section, solver, N, *state)) is None:
        return None
    following = SectionSolver(fibres, solver.angle, solver.ignore)
    return following if following.carries(N) else None


def _end(curve: MomentCurvature) -> tuple[float, float, float]:
    return float(curve.axial_strain[-1]), curve.ultimate_curvature, curve.ultimate_moment


def _to_the_end(section: Section, solver: SectionSolver, N: float, points: int) -> MomentCurvature:
    """The curve, carried on past each failure after which the section regains its moment."""
    curve = trace(solver, N, points)
    if curve.failure != "bar-rupture" and not section._damaged_cover:
        return curve
    if (following := _next_solver(section, solver, N, *_end(curve))) is None:
        return curve
    broken = curve.failure == "bar-rupture"
    needed = _RECOVERED * curve.ultimate_moment if broken else curve.peak_moment
    if _falls_short(section, following, N, curve.ultimate_curvature, needed):
        return curve
    rest = _to_the_end(section, following, N, points)
    later = rest.curvature > curve.ultimate_curvature
    if not later.any() or rest.moment[later].max() < needed:
        return curve
    names = ("curvature", "moment", "axial_strain", "Mz", "My")
    columns: dict[str, Any] = {
        x: np.concatenate([getattr(curve, x), getattr(rest, x)[later]]) for x in names
    }
    *events, last = curve.events
    events.append(last if broken else replace(last, event="cover-crushing"))
    seen = {point.event for point in events} - {"bar-rupture"}
    events += [x for x in rest.events[:-1] if x.curvature > last.curvature and x.event not in seen]
    top = int(columns["moment"].argmax())
    at: dict[str, Any] = {name: float(columns[name][top]) for name in names[:2]}
    events = [replace(x, event="peak", **at) if x.event == "peak" else x for x in events]
    events.sort(key=lambda point: point.curvature)
    return replace(curve, events=(*events, rest.events[-1]), **columns)


def _falls_short(
    section: Section, solver: SectionSolver, N: float, start: float, needed: float
) -> bool:
    """Whether a few states show that from ``start`` on the moment only rises, and not so far."""
    k = np.linspace(min(start, end := solver.ultimate_curvature(N)), end, 5)
    e0 = solver.centroid_strain(k, N)
    moments = solver.moments(e0, k)[0]
    if moments[-1] >= needed or (np.diff(moments) < 0).any():
        return False
    return remainder(section, solver, N, e0[-1], end, moments[-1]) is None


def _stiffened(solver: SectionSolver, curve: MomentCurvature) -> bool:
    """Whether tension that no crack carries may have added to the peak."""
    fibres, top = solver.fibres, int(curve.moment.argmax())
    if all(at_crack(material) is material for material in fibres.by_material):
        return False
    strains = curve.axial_strain[top] - curve.curvature[top] * solver.u
    if curve.curvature[top] > solver.greatest_curvature:  # The peak is that of a remainder.
        return True
    # The force that balances it acts about two thirds of the way up the compression zone.
    neutral = curve.axial_strain[top] / max(curve.curvature[top], 1e-30)
    levers = fibres.area * np.abs((2 * solver.top + max(neutral, -solver.depth)) / 3 - solver.u)
    added = 0.0
    for material, own in fibres.by_material.items():
        if (cracked := at_crack(material)) is not material:
            pulled = np.maximum(strains[own], 0.0)
            added += (material.backbone(pulled) - cracked.backbone(pulled)) @ levers[own]
    return bool(added > _SLIGHT * abs(curve.moment[top]))


@lru_cache(maxsize=16)
def _at_crack(fibres: Fibres) -> Fibres:
    return fibres.with_materials(lambda part: at_crack(part.material))


def _capacity(
    section: Section, fibres: Fibres, angle: float, ignore: Collection[str], N: float
) -> float:
    """The peak moment of the cracked section, or zero if that cannot carry ``N``."""
    first = SectionSolver(_at_crack(fibres), angle, ignore)
    solver, peaks = first if first.carries(N) else None, []
    while solver:
        if solver.softens:
            curve = trace(solver, N, 24)
            (e0, k, _), peak = _end(curve), curve.peak_moment
        else:  # The moment rises to the end.
            k = solver.ultimate_curvature(N)
            e0 = float(solver.centroid_strain(np.array([k]), N)[0])
            peak = float(solver.moments(e0, k)[0])
        peaks.append(peak)
        solver = _next_solver(section, solver, N, e0, k, max(peaks))
    return max(peaks, default=0.0)


def _held_to(curve: MomentCurvature, ceiling: float, direction: Array) -> MomentCurvature:
    excess = np.maximum(curve.moment - ceiling, 0.0)
    return replace(
        curve,
        moment=np.minimum(curve.moment, ceiling),
        Mz=curve.Mz - excess * direction[0],
        My=curve.My + excess * direction[1],
        events=tuple(replace(x, moment=min(x.moment, ceiling)) for x in curve.events),
    )


def _elastic_cracking(fibres: Fibres, direction: Array, N: float) -> float:
    """The moment that would crack the section if it stayed linear elastic."""
    materials: list[Any] = [part.material for part in fibres.parts]
    stiffness = _by_fibre(fibres, (getattr(x, "Ec", None) or x.Es for x in materials))
    u = direction @ [fibres.y, fibres.z]
    centre = stiffness @ u / stiffness.sum()
    curvatures = [
        ((x.fct or mean_tensile_strength(x.fc)) / x.Ec - N / stiffness.sum()) / lever
        for part, x in zip(fibres.parts, materials, strict=True)
        if isinstance(x, Cementitious)
        and (lever := centre - ((part.corners - fibres.origin) @ direction).min()) > 0
    ]
    return float(max(float(np.min(curvatures)), 0.0) * (stiffness @ (u - centre) ** 2) - N * centre)
