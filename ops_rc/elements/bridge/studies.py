"""Pushing a bridge to collapse under one load. It needs an empty model, and so runs in a worker."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ops_rc import _validate
from ops_rc._types import Array
from ops_rc.drivers.coarse_pushover import coarse_pushover
from ops_rc.drivers.controls import LEAPT, DisplacementControl, LoadControl
from ops_rc.drivers.history import History
from ops_rc.drivers.loading import apply_and_hold
from ops_rc.drivers.model import Model
from ops_rc.drivers.monitor import LimitStateMonitor, Reached
from ops_rc.drivers.pushover import PushoverOptions
from ops_rc.drivers.results import PushoverResult, first_failure
from ops_rc.drivers.step_rules import CoarseSteps, Interval, loading_steps
from ops_rc.drivers.stepping import Stepper
from ops_rc.elements.bridge import buckling
from ops_rc.elements.bridge.buckling import Sway
from ops_rc.elements.bridge.geometry import UP
from ops_rc.elements.bridge.loading import HELD, PROBE, RAISED, SOLVER, Loading
from ops_rc.elements.bridge.reporting import Held, report
from ops_rc.elements.bridge.results import UNFINISHED, BridgeResult
from ops_rc.elements.bridge.setup import BridgeSetup
from ops_rc.elements.specimen import hasten
from ops_rc.endings import FAILURES, Ending
from ops_rc.errors import EngineError, InputError, ModelWarning, warn
from ops_rc.opensees.constraints import choose_handler
from ops_rc.opensees.engine import call
from ops_rc.opensees.queries import model_size
from ops_rc.opensees.solver import Solver, StaticAnalysis

if TYPE_CHECKING:
    from ops_rc.elements.bridge.analyses import Bridge

_REACH = 0.1
_PAST_PEAK = 0.002
"""Where nothing cracks, a curve need only be seen to turn down."""

_DEEPEST_DIP = 0.01
"""The most of its variable load that such a bridge may shed in what is still a dip."""

_PAST_DIP = 0.05
"""The loss of strength that ends any other run, and one whose first turn is only a dip."""

TOUCH_SHARE = 1e-3
"""The share of a load that shows how it deflects the bridge."""

_TOUCH = 100.0
"""A force in N that does so for a way of buckling."""

_ATTEMPTS = 3


class _Point(NamedTuple):
    """The freedom that is pushed, how far, and whether it is an arch's sway."""

    node: int
    dof: int
    target: float
    sways: bool = False


def collapse(
    bridge: Bridge, loading: Loading, coarse: bool, options: Mapping[str, Any]
) -> BridgeResult:
    """Hold the permanent load and push the bridge to its first failure.

    A push stalls if the bridge gives way where the pushed node does not feel it. It is then made
    again, at the node that has moved the most beyond its elastic share. So is one that has stepped
    across a buckling load, at a node that shows the buckling.
    """
    defaults = {"solver": loading.solver(bridge), "strength_loss": _loss(bridge)}
    options = {**defaults, **options}
    plain = _all_default(_validate.options(PushoverOptions, options), defaults)
    if coarse and plain and defaults["solver"] == SOLVER and (quick := _coarsely(bridge, loading)):
        return quick
    runs = [_Run(bridge, loading, options, None)]
    while len(runs) < _ATTEMPTS and (point := runs[-1].retry([x.point for x in runs])):
        runs.append(_Run(bridge, loading, options, point))
    best = _best(runs)
    for note in best.caught:
        warn(str(note.message), note.category)
    if best.stepped_over and not any(x.point.sways and x.has_ended for x in runs):
        warn("the arch may have buckled at a lower load; try more steps", ModelWarning)
    return best.result


def _best(runs: list[_Run]) -> _Run:
    """The lowest collapse, or else the run that got furthest, but none beyond a buckling load."""
    valid = [x for x in runs if x.is_valid] or runs[:1]
    if buckled := [x for x in valid if x.point.sways]:
        least = min(map(_carried, buckled))
        valid = buckled + [x for x in valid if not x.stepped_over or _carried(x) < least]
    ended = [x for x in valid if x.has_ended]
    return min(ended, key=_carried) if ended else max(valid, key=_carried)


