"""Keeping an analysis from stepping across the load at which an arch buckles.

A node of the deck hardly feels an arch that begins to buckle, so a step can land beyond the
critical load, on an unstable path that goes on rising. There the arch has swayed against the way in
which it set out. Such a run is made again with the sway itself under control.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ops_rc._types import Array
from ops_rc.drivers.results import PushoverResult
from ops_rc.elements.bridge.geometry import ACROSS, ALONG, UP
from ops_rc.elements.bridge.loading import Loading
from ops_rc.elements.bridge.setup import BridgeSetup, freedoms
from ops_rc.opensees.engine import engine

_AMPLIFIED = 3.0


class Sway(NamedTuple):
    """One way of buckling.

    Attributes:
        name: That of its record.
        node: The node that shows it best.
        freedom: The direction in which that moves.
        weights: Its size is the sum of these nodes' displacements, each times its weight.
        dof: OpenSees's number of the freedom.
    """

    name: str
    node: int
    freedom: int
    weights: dict[int, float]
    dof: int

    def now(self) -> float:
        """Its size in the live model."""
        return float(sum(w * engine().nodeDisp(x, self.dof) for x, w in self.weights.items()))

    def of(self, setup: BridgeSetup, moved: Array) -> float:
        """Its size in a field of displacements."""
        rows = dict(zip(setup.layout.nodes, moved[:, self.freedom].tolist(), strict=True))
        return sum(weight * rows[node] for node, weight in self.weights.items())


def sways(setup: BridgeSetup, loading: Loading) -> list[Sway]:
    """Those that the load does not drive, each positive in the way of a positive imperfection."""
    bridge, layout = setup.bridge.as_arch_bridge(), setup.layout
    pairs = list(layout.elements["arch"].values())
    nodes = [last for _, last in pairs[: len(pairs) // (bridge.ribs if bridge.ndm == 3 else 1)]]
    first, crown, third = (layout.nearest(nodes, x * bridge.span / 4) for x in (1, 2, 3))
    found: list[tuple[str, int, int, dict[int, float]]] = []
    if loading.load == "full" and bridge.form == "tied":
        found.append(("sway_along", first, UP, {first: -0.5, third: 0.5}))
    elif loading.load == "full":
        found.append(("sway_along", crown, ALONG, {crown: 1.0}))
    if bridge.ndm == 3 and loading.load != "lateral":
        found.append(("sway_across", crown, ACROSS, {crown: 1.0}))
    return [Sway(*own, freedoms(bridge.ndm).index(own[2]) + 1) for own in found]


def records(watched: list[Sway]) -> dict[str, Callable[[], float]]:
    """What a pushover must keep for `stepped_over`."""
    return {sway.name: sway.now for sway in watched}


def stepped_over(watched: list[Sway], curve: PushoverResult) -> tuple[Sway, float] | None:
    """The first sway that was thrown back past its start in one step, with its first sense."""
    found = []
    for sway in watched:
        moved = curve.records[sway.name] - curve.records[sway.name][0]
        if len(moved) > 2 and abs(moved[1]) > 1e-9:
            sense = float(np.sign(moved[1]))
            back = np.flatnonzero(sense * moved < -abs(moved[1]))
            # One that turns back over several steps has merely followed the cracks and hinges.
            if back.size and (sense * moved[: back[0]]).argmax() == back[0] - 1:
                found.append((back[0], sway, sense))
    return min(found, key=lambda item: item[0])[1:] if found else None


def greatest_sway(watched: list[Sway], curve: PushoverResult) -> tuple[Sway, float] | None:
    """The sway that has gone farthest, with its sense."""
    moved = [(x, float(curve.records[x.name][-1] - curve.records[x.name][0])) for x in watched]
    found = max(moved, key=lambda item: abs(item[1]), default=None)
    return (found[0], float(np.sign(found[1]))) if found and found[1] else None


def has_buckled(curve: PushoverResult) -> bool:
    """Whether a sway that was under control had run far ahead of the load by the peak.

    One that the bridge would have turned back can be forced on only by taking load off, and that
    fall is no collapse.
    """
    moved, load = (x - x[0] for x in (curve.displacement, curve.load_factor))
    peak = int(load.argmax())
    return peak > 1 and bool(moved[peak] / moved[1] > _AMPLIFIED * load[peak] / load[1] > 0)
