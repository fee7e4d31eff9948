"""The rules for the length of steps. Each is a `StepRule`, and knows nothing of the control."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ops_rc._types import Mask
from ops_rc.drivers.monitor import LimitStateMonitor, Reached
from ops_rc.drivers.stepping import MAX_STEPS, Effort, StallError

Interval = tuple[float, float]

_LEAST_STEP = 1e-5

# Each rung is an effort and a multiple of the step that failed. The last ones cross a snap-back,
# over which no short step has an equilibrium to find: by sliding to the next one, or by a leap.
_LADDER: tuple[tuple[Effort, float], ...] = (
    ("first", 1),
    ("krylov", 1),
    ("first", 1 / 4),
    ("krylov", 1 / 4),
    ("first", 1 / 16),
    ("rescue", 1 / 4),
    ("krylov", 1 / 64),
    ("damped", 1 / 4),
    ("initial", 1 / 4),
    ("krylov", 4),
    ("initial", 4),
)
_STUBBORN = 2
"""After another method has done what the first could not, that is left out for this many steps."""

_RESOLUTION = 1e-3
"""No retry is shorter than this share of the way gone."""

_LEAP = 0.01
"""A leap is at least its multiple of this share of the way gone."""

_HEADWAY, _FAILURES = 0.01, 60
"""A leg has stalled if that many tries fail while it does not get that share farther."""

_FEWEST_STEPS = 16
_STRAIGHT, _SPREAD = 1.5, 0.3
"""A step is at most this share of the way gone, before and after the curve has begun to bend."""

_CHORD = 0.003
"""How far a curve may lie from the straight line of a step, as a share of its greatest load."""

_EARLY_CHORD, _STEEP = 0.007, 0.2
"""The same before anything yields, while the slope is that share of the first: the load is then
far from its greatest."""

_FALLING, _HASTENING = 0.06, 1.3
"""The like of `_SPREAD` where the load falls; half that where the fall grows by that factor."""

_PROBE = 0.015
"""The same just after the first yield and the first crushing. Where the load falls from there, a
long step would soften sections together of which only the first should."""

_BOLDER = 3.0
"""The factor by which that share grows from step to step. Just after a yield, a long step can also
end in another equilibrium, in which the next section has cracked and spared the hinge."""

COARSE_STEPS = 40
"""The most coarse steps of one leg."""

_GROWTH = 0.3
"""After the first yield, a coarse step is at most this share of the way gone so far."""

_HINGE = 3.0
"""How much faster strains are taken to grow just after the first yield, and at most later."""


class AdaptiveSteps:
    """Steps that land on each limit state, with a bounded ladder of retries.

    None is longer than ``longest``, except to leap.
    """

    def __init__(
        self,
        monitor: LimitStateMonitor,
        longest: float,
        *,
        retries: bool = True,
        first: float = 1 / 256,
    ) -> None:
        """``first`` is the first step of each leg, as a share of the longest."""
        self._monitor, self.longest, self._first = monitor, longest, first * longest
        self._ladder = _LADDER if retries else _LADDER[:1]
        self._stubborn = 0

    def begin(self, start: float, target: float) -> int:
        """Start with a short step, which gives the limit states their rates."""
        self._size, self._growth = self._first, 8.0
        self._gone = self._milestone = 0.0
        self._failures = 0
        return min(2000 + 20 * math.ceil(abs(target - start) / self.longest), 10 * MAX_STEPS)

    def tries(self, here: float, target: float) -> Iterator[tuple[float, Effort]]:
        """Climb the ladder."""
        left, gone = abs(target - here), max(self._gone, self._first)
        wanted = min(self._size, self._limit())
        self._planned = max(self._monitor.safe_step(wanted), _LEAST_STEP * gone)
        for rung in range(bool(self._stubborn), len(self._ladder)):
            self._rung, (effort, multiple) = rung, self._ladder[rung]
            size = self._planned * multiple
            if multiple > 1 or effort == "rescue":
                size = min(max(size, _LEAP * multiple * gone), 4 * self.longest)
            elif multiple < 1 and effort in ("first", "krylov") and size < _RESOLUTION * gone:
                continue
            yield math.copysign(left if size > left * (1 - 1e-6) else size, target - here), effort
            self._failures += 1
            if self._failures > _FAILURES:
                raise StallError(f"{_FAILURES} tries failed while it made no headway")

    def learn(self, taken: float, reached: Reached) -> None:
        """Grow more slowly once a try has failed."""
        self._gone += taken
        if self._gone > (1 + _HEADWAY) * self._milestone:
            self._milestone, self._failures = self._gone, 0
        first = self._ladder[self._rung][0] == "first"
        self._stubborn = 0 if first else (self._stubborn or _STUBBORN + 1) - 1
        self._growth = 2.0 if self._rung else self._growth
        # A step that was cut short to land on a limit says nothing against the length before it.
        kept = self._size if taken >= self._planned * (1 - 1e-6) else self._planned / 4
        self._size = min(max(taken * (self._growth if self._rung < 2 else 1.5), kept), self.longest)

    def _limit(self) -> float:
        return self.longest


class CurveSteps(AdaptiveSteps):
    """Adaptive steps that are long where the curve is straight, and short where it bends."""

    def __init__(
        self,
        monitor: LimitStateMonitor,
        reach: float,
        steps: int | None,
        load: Callable[[], float],
        *,
        retries: bool = True,
    ) -> None:
        """The longest step is ``reach`` over ``steps``; many of them also refine the bends."""
        longest = reach / (steps or _FEWEST_STEPS)
        super().__init__(monitor, longest, retries=retries, first=min(reach / 4000 / longest, 1))
        self._load, self._legs, self._reach = load, 0, reach
        self._fineness = min(max(50 / (steps or 1), 0.1), 1.0)

    def begin(self, start: float, target: float) -> int:
        """Forget the shape of the leg before."""
        self._legs += 1
        self._leg = abs(target - start)
        self._last = self._origin = self._load()
        self._swing = self._slope = self._first_slope = self._taken = 0.0
        self._bent = self._dipped = False
        self._smooth = self._probe = math.inf
        self._spread = _SPREAD
        self._events = {"cracking"}
        return super().begin(start, target)

    def learn(self, taken: float, reached: Reached) -> None:
        """Find the step whose chord would have kept close to the last two."""
        super().learn(taken, reached)
        load = self._load()
        slope, self._last = (load - self._last) / (taken or math.inf), load
        self._swing = max(self._swing, abs(load - self._origin), abs(load))
        self._first_slope = self._first_slope or slope
        self._bent |= bool(reached) or not math.isclose(slope, self._first_slope, rel_tol=0.1)
        bend = 2 * abs(slope - self._slope) / (taken + self._taken) if self._taken else 0.0
        steepness = slope / (self._first_slope or 1.0)
        chord = _EARLY_CHORD if steepness > _STEEP and "yield" not in self._events else _CHORD
        self._smooth = math.sqrt(8 * chord * self._swing / bend) if bend else math.inf
        self._spread = _SPREAD if steepness >= 0 else _FALLING
        if steepness < 0 and slope * self._slope > _HASTENING * self._slope**2 > 0:
            self._spread = _FALLING / 2
        self._slope, self._taken = slope, taken
        events = {limit.event for limit, _, _ in reached}
        fresh = self._legs == 1 and not events <= self._events
        self._probe = _PROBE if fresh else self._probe * _BOLDER
        self._events |= events
        # Where the load has fallen once, the steel is light, and any yield may be a sharp peak.
        self._dipped |= steepness < 0
        if self._dipped and steepness > 0 and self._legs == 1:
            self._monitor.land_on_next("yield")

    def _limit(self) -> float:
        limit = self.longest
        if self._legs > 1:
            # The corners of a loop come unannounced.
            limit = min(limit, max(self._leg / 40, self._reach / 100))
        if not self._bent:
            announced = self._monitor.uncracked
            return limit if announced else min(limit, max(_STRAIGHT * self._gone, self._first))
        step = min(self._spread * self._gone, max(self._smooth, _FALLING / 2 * self._gone))
        step = min(step, self._probe * self._gone)
        return min(limit, max(self._fineness * step, self._first))


def curve_steps(
    monitor: LimitStateMonitor,
    reach: float,
    steps: int | None,
    load: Callable[[], float],
    *,
    retries: bool,
) -> AdaptiveSteps:
    """The steps of a curve of ``load`` over ``reach``: at least ``steps``, or those it needs."""
    # Without limit states, nothing announces a corner.
    steps = steps or (None if monitor.states else 100)
    return CurveSteps(monitor, reach, steps, load, retries=retries)


def loading_steps(
    monitor: LimitStateMonitor, reach: float, steps: int | None, *, retries: bool
) -> AdaptiveSteps:
    """The steps that apply a load, of which only the end counts: at least ``steps``, or few."""
    monitor.land_on_failures_only()
    return AdaptiveSteps(monitor, reach / (steps or 1), retries=retries, first=1 / 8)


class BisectedSteps:
    """Steps upwards that halve towards a point that cannot be passed, to within ``shortest``."""

    def __init__(
        self, monitor: LimitStateMonitor, longest: float, shortest: float, last: Effort
    ) -> None:
        """``last`` is the effort that the shortest step gets."""
        self._last = last
        self._monitor, self.longest, self._shortest = monitor, longest, min(shortest, longest)

    def begin(self, start: float, target: float) -> int:
        """Start with the shortest step."""
        self._size, self._wall = self._shortest, math.inf
        return 10 * MAX_STEPS

    def tries(self, here: float, target: float) -> Iterator[tuple[float, Effort]]:
        """Halve the step, down to the shortest."""
        step = self._monitor.safe_step(min(self._size, self.longest, (self._wall - here) / 2))
        while True:
            aim = here + max(step, self._shortest)
            self._aim = target if aim > target * (1 - 1e-9) else aim
            if min(step, target - here) <= self._shortest * 1.001:
                yield self._aim - here, self._last
                return
            yield self._aim - here, "first"
            self._wall, step = self._aim, (self._aim - here) / 2

    def learn(self, taken: float, reached: Reached) -> None:
        """Double the step, and forget an obstacle that has been passed."""
        self._size = max(2 * taken, self._shortest)
        if self._aim >= self._wall * (1 - 1e-9):
            self._wall = math.inf


class CoarseSteps:
    """A few long steps away from zero, each aimed at the limit that is nearest at its rate.

    They pass limit states and do not land on them; see `coarse_pushover`.

    Attributes:
        latest: The distances from zero between which the latest step was to run.
    """

    def __init__(
        self, monitor: LimitStateMonitor, first: float, shorten: Sequence[Interval] = ()
    ) -> None:
        """``first`` is the first step. Each interval of ``shorten`` is crossed in five steps."""
        self._monitor, self.longest, self._shorten = monitor, first, shorten
        self.latest: Interval | None = None

    def begin(self, start: float, target: float) -> int:
        """Start with the step that was given."""
        self._size, self._gone, self._pace = self.longest, abs(start), 0.0
        return COARSE_STEPS

    def tries(self, here: float, target: float) -> Iterator[tuple[float, Effort]]:
        """The step, and a quarter of it."""
        gone, step = self._gone, min(self._size, abs(target - here))
        for start, end in self._shorten:
            if gone < end and gone + step > start * 1.001:
                step = min(step, (end - start) / 5)
        self.latest = gone, gone + step
        for size in (step, step / 4):
            yield math.copysign(size, target - here), "first"

    def learn(self, taken: float, reached: Reached) -> None:
        """Aim at the first yield, and from there at the first failure."""
        self._gone += taken
        monitor, least = self._monitor, self._gone / 200
        yields, fails = monitor.events == "yield", monitor.fails
        if monitor.greatest(yields) < 0.9:
            step = min(self._room(yields), 0.7 * self._room(fails) + least)
        else:
            # Strains that sped up in the last step are taken to speed up as much again.
            pace = float(monitor.rate[fails][np.argmin(1 - monitor.now[fails])])
            speeding = min(max(pace / self._pace, 1.0), _HINGE) if self._pace else _HINGE
            self._pace = pace
            step = min(self._room(fails) / speeding + least, _GROWTH * self._gone)
        self._size = max(step, least)

    def _room(self, chosen: Mask) -> float:
        """The shortest step that takes one of the chosen limit states to its limit."""
        now, rate = self._monitor.now, self._monitor.rate
        rising = chosen & (rate > 0)
        return float(((1 - now[rising]) / rate[rising]).min(initial=math.inf))