def _carried(run: _Run) -> float:
    return run.result.pushover.peak_load_factor


class _Run:
    """One pushover of a fresh model, whose warnings are kept until it is chosen."""

    def __init__(
        self, bridge: Bridge, loading: Loading, options: Mapping[str, Any], point: _Point | None
    ) -> None:
        self._retry: Callable[[list[_Point]], _Point | None] = lambda _: None
        self.point, self.is_valid, self.stepped_over = point or _Point(0, 0, 0.0), True, False
        with warnings.catch_warnings(record=True) as self.caught:
            warnings.simplefilter("always")
            self.result = self._trace(bridge, loading, options, point)

    @property
    def has_ended(self) -> bool:
        """Whether it reached a limit."""
        return self.result.ended_by not in UNFINISHED

    def retry(self, tried: list[_Point]) -> _Point | None:
        """The freedom to push in another run, if this one is in doubt."""
        point = self._retry(tried)
        return None if point in tried else point

    def _trace(
        self, bridge: Bridge, loading: Loading, options: Mapping[str, Any], given: _Point | None
    ) -> BridgeResult:
        model, setup = loading.built(bridge)
        if not hold(model, options):
            return _under_own_weight(bridge, loading, options, None)
        if buckled := _buckled(setup, options["solver"]):
            return _under_own_weight(bridge, loading, options, buckled)
        held = _held(setup)
        simple = _is_simple(bridge, loading) or loading.load == "lateral"
        elastic = (
            None if simple else influence(setup, loading.raised(TOUCH_SHARE), options["solver"])
        )
        self.point = point = given or _control(setup, loading, elastic)
        setup.pattern(RAISED, **loading.raised(1.0))
        if not loading.moves_supports(bridge):  # that handler would try out a whole unit of time
            hasten(RAISED)
        curve = _push(model, setup, loading, point, RAISED, options)
        result, self.is_valid = report(setup, loading, curve, held), curve.sense > 0
        if point.sways:
            self.is_valid &= buckling.has_buckled(curve)
        turned = curve.ended_by == Ending.STRENGTH_LOSS and options["strength_loss"] == _PAST_PEAK
        find = buckling.greatest_sway if LEAPT in curve.message else buckling.stepped_over
        if over := find(buckling.sways(setup, loading), curve):
            self.stepped_over, self._retry = True, lambda _: _swaying(bridge, *over)
        elif turned and _recovers(model, point, curve, options):
            return self._trace(bridge, loading, {**options, "strength_loss": _PAST_DIP}, given)
        elif curve.ended_by in UNFINISHED and elastic is not None:
            beyond = result.shape.final - held[1] - curve.load_factor[-1] * elastic
            self._retry = lambda tried: _sinking(setup, beyond, [x.node for x in tried])
        return result


def _loss(bridge: Bridge) -> float:
    return _PAST_DIP if bridge is bridge.as_arch_bridge() else _PAST_PEAK


def hold(model: Model, options: Mapping[str, Any], pattern: int = HELD) -> bool:
    """Apply a pattern in full, and tell whether the bridge carries it."""
    groups = model.binding.limit_groups(shear=options.get("shear", True))
    try:
        apply_and_hold(pattern, 1, options["solver"], groups)
    except (InputError, EngineError):
        return False
    return True


def _held(setup: BridgeSetup) -> Held:
    return setup.state(), setup.displacements()


def influence(setup: BridgeSetup, loads: Mapping[str, Any] | Sway, solver: Solver) -> Array:
    """The displacements under a touch of load that is taken off again, over its share."""
    before = setup.displacements()
    setup.pattern(PROBE, **({} if isinstance(loads, Sway) else loads))
    if isinstance(loads, Sway):
        for node, weight in loads.weights.items():
            setup.load(node, loads.freedom, _TOUCH * weight)
    analysis = StaticAnalysis(replace(solver, algorithm="Linear"), model_size())
    analysis.step("first", "LoadControl", 1.0)
    after = setup.displacements()
    call("remove", "loadPattern", PROBE)
    call("remove", "timeSeries", PROBE)
    # This step also makes force-based elements drop their pointers to the loads that are gone.
    analysis.step("first", "LoadControl", -call("getTime"))
    return np.asarray((after - setup.displacements() / 2 - before / 2) / TOUCH_SHARE)


