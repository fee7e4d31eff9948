"""Pushing one degree of freedom to a target or to a named failure."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ops_rc import _validate
from ops_rc.drivers.curve_warnings import warn_of_steps
from ops_rc.drivers.history import R
from ops_rc.drivers.loading import work_of
from ops_rc.drivers.options import DriverKeywords, DriverOptions
from ops_rc.drivers.path import PathRun
from ops_rc.drivers.results import Outcome, PushoverResult
from ops_rc.endings import Ending
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.engine import call
from ops_rc.sections.seismic import SeismicSection

CORE_GOES_ON = (
    "That is the cover: the core inside the stirrups would go on. For the drift capacity, give the "
    "member seismic=True."
)

_SPENT = 0.02
"""A structure that keeps less than this share of its peak has lost its strength, cracked or not."""

_AT_ONCE = 6

_LANDING = 0.005
"""The share of its displacement by which a run aims past a loss of strength."""


class PushoverKeywords(DriverKeywords, total=False):
    """The fields of `PushoverOptions`, as keywords."""

    strength_loss: float | None


@dataclass(frozen=True, kw_only=True)
class PushoverOptions(DriverOptions):
    """How a pushover runs; these are the keyword options of `Model.pushover`.

    Attributes:
        steps: The longest step is the range over this. By default steps are as long as the curve's
            bends allow. Either way they shorten near limits.
        stop_at_failure: False goes on past crushing, rupture and the like.
        strength_loss: End when the load has fallen by this share of its peak; None never does. The
            dip after first cracking, before anything yields or nears crushing, does not count.
        shear: False does not check the members' shear against their strength.
        forces: Elements whose end forces are kept at each step.
        record: Functions without arguments, by name, whose values are kept at each step.
        solver: The analysis objects.
        progress: Show a progress bar; by default only on a terminal.
    """

    strength_loss: float | None = 0.2

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.strength_loss is not None:
            _validate.positive("strength_loss", self.strength_loss)
            _validate.fraction("strength_loss", self.strength_loss)


class _StrengthLoss:
    """Decides after each step whether the structure has lost its strength.

    Attributes:
        sense: The sign of a load factor that drives the push, known after the first step.
    """

    def __init__(self, run: PathRun, loss: float | None) -> None:
        self._loss, self._history, self._monitor = loss, run.history, run.monitor
        self._pattern, self._work = run.pattern, work_of(run.pattern)
        self._peak = self._inelastic_peak = 0.0
        self.sense = 1

    def __call__(self) -> Outcome | None:
        factors, loss = self._history.load, self._loss
        if len(factors) == 2:
            self.sense = self._find_sense()
            self._peak = max(self.sense * factors[0], 0.0)
            self._inelastic_peak = self._peak * self._monitor.inelastic
        if loss is None or len(factors) < 2:
            return None
        load = self.sense * factors[-1]
        self._peak = max(self._peak, load)
        if self._inelastic_peak or self._monitor.inelastic:
            self._inelastic_peak = max(self._inelastic_peak, load)
        floor = max((1 - loss) * self._inelastic_peak, min(_SPENT, 1 - loss) * self._peak)
        self._aim_at(floor)
        if self._peak and load < floor:
            return Ending.STRENGTH_LOSS, f"The load fell to {load / self._peak:.0%} of its peak."
        if not self._peak and load < min(self.sense * factors[0], 0):
            return Ending.STRENGTH_LOSS, "The structure has to be held back: it has no strength."
        return None

    def _aim_at(self, floor: float) -> None:
        """Keep the next step from going far past the place where a falling load ends the run."""
        (before, load), moved = self._history.load[-2:], self._history.displacement
        fall, self._monitor.end_ahead = self.sense * (before - load), math.inf
        if fall > 0 and (gap := self.sense * load - floor) > 0:
            ahead = gap / fall * abs(moved[-1] - moved[-2])
            self._monitor.end_ahead = 0.8 * ahead + _LANDING * abs(moved[-1] - moved[0])

    def _find_sense(self) -> int:
        """From the work of the loads if possible, since the load may fall from the first step."""
        (before, after), (start, end) = self._history.load, self._history.displacement
        work = work_of(self._pattern)
        if work is not None and self._work is not None and work != self._work:
            return 1 if work > self._work else -1
        if abs(before) > abs(after - before) and start * (end - start) > 0:
            return 1 if before > 0 else -1
        return 1 if after >= before else -1


def run_pushover(run: PathRun, strength_loss: float | None) -> PushoverResult:
    """Follow a path with one target, judging the loss of strength at every step."""
    if not run.monitor.states:
        warn(
            "no element has a section or material of this Model, so no limit state is monitored",
            ModelWarning,
        )
    loss = _StrengthLoss(run, strength_loss)
    with run.monitor.running():
        result = run.follow(PushoverResult, "The target displacement was reached.", at_step=loss)
    result = naming_shear(result)
    fresh = not any(event.event == "yield" for event in result.event_log)
    if result.ended_by == Ending.STRENGTH_LOSS and len(result.displacement) <= _AT_ONCE and fresh:
        warn(
            "the structure lost its strength at once: it has buckled under the loads that are "
            "held, or lacks a support",
            ModelWarning,
        )
    result = replace(result, sense=loss.sense)
    warn_of_steps(result, run.monitor, run.model)
    return result


def naming_shear(result: R) -> R:
    """The result, ended by shear if it lost its strength while a web was slipping at its own."""
    yielded = next((x for x in result.event_log if x.event == "stirrup-yield"), None)
    if result.ended_by != Ending.STRENGTH_LOSS or yielded is None or result.first_failure:
        return result
    load, moved = float(result.load_factor[-1]), float(result.displacement[-1])
    last = len(result.displacement) - 1
    event = replace(yielded, event="shear", load_factor=load, displacement=moved, step=last)
    message = f"{event.ending_at(f'a load factor of {load:.5g}')} {result.message}"
    return replace(
        result, ended_by=Ending.SHEAR, message=message, event_log=(*result.event_log, event)
    )


def noting_core(binding: Binding, result: R) -> R:
    """The result, saying so if it ends at the crushing of a cover that has stirrups inside."""
    failure = result.first_failure
    if result.ended_by != Ending.CONCRETE_CRUSHING or failure is None:
        return result
    fibres = call("eleResponse", failure.element, "section", failure.section, "fiberData2")
    defined = binding.sections.get((int(fibres[3]), len(fibres) // 6)) if fibres else None
    section = defined.section if defined else None
    if not (section and section.stirrups) or any(x.core for x in section.all_regions):
        return result
    if isinstance(section, SeismicSection) and section.outline.holes:
        return result  # Its member has been told that it has no core.
    return replace(result, message=f"{result.message} {CORE_GOES_ON}")
