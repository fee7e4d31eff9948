"""The service checks of every section of a solved model."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ops_rc import _validate
from ops_rc._lazy import pd
from ops_rc._types import Array, assign
from ops_rc.checks.cracking.elastic import Forces
from ops_rc.checks.result import Check, Checks
from ops_rc.checks.service.deflection import SEGMENTS, integrate
from ops_rc.checks.service.options import ServiceOptions
from ops_rc.checks.service.section import SectionChecker, named, warn_if_not_characteristic, worst
from ops_rc.drivers.reference import unapplied_left_out
from ops_rc.errors import InputError, ModelWarning, warn
from ops_rc.laws.service import COMBINATIONS
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.element_forces import (
    ElementForces,
    SpanLoad,
    has_end_forces,
    span_loads,
)
from ops_rc.opensees.engine import call
from ops_rc.opensees.equilibrium import Statics
from ops_rc.opensees.live_model import LiveModel
from ops_rc.opensees.members import Member
from ops_rc.opensees.queries import element_vector, flexible_length
from ops_rc.opensees.stations import Station, find_stations, moment_axis
from ops_rc.sections.section import Section

Span = Member | Sequence[int]
"""A member, or the tags of elements that follow one another in a straight line."""

_PLACE = ("element", "section", "position")
_SEARCH = np.linspace(0, 1, 101)


@dataclass(frozen=True, init=False)
class ModelChecks(Checks):
    """Each service check where it governs. Add those of several combinations with ``+``.

    A check's ``values`` hold its ``element``, its ``section`` (the nearest integration point,
    from 1) and its ``position`` along the element in the model's units. All else is in N, mm and
    MPa.

    Attributes:
        everywhere: Every check at every place.
    """

    everywhere: tuple[Check, ...]

    def __init__(self, checks: Iterable[Check]) -> None:
        assign(self, everywhere=tuple(checks))
        super().__init__(worst(self.everywhere))

    def __add__(self, other: ModelChecks) -> ModelChecks:
        other = _validate.instance("other", other, ModelChecks)
        return ModelChecks(self.everywhere + other.everywhere)

    def to_frame(self, *, everywhere: bool = False) -> pd.DataFrame:
        """One row for each check at its governing place, or with ``everywhere`` at each place.

        Args:
            everywhere: Give every place that was checked.
        """
        checks = self.everywhere if everywhere else self.checks
        frame = Checks(checks).to_frame()
        for column, name in enumerate(_PLACE, start=1):
            frame.insert(column, name, [check.values[name] for check in checks])
        return frame

    def _with_places(self) -> Checks:
        label = "{} at element {element}, section {section}"
        return Checks(replace(c, name=label.format(c.name, **c.values)) for c in self.checks)

    def __repr__(self) -> str:
        return f"ModelChecks({self.verdict!r}, governed by {self._with_places().governing.name})"

    def __str__(self) -> str:
        return str(self._with_places())

    def _repr_html_(self) -> str:
        return self._with_places()._repr_html_()


@dataclass(frozen=True)
class _Place:
    """A place on an element, with the section of the nearest integration point, and its forces."""

    station: Station
    checker: SectionChecker
    forces: Forces

    def marked(self, check: Check) -> Check:
        place = (self.station.element, self.station.index, self.station.x)
        return replace(check, values=dict(zip(_PLACE, place, strict=True)) | dict(check.values))


def check_model(
    binding: LiveModel,
    combination: str,
    spans: Sequence[Span],
    cantilevers: Sequence[Span],
    options: ServiceOptions,
) -> ModelChecks:
    """Check the forces that the model has now as those of one kind of combination."""
    _validate.choice("combination", combination, COMBINATIONS)
    points, loads = _points(binding, options), list(span_loads())
    _check_state()  # first, as it also brings the elements' end forces up to date
    places = [place for own in points.values() for place in _places(binding, own, loads)]
    if not any(place.forces.vector.any() for place in places):
        raise InputError("service_checks: no section carries any force; solve the model first")
    found = [
        place.marked(check)
        for place in places
        for check in place.checker.checks(combination, place.forces, options.precracked)
    ]
    for supports, given in (("simple", spans), ("cantilever", cantilevers)):
        for span in [given] if isinstance(given, Member) else given:
            elements = _chain(binding, span, points)
            found.append(_deflection(binding, elements, supports, combination, options))
    warn_if_not_characteristic(found)
    return ModelChecks(found)


def _check_state() -> None:
    """Refuse forces that the user's own analysis left out of equilibrium."""
    statics = Statics()
    if statics.moving():
        return
    with unapplied_left_out():
        unbalance = statics.unbalance()
    if unbalance:
        raise InputError(
            f"service_checks: the model is not in equilibrium with its loads ({unbalance}); "
            "analyse it after the last change of loads, with a handler that keeps its constraints"
        )
    if broken := statics.broken_constraint(0.0):
        warn(
            f"{broken}; unless that tie was added after the structure had moved, the analysis "
            "dropped it and these are not the structure's forces",
            ModelWarning,
        )


