"""Putting a shear material into OpenSees, in a section or in a spring, and its limit states."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ops_rc import _validate
from ops_rc._types import Array
from ops_rc.errors import InputError
from ops_rc.materials.shear import ShearMaterial
from ops_rc.opensees.binding import Binding, Regularise
from ops_rc.opensees.commands import material_commands, uniaxial
from ops_rc.opensees.engine import Command, call, engine
from ops_rc.opensees.limit_states import LimitState
from ops_rc.opensees.multipliers import FibreGroup
from ops_rc.opensees.queries import element_vector, free_element_tag, local_z, node_place
from ops_rc.opensees.shear_damage import DefinedSpring
from ops_rc.opensees.units import Units
from ops_rc.sections.parts import Role
from ops_rc.sections.section import Section

_RIGID = 1e3
"""How many times stiffer a spring is, in every other direction, than one depth of its member."""

_ALIGNED = 0.95
"""The least cosine between the axes of a spring and those of its member."""

_SHEAR_AWARE = ("forcebeamcolumn", "timoshenko", "zerolengthsection")


@material_commands.register
def _shear(material: ShearMaterial, tag: int, units: Units, tags: Iterator[int]) -> list[Command]:
    """Peak-oriented loops. The last branch keeps a slope, since a section must invert it."""
    scale = units.length if material.length else 1.0
    points: list[float] = []
    for sign, branch in ((1, material.backbone.tension), (-1, material.backbone.compression)):
        branch = branch.extended(100 * branch.strains[-1], 1.001 * branch.stresses[-1])
        for strain, force in zip(branch.strains[1:], branch.stresses[1:], strict=True):
            points += [sign * force / units.force, sign * strain / scale]
    return [uniaxial("Hysteretic", tag, *points, 1.0, 1.0, 0.0, 0.0)]


def add_shear_section(
    binding: Binding,
    tag: int,
    section: Section,
    law: ShearMaterial | None,
    length: float | None,
    regularise: Regularise,
) -> None:
    """Define a fibre section with a shear material aggregated to it."""
    tag, laws = _validate.integer("tag", tag, 0), _laws(binding, section, law)
    if laws[0].length is not None:
        raise InputError("it has a length, so it is a spring's; give one without", "law")
    inner = binding.reserve_tag()
    binding.section(inner, section, length=length, regularise=regularise)
    tags, fibre_groups = _define(binding, section, laws)
    for key, defined in binding.sections.items():
        if defined.tag == inner:
            groups = defined.fibre_groups + fibre_groups
            binding.sections[key] = replace(defined, fibre_groups=groups)
    additions = (item for pair in zip(tags, ("Vy", "Vz"), strict=False) for item in pair)
    binding.add_section(Command("section", ("Aggregator", tag, *additions, "-section", inner)))


def add_shear_spring(
    binding: Binding,
    tag: int,
    nodes: tuple[int, int],
    section: Section,
    law: ShearMaterial | None,
    along: Sequence[float] | None,
    up: Sequence[float] | None,
) -> DefinedSpring:
    """Define a zeroLength element that yields in shear and is rigid otherwise."""
    ndm, units = binding.ndm, binding.units
    tag = free_element_tag(tag)
    laws, depth = _laws(binding, section, law), section.outline.depth
    start, end = nodes
    gap = np.abs(node_place("start", start) - node_place("end", end)).max()
    if start == end:
        raise InputError("expected two nodes of the model, not one", "end", end)
    if gap > 1e-6 * depth / units.length:
        raise InputError("a spring's nodes must be at the same place", "end", end)
    axis = _validate.array("along", np.eye(ndm)[0] if along is None else along)
    if axis.shape != (ndm,) or not axis.any():
        raise InputError(f"expected the member's direction, as {ndm} numbers", "along", along)
    x = np.pad(axis, (0, 3 - ndm))
    y = np.cross(local_z(x, up) if ndm == 3 else (0, 0, 1), x)

    laws = [own if own.length else own.spring(depth) for own in laws]
    axial = _RIGID * section.concrete.Ec * section.outline.area / depth
    rotational = axial * max(depth, section.outline.width) ** 2 / 12
    binding.claim()
    axially = binding.add_helper("Elastic", axial * units.length / units.force)
    turn = binding.add_helper("Elastic", rotational / units.moment)
    tags, fibre_groups = _define(binding, section, laws)
    materials = [axially, *tags, *[turn] * (2 * ndm - 3)]
    directions = (1, 2, 6) if ndm == 2 else range(1, 7)
    flags = "-mat", *materials, "-dir", *directions, "-orient", *x.tolist(), *y.tolist()
    call("element", "zeroLength", tag, int(start), int(end), *flags)
    binding.springs[tag] = tuple(laws)
    return DefinedSpring(section, fibre_groups)


def _laws(binding: Binding, section: Section, law: ShearMaterial | None) -> list[ShearMaterial]:
    """The law along y, and in 3D the section's own along z."""
    _validate.instance("section", section, Section)
    first = section.shear_material() if law is None else law
    _validate.instance("law", first, ShearMaterial)
    if binding.ndm == 2:
        return [first]
    second = section.shear_material(axis="z")
    return [first, replace(second, residual=first.residual, softening=first.softening)]


