"""Reading from the live model how near each limit is."""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from ops_rc._types import Array
from ops_rc.opensees.balance import Balance, responses
from ops_rc.opensees.binding import Binding, Defined
from ops_rc.opensees.engine import engine
from ops_rc.opensees.rupture import RuptureGuard, set_guards
from ops_rc.opensees.stations import Station
from ops_rc.sections.parts import Limit


class LimitState(NamedTuple):
    """One limit at one place. ``section`` counts the element's integration points from 1."""

    event: str
    element: int
    section: int
    x: float
    part: str


class LimitGroup(Protocol):
    """Limit states that are read together."""

    states: list[LimitState]

    def utilisation(self) -> Array:
        """Demand over capacity of each limit state, in the present state.

        It is called once at the start and once after each accepted step, never for a try that
        failed. So a group may keep a history here, such as a count of cycles, or change the model.
        """


@runtime_checkable
class Reviewed(Protocol):
    """A `LimitGroup` whose laws hold in a range that a run may leave."""

    def review(self) -> None:
        """Warn if the run that is over left it."""


@runtime_checkable
class Collapsing(Protocol):
    """A `LimitGroup` that can tell a loss of axial capacity from a failure to converge."""

    def collapse(self) -> str:
        """What could no longer carry its axial force at the last step, in words; or nothing."""


@runtime_checkable
class Balanced(Protocol):
    """A `LimitGroup` that can tell whether force-based elements have really converged."""

    def imbalance(self) -> float:
        """By what share they report other forces than their sections carry; see `balance`."""


@runtime_checkable
class Holding(Protocol):
    """A `LimitGroup` that takes over from some materials for as long as a driver runs."""

    def hold(self) -> None:
        """Take over."""

    def release(self) -> None:
        """Hand back, however the run has ended."""


class _SectionLimits:
    """The limits of one kind of section, as a matrix that acts on its deformations."""

    def __init__(self, limits: Sequence[Limit], ndm: int, millimetres: float) -> None:
        groups: dict[tuple[str, str, object], dict[tuple[float, ...], None]] = {}
        for limit in limits:
            rows = [
                (1 / limit.strain, -y / millimetres / limit.strain, z / millimetres / limit.strain)
                for y, z in limit.points.tolist()
            ]
            # Each bar that can break on its own is reported on its own.
            spot = rows[0][:ndm] if limit.event == "bar-rupture" else ()
            own = groups.setdefault((limit.event, limit.part, spot), {})
            own.update(dict.fromkeys(row[:ndm] for row in rows))
        self.names = [(event, part) for event, part, _ in groups]
        self.starts = np.cumsum([0, *map(len, groups.values())])[:-1]
        self.matrix = np.array([row for own in groups.values() for row in own]).T

    def utilisation(self, deformations: Array) -> Array:
        return np.maximum.reduceat(deformations @ self.matrix, self.starts, axis=1).ravel()


_section_limits = lru_cache(maxsize=256)(_SectionLimits)