def _points(binding: LiveModel, options: ServiceOptions) -> dict[int, list[_Place]]:
    """The integration points of each element, with the forces that their sections report."""
    checkers: dict[Section, SectionChecker] = {}
    points: dict[int, list[_Place]] = {}
    skipped = set()
    for station in binding.damage.as_now(find_stations(binding)):
        if (section := station.defined.section) is None:
            skipped.add(station.element)
            continue
        checker = checkers.setdefault(section, SectionChecker(section, options))
        N, M, *My = station.response("force")[: binding.ndm]
        units = binding.units
        own = N * units.force, M * units.moment, My[0] * units.moment if My else None
        forces = _about_centroid(moment_axis(binding, station, section), *own)
        points.setdefault(station.element, []).append(_Place(station, checker, forces))
    if not points:
        raise InputError("service_checks: no element has a Section of this Model")
    if skipped:
        warn(
            f"{len(skipped)} elements, such as {min(skipped)}, have fibres that are not from a "
            "Section, and are not checked",
            ModelWarning,
        )
    return points


def _about_centroid(axis: Array, N: float, M: float, My: float | None) -> Forces:
    return Forces(N=N, M=M - N * axis[0], My=None if My is None else My + N * axis[1])


def _is_beam(binding: Binding, station: Station) -> bool:
    return not math.isnan(station.x) and has_end_forces(binding, station.element)


def _places(binding: Binding, points: list[_Place], loads: list[SpanLoad]) -> list[_Place]:
    """An element's integration points, its ends, and its greatest moments either way."""
    element = points[0].station.element
    if not _is_beam(binding, points[0].station):
        return points
    own = np.array([point.station.x for point in points]) / flexible_length(element)
    kinks = [load.start for load in loads if load.element == element and 0 < load.start < 1]
    shares = np.concatenate([own, _SEARCH, kinks])
    chosen = list(range(len(own)))
    chosen += [len(own) + i for i in (0, len(_SEARCH) - 1) if np.abs(own - _SEARCH[i]).min() > 1e-6]
    for _, M in ElementForces(binding, [element] * len(shares), shares.tolist()).read()[1]:
        for moments in (M, -M):
            if moments.max() > 1.001 * max(moments[chosen].max(), 1.0):
                chosen.append(int(moments.argmax()))
    return _along(binding, points, np.sort(shares[chosen]))


def _along(binding: Binding, points: list[_Place], shares: Array) -> list[_Place]:
    """Places at these shares of an element's length, with the forces that equilibrium gives."""
    reader = ElementForces(binding, [points[0].station.element] * len(shares), shares.tolist())
    N, planes = reader.read()
    axes = [moment_axis(binding, point.station, point.checker.section) for point in points]
    places = []
    for i, x in enumerate((shares * reader.length).tolist()):
        nearest = int(np.argmin([abs(point.station.x - x) for point in points]))
        My = -planes[1][1][i] if len(planes) > 1 else None
        forces = _about_centroid(axes[nearest], N[i], planes[0][1][i], My)
        point = points[nearest]
        places.append(_Place(replace(point.station, x=x), point.checker, forces))
    return places


def _chain(binding: Binding, span: Span, by_element: dict[int, list[_Place]]) -> list[list[_Place]]:
    """The places of each element of a span, once it is known to be one straight line."""
    tags = span.elements if isinstance(span, Member) else span
    if not isinstance(tags, list | tuple | range) or not tags:
        raise InputError("expected a member or a list of tags, as spans=[[1, 2]]", "span", span)
    for tag in tags:
        if tag not in by_element or not _is_beam(binding, by_element[tag][0].station):
            raise InputError(f"element {tag} is no beam with a Section of this Model", "span", span)
    ends = [call("eleNodes", int(tag)) for tag in tags]
    axes = np.array([element_vector(int(tag)) for tag in tags])
    straight = np.linalg.norm(axes.sum(axis=0)) > 0.999 * np.linalg.norm(axes, axis=1).sum()
    if not straight or any(one[1] != other[0] for one, other in pairwise(ends)):
        raise InputError("expected elements that run end to start in one line", "span", span)
    return [by_element[tag] for tag in tags]


def _deflection(
    binding: Binding,
    elements: list[list[_Place]],
    supports: str,
    combination: str,
    options: ServiceOptions,
) -> Check:
    """The deflection under the model's forces."""
    lengths = [flexible_length(points[0].station.element) for points in elements]
    steps, places = [0.0], []
    for points, length in zip(elements, lengths, strict=True):
        count = math.ceil(SEGMENTS * length / sum(lengths))
        places += _along(binding, points, (np.arange(count) + 0.5) / count)
        steps += [length * binding.units.length / count] * count
    segments = [(place.checker.elastic(combination), place.forces) for place in places]
    line = integrate(np.cumsum(steps), segments, supports, options.for_deflection(1.0))
    lowest = places[min(int(np.abs(line.line).argmax()), len(places) - 1)]
    return lowest.marked(named(line.check(options.deflection_limit), combination))
