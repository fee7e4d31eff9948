"""Pushovers with default options, beside the plain scripts that a user would write instead.

python benchmarks/structures.py [--reference] [--assorted COUNT] [part of a name ...]

Each run has a fresh process, so nothing is cached. Its time is that of building and analysing the
model, after the imports. ``--reference`` also compares with a fine mesh in short steps,
and for the frames with the tabulated concrete of ``Model(exact=True)``. ``--assorted`` takes that
many random piers, beams and frames in place of the named structures.
"""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from itertools import pairwise

import ops_rc as rc
from ops_rc.elements.bridge import studies
from ops_rc.elements.bridge.loading import Loading

# isort: split
import openseespy.opensees as ops
import plain_bridge
import plain_structures as plain
from assorted import FINE, SHORT, STEEL, assorted

BRIDGE = rc.tied_arch_bridge()


def rectangle(concrete=None, b=400, h=400, count=3, *, confined=True):
    bars = [rc.Bars(count, 20, STEEL, bottom=50), rc.Bars(count, 20, STEEL, top=50)]
    stirrups = [rc.Stirrups(10, 100, STEEL)]
    concrete = concrete or rc.Concrete(30)
    return rc.Section.rectangle(b, h, concrete, bars=bars, stirrups=stirrups, confined=confined)


@dataclass(frozen=True)
class _Frame:
    """A frame with one force-based element to a member."""

    kind: str = "sound"
    ndm: int = 2
    bays: int = 3
    target: float = 0.18
    storeys: int = 4

    def section(self):
        if self.kind == "round":
            bars, hoops = [rc.Bars.ring(8, 20, STEEL, radius=175)], [rc.Stirrups(10, 100, STEEL)]
            return rc.Section.circle(450, rc.Concrete(30), bars=bars, stirrups=hoops, confined=True)
        if self.kind == "frc":
            return rectangle(rc.FRC(fck=30, residual_class="3c"), confined=False)
        sound = rectangle(confined=self.kind != "unconfined")
        return sound.corroded(rc.Corrosion(mass_loss=0.1)) if self.kind == "corroded" else sound

    def ours(self, *, fine=False):
        model, section = rc.Model("kN-m", exact=fine), self.section()
        model.section(1, replace(section, mesh=FINE) if fine else section)
        storeys = plain.frame(self.ndm, self.bays, self.storeys)
        model.gravity(1)
        point = plain.sideways(self.ndm, storeys)
        return model.pushover(*point, self.target, 2, **(SHORT if fine else {}))

    def plain(self, target):
        changes = {"corroded": {"cover": 15e3}, "frc": {"Ets": 1e5, "confined": False}}
        changes["unconfined"] = {"confined": False}
        plain.materials(**changes.get(self.kind, {}))
        if self.kind == "round":
            plain.circle(self.ndm)
        else:
            plain.rectangle(self.ndm, bar=plain.BAR * (0.9 if self.kind == "corroded" else 1))
        storeys = plain.frame(self.ndm, self.bays, self.storeys)
        plain.hold_gravity()
        return plain.push(*plain.sideways(self.ndm, storeys), target)


@dataclass(frozen=True)
class _DeckArch:
    """Members of `Model.member`, 29 with ten panels, under a load on half of the span."""

    element: str
    ndm: int = 2
    target: float = -0.3
    panels: int = 10

    def ours(self, *, fine=False):
        model, sections = rc.Model("kN-m"), {}
        for kind, (b, h, count) in plain.ARCH_SECTIONS.items():
            section = rectangle(None, 1000 * b, 1000 * h, count)
            sections[kind] = replace(section, mesh=FINE) if fine else section

        def member(start, end, kind):
            model.member(start, end, sections[kind], element=self.element, transform="PDelta")

        plain.deck_arch(member, self.panels)
        model.gravity(1)
        return model.pushover(
            *plain.half_span(self.panels), self.target, 2, **(SHORT if fine else {})
        )

    def plain(self, target):
        plain.materials()
        plain.deck_arch(plain.arch_members(self.element), self.panels)
        plain.hold_gravity()
        return plain.push(*plain.half_span(self.panels), target)


@dataclass(frozen=True)
class _Bridge:
    """What ``tied_arch_bridge().collapse(load)`` does in its worker."""

    load: str
    ndm: int = 3

    def ours(self, *, fine=False):
        bridge = BRIDGE
        if fine:
            names = "arch", "tie", "centre_beam", "cross_beam", "strut"
            mesh = rc.Mesh(cells=(20, 6))
            bridge = replace(bridge, **{x: replace(getattr(bridge, x), mesh=mesh) for x in names})
        options = {"steps": 600, "solver": rc.Solver(tolerance=1e-8)} if fine else {}
        return studies.collapse(bridge, Loading(self.load, 0.0), True, options).pushover

    def plain(self, target):
        return plain_bridge.collapse(self.load, target)


