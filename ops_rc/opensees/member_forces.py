"""N, V and M at the stations of the live model, member by member, with the peaks of the moment."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ops_rc._types import Array, Indices, Mask
from ops_rc.checks.shear.web import Axis
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.element_forces import ElementForces, has_end_forces
from ops_rc.opensees.engine import call
from ops_rc.opensees.queries import element_vector, flexible_length
from ops_rc.opensees.stations import Station

_INSIDE = 0.01
"""The moment this share of the way into an element tells which side is in tension at a hinge."""

_STRAIGHT = 0.95
"""Elements that meet at an angle with at least this cosine are one member."""

_JUMP = 0.02
"""A moment that changes by more than this share across a node has met a joint."""


class PlaneForces(NamedTuple):
    """The forces in one plane at each station, in N and mm.

    Attributes:
        N: Axial force, positive in tension.
        V: Shear, dM/dx.
        M: Moment, positive if it compresses the + side.
        hogging: Whether the + side is in tension.
        peak: The station with the greatest moment between the same joints or zeros of the moment.
    """

    N: Array
    V: Array
    M: Array
    hogging: Mask
    peak: Indices


class _Element(NamedTuple):
    tag: int
    nodes: tuple[int, int]
    vector: Array
    stations: list[Station]


class MemberForces:
    """Reads the forces at the stations whose Section has bars and shear rules.

    Attributes:
        stations: Those stations, member by member.
        x: Where each is read, in the model's units. An element's outermost stations are read at
            its ends, where the shear is greatest.
        members: The number of the member that each is in.
        axes: The directions of shear in the model.
        ends: What reads the elements.
    """

    def __init__(self, binding: Binding, stations: Sequence[Station]) -> None:
        self.axes: tuple[Axis, ...] = ("y",) if binding.ndm == 2 else ("y", "z")
        self.stations: list[Station] = []
        rows = []
        for number, member in enumerate(_members(list(_elements(binding, stations)))):
            for element in member:
                for station, share in _places(element.stations, flexible_length(element.tag)):
                    if _has_web(station):
                        self.stations.append(station)
                        rows.append((number, share))
        self.members, self._share = np.reshape(rows, (-1, 2)).T
        tags = [station.element for station in self.stations]
        self.ends = ElementForces(binding, tags, self._share.tolist())
        self._new_member = np.diff(self.members, prepend=-1) != 0
        self._at_node = np.diff(self._share, prepend=0) == -1
        self.x = self._share * self.ends.length
        inside = np.clip(self._share, _INSIDE, 1 - _INSIDE) - self._share
        self._inside = inside * self.ends.length * binding.units.length

    def shears(self) -> list[tuple[Array, Array, Mask]]:
        """The present N, V and ``hogging`` of `PlaneForces` alone, for each of ``axes``."""
        N, planes = self.ends.read()
        return [(N, V, _hogging(V, M, self._inside)) for V, M in planes]

    def read(self, values: Array | None = None) -> Iterator[PlaneForces]:
        """The forces for each of ``axes``, now or at many steps; see `ElementForces.read`."""
        N, planes = self.ends.read(values)
        steps = 1 if values is None else len(values)
        for V, M in planes:
            hogging = _hogging(V, M, np.tile(self._inside, steps))
            yield PlaneForces(N, V, M, hogging, self._peaks(np.abs(M), hogging, steps))

    def _peaks(self, size: Array, hogging: Mask, steps: int) -> Indices:
        joints = np.tile(self._at_node, steps) & (np.abs(size - np.roll(size, 1)) > _JUMP * size)
        starts = np.tile(self._new_member, steps) | joints | (hogging != np.roll(hogging, 1))
        span = np.cumsum(starts) - 1
        return np.asarray(np.lexsort((-size, span))[np.flatnonzero(starts)][span])


def _hogging(V: Array, M: Array, inside: Array) -> Mask:
    """Whether the + side is in tension at the distance ``inside`` from each station."""
    return M + V * inside < 0


def _has_web(station: Station) -> bool:
    section = station.defined.section
    return section is not None and section.shear is not None and bool(section.bars)


def _elements(binding: Binding, stations: Sequence[Station]) -> Iterator[_Element]:
    for tag, group in groupby(stations, key=lambda station: station.element):
        own, nodes = list(group), call("eleNodes", tag)
        if not (any(map(_has_web, own)) and (vector := element_vector(tag)).any()):
            continue
        if has_end_forces(binding, tag):
            yield _Element(tag, (nodes[0], nodes[-1]), vector, own)
        else:
            kind = call("eleType", tag)
            warn(f"a {kind} gives no localForce, so its shear is not checked", ModelWarning)


def _places(stations: list[Station], length: float) -> list[tuple[Station, float]]:
    """An element's stations in order, each with its share of the length."""
    if len(stations) == 1:
        return [(stations[0], 0.0), (stations[0], 1.0)]
    shares = np.array([station.x for station in stations]) / length
    if np.isnan(shares).any():
        shares = np.linspace(0, 1, len(stations))
    order = np.argsort(shares, kind="stable")
    shares[order[[0, -1]]] = 0.0, 1.0
    return [(stations[index], float(shares[index])) for index in order]


def _members(elements: list[_Element]) -> Iterator[list[_Element]]:
    """Rows of elements that follow one another, nearly in line."""
    starting = defaultdict(list)
    for element in elements:
        starting[element.nodes[0]].append(element)
    following = {}
    for element in elements:
        for other in starting[element.nodes[1]]:
            lengths = np.linalg.norm(element.vector) * np.linalg.norm(other.vector)
            if element.vector @ other.vector >= _STRAIGHT * lengths:
                following[element.tag] = other
    inner = {element.tag for element in following.values()}
    seen = set()
    for first in sorted(elements, key=lambda element: element.tag in inner):
        member = []
        link: _Element | None = first
        while link is not None and link.tag not in seen:
            seen.add(link.tag)
            member.append(link)
            link = following.get(link.tag)
        if member:
            yield member