def _define(
    binding: Binding, section: Section, laws: Sequence[ShearMaterial]
) -> tuple[list[int], tuple[FibreGroup, ...]]:
    """Define the laws along y and z. Gives their tags, and their groups if they can weaken."""
    plain = [next(binding.tags) for _ in laws]
    for tag, law in zip(plain, laws, strict=True):
        binding.material(tag, law)
    if not (binding.degradable and section.groups):
        return plain, ()
    tags = [binding.add_helper("Multiplier", inner, 1.0) for inner in plain]
    for tag, inner in zip(tags, plain, strict=True):
        binding.materials[tag] = binding.materials.pop(inner)
    return tags, tuple(FibreGroup(tag, Role("shear", axis), ()) for axis, tag in enumerate(tags))


def _check_springs(binding: Binding) -> None:
    """Refuse a spring that lies across its member, where it would be rigid in shear."""
    elements, beams = call("getEleTags"), defaultdict(list)
    for element in elements:
        if "beam" in call("eleType", element).lower():
            for node in call("eleNodes", element):
                beams[node].append(element)
    for tag in binding.springs.keys() & set(elements):
        sides = [beams[node] for node in call("eleNodes", tag)]
        # At a joint, the spring's own member is the one that is alone on its side.
        members = [side[0] for side in sides if len(side) == 1] or sides[0] + sides[1]
        if members and not any(_fits(tag, member, binding.springs[tag]) for member in members):
            raise InputError(
                f"shear spring {tag} does not follow element {members[0]}, which runs along "
                f"{tuple(_direction(members[0]).round(3).tolist())}; give the spring that as "
                "along=, the member's up=, and its nodes in the member's order"
            )


def _direction(element: int) -> Array:
    vector = element_vector(element)
    return np.asarray(vector / np.linalg.norm(vector))


def _fits(spring: int, member: int, laws: Sequence[ShearMaterial]) -> bool:
    """Whether their axes agree, and their senses too if the strength depends on the sign."""
    x = _direction(member)
    cosines = [x @ call("eleResponse", spring, "xaxis")[: len(x)]]
    if len(x) == 3 and len(y := call("eleResponse", member, "yaxis")) == 3:
        cosines.append(np.dot(y, call("eleResponse", spring, "yaxis")))
    if all(math.isclose(law.V, law.V_negative or law.V, rel_tol=1e-6) for law in laws):
        return bool(np.abs(cosines).min() >= _ALIGNED)
    (start, end), nodes = call("eleNodes", spring), call("eleNodes", member)
    return bool(min(cosines) >= _ALIGNED) and (nodes[0] == end or nodes[-1] == start)


class ShearLawLimits:
    """The shear materials in sections and springs. It refuses elements that would ignore them."""

    def __init__(self, binding: Binding) -> None:
        self.states: list[LimitState] = []
        self._requests: list[tuple[object, ...]] = []
        self._peaks: list[list[float]] = []
        if binding.springs:
            _check_springs(binding)
        laws = {
            tag: law
            for tag, law in binding.materials.items()
            if isinstance(law, ShearMaterial) and law.length is None
        }
        for element in call("getEleTags") if laws or binding.springs else ():
            for number, law in enumerate(binding.springs.get(element, ()), start=2):
                place = LimitState("shear", element, 1, 0.0, "shear spring")
                self._add(place, ("material", number, "strain"), law, binding.units.length)
            self._search(element, laws)

    def _search(self, element: int, laws: dict[int, ShearMaterial]) -> None:
        kind = call("eleType", element)
        places = call("eleResponse", element, "integrationPoints") if "Beam" in kind else ()
        for index, x in enumerate(places, start=1):
            # P and Mz alone make no room for a shear.
            if len(call("eleResponse", element, "section", index, "force")) < 3:
                continue
            for tag, law in laws.items():
                request = "section", index, "addition", tag, "strain"
                if not call("eleResponse", element, *request):
                    continue
                if not any(name in kind.lower() for name in _SHEAR_AWARE):
                    raise InputError(
                        f"element {element} is a {kind}, which ignores the shear material in its "
                        "section; use forceBeamColumn, or a plain section and model.shear_spring"
                    )
                place = LimitState("shear", element, index, x, "shear material")
                self._add(place, request, law, 1.0)

    def _add(
        self, at: LimitState, request: tuple[object, ...], law: ShearMaterial, unit: float
    ) -> None:
        self.states.append(at)
        self._requests.append((at.element, *request))
        self._peaks.append([limit.strain / unit for limit in law.limits])

    def utilisation(self) -> Array:
        """Strain over the strain at the strength."""
        read = engine().eleResponse
        strains = np.array([read(*request)[0] for request in self._requests])
        return np.asarray((strains[:, None] / np.reshape(self._peaks, (-1, 2))).max(axis=1))
