"""Stepping the load, or one displacement, of a static analysis."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field

from ops_rc.drivers.monitor import BALANCED, LimitStateMonitor
from ops_rc.drivers.stepping import CollapseError, Control, Effort, StallError
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.engine import engine
from ops_rc.opensees.solver import Method, StaticAnalysis

_SETTLING: tuple[Method, ...] = ("first", "krylov")
_CREEP, _SLIDES = 4, 24

LEAPT = "the next step leapt past buckling, to an unstable equilibrium"

_LEAP = 2.0
"""A short step leaps if it multiplies the load by this, or an elastic structure's stiffness."""

_FINE = 20.0
"""The range of time beyond which the unbalance that a step may leave no longer grows."""

_FALLEN = 0.9
"""A slide that ends in no equilibrium, and with less than this share of its load, has given way."""

_NUDGES = (0.0, 0.0, *(0.002 * 1.5**n for n in range(12)))
"""The steps that follow one that left an element out of balance, as shares of the way gone."""

_ASTRAY, _SNAPPED = 0.5, 0.85
"""A step that left an imbalance is in doubt if that was above the first share, or if less than the
second share of the load is left once it has gone."""

_UNBALANCED = "a force-based element reported forces that its sections do not carry"


@dataclass
class _StaticControl(Control):
    """With ``settles``, a step is not over until all elements balance."""

    analysis: StaticAnalysis
    monitor: LimitStateMonitor
    settles: bool = field(default=True, kw_only=True)
    _origin: float | None = field(default=None, init=False)
    _farthest = 0.0
    _failures = 0
    _warned = False

    def attempt(self, increment: float, effort: Effort) -> bool:
        here, time = self.position(), engine().getTime()
        self._origin = here if self._origin is None else self._origin
        self._farthest = max(self._farthest, abs(here + increment - self._origin))
        # What an element could not do, Krylov's method often only seems to: shorten it instead.
        self._failures += 1
        if effort == "krylov" and self._failures == 2 and self.analysis.element_failed:
            return False
        done = self._rescue(increment) if effort == "rescue" else self._step(increment, effort)
        for share in _NUDGES[1:4]:  # Newton's method confirms what a slow one has found.
            if done and not self.analysis.is_sure:
                self._step(self._nudge(share), "first")
        if done and self.settles and (worst := self._settle()):
            snapped = abs(engine().getTime()) < _SNAPPED * abs(time)
            if worst > _ASTRAY or (snapped and self.monitor.inelastic):
                self._doubt(worst, here, time)
        self._failures *= not done
        return done

    @abstractmethod
    def _step(self, increment: float, method: Method) -> bool: ...

    def _rescue(self, increment: float) -> bool:
        return False

    def _nudge(self, share: float) -> float:
        left = self.target - self.position()
        return math.copysign(min(share * self._farthest, abs(left)), left)

    def _settle(self) -> float:
        """Go on until every force-based element has got its sections across their own snap.

        Returns:
            The greatest imbalance on the way.
        """
        worst = 0.0
        for share in _NUDGES:
            if (imbalance := self.monitor.imbalance()) <= BALANCED:
                return worst
            worst, nudge = max(worst, imbalance), self._nudge(share)
            if not any(self._step(nudge, method) for method in _SETTLING):
                self._rescue(nudge)
        if not self.monitor.balanced():
            raise StallError(_UNBALANCED)
        return worst

    def _doubt(self, imbalance: float, position: float, time: float) -> None:
        """Sections that went far astray keep the damage that it did them."""
        if imbalance > _ASTRAY and abs(engine().getTime()) < (1 - _ASTRAY) * abs(time):
            raise StallError(f"{_UNBALANCED}, and the fall of the load that followed is not real")
        if not self._warned:
            self._warned = True
            warn(
                f"just beyond {position:.5g}, {_UNBALANCED} (by {imbalance:.1%}). They balance "
                "again, but may keep damage from it, so what follows is less sure; compare with "
                "other steps=, or with displacement-based elements",
                ModelWarning,
            )


class LoadControl(_StaticControl):
    """Steps the pseudo-time."""

    def position(self) -> float:
        """The pseudo-time."""
        return float(engine().getTime())

    def _step(self, increment: float, method: Method) -> bool:
        # The load is measured once a step has been taken, and rounding may defeat it in a retry.
        measured = method == "first" and self.position() != self._origin
        self.analysis.load_to(self._farthest * measured)
        return self.analysis.step(method, "LoadControl", increment)


