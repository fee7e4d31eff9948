"""What ``seismic=`` adds to a member: its hinges' lengths, and the points that have no fibres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ops_rc.checks.shear.web import Axis
from ops_rc.errors import InputError
from ops_rc.laws.bond import bond_factor
from ops_rc.laws.seismic.hinge import hinge_length
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.engine import Command, call
from ops_rc.opensees.member_mesh import Cell, Point
from ops_rc.opensees.queries import node_place
from ops_rc.opensees.seismic_mesh import End
from ops_rc.opensees.seismic_web import STRENGTHS, STRONG, Law, Spring, Web, penetration, web_of
from ops_rc.sections.section import Section
from ops_rc.sections.seismic import Seismic

_CRACKED = 0.35
"""The stiffness of a cracked section in bending, over that of its outline."""

_SPARE = 1.1
"""The factor on the strength of the springs that are to yield only if their shear is greater."""

_MOST_POINTS = {2: 30, 3: 10}
"""A forceBeamColumn overruns its arrays with more integration points."""


class Statics(NamedTuple):
    """What a member is taken to carry, before it carries anything.

    Attributes:
        moments: Whether its start, and its end, have a moment.
        span: Its shear span in mm.
        N: Its axial force in N, if that is known.
    """

    moments: tuple[bool, bool]
    span: float
    N: float | None = None


def guessed_statics(start: int, end: int, length: float) -> tuple[tuple[bool, bool], float]:
    """Which ends have a moment, and the shear span: a cantilever's if one end is plainly free."""
    moments = not _turns_freely(start, end), not _turns_freely(end, start)
    return moments, length if sum(moments) == 1 else length / 2


def _turns_freely(node: int, other: int) -> bool:
    """Whether nothing holds a node's rotation, and the model has no node beside or beyond it."""
    place = node_place("end", node)
    axis, fixed = place - node_place("start", other), call("getFixedNodes")
    if node in fixed and 3 * len(place) - 3 in call("getFixedDOFs", node):
        return False
    others = (tag for tag in call("getNodeTags") if tag != node)
    return all((call("nodeCoord", tag) - place) @ axis < -1e-3 * axis @ axis for tag in others)


class Segment(NamedTuple):
    """The part of a member between two places where a hinge may form.

    Attributes:
        elements: Their tags.
        lengths: Their lengths in mm.
        springs: Those at its start and at its end, for each axis.
    """

    elements: tuple[int, ...]
    lengths: tuple[float, ...]
    springs: list[tuple[Spring, Spring]]


