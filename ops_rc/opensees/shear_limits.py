"""Setting the shear in every member against its strength, which fibre sections cannot do."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from ops_rc._types import Array, Indices, Mask, Values
from ops_rc.checks.shear.chords import Chords
from ops_rc.checks.shear.tested import warn_of_estimate
from ops_rc.checks.shear.web import Axis, read_web, web_geometry
from ops_rc.laws.shear.mc2010 import control_moment
from ops_rc.laws.shear.rules import ShearRules
from ops_rc.laws.shear.web import Strength, Web
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.damage import LiveDamage
from ops_rc.opensees.limit_states import LimitState
from ops_rc.opensees.member_forces import MemberForces, PlaneForces
from ops_rc.opensees.stations import Station
from ops_rc.sections.section import Section

_NOISE = 1e-3
"""A shear stress in MPa that fails no web, not even one that tension has left no strength."""

_MATTERS = 0.5
"""A best estimate outside its tests is reported once the shear has reached this share of it."""

_AXIAL = np.linspace(-1.0, 0.2, 49)
"""Axial forces, over the concrete's strength, at which a plastic strength is worked out ahead."""

_FAR = 0.8
"""Below this share of their strength, webs are read from that table, which is many times faster."""

_FEW = 16
"""With more distinct sections than this, the tables would cost more than they save."""

_BARE = "web without stirrups"

_SAME = 0.02
"""Moments that differ by less than this share are equal, as far as the model can tell."""


class _Sides:
    """A section's webs under sagging and hogging, and its chords once they are needed."""

    def __init__(self, section: Section, axis: Axis) -> None:
        self._section, self._axis = section, axis
        rules, origin = section.shear or ShearRules(), section.outline.centroid[axis == "z"]
        self.webs = [read_web(section, rules, axis, hogging) for hogging in (False, True)]
        layouts = [web_geometry(section, axis, hogging) for hogging in (False, True)]
        self.centres = [sum(layout.chords) / 2 - origin for layout in layouts]
        self.squash = float(self.webs[0].fc * self.webs[0].Ac)

    def warn_of_estimate(self, N: float, span: float, hogging: bool) -> None:
        web = self.webs[hogging]
        web = replace(web, rules=replace(web.rules, shear_span=min(max(span, 50.0), 1e6)))
        warn_of_estimate(self._section, web, N, self._axis, hogging)

    @cached_property
    def table(self) -> Array:
        """The plastic strength at each of `_AXIAL`, for each web and then each sign of shear."""
        signs = 1 if all(x.angle1 == x.angle2 == 90 for x in self.webs) else 2
        side, sign, place = np.indices((2, signs, len(_AXIAL))).reshape(3, -1)
        web = Web.stack(self.webs).take(side, self.webs[0].rules).reversed(sign == 1)
        strength = _plastic(web, _AXIAL[place] * self.squash, math.inf).V
        strength = np.maximum(strength, _NOISE * web.bw * web.d).reshape(2, signs, -1)
        return np.broadcast_to(strength, (2, 2, len(_AXIAL))).ravel()

    @cached_property
    def chords(self) -> Chords:
        # A chord that yields has not failed: the fibres follow it on to its tensile strength.
        return Chords.of(self._section, self.webs[0].rules, self._axis, hardening=True)


_sides = lru_cache(maxsize=512)(_Sides)


def _plastic(web: Web, N: Array, thrust: Values) -> Strength:
    return web.strength(N, thrust=(-math.inf, thrust))


def _swing(V: Array, M: Array, peak: Indices, elements: Indices) -> Array:
    """The moment from the peak to the opposite one, under shear of one sign.

    A strut runs from a load to a support, and finds no bearing where the moment passes zero.
    """
    top, further = np.abs(M[peak]), np.zeros((2, len(M)))
    joined = (np.diff(elements) == 0) | (np.abs(np.diff(M)) <= _SAME * (top[:-1] + top[1:]))
    before = np.flatnonzero(joined & (M[peak[:-1]] * M[peak[1:]] < 0) & (V[:-1] * V[1:] > 0))
    positive = (V > 0).astype(int)
    for own, other in ((before, before + 1), (before + 1, before)):
        np.maximum.at(further, (positive[own], peak[own]), top[other])
    return np.asarray(top + further[positive, peak])


