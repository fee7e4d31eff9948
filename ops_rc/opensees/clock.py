"""The pseudo-time, and the factors that the load patterns take from it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from ops_rc.errors import EngineError, ModelWarning, warn
from ops_rc.opensees.engine import call, engine
from ops_rc.opensees.queries import has_loads, next_parameter_tag

_SLOW_CLOCK, _BRIEFLY = 1000.0, 2.0
"""The times beyond which a reference load counts as tiny: for a run, and for a few steps."""


def load_factors() -> dict[int, float]:
    """Each pattern's factor, as it was last applied."""
    ops = engine()
    factors = {pattern: ops.getLoadFactor(pattern) for pattern in ops.getPatterns()}
    return {tag: 0.0 if abs(factor) < 1e-250 else factor for tag, factor in factors.items()}


def set_clock(time: float) -> dict[int, float]:
    """Set the pseudo-time and apply the loads of that time, without a step. Gives their factors."""
    ops = engine()
    ops.setTime(time)
    # Nothing else short of a step makes OpenSees evaluate its time series.
    ops.reactions()
    return load_factors()


@contextmanager
def _series_factor(pattern: int) -> Iterator[int]:
    tag = next_parameter_tag()
    try:
        call("parameter", tag, "loadPattern", pattern, "randomProcessDiscretizer", "factor")
        yield tag
    finally:
        call("remove", "parameter", tag)


def scale_series(pattern: int, by: float) -> None:
    """Multiply the factor of a pattern's own copy of its time series."""
    with _series_factor(pattern) as tag:
        call("updateParameter", tag, call("getParamValue", tag) * by)


@contextmanager
def switched_off(pattern: int) -> Iterator[float]:
    """While inside, the pattern's time series is zero. Gives the factor that the series has.

    Only Linear and Constant series are sure to obey: a Path with times, for one, does not.
    """
    with ExitStack() as stack:
        factor = math.nan
        with suppress(EngineError):  # a ground motion has no such parameter
            tag = stack.enter_context(_series_factor(pattern))
            factor = call("getParamValue", tag)
            stack.callback(call, "updateParameter", tag, factor)
            call("updateParameter", tag, math.ulp(0.0))  # Trig divides by it
        yield factor


class Pace:
    """Makes a unit of time worth more for a while, where the reference load is tiny.

    OpenSees takes the reference load to be the unbalance one unit of time ahead, so a tiny one
    drowns in what the last step left unbalanced.
    """

    def __init__(self) -> None:
        self._pace = 1.0

    def quicken(self, pattern: int, *, briefly: bool = False) -> bool:
        """Do so if the present load is far above the reference load, and tell whether it did.

        If ``briefly``, it is for states that are not results, and so is done sooner and unsaid.
        """
        time, factor = call("getTime"), call("getLoadFactor", pattern)
        if self._pace != 1 or abs(time) <= (_BRIEFLY if briefly else _SLOW_CLOCK):
            return False
        linear = math.isclose(set_clock(time / 2)[pattern], factor / 2, rel_tol=1e-9)
        set_clock(time)
        if not (linear and has_loads(pattern)):
            return False
        self._change(pattern, abs(time))
        if briefly:
            return True
        warn(
            f"pattern {pattern}'s loads are too small to converge with, so from a load factor of "
            f"{factor:.4g} on, the time that recorders write is divided by {abs(time):.6g}. The "
            "result is not affected. To avoid this, use reference loads nearer to what the "
            "structure carries",
            ModelWarning,
        )
        return True

    def restore(self, pattern: int) -> bool:
        """Give the pattern and the time the user's scale, and tell whether they had another."""
        if changed := self._pace != 1:
            self._change(pattern, 1.0)
        return changed

    def _change(self, pattern: int, pace: float) -> None:
        scale_series(pattern, pace / self._pace)
        call("setTime", call("getTime") * self._pace / pace)
        self._pace = pace