@dataclass
class DisplacementControl(_StaticControl):
    """Steps one degree of freedom of one node."""

    node: int
    dof: int
    _span = _slope = 0.0
    _start: float | None = field(default=None, init=False)

    def position(self) -> float:
        """The displacement."""
        return float(engine().nodeDisp(self.node, self.dof))

    def attempt(self, increment: float, effort: Effort) -> bool:
        """Take a step. One that leaps to a greater load must end in a stable state."""
        time, span, gone = engine().getTime(), self._span, self._farthest
        if not super().attempt(increment, effort):
            return False
        now, before = engine().getTime(), self._slope
        self._slope = (now - time) / (increment or math.inf)
        leapt = abs(now) > _LEAP * max(abs(time), span) > 0 and abs(increment) < gone / 2
        steeper = self.monitor.untouched and abs(now) > abs(time) > 0
        steeper = steeper and self._slope * before > _LEAP * before**2 > 0
        if (leapt or steeper) and not self.analysis.stable():
            raise StallError(LEAPT)
        return True

    def finish(self) -> None:
        """Give the clock back its scale."""
        self.analysis.restore_clock()

    def _step(self, increment: float, method: Method) -> bool:
        time = engine().getTime()
        self._start = time if self._start is None else self._start
        self._span = max(self._span, abs(time - self._start))
        arrives = abs(self.target - self.position()) <= abs(increment) * (1 + 1e-6)
        last = arrives or self.monitor.ends_within(increment)
        self.analysis.elastic = self.monitor.untouched
        self.analysis.trace(self._farthest, self._span, last=last)
        return self.analysis.step(method, "DisplacementControl", self.node, self.dof, increment)

    def _rescue(self, increment: float) -> bool:
        """Let the model slide to the next stable equilibrium, as a real one would snap to it.

        What cracks and yields on the way stays so, which is why this gets past the places where
        Newton's method goes round in circles. Only the equilibrium at its end is accepted.
        """
        if not self._span:
            return False
        if self.analysis.quicken():
            self._start, self._span = 0.0, abs(engine().getTime())
            if self._step(increment, "first"):
                return True
        # A slide leaves forces unbalanced, which OpenSees would take for part of a small load.
        kept, time = (self._start, self._span), engine().getTime()
        if not self.analysis.quicken(briefly=True):
            return self._snap(increment, self._span)
        self._start, self._span = engine().getTime(), min(self._span, _FINE) / abs(time)
        try:
            snapped = self._snap(increment, kept[1] / abs(time))
        finally:
            self.analysis.restore_clock()
            self._start, self._span = kept
        if snapped:  # Once more in the user's time, for their recorders; it may as well fail.
            self._step(0.0, "first")
        return snapped

    def _snap(self, increment: float, span: float) -> bool:
        """Slide on from here; ``span`` is the range of time that the curve has covered."""
        start, reversed_for = engine().getTime(), 0
        loaded = abs(start) > span / 2 and self.monitor.inelastic and self.monitor.balanced()
        held = "DisplacementControl", self.node, self.dof
        # An element that cannot take one move can often take another.
        moves = increment, increment / 4, increment / 16, *map(self._nudge, _NUDGES[2:10])
        if not any(self.analysis.creep(_CREEP, *held, move) for move in moves):
            return False
        iterations, lowest = 0, 1.0
        for slide in range(1, _SLIDES):
            if self._step(0.0, "first"):
                return True
            share, balanced = engine().getTime() / (start or 1.0), self.monitor.balanced()
            reversed_for = reversed_for + 1 if share < 0 else 0
            lowest = share if balanced else lowest
            if loaded and reversed_for > 2 and balanced:
                raise CollapseError(1.0)
            nudges = [self._nudge(share) for share in _NUDGES[1 + slide % 2 : 8]]
            iterations = self._slide(iterations + _CREEP, nudges)
            if not iterations:
                break
        if loaded and lowest < _FALLEN:
            raise CollapseError(1 - lowest)
        raise StallError("the model slid on without finding an equilibrium")

    def _slide(self, iterations: int, moves: Sequence[float]) -> int:
        """Creep by that many iterations, or by fewer if the model runs away. Gives how many."""
        held = "DisplacementControl", self.node, self.dof
        for count in dict.fromkeys([iterations, max(iterations // 4, 1), 1]):
            if any(self.analysis.creep(count, *held, move) for move in moves):
                return count
        return 0