class _Plane:
    """The shear along one axis at every station."""

    def __init__(self, sections: Sequence[Section], elements: Indices, axis: Axis) -> None:
        self._elements, self._nearest = elements, _MATTERS
        self.review: Callable[[], None] = lambda: None
        by_identity = {id(section): section for section in sections}
        found = {key: _sides(section, axis) for key, section in by_identity.items()}
        numbers = {sides: number for number, sides in enumerate(dict.fromkeys(found.values()))}
        self._kinds = list(numbers)
        self._kind = np.array([numbers[found[id(section)]] for section in sections])
        self._centres = np.ravel([sides.centres for sides in self._kinds])
        webs = [web for sides in self._kinds for web in sides.webs]
        self._webs = Web.stack(webs)
        rules = [webs[2 * kind].rules for kind in self._kind]
        self._groups = [
            (own, np.flatnonzero([other == own for other in rules])) for own in dict.fromkeys(rules)
        ]

    def is_tabulated(self, members: Array) -> bool:
        """Whether its strengths depend on the axial force alone, and are worth a table."""
        mixed = (np.diff(self._kind) != 0) & (np.diff(members) == 0)
        plastic = all(rules.method == "plastic" for rules, _ in self._groups)
        return plastic and len(self._kinds) <= _FEW and not mixed.any()

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        squash = np.array([sides.squash for sides in self._kinds])
        return np.concatenate([sides.table for sides in self._kinds]), squash[self._kind]

    def from_table(self, N: Array, V: Array, hogging: Mask) -> tuple[Array, Array]:
        """Shear over strength, and what it cannot exceed; infinite beyond the table."""
        table, squash = self._tables
        place = (N / squash - _AXIAL[0]) / (_AXIAL[1] - _AXIAL[0])
        if not (place.min() >= 0 and place.max() < len(_AXIAL) - 1):
            return place, np.full(len(V), math.inf)
        column, demand = place.astype(int), np.abs(V)
        at = (4 * self._kind + 2 * hogging + (V < 0)) * len(_AXIAL) + column
        low, high = table[at], table[at + 1]
        return demand / (low + (high - low) * (place - column)), demand / np.minimum(low, high)

    def over_steps(self, steps: int, forces: PlaneForces) -> Array:
        """`utilisation` at many steps at once, as that of the same stations again for each."""
        plane, shifts = copy(self), np.arange(steps)[:, None]
        plane._kind = np.tile(self._kind, steps)
        plane._elements = np.ravel(self._elements + shifts * (np.ptp(self._elements) + 1))
        plane._groups = [(own, np.ravel(at + shifts * len(self._kind))) for own, at in self._groups]
        result = plane.utilisation(*forces)
        self._nearest, self.review = plane._nearest, plane.review
        return result

    def utilisation(self, N: Array, V: Array, M: Array, hogging: Mask, peak: Indices) -> Array:
        """Shear over strength. ``peak`` is the station of the greatest moment in each span."""
        result = np.empty(len(V))
        side = 2 * self._kind + hogging
        weak, bending = self._weaker_than_peak(N, M, hogging, peak)
        for rules, at in self._groups:
            web = self._webs.take(side[at], rules).reversed(V[at] < 0)
            demand, floor = np.abs(V[at]), _NOISE * web.bw * web.d
            if rules.method == "mc2010":
                moment = control_moment(np.abs(M[peak[at]]), demand, web.d)
                moment = np.minimum(np.abs(M[at]), moment)
                moment += N[at] * self._centres[side[at]] * np.where(hogging[at], -1, 1)
                within = partial(web.at_strain, N[at], web.strain(demand, moment, N[at]))
            elif rules.method == "best-estimate":
                swing = _swing(V, M, peak, self._elements)[at]
                span = rules.shear_span or swing / np.maximum(demand, floor)
                within = partial(web.over_span, N[at], np.maximum(span, 1.0))
            else:
                within = partial(_plastic, web, N[at])
            result[at] = demand / np.maximum(within(math.inf).V, floor)
            if weak[at].any():
                limited = within(self._thrust(N, M, side, weak)[at]).V
                chords = np.minimum(demand / np.maximum(limited, floor), bending[at])
                result[at] = np.maximum(result[at], chords)
            if rules.method == "best-estimate" and result[at].max() > self._nearest:
                worst = result[at].argmax()
                own, self._nearest = at[worst], result[at[worst]]
                case = N[own], np.broadcast_to(span, len(at))[worst], bool(hogging[own])
                self.review = partial(self._kinds[self._kind[own]].warn_of_estimate, *case)
        return result

    def _weaker_than_peak(
        self, N: Array, M: Array, hogging: Mask, peak: Indices
    ) -> tuple[Mask, Array]:
        """Where the chords can limit the shear, and the peak moment over the strength there.

        Shear adds to a chord's force, but never beyond its value at the peak of the moment
        (EN 1992-1-1, 6.2.3(7)). So only a section that is weaker than the one at the peak can
        break a chord by shear; any other fails in bending, which the fibres show.
        """
        differs = self._kind != self._kind[peak]
        if not differs.any():
            return differs, np.zeros(len(M))
        own, side = np.ones(len(M)), 2 * self._kind + hogging
        mixed = np.bincount(peak, differs)[peak] > 0
        for each in set(side[mixed].tolist()):
            at = mixed & (side == each)
            own[at] = np.abs(self._kinds[each // 2].chords.moment(N[at], hogging=bool(each % 2)))
        # Of several sections at the peak, the weakest is the one that fails in bending.
        at_peak, other = np.abs(M) >= (1 - _SAME) * np.abs(M[peak]), np.full(len(M), math.inf)
        np.minimum.at(other, peak[at_peak], own[at_peak])
        weak = differs & (own < other[peak] * (1 - _SAME))
        return weak, weak * np.abs(M[peak]) / np.maximum(own, 1.0)

    def _thrust(self, N: Array, M: Array, sides: Indices, weak: Mask) -> Array:
        """What the tension chord can take; at a support, a fan of struts spares the other."""
        most = np.full(len(M), math.inf)
        for side in set(sides[weak].tolist()):
            at = weak & (sides == side)
            chords, centre = self._kinds[side // 2].chords, self._centres[side]
            most[at] = chords.thrust_towards(M[at], N[at], centre, hogging=bool(side % 2))[1]
        return np.asarray(np.fmax(most, 0.0))


class ShearLimits:
    """The shear at every station whose Section has bars and shear rules, as it has corroded."""

    def __init__(self, binding: Binding, damage: LiveDamage, stations: Sequence[Station]) -> None:
        self._binding, self._damage, self._stations = binding, damage, stations
        self._read_strengths()

    def _read_strengths(self) -> None:
        self._conditions = list(self._damage.conditions.values())
        self._forces = forces = MemberForces(self._binding, self._damage.as_now(self._stations))
        sections = [section for station in forces.stations if (section := station.defined.section)]
        self.requests, self.patterns = forces.ends.requests, forces.ends.patterns
        self.states = [
            LimitState("shear", at.element, at.index, x, "web" if section.stirrups else _BARE)
            for at, x, section in zip(forces.stations, forces.x.tolist(), sections, strict=True)
        ]
        elements = np.array([station.element for station in forces.stations])
        self._planes = [_Plane(sections, elements, axis) for axis in forces.axes if sections]
        self._far = bool(sections) and all(x.is_tabulated(forces.members) for x in self._planes)

    def utilisation(self) -> Array:
        """Shear over strength. In 3D the shares along y and z add as a vector."""
        if list(self._damage.conditions.values()) != self._conditions:
            self._read_strengths()
        if self._far:
            pairs = zip(self._planes, self._forces.shears(), strict=True)
            found = np.array([plane.from_table(*forces) for plane, forces in pairs])
            shares, bounds = np.sqrt((found * found).sum(axis=0))
            self._far = bounds.max() < _FAR
            if self._far:
                return np.asarray(shares)
        squares = np.zeros(len(self.states))
        for plane, forces in zip(self._planes, self._forces.read(), strict=False):
            squares += plane.utilisation(*forces) ** 2
        return np.sqrt(squares)

    def review(self) -> None:
        """Warn if a best estimate was outside its tests where the shear came nearest to it."""
        for plane in self._planes:
            review, plane.review = plane.review, lambda: None
            review()

    def over_steps(self, values: Array) -> Array:
        """The same at many steps, from a row of the values of ``requests`` for each."""
        planes = zip(self._planes, self._forces.read(values), strict=True)
        squares = sum(x.over_steps(len(values), forces) ** 2 for x, forces in planes)
        return np.sqrt(squares).reshape(len(values), -1)


def advice(part: str) -> str:
    """What to add to the report of a failed part, in case its stirrups were only left out."""
    return (part == _BARE) * (
        " Its Section has no stirrups, so the concrete alone resists shear: give it stirrups=[...],"
        " or shear=None to leave shear unchecked."
    )
