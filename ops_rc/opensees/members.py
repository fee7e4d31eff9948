"""Rows of beam-column elements between two nodes."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ops_rc import _validate
from ops_rc.errors import InputError, ModelWarning, warn
from ops_rc.opensees import member_mesh, member_warnings
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.engine import call
from ops_rc.opensees.member_mesh import Point
from ops_rc.opensees.member_options import Damage, ElementSlot, MemberOptions
from ops_rc.opensees.queries import local_z, node_place
from ops_rc.opensees.rest import DEFAULT_TOLERANCE
from ops_rc.opensees.seismic_mesh import seismic_cells
from ops_rc.opensees.units import Units
from ops_rc.sections.member_fibres import model_fibres
from ops_rc.sections.section import Section
from ops_rc.sections.seismic import seismic_section

if TYPE_CHECKING:
    from ops_rc.opensees.live_model import LiveModel
    from ops_rc.opensees.seismic_members import SeismicMember

_ENERGY = 1e-6
"""The tolerance of our force-based elements, in N mm."""

NOT_DEGRADABLE = (
    "a seismic member cannot corrode under load, since its buckling and shear laws are set as it "
    "is defined; give it corrosion=, and use neither degrade() nor degradable=True"
)

_HOLLOW = (
    "seismic: the section is hollow, so its stirrups are not taken to confine it and its bars do "
    "not buckle: it ends where its wall crushes. If ties through the wall do confine it, give that "
    "core as a Region. Seismic(confinement=None, buckling=None) gives the same without this warning"
)

_DEFINED: WeakKeyDictionary[Binding, tuple[object, dict[object, int]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Member:
    """A member in the live model.

    Attributes:
        nodes: The tags of its nodes, in order.
        elements: Those of its elements.
        distances: Each node's distance in mm from the start.
    """

    nodes: tuple[int, ...]
    elements: tuple[int, ...]
    distances: tuple[float, ...]

    def node_at(self, distance: float) -> int:
        """The tag of the node at a place.

        Args:
            distance: In mm from the start.
        """
        gaps = np.abs(np.subtract(self.distances, _validate.number("distance", distance)))
        if gaps.min() > 1e-5 * self.distances[-1]:
            reason = "no node there; ask for one with nodes_at=, and give both in mm"
            raise InputError(reason, "distance", distance)
        return self.nodes[int(gaps.argmin())]


class Known(NamedTuple):
    """What a builder knows of its member, and `Model.member` does not.

    Attributes:
        elements: About how many it needs, if the options do not say.
        moments: Whether its start, and its end, can have a moment.
        places: Distances in mm that need a node, and have been checked.
        span: Its shear span in mm.
        N: Its axial force in N.
    """

    elements: int | None = None
    moments: tuple[bool, bool] = (True, True)
    places: tuple[float, ...] = ()
    span: float | None = None
    N: float | None = None


def add_member(
    binding: LiveModel,
    start: int,
    end: int,
    section: Section,
    options: MemberOptions,
    known: Known | None = None,
) -> Member:
    """Define the nodes, sections and elements of a member, once all of its input has passed."""
    _validate.instance("section", section, Section)
    first, last = node_place("start", start), node_place("end", end)
    millimetres, ndm = binding.units.length, binding.ndm
    length = float(np.linalg.norm(last - first)) * millimetres
    if not 0.02 <= length / section.outline.depth <= 1000:
        raise InputError(
            f"the member is {length:g} mm long, with a section {section.outline.depth:g} mm deep; "
            f"are its nodes in {binding.units.length_name}?"
        )
    known = known or Known()
    if seismic := _seismic(binding, (int(start), int(end)), section, length, options, known):
        section = seismic.section
        if not any(seismic.statics.moments):  # Between two pins, the hinge is in the span.
            known = known._replace(places=known.places or (length / 2,))
    zones = seismic.hinge_zones if seismic else (0.0, 0.0)
    parts = _segments(length, options, known, zones)
    cells = _cells(parts, section, options, known, seismic)
    member_warnings.of_slips(length, section, options, binding.units)
    if ndm == 2 and options.up is not None:
        warn("up: it is not used in 2D, where +y is to the left of the member", ModelWarning)
    cuts = [0.0, *(cell.end for cell in cells)]
    sections = _sections_along(section, options, cells, zones)
    for distinct in {local for row in sections for local in row}:
        model_fibres(distinct, ndm, degradable=binding.degradable, exact=binding.exact)
    vecxz = local_z(last - first, options.up) if ndm == 3 else ()
    inner = _new_tags("first_node", options.first_node, "getNodeTags", len(cuts) - 2)
    elements = _new_tags("first_element", options.first_element, "getEleTags", len(cuts) - 1)

    tolerance = DEFAULT_TOLERANCE if callable(options.element) else _ENERGY / binding.units.moment
    defined, regularise = _defined_sections(binding), options.regularise
    further: list[list[Point]] = [[] for _ in cells]
    if seismic:
        if seismic.seismic.hinge and regularise == "auto":
            regularise = "none"  # Its section is scaled to its hinge already.
        seismic.check_points(cells, ndm)
        further = seismic.define(binding, elements, cells, sections, [x[1] for x in parts])
        binding.seismic.append(seismic)

    def section_tag(local: Section, size: float) -> int:
        if (key := (local, regularise != "none" and size, regularise, ndm)) not in defined:
            tag = binding.reserve_tag()
            binding.section(tag, local, length=size, regularise=regularise, tolerance=tolerance)
            defined[key] = tag
        return defined[key]

    transform = binding.reserve_tag()
    call("geomTransf", options.transform, transform, *vecxz)
    for node, cut in zip(inner, cuts[1:-1], strict=True):
        call("node", node, *(first + (last - first) * cut / length).tolist())
    nodes = (int(start), *inner, int(end))
    for element, ends, cell, row, added in zip(
        elements, itertools.pairwise(nodes), cells, sections, further, strict=True
    ):
        bands = (float(f"{band / millimetres:.9g}") for band in cell.bands)
        own = map(Point, map(section_tag, row, bands), cell.places.tolist(), cell.weights.tolist())
        (tags, places, weights), rule = zip(*own, *added, strict=True), binding.reserve_tag()
        call("beamIntegration", "UserDefined", rule, len(tags), *tags, *places, *weights)
        size = cell.length / millimetres
        _define(ElementSlot(element, ends, transform, rule, tags, size), options, binding)
    return Member(nodes, elements, tuple(cuts))


def _seismic(
    binding: Binding, nodes: tuple[int, int], section: Section, length: float,
    options: MemberOptions, known: Known,
) -> SeismicMember | None:  # fmt: skip
    """The member's seismic laws, with the section that they make of the given one."""
    if not (laws := options.laws):
        return None
    from ops_rc.opensees.seismic_members import SeismicMember, Statics, guessed_statics

    if binding.degradable:
        raise InputError(NOT_DEGRADABLE, "seismic")
    if (laws := laws.for_section(section)) != options.laws:
        warn(_HOLLOW, ModelWarning)
    moments, span = (known.moments, known.span) if known.span else guessed_statics(*nodes, length)
    statics = Statics(moments, laws.shear_span or span, known.N if laws.N is None else laws.N)
    guessed = not (known.span or laws.shear_span)
    section = seismic_section(section, laws, None)
    member = SeismicMember(laws, statics, section, length, options.hinge_length, guessed)
    if laws.hinge and options.regularise == "auto":
        member.section = seismic_section(section, laws, round(member.hinge().hinge, 3))
    member_warnings.of_untested(section, statics.span)
    return member


