"""The fewest fibres that give a member the response of its section.

OpenSees visits every fibre of every integration point in every iteration, so a member cannot afford
the mesh of a section query. Ever finer meshes are therefore tried, until one bends as very thin
layers do, in every direction and under every usual axial force. Each part keeps its exact area and
centroid, and the mesh is as symmetric as the section.

In 2D the layers are thinnest where the stress is least straight. In 3D a grid would be wasteful,
since a neutral axis passes a whole row of it at once. So the fibres lie on a lattice, in which each
pair has a level of its own along y, and each another along z.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ops_rc._types import Array, Indices
from ops_rc.materials.member_core import MemberCore, member_core
from ops_rc.sections.ageing import ageing_fibres
from ops_rc.sections.fibres import DefaultMesh, Fibres, edges_of
from ops_rc.sections.mesh_error import MeshError
from ops_rc.sections.parts import Part

if TYPE_CHECKING:
    from ops_rc.sections.section import Section

_LEVELS = {
    2: [*range(14, 40, 2), *range(40, 100, 6), *range(100, 300, 25)],
    3: [*range(24, 80, 4), *range(80, 260, 12)],
}
"""The levels along y, of all parts together, that are tried in turn."""

_USUAL = {2: 36, 3: 100}
"""A mesh with fewer fibres than this must be the more accurate for it, since more cost little."""

_CORE_ERROR = 0.7
"""The share of the allowed errors that the tension law of a `MemberCore` may take."""

_NEAR = 1.5
"""After a mesh whose error is at most this many times too great, the very next is tried."""

_LEANER = (0.4, 0.55, 0.7, 0.85)
"""It is often a cheap core that needs the fine mesh. These shares of its cover are then tried."""

_GOLDEN = (5**0.5 - 1) / 2


@lru_cache(maxsize=256)
def model_fibres(
    section: Section, ndm: int, *, degradable: bool = False, exact: bool = False
) -> Fibres:
    """The fibres that go into OpenSees: those of the section's own mesh if it was given one."""
    choose, cheaper = isinstance(section.mesh, DefaultMesh), _with_member_cores(section.parts)
    substituted = not degradable and cheaper != section.parts
    if exact or not (choose or substituted):
        return ageing_fibres(section, ndm) if degradable else section.fibres(ndm)
    parts = ageing_fibres(section, 2).parts if degradable else section.parts
    error = MeshError(parts, section.outline, ndm)
    if substituted:
        error.substitute(cheaper, _CORE_ERROR)
    if choose and (fibres := _coarsest(error, ndm)):
        return replace(fibres, parts=error.parts)
    if degradable:
        return ageing_fibres(section, ndm)
    return replace(section.fibres(ndm), parts=error.parts)


def _coarsest(error: MeshError, ndm: int) -> Fibres | None:
    """The first of ever finer meshes that passes. One that is far out rules out the next few."""

    def excess(fibres: Fibres) -> float:
        allowed = min(len(fibres) / _USUAL[ndm], 1) ** 2
        return error(fibres, allowed) / allowed

    mesh, least = _mesher(error, ndm), 0.0
    cheap = any(isinstance(part.material, MemberCore) for part in error.parts)
    for total in _LEVELS[ndm]:
        if total < least:
            continue
        if (found := excess(fibres := mesh(total, 1.0))) <= 1:
            leaner = (mesh(total, share) for share in _LEANER if cheap)
            return next((x for x in leaner if excess(x) <= 1), fibres)
        least = total * min(found / _NEAR, 16) ** (1 / 3)
    return None


def _with_member_cores(parts: tuple[Part, ...]) -> tuple[Part, ...]:
    return tuple(
        replace(x, material=member_core(x.material)) if x.kind == "core" else x for x in parts
    )


@dataclass(frozen=True, eq=False)
class _Stack:
    """Thin layers of one part that lie on each other.

    Attributes:
        part: The part's index.
        levels: The level of each layer.
        sums: Area, and its first moments in y and z, from the bottom to each face of the layers.
        need: Likewise, a measure of which each fibre should have as much as any other.
    """

    part: int
    levels: Array
    sums: Array
    need: Array

    @classmethod
    def of(cls, fine: Fibres, own: Indices, levels: Array, roughness: Array) -> _Stack:
        levels, area = levels[own], fine.area[own]
        thickness = np.gradient(levels) if len(own) > 1 else 0.0
        need = np.sqrt(roughness[own] * area * thickness) + 1e-12
        sums = np.cumsum([area, area * fine.y[own], area * fine.z[own], need], axis=1)
        sums = np.hstack([np.zeros((4, 1)), sums])
        return cls(int(fine.part[own[0]]), levels, sums[:3], sums[3])

    def slabs(self, measure: Array, cuts: Array) -> Array:
        """The y, z and area of the slabs between values of a measure, such as `need`."""
        sums = np.array([np.interp(cuts, measure, row) for row in self.sums])
        area, y, z = sums[:, 1:] - sums[:, :-1]
        return np.array([y / area, z / area, area])


