"""Defining a bridge in the live OpenSees model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from ops_rc.drivers.model import Model
from ops_rc.elements.bridge.abutment import Abutment
from ops_rc.elements.bridge.geometry import ALL, ALONG, PITCH, UP, Pair, Support
from ops_rc.elements.bridge.setup import BridgeSetup, freedoms
from ops_rc.opensees.engine import call
from ops_rc.opensees.members import force_based_flags
from ops_rc.opensees.queries import start_model
from ops_rc.sections.rod import Rod
from ops_rc.sections.section import Section

if TYPE_CHECKING:
    from ops_rc.elements.bridge.analyses import Bridge

_RULES = {
    "force": ("forceBeamColumn", "Lobatto", 3),
    "displacement": ("dispBeamColumn", "Legendre", 2),
}
_ACROSS = ("cross_beam", "strut")
_STIFFER = 1e3
"""A link is this much stiffer than a piece of the arch that is as long as it is deep."""


def build(bridge: Bridge, model: Model) -> BridgeSetup:
    """Define nodes, bearings, sections and elements."""
    builder = _Builder(bridge, model)
    grounds = {support.node: builder.hold(support) for support in builder.layout.supports}
    builder.members()
    builder.links()
    builder.slab()
    return BridgeSetup(bridge, builder.layout, model.units, grounds)


class _Builder:
    def __init__(self, bridge: Bridge, model: Model) -> None:
        self.bridge = bridge.as_arch_bridge()
        self.layout, self.sections = self.bridge.layout, self.bridge.sections
        self.model, self.units, self.ndm = model, model.units, bridge.ndm
        self._new_nodes: Iterator[int] = count(max(self.layout.nodes) + 1)
        self._new_elements: Iterator[int] = count(max(self.layout.names) + 1000)
        start_model(self.ndm)
        for tag in self.layout.nodes:
            self._node(tag, tag)
        self._transforms = {}
        for across, kind in ((False, "PDelta"), (True, "Linear")):
            tag = self._transforms[across] = model.binding.reserve_tag()
            local_z = (1.0, 0.0, 0.0) if across else (0.0, -1.0, 0.0)
            call("geomTransf", kind, tag, *(local_z if self.ndm == 3 else ()))

    def _node(self, tag: int, at: int) -> int:
        x, y, z = (value / self.units.length for value in self.layout.nodes[at])
        call("node", tag, *((x, z) if self.ndm == 2 else (x, y, z)))
        return tag

    def _fix(self, node: int, held: set[int]) -> None:
        if held := held & set(freedoms(self.ndm)):
            call("fix", node, *(int(x in held) for x in freedoms(self.ndm)))

    def _springs(self, nodes: Pair, stiffness: Mapping[int, float]) -> None:
        units, known = self.units, freedoms(self.ndm)
        own = {
            known.index(x) + 1: k * units.length / units.force if x <= UP else k / units.moment
            for x, k in stiffness.items()
            if x in known
        }
        tags = [self.model.binding.add_helper("Elastic", k) for k in own.values()]
        call("element", "zeroLength", next(self._new_elements), *nodes, "-mat", *tags, "-dir", *own)

    def hold(self, support: Support) -> dict[int, int]:
        """Fix a support, and give the node that is fixed in each freedom."""
        ground = self.bridge.abutments or (Abutment(),) * 2
        own = ground[support.end] if isinstance(ground, tuple) else Abutment()
        given = {ALONG: own.horizontal, UP: own.vertical, PITCH: own.rotational}
        springs = {x: k for x, k in given.items() if k and support.springing}
        fixed = dict.fromkeys(support.held, support.node)
        self._fix(support.node, fixed.keys() - springs.keys())
        if springs:
            base = self._node(next(self._new_nodes), support.node)
            self._fix(base, set(ALL))
            self._springs((base, support.node), springs)
            fixed |= dict.fromkeys(springs, base)
        return fixed

    def members(self) -> None:
        rules: dict[tuple[int, str, float | None], int] = {}
        flags = force_based_flags(self.units)
        for member, elements in self.layout.elements.items():
            kind, rule, points = _RULES[self.bridge.element_of(member)]
            for element, nodes in elements.items():
                if isinstance(section := self.sections[element], Rod):
                    self.model.rod(element, *nodes, section)
                    continue
                if (key := (id(section), rule, self._band(section, nodes, points))) not in rules:
                    tag = rules[key] = self.model.binding.reserve_tag()
                    self.model.section(tag, section, length=key[2])
                    call("beamIntegration", rule, tag, tag, points)
                tags = self._transforms[member in _ACROSS], rules[key]
                call("element", kind, element, *nodes, *tags, *(flags if "force" in kind else ()))

    def _band(self, section: Section, nodes: Pair, points: int) -> float | None:
        """The length of one crack where no steel spreads them. Crushing ends a run by itself."""
        if section.bars or section.profiles:
            return None
        length = np.linalg.norm(np.diff(self.layout.ends(nodes), axis=0)) / points
        return float(f"{length:.2g}") / self.units.length

    def links(self) -> None:
        arch, units = self.bridge.section("arch", self.bridge.span / 2), self.units
        stiff = _STIFFER * arch.concrete.Ec * arch.outline.area / arch.outline.depth
        for nodes, together in self.layout.links:
            turning = stiff * arch.outline.depth**2
            self._springs(nodes, {x: stiff if x <= UP else turning for x in together})
        for nodes in self.layout.blocks:
            column = self.bridge.section("column", self.layout.nodes[nodes[0]][0])
            outline, E = column.outline, column.concrete.Ec / units.stress
            area = outline.area / units.area
            Iz, Iy = (area * (x / units.length) ** 2 / 12 for x in (outline.depth, outline.width))
            own = (area, E, Iz) if self.ndm == 2 else (area, E, E / 2.4, min(Iy, Iz) * 2, Iy, Iz)
            tag = next(self._new_elements)
            call("element", "elasticBeamColumn", tag, *nodes, *own, self._transforms[False])

    def slab(self) -> None:
        """Beside each cross-beam, one that bends in plan as easily as its strip of slab shears."""
        bridge, units = self.bridge, self.units
        if not (self.ndm == 3 and bridge.slab and bridge.cross_beam):
            return
        bays = (len(self.layout.joints) - 1) * bridge.cross_beams_per_bay
        E, strip = bridge.cross_beam.concrete.Ec / units.stress, bridge.slab * bridge.span / bays
        on_lines, start = {node for line in self.layout.lines for node in line.nodes}, 0
        for first, last in self.layout.elements["cross_beam"].values():
            start = first if first in on_lines else start
            if last in on_lines:
                # With G = E / 2.4, this makes 12 E I / L^3 equal to G A / L.
                length = self.layout.nodes[last][1] - self.layout.nodes[start][1]
                stiffness = 0.0, E, 0.0, 0.0, strip * length**2 / 12 / 2.4 / units.area**2, 0.0
                tag, transform = next(self._new_elements), self._transforms[True]
                call("element", "elasticBeamColumn", tag, start, last, *stiffness, transform)