class StrainLimits:
    """The strain limits of sections, from each one's axial strain and curvatures."""

    def __init__(self, binding: Binding, stations: Sequence[Station]) -> None:
        self._ndm = ndm = binding.ndm
        self._stations = stations = [station for station in stations if station.defined.limits]
        self.requests: list[tuple[object, ...]] = []
        starts, size = [], 0
        for element, group in groupby(stations, key=lambda station: station.element):
            own = list(group)
            sizes = [len(station.response("deformation")) for station in own]
            # Most elements give all their sections in one call.
            if len(engine().eleResponse(element, "section", "deformation")) == sum(sizes):
                self.requests.append((element, "section", "deformation"))
            else:
                self.requests += [(element, "section", s.index, "deformation") for s in own]
            starts += (size + np.cumsum([0, *sizes[:-1]])).tolist()
            size += sum(sizes)
        self._columns = np.add.outer(np.array(starts, dtype=int), np.arange(ndm))

        rows: dict[Defined, list[int]] = {}
        for row, station in enumerate(stations):
            rows.setdefault(station.defined, []).append(row)
        # Sections that differ only in the length that they soften over often share their limits.
        alike: dict[object, list[int]] = {}
        for defined, own_rows in rows.items():
            key = tuple((x.event, x.part, x.strain, x.points.tobytes()) for x in defined.limits)
            alike.setdefault(key, []).extend(own_rows)
        length = binding.units.length
        self._kinds = [
            (_section_limits(stations[own[0]].defined.limits, ndm, length), np.sort(own))
            for own in alike.values()
        ]
        self._foreign = [own for own in rows.values() if not stations[own[0]].own_axis]
        self._units = binding.units
        self._shift = np.zeros((len(stations), ndm))
        self.states = [
            LimitState(event, stations[row].element, stations[row].index, stations[row].x, part)
            for limits, own_rows in self._kinds
            for row in own_rows.tolist()
            for event, part in limits.names
        ]

    @cached_property
    def _balance(self) -> Balance:
        return Balance(self._stations, self._ndm, self._units)

    def imbalance(self) -> float:
        """That of the sections at the ends of force-based elements."""
        return self._balance.error()

    def strains(self) -> Array:
        """The limit strain of each limit state."""
        own = (np.tile(1 / x.matrix[0, x.starts], len(rows)) for x, rows in self._kinds)
        return np.concatenate([np.empty(0), *own])

    def over_steps(self, values: Array) -> Array:
        """The utilisation at many steps, from a row of the values of ``requests`` for each."""
        deformations = values[:, self._columns]
        if self._foreign:
            self.utilisation()  # finds their axes
        if self._shift.any():
            deformations[..., 0] += (self._shift * deformations).sum(axis=2)
        shares = [
            limits.utilisation(deformations[:, rows].reshape(-1, self._ndm))
            for limits, rows in self._kinds
        ]
        return np.hstack([own.reshape(len(values), -1) for own in shares])

    def utilisation(self) -> Array:
        """Strain over limit strain."""
        deformations = responses(self.requests)[self._columns]
        self._foreign = [rows for rows in self._foreign if not self._find_axis(rows, deformations)]
        deformations[:, 0] += (self._shift * deformations).sum(axis=1)
        shares = [limits.utilisation(deformations[rows]) for limits, rows in self._kinds]
        return np.concatenate([np.empty(0), *shares])

    def hold_bars(self, elements: Container[int], *, whole: bool) -> None:
        """Stop the bars of those elements from breaking, or let them again; see `rupture`."""
        owners: dict[RuptureGuard, set[int]] = {}
        for station in self._stations:
            if station.element in elements:
                for guard in station.defined.guards:
                    owners.setdefault(guard, set()).add(station.element)
        set_guards(owners, awake=whole)

    def let_break(self, state: LimitState) -> None:
        """Let the steel of that limit state break in its element, and go on holding any other."""
        defined = {x.defined for x in self._stations if x.element == state.element}
        limits = [limit for own in defined for limit in own.limits]
        strains = [x.strain for x in limits if (x.event, x.part) == (state.event, state.part)]
        guards = [guard for own in defined for guard in own.guards]
        if chosen := [x for x in guards if np.isclose(strains, x.strain, rtol=1e-5).any()]:
            set_guards({guard: [state.element] for guard in chosen}, awake=False)
        else:
            self.hold_bars([state.element], whole=False)

    def _find_axis(self, rows: list[int], deformations: Array) -> bool:
        """Learn from its strains whether a user's section measures from its fibres' centroid."""
        row = max(rows, key=lambda row: np.abs(deformations[row, 1:]).max())
        y, z, area, _, _, strain = self._stations[row].response("fiberData2").reshape(-1, 6).T
        levers = np.column_stack([np.zeros_like(y), -y, z])[:, : self._ndm]
        shift = -(area @ levers) / area.sum()
        moved = shift @ deformations[row]
        if abs(moved) < 1e-12:
            return bool(np.abs(shift).max() < 1e-9 * np.abs(levers).max())
        excess = np.sort(strain - deformations[row, 0] - levers @ deformations[row])[len(y) // 2]
        self._shift[rows] = shift * (abs(excess - moved) < abs(excess))
        return True


class TrussLimits:
    """The strain limits of the trusses that `Model.watch_trusses` was told of."""

    def __init__(self, binding: Binding) -> None:
        listed = [(tag, limit) for tag, own in binding.trusses.items() for limit in own.limits]
        self._strains = np.array([limit.strain for _, limit in listed])
        self.states = [LimitState(limit.event, tag, 1, 0.0, "truss") for tag, limit in listed]

    def utilisation(self) -> Array:
        """Strain over limit strain."""
        return np.asarray(truss_strains([x.element for x in self.states]) / self._strains)


def truss_strains(elements: Sequence[int]) -> Array:
    """The strain of each truss in a list, which may name one many times."""
    read = engine().eleResponse
    strains = {tag: read(tag, "material", "strain")[0] for tag in set(elements)}
    return np.array([strains[tag] for tag in elements])
