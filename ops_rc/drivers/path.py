"""Taking one degree of freedom along a path, which is the run of a pushover and of a protocol."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial

import numpy as np

from ops_rc import _validate
from ops_rc._progress import progress_bar
from ops_rc.drivers.controls import DisplacementControl
from ops_rc.drivers.cracked_capacity import CrackedCapacityCheck
from ops_rc.drivers.custody import Custody
from ops_rc.drivers.history import History, R
from ops_rc.drivers.loading import control_point
from ops_rc.drivers.monitor import LimitStateMonitor, Reached
from ops_rc.drivers.options import DriverOptions
from ops_rc.drivers.reference import Reference
from ops_rc.drivers.results import Outcome, first_failure
from ops_rc.drivers.step_rules import curve_steps
from ops_rc.drivers.stepping import MAX_STEPS, Stepper
from ops_rc.endings import Ending
from ops_rc.errors import InputError, ModelWarning, warn
from ops_rc.opensees.engine import call, engine
from ops_rc.opensees.live_model import LiveModel
from ops_rc.opensees.queries import has_loads
from ops_rc.opensees.shear_limits import advice

Criterion = Callable[[], Outcome | None]
"""Looks at a run, and gives its outcome if it is over."""

_MISSED = 1.05
_IN_A_ROW = 5


class PathRun:
    """One run on the live model, which has our analysis objects until `follow` ends."""

    def __init__(
        self,
        model: LiveModel,
        point: tuple[int, int],
        targets: tuple[str, Sequence[float]],
        pattern: int,
        options: DriverOptions,
    ) -> None:
        """``point`` is a node and a dof; ``targets`` an argument's name and its displacements."""
        self.model = model
        self.monitor = LimitStateMonitor(model.limit_groups(shear=options.shear))
        node, dof = control_point(*point)
        self.pattern = _validate.integer("pattern", pattern, 0)
        self._path = path = np.append(call("nodeDisp", node, dof), targets[1])
        reach = float(np.abs(path - path[0]).max())
        self._travel = float(np.abs(np.diff(path)).sum())
        if reach <= 1e-12 * np.abs(path).max():
            raise InputError("the node is there already", targets[0], np.squeeze(path[1:]).tolist())
        if self._travel / reach * (options.steps or 100) > (most := 10 * MAX_STEPS):
            raise InputError(f"the protocol would take over {most:,}", "steps", options.steps)
        factor = partial(engine().getLoadFactor, self.pattern)
        self.history = History(model.units, node, dof, factor, options)
        self._custody = Custody()
        self._suspect = self._custody.statics.suspicion(node, dof)
        self._unbalanced: dict[int, str] = {}
        self._cracked, self._peak = CrackedCapacityCheck(model, self.monitor), -1.0
        reference = Reference(self.pattern, self._custody.statics)
        with ExitStack() as stack:
            stack.enter_context(self._custody.analysing())
            reference.free()
            self._linear = reference.linear
            imposed = not has_loads(self.pattern)
            spread = bool(call("getEleLoadTags", self.pattern))
            self._analysis = self._custody.begin(
                options.solver, reach, (node,), imposed=imposed, pushed=(node, dof), spread=spread
            )
            self._analysis.pattern = self.pattern
            rule = curve_steps(
                self.monitor, reach, options.steps, factor, retries=options.solver.retries
            )
            control = DisplacementControl(self._analysis, self.monitor, node, dof)
            self._stepper, self._options = Stepper(control, rule), options
            self._hand_back = stack.pop_all()

    def follow(
        self,
        kind: type[R],
        completed: str,
        *,
        at_step: Criterion = lambda: None,
        at_turn: Criterion = lambda: None,
    ) -> R:
        """Go to each target in turn, until a failure, a stall or a criterion ends the run."""
        moved, gone, stops = self.history.displacement, 0.0, self._options.stop_at_failure

        def keep(reached: Reached) -> Outcome | None:
            nonlocal gone
            failure, end = first_failure(self.history.add(reached)), at_step()
            self._keep_peak()
            if not self._linear:
                self._check_series()
            if len(moved) == 2:
                self._custody.verify("after the first step")
            # A bar that has just broken is made up for by the next step, if there is one.
            elif not failure or (failure.event == Ending.BAR_RUPTURE and stops):
                self._check_step(surely=bool(failure) or not self._analysis.is_sure)
            gone += abs(moved[-1] - moved[-2]) if moved[1:] else 0.0
            show(gone / self._travel)
            if failure and stops:
                load = f"a load factor of {failure.load_factor:.5g}"
                return Ending(failure.event), failure.ending_at(load) + advice(failure.part)
            return end

        name = kind.__name__.removesuffix("Result")
        with self._hand_back, progress_bar(name, self._options.progress) as show:
            end = keep(self.monitor.update(0))
            for target in self._path[1:].tolist():
                end = end or self._stepper.advance(target, keep) or self._stall() or at_turn()
            in_place = self._in_place(end[0] if end else Ending.TARGET)
        if self._unbalanced:
            warn(
                f"steps {list(self._unbalanced)[:10]} are not quite in equilibrium, so their loads "
                f"are doubtful; in the first, {next(iter(self._unbalanced.values()))}",
                ModelWarning,
            )
        first = first_failure(self.history.events)
        if first and first.step and first.utilisation > _MISSED:
            warn(
                f"{first.event} in element {first.element} came in a jump, to "
                f"{first.utilisation:.3g} times its limit, as strains localised; its load and "
                "displacement are interpolated",
                ModelWarning,
            )
        self._cracked.judge("the peak load")
        return self.history.curve(kind, end or (Ending.TARGET, completed), in_place=in_place)

    def _keep_peak(self) -> None:
        if (load := abs(self.history.load[-1])) > self._peak:
            self._peak = load
            self._cracked.keep()

    def _check_step(self, *, surely: bool) -> None:
        """Note a step that is out of balance, and give up after several in a row."""
        if not ((surely or self._suspect()) and (unbalance := self._custody.statics.unbalance())):
            return
        step = len(self.history.load) - 1
        self._unbalanced[step] = unbalance
        if all(step - back in self._unbalanced for back in range(_IN_A_ROW)):
            self._custody.verify(f"from step {step - _IN_A_ROW + 1} on")

    def _check_series(self) -> None:
        """Where a series levels out, OpenSees goes on converging without equilibrium."""
        if unbalance := self._custody.statics.unbalance():
            raise InputError(
                f"its load no longer grows with the time at {call('getTime'):.4g}, so {unbalance}; "
                "use a Plain pattern with a Linear time series",
                "pattern",
                self.pattern,
            )

    def _in_place(self, ending: Ending) -> bool:
        """Whether the model is in the curve's last state, which is then verified."""
        stalled = bool(self._stepper.stalled)
        if stalled and (not self.history.is_current() or self._custody.statics.unbalance()):
            return False
        # No further step makes up for a bar that has just broken; that one has been warned of.
        last = len(self.history.load) - 1
        excused = ending == Ending.BAR_RUPTURE and list(self._unbalanced) == [last]
        self._custody.verify("at the end", equilibrium=not excused)
        return not excused

    def _stall(self) -> Outcome | None:
        if not self._stepper.stalled:
            return None
        moved, printed = self.history.displacement, self._analysis.message
        if len(moved) == 1 and "zero reference" in printed:
            reason = "it has no load that moves the node in that degree of freedom"
            raise InputError(reason, "pattern", self.pattern)
        if collapse := self.monitor.axial_failure():
            return Ending.AXIAL_FAILURE, f"At a displacement of {moved[-1]:.5g}, {collapse}."
        if self._stepper.lost >= (getattr(self._options, "strength_loss", None) or np.inf):
            beyond = f"Beyond a displacement of {moved[-1]:.5g} {self._stepper.stalled}."
            if self._analysis.element_failed:
                warn(
                    "a force-based element stopped converging as the structure snapped, so the "
                    "loss of strength may be numerical; compare with other steps=, or with more "
                    "elements",
                    ModelWarning,
                )
            return Ending.STRENGTH_LOSS, beyond
        message = (
            f"No convergence beyond a displacement of {moved[-1]:.5g}: {self._stepper.stalled}. "
            f"This is not a collapse load. OpenSees printed: {printed}"
        )
        warn(message, ModelWarning)
        return Ending.NO_CONVERGENCE, message