def _buckled(setup: BridgeSetup, solver: Solver) -> Sway | None:
    """The way in which a bridge is unstable under its held load: it moves against a push."""
    watched = buckling.sways(setup, Loading("full"))
    return next((x for x in watched if x.of(setup, influence(setup, x, solver)) < 0), None)


def _sinking(setup: BridgeSetup, moved: Array, leave: list[int]) -> _Point:
    """The free node of the deck that has gone down the most."""
    down = dict(zip(setup.layout.nodes, moved[:, UP].tolist(), strict=True))
    nodes = [node for line in setup.layout.lines for node in line.nodes[1:-1]]
    node = min([x for x in nodes if x not in leave] or nodes, key=down.__getitem__)
    return _Point(node, setup.bridge.ndm, -_REACH * setup.bridge.span)


def _swaying(bridge: Bridge, sway: Sway, sense: float) -> _Point:
    reach = _REACH * bridge.span / 4 * sense * np.sign(sway.weights[sway.node])
    return _Point(sway.node, sway.dof, float(reach), sways=True)


def _control(setup: BridgeSetup, loading: Loading, elastic: Array | None = None) -> _Point:
    if elastic is not None:
        return _sinking(setup, elastic, [])
    # The centre beam goes down whichever member gives way, which a tie does not.
    node = setup.node_at(0.25 if loading.load == "half" else 0.5, centre=True)
    dof, sense = (2, 1) if loading.load == "lateral" else (setup.bridge.ndm, -1)
    return _Point(node, dof, sense * _REACH * setup.bridge.span)


def _records(setup: BridgeSetup, loading: Loading, node: int) -> dict[str, Callable[[], float]]:
    """The deflection of the girder by the pushed node, and the arch's sways."""
    dof, sense = (2, 1) if loading.load == "lateral" else (setup.bridge.ndm, -1)
    lines = [x.nodes for x in setup.layout.lines if x.member != "centre_beam"]
    if not any(node in x for x in lines):
        node = setup.layout.nearest(lines[0], setup.layout.nodes[node][0])
    record = {"deflection": lambda: sense * call("nodeDisp", node, dof)}
    return record | buckling.records(buckling.sways(setup, loading))


def _is_simple(bridge: Bridge, loading: Loading) -> bool:
    """Whether it is an unbroken tied arch under a pressure, with no force-based member along it."""
    own = bridge.as_arch_bridge()
    return (
        own.form == "tied" and own.element == "displacement" and not (loading.traffic or own.lost)
    )


def _push(
    model: Model, setup: BridgeSetup, loading: Loading, point: _Point, pattern: int,
    options: Mapping[str, Any],
) -> PushoverResult:  # fmt: skip
    record = {**(options.get("record") or {}), **_records(setup, loading, point.node)}
    return model.pushover(*point[:3], pattern, **{**options, "record": record})


def _recovers(
    model: Model, point: _Point, curve: PushoverResult, options: Mapping[str, Any]
) -> bool:
    """Whether a load that has turned down passes its peak again, in a quarter as far again."""
    start, end = curve.displacement[[0, -1]].tolist()
    analysis = StaticAnalysis(options["solver"], abs(end))
    monitor = LimitStateMonitor(model.binding.limit_groups(shear=options.get("shear", True)))
    monitor.update(0)
    rule = loading_steps(monitor, abs(end - start) / 4, 3, retries=options["solver"].retries)

    def verdict(reached: Reached) -> str | None:
        share = call("getLoadFactor", RAISED) / curve.peak_load_factor
        failed = any(limit.event in FAILURES for limit, _, _ in reached)
        return "recovers" if share > 1 else "falls" if failed or share < 1 - _DEEPEST_DIP else None

    stepper = Stepper(DisplacementControl(analysis, monitor, point.node, point.dof), rule)
    return stepper.advance(end + (end - start) / 4, verdict) == "recovers"


def _all_default(options: PushoverOptions, defaults: Mapping[str, Any]) -> bool:
    """Whether each option that bears on the result has the bridge's default or a pushover's."""
    given, usual = replace(options, record=options.record or None, progress=None), PushoverOptions()
    return all(vars(given)[name] in (x, defaults.get(name, x)) for name, x in vars(usual).items())