CASES = {
    "Frame, 2D": _Frame(),
    "Frame, 3D": _Frame(ndm=3),
    "Round members, 2D": _Frame("round"),
    "Round members, 3D": _Frame("round", 3),
    "Unconfined frame, 2D": _Frame("unconfined"),
    "Unconfined frame, 3D": _Frame("unconfined", 3),
    "Corroded frame": _Frame("corroded"),
    "FRC frame": _Frame("frc"),
    "Frame to failure": _Frame(target=1.0),
    "Portal to failure, 3D": _Frame(ndm=3, bays=1, target=0.4, storeys=1),
    "Round portal to failure, 2D": _Frame("round", bays=1, target=0.4, storeys=1),
    "Round portal to failure, 3D": _Frame("round", 3, bays=1, target=0.4, storeys=1),
    "Ten times the members": _Frame(bays=35),
    "Deck arch, force-based": _DeckArch("force"),
    "Deck arch, displacement-based": _DeckArch("displacement"),
    "Small arch, force-based": _DeckArch("force", panels=4),
    "Small arch, displacement-based": _DeckArch("displacement", panels=4),
    "Bridge, full load": _Bridge("full"),
    "Bridge, half-span load": _Bridge("half"),
}


def run(name, side, target=None):
    """One analysis in this process."""
    case = assorted(int(name)) if name.isdigit() else CASES[name]
    ops.wipe()
    ops.model("basic", "-ndm", case.ndm, "-ndf", 3 * case.ndm - 3)
    start = time.process_time()
    if side == "plain":
        found = dict(zip(("peak", "end"), case.plain(float(target)), strict=True))
    else:
        result = case.ours(fine=side == "reference")
        found = {"peak": result.peak_load_factor, "end": result.ultimate_displacement}
        found |= {"ending": str(result.ended_by), "steps": len(result.displacement) - 1}
    return found | {"seconds": time.process_time() - start}


def fresh(*arguments):
    """The same in a new process, with its peak memory."""
    command = [sys.executable, __file__, "--run", *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def compare(name, repeats, *, reference):
    """Prints a row, and gives the two times if the plain script got as far."""
    ours, theirs = [], []
    for _ in range(repeats):  # In turns, so that a drifting machine slows both.
        ours.append(fresh(name, "ours"))
        theirs.append(fresh(name, "plain", ours[0]["end"]))
    one, other = (min(runs, key=lambda found: found["seconds"]) for runs in (ours, theirs))
    title = f"{name}: {assorted(int(name))}" if name.isdigit() else name
    cells = [title, one["ending"], one["steps"], f"{one['seconds']:.2f} s"]
    cells += [f"{one[key] / other[key]:.2f}" for key in ("seconds", "memory")]
    cells.append(f"{one['peak'] / other['peak'] - 1:+.1%}")
    if (share := other["end"] / one["end"]) < 0.99:
        cells[-1] += f" (it stops at {share:.0%})"
    if reference:
        exact = fresh(name, "reference")
        cells += [f"{one[key] / exact[key] - 1:+.2%}" for key in ("peak", "end")]
        cells.append(exact["ending"])
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return (one["seconds"], other["seconds"]) if share >= 0.99 else None


def summarise(times):
    """The ratios by how long the plain script takes, since a run has a fixed cost."""
    for low, high in pairwise((0, 0.1, 0.3, math.inf)):
        if ratios := [ours / other for ours, other in times if low <= other < high]:
            extra = statistics.median(a - b for a, b in times if low <= b < high)
            print(
                f"Scripts of {low} to {high} s: {len(ratios)}, of which "
                f"{sum(x <= 1.5 for x in ratios)} within 1.5; greatest {max(ratios):.2f}, "
                f"median {statistics.median(ratios):.2f} ({extra:+.2f} s)"
            )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--reference", action="store_true")
    parser.add_argument("--assorted", type=int, default=0, metavar="COUNT")
    parser.add_argument("--repeats", type=int, default=5)
    given = parser.parse_args()
    heads = ["Structure", "Ending", "Steps", "Time", "Over plain", "Memory", "Peak beside plain"]
    heads += ["Peak's error", "End's error", "Reference's ending"] * given.reference
    print("|", " | ".join(heads), "|\n|" + " --- |" * len(heads))
    named = [name for name in CASES if any(word in name for word in given.words)]
    names = [str(seed) for seed in range(given.assorted)] or named
    times = [compare(name, given.repeats, reference=given.reference) for name in names]
    if given.assorted:
        summarise([pair for pair in times if pair])


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        found = run(*sys.argv[2:])
        print(json.dumps(found | {"memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}))
    else:
        main()