@dataclass(eq=False)
class SeismicMember:
    """A member with seismic laws.

    Attributes:
        seismic: The laws.
        statics: What it is taken to carry.
        section: Its section with those laws, before any corrosion along it.
        length: Its length in mm.
        given_hinge: The user's own ``hinge_length``.
        guessed: Whether its shear span is a guess.
        elements: The tags of its elements, once it is defined.
        segments: Those that have shear springs.
    """

    seismic: Seismic
    statics: Statics
    section: Section
    length: float
    given_hinge: float | None
    guessed: bool
    elements: tuple[int, ...] = ()
    segments: list[Segment] = field(default_factory=list)

    @property
    def checks_shear(self) -> bool:
        """Whether it has springs that fail in shear."""
        return bool(self.seismic.shear and self.section.shear)

    def hinge(self, span: float | None = None) -> End:
        """The hinge at an end that has a moment, under its own shear span or another."""
        slip = penetration(self.section)
        own = slip if self.seismic.penetration else 0.0
        if self.seismic.hinge and not self.given_hinge:
            return End(float(hinge_length(span or self.statics.span, slip)), own)
        return End(self.given_hinge or self.section.outline.depth / 2 + own, own)

    @property
    def hinge_zones(self) -> tuple[float, float]:
        """How far in mm the hinge at its start, and that at its end, reach into the member."""
        hinge = self.hinge()
        inside = max(hinge.hinge - hinge.penetration, 0.0) if self.seismic.hinge else 0.0
        reach = min(inside, self.length / 2)
        return reach * self.statics.moments[0], reach * self.statics.moments[1]

    def own_analysis_laws(
        self, webs: Sequence[Web], N: float | None, V: Sequence[float] = ()
    ) -> list[Law]:
        """The laws of its springs along one axis, for an analysis that no driver follows.

        The weakest is to yield alone. Where a segment is known to have its greatest shear at one
        end, or one shear ``V`` all along, the spring at its other end is not needed.
        """
        span, P = self.statics.span, None if N is None else -N
        length = min(self.length, 2 * span)
        laws = [web.own_analysis_law(self.seismic, P, span, length) for web in webs]
        order = sorted(
            range(len(laws)), key=lambda at: (laws[at], at * (self.statics.moments[0] - 0.5))
        )
        for rank, at in enumerate(order[1:], start=1):
            other = at ^ 1
            level = abs(V[at] - V[other]) < 0.01 * laws[at].strength if V else self._cantilever
            spare = STRONG if level and other in order[:rank] else _SPARE
            laws[at] = laws[at]._replace(strength=spare * laws[at].strength)
        return laws

    @property
    def _cantilever(self) -> bool:
        return sum(self.statics.moments) == 1 and self.statics.span > 0.9 * self.length

    def check_points(self, cells: list[Cell], ndm: int) -> None:
        """Refuse more points than an element can hold with those that `define` adds."""
        added = 3 * bool(self.checks_shear or self.seismic.shear_flexibility)
        if (most := max(len(cell.places) for cell in cells)) + added > _MOST_POINTS[ndm]:
            raise InputError(f"with seismic=, at most {_MOST_POINTS[ndm] - added}", "points", most)

    def define(
        self, binding: Binding, elements: Sequence[int], cells: list[Cell],
        sections: list[list[Section]], cuts: Sequence[float],
    ) -> list[list[Point]]:  # fmt: skip
        """Define each element's further points, given the ``cuts`` between the segments."""
        self.elements, units = tuple(elements), binding.units
        axes: tuple[Axis, ...] = ("y", "z")[: binding.ndm - 1]  # type: ignore[assignment]
        points: list[list[Point]] = [[] for _ in cells]

        def add(index: int, place: float, weight: float, materials: dict[str, int]) -> int:
            words = (word for code, material in materials.items() for word in (material, code))
            tag = binding.reserve_tag()
            binding.add_section(Command("section", ("Aggregator", tag, *words)))
            points[index].append(Point(tag, place, weight))
            return len(cells[index].places) + len(points[index])

        for index, row in enumerate(sections if self.seismic.shear_flexibility else ()):
            webs = (web_of(row[len(row) // 2], axis) for axis in axes)
            GA = {f"V{web.axis}": web.stiffness / units.force for web in webs}
            add(index, 0.5, 1.0, {code: binding.add_helper("Elastic", x) for code, x in GA.items()})

        # A point at an end has a weight of 1 mm, so its deformations are a slip and a rotation.
        at_ends: dict[tuple[int, int], list[Spring]] = {}
        if self.checks_shear:
            at_ends = self._springs(axes, cells, sections, cuts)
        for index, side in sorted({*at_ends, (0, 0), (len(cells) - 1, 1)}):
            springs, materials = at_ends.get((index, side), []), {}
            for spring in springs:
                spring.tag = binding.add_helper(*spring.definition(units))
                materials[f"V{spring.web.axis}"] = spring.tag
            if (index, side) in ((0, 0), (len(cells) - 1, 1)) and self.statics.moments[side]:
                for code, turn in self._bond_loss(sections[index][-side], axes).items():
                    materials[code] = binding.add_helper(
                        "Elastic", turn / units.moment / units.length
                    )
            point = add(index, float(side), 1 / cells[index].length, materials) if materials else 0
            for spring in springs:
                spring.element, spring.point = elements[index], point
        return points

    def _bond_loss(self, section: Section, axes: Sequence[Axis]) -> dict[str, float]:
        """The rotational stiffness in N mm for the slip that weak bond adds, about each axis.

        The bars are taken as loose over the share of their penetration that bond has lost. That
        softens the member, and gives its hinge no more plastic rotation.
        """
        bars = section.placed_bars
        loss = np.average([x.mass_loss for x in bars], weights=[x.sound_area for x in bars])
        loose = self.hinge().penetration * (1 - float(bond_factor(loss, "bhargava-pull-out")))
        if loose < 1e-3:
            return {}
        fibres, modulus = self.section.sound().fibres(len(axes) + 1), _CRACKED * section.concrete.Ec
        inertias = (float(fibres.area @ getattr(fibres, axis) ** 2) for axis in axes)
        return {code: modulus * x / loose for code, x in zip(("Mz", "My"), inertias, strict=False)}

    def _springs(
        self, axes: Sequence[Axis], cells: list[Cell], sections: list[list[Section]],
        cuts: Sequence[float],
    ) -> dict[tuple[int, int], list[Spring]]:  # fmt: skip
        """The springs of each cell and side that has any. Each has the weakest web near it."""
        name, (_, span, N) = str(self.seismic.shear), self.statics
        owners = np.searchsorted(cuts, [(cell.start + cell.end) / 2 for cell in cells])
        found: dict[tuple[int, int], list[Spring]] = {}
        for owner in dict.fromkeys(owners.tolist()):
            own = np.flatnonzero(owners == owner).tolist()
            row = [section for index in own for section in sections[index]]
            halves = row[: (len(row) + 1) // 2], row[len(row) // 2 :]
            for key, half in zip(((own[0], 0), (own[-1], 1)), halves, strict=True):
                distinct = {id(section): section for section in half}.values()
                for axis in axes:
                    webs = (web_of(section, axis) for section in distinct)
                    web = min(webs, key=lambda x: float(STRENGTHS[name](x.numbers, 0, span, 1)))
                    found.setdefault(key, []).append(Spring(web))
            pairs = list(zip(found[own[0], 0], found[own[-1], 1], strict=True))
            lengths = tuple(cells[index].length for index in own)
            self.segments.append(Segment(self.elements[own[0] : own[-1] + 1], lengths, pairs))
        for springs in zip(*found.values(), strict=True):
            laws = self.own_analysis_laws([x.web for x in springs], N)
            for spring, law in zip(springs, laws, strict=True):
                spring.law = law
        return found