def _mesher(error: MeshError, ndm: int) -> Callable[[int, float], Fibres]:
    """What makes the mesh that has about so many levels, and a share of them in its cover."""
    fine, roughness = error.layers(0)
    is_bar = np.array([part.kind == "bar" for part in fine.parts])[fine.part]
    gaps = (np.diff(fine.part) != 0) | (np.diff(fine.y) > 0.04 * np.ptp(fine.y))
    runs = np.split(np.arange(len(fine)), np.flatnonzero(gaps) + 1)
    stacks = [_Stack.of(fine, own, fine.y, roughness) for own in runs if not is_bar[own[0]]]
    cheap = [isinstance(error.parts[stack.part].material, MemberCore) for stack in stacks]
    needs = np.array([stack.need[-1] for stack in stacks])
    if ndm == 3:
        upright, roughness = error.layers(90)
        owners = np.array([stack.part for stack in stacks])
        across = {
            part: _Stack.of(upright, np.flatnonzero(upright.part == part), upright.z, roughness)
            for part in set(owners.tolist())
        }
        needs *= np.maximum([across[x].need[-1] / needs[owners == x].sum() for x in owners], 1)
        edges = {x: edges_of(fine.parts[x].geometry) - np.tile(fine.origin, 2) for x in across}
    bars = np.array([fine.y, fine.z, fine.area, fine.part])[:, is_bar]

    def mesh(total: int, share: float) -> Fibres:
        levels = total * needs / needs.sum() * np.where(cheap, 1.0, share)
        counts = np.maximum(np.round(levels), 1).astype(int).tolist()
        rows: dict[int, list[Array]] = {}
        for stack, count in zip(stacks, counts, strict=True):
            if ndm == 2:
                block = stack.slabs(stack.need, np.arange(count + 1) / count * stack.need[-1])
            else:
                block = _lattice(stack, edges[stack.part], count)
            rows.setdefault(stack.part, []).append(block)
        blocks = [bars]
        for part, own in rows.items():
            block = np.hstack(own) if ndm == 2 else _spread(np.hstack(own), across[part])
            blocks.append(np.vstack([block, np.full(block.shape[1], part)]))
        joined = np.hstack(blocks)
        y, z, area, index = joined[:, joined[3].argsort(kind="stable")]
        return Fibres(y, z, area, index.astype(int), fine.parts, fine.origin)

    return mesh


def _lattice(stack: _Stack, edges: Array, count: int) -> Array:
    """The y, z and area of a pair of fibres in each of so many slabs of equal area."""
    cuts = np.arange(count + 1) / count * stack.sums[0, -1]
    y, _, area = stack.slabs(stack.sums[0], cuts)
    ya, za, yb, zb = edges.T
    level = np.clip(y, stack.levels[0], stack.levels[-1])[:, None]
    crossed = (ya < level) != (yb < level)
    ends = np.sort(np.where(crossed, za + (zb - za) * (level - ya) / (yb - ya), 1e9), axis=1)
    ends = ends[:, : max(crossed.sum(axis=1).max(), 2)]
    starts, widths = ends[:, ::2], ends[:, 1::2] - ends[:, ::2]
    filled = widths.cumsum(axis=1)
    # The shares of the width at which the pairs lie spread evenly, however few slabs are taken.
    outward = (0.8 + _GOLDEN * np.minimum(np.arange(count), np.arange(count)[::-1])) % 1
    wanted = (1 + np.outer([-1, 1], outward)) / 2 * filled[:, -1]
    at = np.arange(count), (filled >= wanted[..., None]).argmax(axis=-1)
    z = starts[at] + widths[at] - filled[at] + wanted
    return np.array([np.tile(y, 2), z.ravel(), np.tile(area / 2, 2)])


def _spread(block: Array, across: _Stack) -> Array:
    """A part's fibres, each moved along z to the centroid of the slab that its rank gives it."""
    y, z, area = block
    rank = np.unique(z.round(4), return_inverse=True)[1]
    cuts = np.append(0, np.bincount(rank, area).cumsum())
    return np.array([y, across.slabs(across.sums[0], cuts)[1, rank], area])