def _defined_sections(binding: Binding) -> dict[object, int]:
    """The tags of the sections that members have defined, which later ones share until a wipe."""
    binding.claim()
    if binding not in _DEFINED or _DEFINED[binding][0] is not binding.sections:
        _DEFINED[binding] = binding.sections, {}
    return _DEFINED[binding][1]


def force_based_flags(units: Units) -> tuple[str | float, ...]:
    """How a forceBeamColumn of ours iterates.

    Its tolerance is an energy, so it has to follow the units. It does not subdivide: that can
    creep on for hours, and the drivers cut steps themselves.
    """
    return "-iter", 20, _ENERGY / units.moment, "-subdivide", 1, 1.0


def _define(slot: ElementSlot, options: MemberOptions, binding: Binding) -> None:
    shared = (slot.tag, *slot.nodes, slot.transform, slot.integration)
    if options.element == "force":
        call("element", "forceBeamColumn", *shared, *force_based_flags(binding.units))
    elif options.element == "displacement":
        call("element", "dispBeamColumn", *shared)
    else:
        options.element(slot)
        if slot.tag not in call("getEleTags"):
            raise InputError(f"your function did not define element {slot.tag}", "element")


def _segments(
    length: float, options: MemberOptions, known: Known, zones: tuple[float, float]
) -> list[tuple[float, float, int]]:
    """The parts between the places where a hinge may form; no Stretch cuts an end's hinge zone."""
    edges = [edge for stretch in options.stretches for edge in (stretch.start, stretch.end)]
    _validate.array("corrosion: a Stretch's end", edges, 0, length * (1 + 1e-6))
    if edges and max(edges) < length / 200:
        raise InputError(
            f"a Stretch that ends at {max(edges):g}, on a member {length:g} mm long; "
            "its distances are in mm",
            "corrosion",
        )
    asked = _validate.array("nodes_at", options.nodes_at, 0, length * (1 + 1e-6)).ravel().tolist()
    count = options.elements or known.elements or (1 if options.element == "force" else 16)
    marks = [*asked, *(x for x in edges if zones[0] <= x <= length - zones[1]), *known.places]
    parts = member_mesh.segments(length, marks, count, exactly=bool(options.elements))
    if options.elements and len(parts) > count:
        warn(
            f"elements={count}: the member has {len(parts)}, since it is cut at each load, at "
            "nodes_at and at the ends of each Stretch",
            ModelWarning,
        )
    return parts