def _coarsely(bridge: Bridge, loading: Loading) -> BridgeResult | None:
    """Up to three runs in long steps, each shortening those that spoilt the ones before it."""
    if not _is_simple(bridge, loading):
        return None
    shorten: list[Interval] = []
    for _ in range(3):
        model, setup = loading.built(bridge)
        size, monitor = model_size(), LimitStateMonitor(model.binding.limit_groups())
        analysis = StaticAnalysis(replace(SOLVER, iterations=10), size, farthest=size)
        if not analysis.step("first", "LoadControl", 1.0):
            break
        call("loadConst", "-time", 0.0)
        monitor.update(0)
        if (used := monitor.greatest(monitor.fails | (monitor.events == "yield"))) >= 0.9:
            break
        held = _held(setup)
        setup.pattern(RAISED, **loading.raised(1.0))
        hasten(RAISED)
        node, dof, target, _ = _control(setup, loading)
        record = _records(setup, loading, node)
        control = DisplacementControl(analysis, monitor, node, dof, settles=False)
        # Under a full load, strains grow about as they did under the permanent one.
        first = abs(control.position()) * (1 / used - 1) if loading.load == "full" else size / 2000
        rule = CoarseSteps(monitor, first, shorten)
        factor = partial(call, "getLoadFactor", RAISED)
        history = History(model.units, node, dof, factor, PushoverOptions(record=record))
        if ending := coarse_pushover(control, rule, history, target):
            curve = history.curve(PushoverResult, (ending, ""))
            unstable = buckling.stepped_over(buckling.sways(setup, loading), curve)
            return None if unstable else report(setup, loading, curve, held)
        if rule.latest is None:
            break
        shorten.append(rule.latest)
    return None


def _under_own_weight(
    bridge: Bridge, loading: Loading, options: Mapping[str, Any], buckled: Sway | None
) -> BridgeResult:
    """Find how much of the held load a bridge carries, when it could not be applied in full."""
    whole = replace(loading, load="full", at=None)
    model, setup = whole.built(bridge)
    point = _control(setup, whole)
    if loading.moves_supports(bridge) and not buckled:
        curve = _imposed(model, setup, whole, point, options)
    else:
        if buckled or not _is_simple(bridge, whole):
            StaticAnalysis(options["solver"], model_size()).step(
                "first", "LoadControl", 10 * TOUCH_SHARE
            )
            moved = setup.displacements()
            point = _sinking(setup, moved, [])
            if buckled:
                point = _swaying(bridge, buckled, np.sign(buckled.of(setup, moved)) or 1.0)
            model, setup = whole.built(bridge)
        curve = _push(model, setup, whole, point, HELD, options)
    if (share := curve.peak_load_factor) > 1:
        raise EngineError("the permanent load is carried, but the analysis that applies it failed")
    warn(f"the bridge reaches only {share:.0%} of its permanent load", ModelWarning)
    return report(setup, replace(whole, lateral_kN_m=share * loading.lateral_kN_m), curve, None)


def _imposed(
    model: Model, setup: BridgeSetup, loading: Loading, point: _Point, options: Mapping[str, Any]
) -> PushoverResult:
    """Raise the weight and the supports' movements together, which no one node can control."""
    solver = replace(options["solver"], constraints=choose_handler(imposed=True))
    monitor = LimitStateMonitor(model.binding.limit_groups(shear=options.get("shear", True)))
    kept = PushoverOptions(record=_records(setup, loading, point.node))
    history = History(model.units, point.node, point.dof, partial(call, "getTime"), kept)
    history.add(monitor.update(0))
    control = LoadControl(StaticAnalysis(solver, model_size() / 100), monitor)
    stepper = Stepper(control, loading_steps(monitor, 1.0, 20, retries=True))
    failure = stepper.advance(
        1.0 + TOUCH_SHARE, lambda reached: first_failure(history.add(reached))
    )
    ending = Ending(failure.event) if failure else Ending.NO_CONVERGENCE
    return history.curve(PushoverResult, (ending, "No further step converged."))
