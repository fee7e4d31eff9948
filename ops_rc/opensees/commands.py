"""Materials and fibre sections as OpenSees commands. Nothing here touches the engine."""

from collections.abc import Iterator, Sequence
from functools import singledispatch

import numpy as np

from ops_rc.errors import InputError
from ops_rc.materials.base import Material
from ops_rc.materials.cementitious import Cementitious
from ops_rc.materials.steel import MENEGOTTO_PINTO_DECAY, MENEGOTTO_PINTO_R, Steel
from ops_rc.opensees.concrete_laws import (
    Definition as Definition,
    cheap_law,
    tabulated_law,
)
from ops_rc.opensees.engine import Command
from ops_rc.opensees.units import Units
from ops_rc.sections.fibres import Fibres

_LEAST_HARDENING = 1e-6
"""Keeps a section whose steel has all yielded from being exactly singular."""


def uniaxial(*args: int | float | str) -> Command:
    """The command that defines a material, from its type, its tag and its arguments."""
    return Command("uniaxialMaterial", args)


@singledispatch
def material_commands(
    material: Material, tag: int, units: Units, tags: Iterator[int]
) -> list[Command]:
    """The commands that define ``material`` under ``tag``, taking helper tags from ``tags``."""
    raise InputError("expected a Concrete, an FRC, a Steel or the like", "material", material)


@material_commands.register
def _steel(material: Steel, tag: int, units: Units, tags: Iterator[int]) -> list[Command]:
    """Kinematic hardening inside a MinMax, so that a ruptured bar stays ruptured."""
    inner, (kind, *law) = next(tags), steel_law(material, units)
    return [uniaxial(kind, inner, *law), breaking(tag, inner, material)]


@material_commands.register
def _concrete(material: Cementitious, tag: int, units: Units, tags: Iterator[int]) -> list[Command]:
    """Cheap materials side by side where they follow the backbone, and otherwise a table."""
    return _nested(cheap_law(material, units) or tabulated_law(material, units), tag, tags)


def _nested(law: Definition, tag: int, tags: Iterator[int]) -> list[Command]:
    """The commands of a material, after those of the materials inside it."""
    commands, args = [], list(law[1:])
    for at, inner in enumerate(args):
        if isinstance(inner, tuple):
            args[at] = next(tags)
            commands += _nested(inner, args[at], tags)
    return [*commands, uniaxial(law[0], tag, *args)]


def definition(
    material: Material, tag: int, units: Units, tags: Iterator[int], *, exact: bool
) -> list[Command]:
    """As `material_commands`, but if ``exact`` a concrete is one table of all its corners."""
    if exact and isinstance(material, Cementitious):
        return _nested(tabulated_law(material, units), tag, tags)
    return material_commands(material, tag, units, tags)


def steel_law(steel: Steel, units: Units, *, tension_only: bool = False) -> Definition:
    """The material that follows a steel's curve and never breaks."""
    fy, Es, b = steel.fy / units.stress, steel.Es / units.stress, steel.hardening
    b = max(b, _LEAST_HARDENING)
    if tension_only:
        # With "damage", a rod that has yielded stays longer, and so goes slack sooner.
        return "ElasticPPGap", Es, fy, 0.0, b, "damage"
    if steel.law == "bilinear":
        return "Steel01", fy, Es, b
    return "Steel02", fy, Es, b, MENEGOTTO_PINTO_R, *MENEGOTTO_PINTO_DECAY


def breaking(tag: int, inner: int, steel: Steel) -> Command:
    """The material ``inner``, broken for good at the steel's ultimate strain."""
    return uniaxial("MinMax", tag, inner, "-max", rupture_strain(steel))


def rupture_strain(steel: Steel) -> float:
    """Where OpenSees drops the stress: just past ``eps_su``, which is itself still carried."""
    return steel.eps_su * (1 + 1e-7)


def section_header(tag: int, units: Units, GJ: float | None) -> Command:
    """The command that opens a fibre section about its own origin; ``GJ`` is for 3D, in N mm2."""
    torsion = () if GJ is None else ("-GJ", GJ / units.force / units.area)
    return Command("section", ("Fiber", tag, "-noCentroid", *torsion))


def fibre_commands(
    fibres: Fibres, part_tags: Sequence[int], units: Units, *, layered: bool = False
) -> list[Command]:
    """One ``fiber`` command for each fibre, given the material tag of each part.

    If ``layered``, those of one material at one level become one, as a 2D model strains them alike.
    """
    rows = np.column_stack(
        [fibres.y / units.length, fibres.z / units.length, fibres.area / units.area]
    )
    keys = fibres.y.round(6).tolist() if layered else range(len(fibres))
    joined: dict[tuple[float, int], list[float]] = {}
    for key, (y, z, area), part in zip(keys, rows.tolist(), fibres.part.tolist(), strict=True):
        row = joined.setdefault((key, part_tags[part]), [y, z, 0.0])
        row[2] += area
        row[1] += (z - row[1]) * area / (row[2] or 1.0)
    return [Command("fiber", (*row, tag)) for (_, tag), row in joined.items()]
