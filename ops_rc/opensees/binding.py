"""Defining materials and sections in the live OpenSees model, and remembering them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from ops_rc import _validate
from ops_rc._types import Array
from ops_rc.errors import EngineError, InputError
from ops_rc.materials.base import Material
from ops_rc.materials.cementitious import Cementitious
from ops_rc.materials.modified import RegularisedConcrete
from ops_rc.materials.shear import ShearMaterial
from ops_rc.opensees import commands
from ops_rc.opensees.engine import Command, call, material_exists, run
from ops_rc.opensees.multipliers import FibreGroup, section_materials
from ops_rc.opensees.probing import forget_active_element
from ops_rc.opensees.queries import refuse_used_material_tag
from ops_rc.opensees.rest import DEFAULT_TOLERANCE, with_trace
from ops_rc.opensees.rupture import Guarded, RuptureGuard, guarded
from ops_rc.opensees.units import Units
from ops_rc.sections.fibres import Fibres
from ops_rc.sections.member_fibres import model_fibres
from ops_rc.sections.parts import Limit, Part
from ops_rc.sections.section import Section

HELPER_TAGS = 900_000_001
"""The first of the tags that ops_rc gives to materials, sections, nodes and elements of its own."""

Regularise = Literal["auto", "all", "none"]


@dataclass(frozen=True, eq=False)
class Defined:
    """A fibre section that ops_rc has put into OpenSees.

    Attributes:
        tag: Its section tag.
        limits: Its strain limits, with points in mm about the section's reference axis.
        section: What it was made from, if that was a Section.
        fibres: Its fibres, with the materials as they went in.
        guards: The dormant guards of its steels.
        fibre_groups: What `Model.degrade` can weaken, if it was defined for that.
    """

    tag: int
    limits: tuple[Limit, ...]
    section: Section | None = None
    fibres: Fibres | None = None
    guards: tuple[RuptureGuard, ...] = ()
    fibre_groups: tuple[FibreGroup, ...] = ()


class Binding:
    """The link to the live OpenSees model, which it adds to and never wipes.

    Attributes:
        units: The model's units.
        degradable: Whether sections are defined so that they can corrode under load.
        exact: Whether concretes and meshes go in as they are, and not in their faster forms.
        sections: What has been defined, by the material tag of its first fibre and the number of
            fibres. That finds it in any element, also inside an Aggregator.
        materials: The materials defined under the user's tags.
        guards: The dormant guard of each of those that is a steel.
        trusses: The material of each truss element whose limits are checked.
        springs: The laws, along y and z, of each shear spring.
        recognise: Finds the sections that were defined by other means; see `identify`.
    """

    def __init__(
        self, units: str = "N-mm", *, degradable: bool = False, exact: bool = False
    ) -> None:
        self.units = Units(units)
        self.degradable = _validate.flag("degradable", degradable)
        self.exact = _validate.flag("exact", exact)
        self.recognise: Callable[[int, int, int, Array], Defined | None] = lambda *_: None
        self.forget()

    def forget(self) -> None:
        """Drop all that is remembered."""
        self._token: int | None = None
        self.sections: dict[tuple[int, int], Defined] = {}
        self.materials: dict[int, Material] = {}
        self.guards: dict[int, RuptureGuard] = {}
        self._steels: dict[Material, tuple[int, Guarded]] = {}
        self.trusses: dict[int, Material] = {}
        self.springs: dict[int, tuple[ShearMaterial, ...]] = {}
        self.tags: Iterator[int] = itertools.filterfalse(
            material_exists, itertools.count(HELPER_TAGS)
        )

    def forget_if_wiped(self) -> None:
        """Drop what was defined before an ``ops.wipe()``: its tags may mean other things now."""
        if self._token and not (material_exists(self._token) and call("getTangent") == id(self)):
            self.forget()

    def claim(self) -> None:
        """Tie what is remembered from here on to the live model, and drop that of a wiped one."""
        self.forget_if_wiped()
        self._leave_token()

    def _leave_token(self) -> None:
        """Mark the live model with a material that no other Binding has; a wipe removes it."""
        if self._token is None:
            self._token = self.add_helper("Elastic", float(id(self)))

    @property
    def ndm(self) -> int:
        """The number of dimensions of the live model."""
        ndm = int(call("getNDM")[0])
        if ndm not in (2, 3):
            raise InputError(
                'there is no 2D or 3D model: call ops.model("basic", "-ndm", 2, "-ndf", 3) first'
            )
        return ndm

    def material(self, tag: int, material: Material, *, length: float | None = None) -> None:
        """Define a uniaxialMaterial; see `Model.material`."""
        tag = _validate.integer("tag", tag, 0)
        if length is not None:
            concrete = _validate.instance(
                "material", material, Cementitious, "a Concrete or an FRC"
            )
            material = RegularisedConcrete(concrete, self.units.millimetres(length))
        self.forget_if_wiped()
        others = (helper for helper in self.tags if helper != tag)
        definition, guard, _ = guarded(material, tag, self.units, others, exact=self.exact)
        refuse_used_material_tag(tag)
        run(definition)
        forget_active_element()  # so that ops.testUniaxialMaterial is safe after a wipe
        self._leave_token()
        self.materials[tag] = material
        self.guards.update({tag: guard} if guard else {})

    def section(
        self,
        tag: int,
        section: Section,
        *,
        length: float | None = None,
        regularise: Regularise = "auto",
        tolerance: float = DEFAULT_TOLERANCE,
    ) -> None:
        """Define a fibre section, for elements of that ``tolerance``; see `Model.section`."""
        tag = _validate.integer("tag", tag, 0)
        _validate.choice("regularise", regularise, get_args(Regularise))
        _validate.instance("section", section, Section)
        self.forget_if_wiped()
        fibres = model_fibres(section, self.ndm, degradable=self.degradable, exact=self.exact)
        if self.ndm == 2:
            fibres.warn_if_skew()
        if length is not None and regularise != "none":
            fibres = _regularised(fibres, self.units.millimetres(length), regularise)
        steels = dict(self._steels)
        materials, part_tags, guards, groups = section_materials(
            fibres, self.units, self.tags, steels, degradable=self.degradable, exact=self.exact
        )
        layered = self.ndm == 2 and not self.exact
        body = commands.fibre_commands(fibres, part_tags, self.units, layered=layered)
        if not self.exact:
            trace, body = with_trace(fibres, body, tolerance, self.units, self.tags)
            materials += trace
        defined = Defined(tag, fibres.limits, section, fibres, guards, groups)
        # The header goes first, so that a tag in use leaves nothing behind.
        GJ = section.torsional_stiffness if self.ndm == 3 else None
        self.add_section(commands.section_header(tag, self.units, GJ))
        run(materials + body)
        self._leave_token()
        self.sections[part_tags[0], len(body)], self._steels = defined, steels

    def add_section(self, command: Command) -> None:
        """Run a ``section`` command, whose tag may turn out to be in use."""
        tag = command.args[1]
        try:
            run([command])
        except EngineError as error:
            if "could not add section" not in str(error):
                raise
            raise InputError("a section with this tag is already in use", "tag", tag) from None

    def identify(self, element: int, index: int, tag: int, fibres: Array) -> Defined | None:
        """What was defined at an integration point, given its section's tag and ``fiberData2``."""
        own = self.sections.get((int(fibres[0, 3]), len(fibres)))
        return own or self.recognise(element, index, tag, fibres)

    def reserve_tag(self) -> int:
        """A helper tag for a section or an integration rule, which no other Model will take."""
        # Only material tags can be probed, so a stand-in material holds the number.
        return self.add_helper("Elastic", 0.0)

    def add_helper(self, kind: str, *args: object) -> int:
        """Define a uniaxialMaterial under the next helper tag, and give that tag."""
        call("uniaxialMaterial", kind, tag := next(self.tags), *args)
        return tag


def _regularised(fibres: Fibres, length: float, regularise: Regularise) -> Fibres:
    """The fibres with their concretes' softening scaled to ``length`` mm."""
    kinds = {part.kind for part in fibres.parts}
    tension = regularise == "all" or not kinds & {"bar", "profile"}

    def scaled(part: Part) -> Material:
        # The cover round a core flakes off along the member; it does not crush in one band.
        flakes = "core" in kinds and part.kind != "core" and not tension
        if flakes or not isinstance(part.material, Cementitious):
            return part.material
        return RegularisedConcrete(part.material, length, tension, from_peak=tension)

    return fibres.with_materials(scaled)