def _cells(
    parts: list[tuple[float, float, int]], section: Section, options: MemberOptions, known: Known,
    seismic: SeismicMember | None,
) -> list[member_mesh.Cell]:  # fmt: skip
    if seismic and (seismic.seismic.hinge or seismic.seismic.penetration):
        return seismic_cells(parts, seismic.hinge(), seismic.statics.moments, seismic.statics.span)
    force_based, depth, length = options.element == "force", section.outline.depth, parts[-1][1]
    reinforced = bool(section.bars or section.profiles)
    if options.hinge_length and not reinforced:
        warn(
            "hinge_length: it is not used, since a section without bars or profiles has no plastic "
            "hinge; its cracks are spread over its integration points",
            ModelWarning,
        )
    chosen = options.elements or options.points or callable(options.corrosion) or known != Known()
    if options.element == "displacement" and reinforced and not chosen:
        cells = member_mesh.graded(parts)
    elif not force_based:
        cells = member_mesh.even(parts, member_mesh.gauss(options.points or 3))
    elif options.points:
        cells = member_mesh.even(parts, member_mesh.lobatto(options.points))
    elif reinforced:
        given = options.hinge_length
        hinges = member_mesh.Hinges(given or depth / 2, bool(given), known.moments)
        cells = member_mesh.hinged(parts, hinges)
        if given:
            member_warnings.of_long_hinges(given, length, member_mesh.hinge_zones(parts, hinges))
    else:
        cells = member_mesh.even(parts, member_mesh.trapezoidal(parts, depth))
    if reinforced or callable(options.element):
        return cells
    return member_mesh.one_crack_a_node(cells, force_based=force_based)


def _sections_along(
    section: Section, options: MemberOptions, cells: list[member_mesh.Cell],
    zones: tuple[float, float],
) -> list[list[Section]]:  # fmt: skip
    """The section at each point of each element; equal ones are one object, meshed once.

    An end's point stands for its whole hinge zone, and so has the worst corrosion in it.
    """
    damages: list[Damage] = [None]
    made = [section]

    def at(x: float) -> Section:
        if (damage := options.damage_at(x)) not in damages:
            corroded = section.corroded
            made.append(corroded(**damage) if isinstance(damage, Mapping) else corroded(damage))
            damages.append(damage)
        return made[damages.index(damage)]

    # A point at an element's end takes the corrosion just inside that element.
    points = [(c.start + c.length * np.clip(c.places, 1e-9, 1 - 1e-9)).tolist() for c in cells]
    for end, inwards in ((0, zones[0]), (-1, -zones[1])):
        points[end][end] = options.worst_place(points[end][end], points[end][end] + inwards)
    sections = [[at(x) for x in own] for own in points]
    if callable(options.corrosion):
        member_warnings.of_missed_corrosion(options.corrosion, cells[-1].end, damages)
    return sections


def _new_tags(name: str, first: int, listing: str, count: int) -> tuple[int, ...]:
    """The first ``count`` free tags from ``first`` on."""
    used = set(call(listing))
    free = (tag for tag in itertools.count(_validate.integer(name, first, 0)) if tag not in used)
    return tuple(itertools.islice(free, count))
