"""Warning of a load that rests on the concrete's tension, which no crack carries."""

from __future__ import annotations

import math
import warnings

import numpy as np

from ops_rc._types import Array
from ops_rc.drivers.monitor import LimitStateMonitor
from ops_rc.errors import InputError, ModelWarning, warn
from ops_rc.opensees.engine import call, engine
from ops_rc.opensees.live_model import LiveModel
from ops_rc.opensees.stations import Station, find_stations, moment_axis
from ops_rc.sections.capacity import at_crack
from ops_rc.sections.fibres import Fibres

_MARGIN = 0.05
_STATE = "forceAndDeformation"  # which gives the deformations first


class CrackedCapacityCheck:
    """Keeps one state of all sections, and at the end judges the section that governs."""

    def __init__(self, model: LiveModel, monitor: LimitStateMonitor) -> None:
        self._model, self._monitor = model, monitor
        cracking = (x for x in monitor.states if x.event == "cracking")
        self._points: dict[int, int] = {}
        for state in cracking:
            self._points[state.element] = max(state.section, self._points.get(state.element, 0))
        self._states: dict[int, list[float]] = {}

    def keep(self) -> None:
        """Make the present state the one to judge."""
        read = engine().eleResponse
        self._states = {
            tag: read(tag, "section", _STATE)
            or [x for i in range(count) for x in read(tag, "section", i + 1, _STATE)]
            for tag, count in self._points.items()
        }

    def judge(self, when: str) -> None:
        """Warn if that section carried more than it can once it has cracked."""
        station = self._governing()
        section = station.defined.section if station else None
        # Without steel nothing stiffens: the first crack is a strength, with its own energy.
        if not (station and section and (section.bars or section.profiles)):
            return
        axis = moment_axis(self._model, station, section)
        (strain, kz, ky), (N, Mz, My) = self._kept(station)
        Mz, My = Mz - N * axis[0], My + N * axis[1] * (self._model.ndm == 3)
        moment, angle = math.hypot(Mz, My), round(math.degrees(math.atan2(-My, Mz)))
        fibres = station.defined.fibres or section.fibres(self._model.ndm)
        strains = strain - kz * (fibres.y - axis[0]) + ky * (fibres.z - axis[1])
        if _stiffening(fibres, strains, angle) <= _MARGIN / 2 * moment:
            return
        try:
            with warnings.catch_warnings(action="ignore"):
                curve = section.moment_curvature(N, angle=angle, points=8, raw=True)
                capacity = curve.capacity
        except InputError:  # It is all but crushed or torn by its axial force.
            return
        # The curve tells whether tension is the cause, and not cycles or what follows a failure.
        if min(moment, curve.peak_moment) > capacity + _MARGIN * abs(capacity) + 1e-3 * abs(N):
            units = self._model.units
            name = f"{units.force_name} {units.length_name}"
            warn(
                f"{when} rests on the concrete's tension: element {station.element}, section "
                f"{station.index}, carries {moment / units.moment:.4g} {name}, and its cracked "
                f"capacity is {capacity / units.moment:.4g} {name}. Do not count on the "
                'difference; for the cracked strength, use a concrete with tension="none"',
                ModelWarning,
            )

    def _governing(self) -> Station | None:
        """The section that has come nearest to a failure in bending, or gone farthest past one."""
        monitor = self._monitor
        used = np.where(monitor.fails & (monitor.events != "shear"), monitor.now, 0.0)
        if not (self._states and used.max() > 0):
            return None
        state = monitor.states[int(used.argmax())]
        if state.element not in self._states:
            return None
        found = [x for x in find_stations(self._model, [state.element]) if x.index == state.section]
        return next(iter(self._model.damage.as_now(found)), None)

    def _kept(self, station: Station) -> tuple[Array, Array]:
        """The axial strain and both curvatures, and N, Mz and My, in N and mm."""
        tag, units, ndm = station.element, self._model.units, self._model.ndm
        *before, size = (
            len(call("eleResponse", tag, "section", i + 1, _STATE)) for i in range(station.index)
        )
        own = np.reshape(self._states[tag][sum(before) :][:size], (2, -1))
        deformations, forces = np.pad(own[:, :ndm], ((0, 0), (0, 3 - ndm)))
        lengths = np.array([1.0, units.length, units.length])
        return deformations / lengths, forces * units.force * lengths


def _stiffening(fibres: Fibres, strains: Array, angle: float) -> float:
    """The moment about the compressed face of the tension that no crack carries, in N mm.

    It spares an ordinary member the solution of its section.
    """
    levels = fibres.y * math.cos(math.radians(angle)) + fibres.z * math.sin(math.radians(angle))
    levers, pulled = fibres.area * (levels.max() - levels), np.maximum(strains, 0.0)
    return sum(
        float((x.backbone(pulled[own]) - at_crack(x).backbone(pulled[own])) @ levers[own])
        for x, own in fibres.by_material.items()
    )
