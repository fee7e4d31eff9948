"""Multiplier materials, the one way to weaken a fibre of a loaded OpenSees model."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from ops_rc.errors import InputError
from ops_rc.materials.base import Material
from ops_rc.materials.modified import ConfinedConcrete
from ops_rc.opensees.commands import uniaxial
from ops_rc.opensees.engine import Command, call, captured, engine
from ops_rc.opensees.queries import next_parameter_tag
from ops_rc.opensees.rupture import Guarded, RuptureGuard, guarded
from ops_rc.opensees.units import Units
from ops_rc.opensees.weakening import Blend, Route
from ops_rc.sections.fibres import Fibres
from ops_rc.sections.parts import Limit, Role

GONE = 1e-7
"""The share that stands for nothing left, so that no stiffness is exactly singular."""


@dataclass(frozen=True, eq=False)
class FibreGroup:
    """Fibres that weaken together.

    Attributes:
        tag: The tag of their Multiplier material, which starts at 1.
        role: What they are in the Section.
        limits: Those of the defined section's limits, the very objects, that are theirs.
        blend: How a bar's yield strength can fall without its modulus, if it can.
    """

    tag: int
    role: Role
    limits: tuple[Limit, ...]
    blend: Blend | None = None


def section_materials(
    fibres: Fibres,
    units: Units,
    tags: Iterator[int],
    steels: dict[Material, tuple[int, Guarded]],
    *,
    degradable: bool,
    exact: bool,
) -> tuple[list[Command], list[int], tuple[RuptureGuard, ...], tuple[FibreGroup, ...]]:
    """The commands for a section's materials, each part's tag, the guards and the fibre groups.

    If it is degradable, each part with a role gets a Multiplier of its own round its material.
    Otherwise bars share the ``steels`` of earlier sections, to which theirs are added.
    """
    limits, made = iter(fibres.limits), dict[tuple[Material, bool], tuple[int, Guarded]]()
    commands, part_tags, guards, groups = [], [], set(), []
    for part in fibres.parts:
        role = part.role if degradable else None
        key = part.material, role is not None and role.kind == "bar"
        # The first part's tag tells one section from another.
        shared = part.kind == "bar" and not degradable and part is not fibres.parts[0]
        if shared and part.material in steels:
            made.setdefault(key, steels[part.material])
        if key not in made:
            made[key] = (
                (tag := next(tags)),
                guarded(key[0], tag, units, tags, blended=key[1], exact=exact, trace=False),
            )
            commands += made[key][1].commands
            steels.update({part.material: made[key]} if shared else {})
        (tag, own), its_limits = made[key], tuple(islice(limits, len(part.material.limits)))
        if role:
            inner, tag = tag, next(tags)
            if role.kind == "core":
                plain = guarded(_unconfined(part.material), next(tags), units, tags, exact=exact)
                commands += _confinement(plain.commands, inner, tag, tags)
            else:
                commands.append(uniaxial("Multiplier", tag, inner, 1.0))
            groups.append(FibreGroup(tag, role, its_limits, own.blend))
        if own.guard:  # It is reached through the outermost material of its fibres.
            guards.add(own.guard._replace(pair=tag))
        part_tags.append(tag)
    return commands, part_tags, tuple(guards), tuple(groups)


def _confinement(
    unconfined: list[Command], confined: int, tag: int, tags: Iterator[int]
) -> list[Command]:
    """A core as unconfined concrete, plus a Multiplier on what its stirrups add to that."""
    plain, (gain, scaled) = unconfined[-1].args[1], islice(tags, 2)
    return [
        *unconfined,
        uniaxial("Parallel", gain, confined, plain, "-factors", 1.0, -1.0),
        uniaxial("Multiplier", scaled, gain, 1.0),
        uniaxial("Parallel", tag, plain, scaled),
    ]


def _unconfined(core: Any) -> Any:
    if isinstance(core, ConfinedConcrete):
        return replace(core, pressure=0.0)
    return replace(core, base=_unconfined(core.base))


def find_route(element: int, index: int, tag: int) -> Route:
    """The words that lead from an element to the fibres of one of its sections.

    ``setParameter`` says nothing when it reaches no material, so each way is tried first.
    """
    ops, kind = engine(), call("eleType", element)
    start = () if "zerolength" in kind.lower() else ("section", str(index))
    probe = next_parameter_tag()
    # An Aggregator keeps "material" for its own, and needs one more "section".
    for route in (start, (*start, "section")):
        with captured() as printed:
            ops.parameter(probe, "element", element, *route, "material", str(tag), "multiplier")
            reached = not printed.getvalue() and ops.getParamValue(probe) == 1
            ops.remove("parameter", probe)
        if reached:
            return route
    raise InputError(
        f"element {element}: the fibres of this {kind} cannot be changed under load; use"
        " forceBeamColumn or dispBeamColumn, or leave it out with elements="
    )
