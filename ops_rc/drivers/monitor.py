"""Following every limit from step to step, so that a driver can land on it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

import numpy as np

from ops_rc._types import Mask
from ops_rc.endings import FAILURES
from ops_rc.opensees.limit_states import (
    Balanced,
    Collapsing,
    Holding,
    LimitGroup,
    LimitState,
    Reviewed,
    StrainLimits,
)

Reached = list[tuple[LimitState, float, float]]
"""Limit states, each with the share of the step at which it was reached, and its utilisation at the
step's end."""

REACHED = 0.998
"""A limit counts as reached from this share of it. A converged step cannot be taken back, and a
bar that passes its limit is gone, so steps aim just short."""

BALANCED = 0.003

_AIM, _PASS = 0.999, 1.001
_LAST_STRETCH = 0.03
_APPROACH, _STEADY_APPROACH = 0.5, 0.8
"""The share of the way to a limit that a step may go, and that where its rate has been steady."""

_SHEARS = ("shear", "stirrup-yield")

_STEADY, _LINEAR = 1.15, 0.05
"""A steady rate grows by less than the first. Within the second, one step goes to the cracking."""

_HINGE = 20.0
"""How many times faster a section's strains are taken to grow once it cracks or yields."""


class LimitStateMonitor:
    """The utilisation of all limit states, their rates, and which have been reached.

    Attributes:
        end_ahead: The longest next step that a driver's own criterion allows.
    """

    def __init__(self, groups: Sequence[LimitGroup]) -> None:
        self._groups = [x for x in groups if x.states or isinstance(x, Collapsing)]
        self._all = groups
        self._sections = [group for group in self._groups if isinstance(group, StrainLimits)]
        self._balanced = [group for group in self._groups if isinstance(group, Balanced)]
        self.states = [limit for group in self._groups for limit in group.states]
        self.events = np.array([limit.event for limit in self.states], dtype=str)
        places: dict[tuple[int, int], int] = {}
        numbers = [places.setdefault((x.element, x.section), len(places)) for x in self.states]
        # A shear force does not race ahead at a new hinge, as strains do, so it is given no place.
        self._place = np.where(self._among(_SHEARS), -1, np.array(numbers, dtype=int))
        self.fails = self._among(FAILURES)
        self._cracks = self.events == "cracking"
        self._crushes = self._among(("concrete-crushing", "cover-crushing"))
        self._pending = np.ones(len(self.states), dtype=bool)
        self._held: set[int] = set()
        self._landing = self._pending.copy()
        self._aim = np.where(self.fails, _AIM, _PASS)
        self.now = self.before = self.rate = self._earlier_rate = np.zeros(len(self.states))
        self.end_ahead = math.inf

    def _among(self, events: Sequence[str]) -> Mask:
        return np.asarray((self.events[:, None] == np.array(events, dtype=str)).any(axis=1))

    def update(self, step: float) -> Reached:
        """Read the state after a step of that size (0 for none), and give what it reached."""
        now = np.concatenate([np.empty(0), *(group.utilisation() for group in self._groups)])
        self.before, self.now = self.now if step else now, now
        self._earlier_rate, self.rate = self.rate, (now - self.before) / (step or 1.0)
        reached = []
        for index in np.flatnonzero(self._pending & (now >= REACHED)).tolist():
            rise = now[index] - self.before[index]
            share = min((1 - self.before[index]) / rise, 1.0) if rise > 0 else 1.0
            reached.append((self.states[index], float(share), float(now[index])))
            self._pending[index] = False
            if self._landing[index] and not (self.fails[index] or self.events[index] in _SHEARS):
                # Only the first cracking and the first yield are landed on; there can be thousands.
                self._landing[self.events == self.events[index]] = False
        for limit in {limit for limit, _, _ in reached if limit.event == "bar-rupture"}:
            for group in self._sections if limit.element in self._held else ():
                group.let_break(limit)
        return sorted(reached, key=lambda item: (item[1], -item[2]))

    @contextmanager
    def holding_bars(self) -> Iterator[None]:
        """While inside, no iteration breaks a bar before a converged step has reached its limit."""
        outer = self._held
        ruptures = np.flatnonzero(self.events == "bar-rupture").tolist()
        broken = {self.states[index].element for index in ruptures if not self._pending[index]}
        self._hold({self.states[index].element for index in ruptures} - broken, whole=True)
        try:
            yield
        finally:
            self._hold(self._held - outer, whole=False)

    def _hold(self, elements: set[int], *, whole: bool) -> None:
        for group in self._sections if elements else ():
            group.hold_bars(elements, whole=whole)
        self._held = self._held | elements if whole else self._held - elements

    @contextmanager
    def running(self) -> Iterator[None]:
        """Round a whole run. At its end, warn of what was assumed and not borne out."""
        with ExitStack() as stack:
            for group in self._all:
                if isinstance(group, Holding):
                    stack.callback(group.release)
                    group.hold()
            yield
        for group in self._all:
            if isinstance(group, Reviewed):
                group.review()

    def axial_failure(self) -> str:
        """What could no longer carry its axial force at the last step, in words; or nothing."""
        return " ".join(x.collapse() for x in self._groups if isinstance(x, Collapsing))

    def imbalance(self) -> float:
        """By what share force-based elements report other forces than their sections carry."""
        return max((group.imbalance() for group in self._balanced), default=0.0)

    def balanced(self) -> bool:
        """Whether that is too little to matter."""
        return self.imbalance() <= BALANCED

    def greatest(self, chosen: Mask) -> float:
        """The greatest utilisation among the chosen limit states; above zero even with none."""
        return float(self.now[chosen].max(initial=1e-9))

    def forget_rates(self) -> None:
        """Drop the rates, which no longer hold once the direction of loading has changed."""
        self.rate = np.zeros_like(self.rate)

    def ends_within(self, step: float) -> bool:
        """Whether a step of that size may well reach a failure, or the driver's own end."""
        ahead = self.now + 1.2 * abs(step) * self.rate
        failing = (ahead[self.fails & self._pending] >= REACHED).any()
        return bool(failing or abs(step) >= 0.99 * self.end_ahead)

    def land_on_failures_only(self) -> None:
        """Let steps pass the first cracking and the first yield, too."""
        self._landing &= self.fails

    def land_on_next(self, event: str) -> None:
        """Land on that event once more."""
        self._landing[self.events == event] = True

    def safe_step(self, wanted: float) -> float:
        """The part of a wanted step that is not expected to pass a limit."""
        rising = np.flatnonzero(self._pending & (self.rate > 0))
        rate, gap = self.rate[rising], (self._aim - self.now)[rising]
        fails, places, left = self.fails[rising], self._place[rising], gap / rate
        earlier = self._earlier_rate[rising]
        share = np.where(rate < _STEADY * earlier, _STEADY_APPROACH, _APPROACH)
        share[self._cracks[rising] & (np.abs(rate - earlier) < _LINEAR * rate)] = 1.0
        steps = left * np.where(gap > _LAST_STRETCH * (2 - fails), share, 1.0)
        step = min(wanted, self.end_ahead, steps[self._landing[rising]].min(initial=math.inf))
        # From where a section cracks or yields, its strains may race towards a failure.
        turning = ~fails & (left < 1.5 * step)
        if turning.any():
            turn = np.full(self._place.max() + 2, math.inf)
            np.minimum.at(turn, places[turning], left[turning] / 1.5)
            racing = (turn[places] + left / _HINGE)[fails & (gap > _LAST_STRETCH)]
            step = min(step, racing.min(initial=math.inf))
        return float(step)

    @property
    def untouched(self) -> bool:
        """Whether there are limit states, and none has been reached."""
        return bool(self.states and self._pending.all())

    @property
    def uncracked(self) -> bool:
        """Whether the first cracking is still to come."""
        return bool(self._landing[self._cracks].any())

    @property
    def inelastic(self) -> bool:
        """Whether more has happened than cracking, which a reinforced member recovers from."""
        passed = ~self._pending & ~self._cracks
        return not self.states or bool(passed.any() or (self.now[self._crushes] > 0.3).any())
