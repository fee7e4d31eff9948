"""Warning of a pushover whose peak or ultimate displacement depends on its steps."""

from __future__ import annotations

import numpy as np

from ops_rc.drivers.monitor import LimitStateMonitor
from ops_rc.drivers.results import PushoverResult
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.engine import call
from ops_rc.opensees.stations import Station, find_stations

_SHARP, _DROP = 0.03, 0.01
_TIE = 0.005

_SAME, _SPARED = 0.003, 0.8
"""Two sections carry the same forces if those differ by less than the first share. One has been
spared if it is below the second share of the limit at which the other fails."""


def warn_of_steps(result: PushoverResult, monitor: LimitStateMonitor, binding: Binding) -> None:
    """Look at a finished run, whose last state the monitor holds."""
    if (hidden := _hidden_peak(result)) > _SHARP:
        warn(
            f"the load fell sharply within one step, so its peak may be up to {hidden:.0%} higher "
            "than the curve's; give more steps= to find it",
            ModelWarning,
        )
    if (tie := _tied_peak(result)) is not None:
        warn(
            f"the load has a peak at a displacement of {tie:.4g}, falls, and comes back to within "
            f"{_TIE:.1%} of it. Rounding then decides how many sections soften, so the ultimate "
            "displacement may be much less or more than this run's; count on no more than the "
            "least that several values of steps= give",
            ModelWarning,
        )
    elif twin := _spared_twin(result, monitor, binding):
        warn(
            f"the hinge that failed could have shared its rotation with section {twin.index} of "
            f"element {twin.element}, which is equal and carries the same forces, but that was "
            "spared when the load dipped. Rounding decides how many sections soften, so other "
            "steps= may give a greater ultimate displacement",
            ModelWarning,
        )


def _spared_twin(
    result: PushoverResult, monitor: LimitStateMonitor, binding: Binding
) -> Station | None:
    """The other half of the hinge that ended the run, if only one half went on to fail."""
    failure = result.first_failure
    if failure is None or failure.event != result.ended_by or failure.event == "shear":
        return None
    # Only force-based elements have sections at their ends, where two can meet.
    if not call("eleType", failure.element).startswith("ForceBeam"):
        return None
    nodes, alike = set(call("eleNodes", failure.element)), monitor.events == failure.event
    beside = [tag for tag in call("getEleTags") if not nodes.isdisjoint(call("eleNodes", tag))]
    stations = {(x.element, x.index): x for x in find_stations(binding, beside)}
    if (own := stations.get((failure.element, failure.section))) is None:
        return None
    near = {monitor.states[at][1:3] for at in np.flatnonzero(alike & (monitor.now > _SPARED))}
    forces, kind = own.response("force")[: binding.ndm], own.defined.section or own.defined.tag
    depth = np.ptp(np.vstack([x.points for x in own.defined.limits])) / binding.units.length
    levers = np.array([depth, 1.0, 1.0][: binding.ndm])
    for place, other in stations.items():
        spared = place not in near and other.element != own.element
        if spared and (other.defined.section or other.defined.tag) == kind:
            apart = np.abs(other.response("force")[: binding.ndm] - forces) * levers
            if apart.max() < _SAME * np.abs(forces[1:]).max():
                return other
    return None


def _tied_peak(result: PushoverResult) -> float | None:
    """Where a run that ends in a failure first has its greatest load, if it has that twice."""
    load = result.sense * result.load_factor
    (high,) = np.nonzero(load >= (1 - _TIE) * load.max())
    if not result.first_failure or load.max() <= 0:
        return None
    dips = load[high[0] : high[-1] + 1] < (1 - 3 * _TIE) * load.max()
    if not dips.any():
        return None
    return float(result.displacement[load[: high[0] + dips.argmax()].argmax()])


def _hidden_peak(result: PushoverResult) -> float:
    """The share by which the load can have risen in a step that took it sharply from its peak."""
    load = result.sense * result.load_factor
    top, steps = int(load.argmax()), np.abs(np.diff(result.displacement))
    if not 0 < top < len(steps) or load[top] <= 0 or load[top + 1] > (1 - _DROP) * load[top]:
        return 0.0
    if any(event.step == top and event.utilisation < 1.01 for event in result.event_log):
        return 0.0  # The step before it landed on the corner.
    return float((1 - load[top - 1] / load[top]) * steps[top] / steps[top - 1])
