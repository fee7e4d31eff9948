"""Warning of a pushover whose peak or ultimate displacement depends on its steps."""

from __future__ import annotations

import numpy as np

from ops_rc.drivers.monitor import LimitStateMonitor
from ops_rc.drivers.results import Event, PushoverResult
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.engine import call

_SHARP, _DROP = 0.03, 0.01
_TIE = 0.005

_TOGETHER, _SPARED = 0.002, 0.8
"""Two sections yield together if their strains differ by less than the first share. One has been
spared if it is below the second share of the limit that the other fails at."""


def warn_of_steps(result: PushoverResult, monitor: LimitStateMonitor) -> None:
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
            f"{_TIE:.1%} of it. Trifles then decide how many sections soften, so the ultimate "
            "displacement may be much less or more than this run's; count on no more than the "
            "least that several values of steps= give",
            ModelWarning,
        )
    elif twin := _spared_twin(result, monitor):
        warn(
            f"section {twin.section} of element {twin.element} yielded together with the section "
            "that fails, across their common node, and was then spared as the load dipped. Whether "
            "one or both go on depends on trifles, so other steps= may give a greater ultimate "
            "displacement; this one is on the safe side",
            ModelWarning,
        )


def _spared_twin(result: PushoverResult, monitor: LimitStateMonitor) -> Event | None:
    """The yield of a section that shared a hinge with the one that failed, and then stopped."""
    failure = result.first_failure
    if failure is None or failure.event != result.ended_by or failure.event == "shear":
        return None
    yields = [event for event in result.event_log if event.event == "yield"]
    place = failure.element, failure.section
    if (own := next((x for x in yields if (x.element, x.section) == place), None)) is None:
        return None
    nodes = set(call("eleNodes", own.element))
    for other in yields:
        together = other.step == own.step and abs(other.utilisation - own.utilisation) < _TOGETHER
        if together and len(nodes.intersection(call("eleNodes", other.element))) == 1:
            state = failure.event, other.element, other.section
            if monitor.greatest(np.array([x[:3] == state for x in monitor.states])) < _SPARED:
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
