"""The OpenSees materials that follow a concrete's backbone, each as its type and arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ops_rc.materials.base import NO_STRESS, Backbone, Branch
from ops_rc.materials.cementitious import Cementitious
from ops_rc.materials.member_core import TAIL, MemberCore
from ops_rc.materials.modified import RegularisedConcrete
from ops_rc.opensees.fitting import (
    FAMILIES,
    Family,
    Split,
    nearly_popovics,
    parabola_rectangle,
    simplified,
    split,
)
from ops_rc.opensees.units import Units

_RESIDUAL = 1e-6
"""Share of fc, and of the modulus, that stands for zero. ASDConcrete1D divides by 1 - damage, and
a force-based element inverts the stiffness of a section that may be cracked right through."""

_LEAD_IN = 1e-7
"""Strain of the first point, which ASDConcrete1D moves onto its one elastic line."""

_POINTS = 7
"""HystereticSM's points on each side. The first is spent as `_long_polygon` explains."""

_SPECK = 1e-20
"""A strain too small for an analysis to see."""

_FAR = 1e6
"""A strain too great for one to reach."""

_SAME_MODULUS = 0.025
"""A modulus in tension that is within this share of that in compression is taken to be it."""

_LIGHT: list[tuple[Family, int]] = [(x, n) for n in (3, 4) for x in FAMILIES[1::-1]]
"""The splits, as their family and corners, that Concrete02s and Hysteretics are tried with."""

_GENERAL: list[tuple[Family, int]] = [(x, n) for n in (6, 10) for x in FAMILIES[1:]]
"""Those for Concrete01s and HystereticSMs, which take twice the memory. The cheapest come first."""

Definition = tuple[Any, ...]
"""A material's type and the arguments that follow its tag. Another in place of one is its tag."""


def cheap_law(material: Cementitious, units: Units) -> Definition | None:
    """The fastest material that follows a concrete's backbone, or None if only a table does."""
    core = material
    if isinstance(material, RegularisedConcrete) and not material.tension:
        core = material.base
    if isinstance(core, MemberCore):
        return _concrete04(core, material.backbone, units)
    compression = material.backbone.compression
    tension = simplified(material.backbone.tension, _POINTS - 1)
    if tension is None:
        return None
    triangle = len(tension.strains) in (1, 3) and tension.stresses[-1] == 0
    if triangle and (laws := _light(compression, tension, units)):
        return laws[0] if len(laws) == 1 else ("Parallel", *laws)
    return _general(compression, tension, units)


def _light(compression: Branch, tension: Branch, units: Units) -> list[Definition] | None:
    """A Concrete02 and what it lacks, for a concrete whose tension is a triangle."""
    found, trim = parabola_rectangle(compression), []
    if not found and (core := nearly_popovics(compression)):
        found, trim = core[0], [_elastic(compression.strains, core[1] / units.stress)]
    searched = (split(compression, family, corners, slack=True) for family, corners in _LIGHT)
    if not (found := found or next(filter(None, searched), None)):
        return None
    hats = [_polygon(hat, units) for hat in _hats(found.rest)]
    return [*_concretes(found, tension, units), *hats, *trim]


def _general(compression: Branch, tension: Branch, units: Units) -> Definition | None:
    """Concrete01s and HystereticSMs, which would take a user's parameter "fy" for their own.

    Fatigue is the one wrapper that passes none on, and with this ductility it does nothing else.
    """
    for family, corners in _GENERAL:
        if found := split(compression, family, corners, slack=False):
            floor = _RESIDUAL * max(compression.stresses)
            sides = zip((tension, NO_STRESS), _shared_out(found.rest, _POINTS - 1), strict=False)
            laws = [law for pull, push in sides if (law := _long_polygon(pull, push, floor, units))]
            curves = (found.curves[:, 1:] / [-units.stress, -1, -units.stress, -1]).tolist()
            if len(laws) == 1 + (len(found.rest.strains) > _POINTS):
                whole = "Parallel", *(("Concrete01", *curve) for curve in curves), *laws
                return "Fatigue", whole, "-E0", 1e9
    return None


def _concrete04(core: MemberCore, backbone: Backbone, units: Units) -> Definition:
    """It loses its stress at once, well past crushing."""
    end, tension = core.last_strain(backbone.compression), backbone.tension
    law = "Concrete04", -core.fc / units.stress, -core.eps_c1, -end, core.Ec / units.stress
    if tension == NO_STRESS:
        return law
    return *law, tension.stresses[1] / units.stress, tension.strains[-2], TAIL


def _concretes(found: Split, tension: Branch, units: Units) -> list[Definition]:
    """A curve and a triangle of tension, as one Concrete02 or as two that add up to them.

    Concrete02 has one modulus for both, so a second makes up what one side has more.
    """
    (E, f0, eps0, last, end), fct = found.curves[0].tolist(), max(tension.stresses)
    cracking, opened = tension.strains[1:] if fct else (0.0, 1.0)
    stiffer = fct / cracking / E if fct else 1.0

    def law(share: float, ft: float, shrunk: float = 1.0) -> Definition:
        """That share of the curve, shrunk towards the origin, with that tensile strength."""
        modulus, stress = share * E, share * shrunk / units.stress
        # Reloading lines meet at this tensile strain, which leaves about Karsan and Jirsa's
        # plastic strain at the peak; a shrunk curve is left with none.
        focus = f0 / E * shrunk**1.5
        ratio = (focus + last * shrunk / E) / (focus + end)
        softening = (ft or modulus) / (opened - ft / modulus) / units.stress
        curve = -f0 * stress, -eps0 * shrunk, -last * stress, -end, ratio
        if found.family == "popovics":
            return "Concrete02IS", modulus / units.stress, *curve, ft / units.stress, softening
        return "Concrete02", *curve, ft / units.stress, softening

    if abs(stiffer - 1) <= _SAME_MODULUS and fct / E < opened:
        return [law(1, fct)]
    if stiffer < 1:
        return [law(stiffer, fct), law(1 - stiffer, 0.0)]
    return [law(1, fct / stiffer), law(stiffer - 1, fct - fct / stiffer, _RESIDUAL)]


def _polygon(compression: Branch, units: Units) -> Definition:
    """A Hysteretic that unloads at its steepest slope, and is slack until it is back there.

    Its corners in tension are out of reach, whatever a user's parameter "fy" makes of the first.
    They are there because its stress jumps at a reversal unless that side is as steep. It
    jumps too unless the first corner in compression has no stress.
    """
    while len(compression.strains) < 4:
        compression = compression.extended(compression.strains[-1] + 1, compression.stresses[-1])
    compression = compression.scaled(stress=1 / units.stress)
    far, floor = float(_slopes(compression).max()) * _FAR, 1e-12 * max(compression.stresses)
    corners = zip(compression.stresses[1:], compression.strains[1:], strict=True)
    push = [-x for stress, strain in corners for x in (max(stress, floor), strain)]
    pull = 3 * _RESIDUAL * far, _FAR, 2 * far, 2 * _FAR, 2 * far, 3 * _FAR
    return "Hysteretic", *pull, *push, 1.0, _RESIDUAL, 0.0, 0.0


def _elastic(strains: tuple[float, ...], stresses: np.ndarray) -> Definition:
    """An ElasticMultiLinear with those stresses in compression, and none beyond them."""
    first = max(int(np.argmax(stresses != 0)) - 1, 1)
    x = [-strains[-1] - 1, *(-strain for strain in strains[: first - 1 : -1]), 1.0]
    y = [0.0, *(-stresses[: first - 1 : -1]).tolist(), 0.0]
    return "ElasticMultiLinear", 0.0, "-strain", *x, "-stress", *y


def _hats(polygon: Branch) -> list[Branch]:
    """A slack polygon as triangles, one for each corner that has stress; the last may hold it."""
    strains, stresses = polygon.strains, polygon.stresses
    return [
        Branch((0.0, *strains[at - 1 : at + 2]), (0.0, 0.0, stress, 0.0)[: len(strains) - at + 2])
        for at, stress in enumerate(stresses)
        if stress
    ]


def _shared_out(polygon: Branch, corners: int) -> list[Branch]:
    """One polygon with that many corners, or two that hand over along one of its sides."""
    strains, stresses = polygon.strains, polygon.stresses
    if len(strains) <= corners + 1:
        return [polygon]
    # The second unloads as steeply as it takes over, so that is where it does so most gently.
    last = min(
        range(len(strains) - corners, corners),
        key=lambda at: stresses[at + 1] / (strains[at + 1] - strains[at]),
    )
    first = Branch(strains[: last + 2], (*stresses[: last + 1], 0.0))
    return [first, Branch((0.0, *strains[last:]), (0.0, 0.0, *stresses[last + 1 :]))]


def _long_polygon(
    tension: Branch, compression: Branch, floor: float, units: Units
) -> Definition | None:
    """A HystereticSM that unloads elastically, and is slack until it is back where it unloaded to.

    It unloads at the steepest slope of each side, and its stress jumps at a reversal unless the two
    are equal; so a side that lacks that slope gets a speck of it. Its initial tangent is its first
    slope in tension, which a Parallel adds to Concrete01's; so that is a speck of next to none.
    """
    pull, push = (_slopes(side).max(initial=floor) for side in (tension, compression))
    steepest = max(pull, push)
    sides = {
        1: _envelope(tension, [floor] + [steepest] * int(pull < steepest), floor),
        -1: _envelope(compression, [steepest], floor),
    }
    words: list[Any] = ["HystereticSM"]
    for (sign, points), flag in zip(sides.items(), ("-posEnv", "-negEnv"), strict=True):
        if points is None:
            return None
        words += [flag, *(sign * points / [units.stress, 1]).ravel().tolist()]
    return (*words, "-pinch", 1.0, _RESIDUAL)


def _envelope(branch: Branch, specks: list[float], floor: float) -> np.ndarray | None:
    """Rows of stress and strain: specks with those slopes, and the branch. None if it is too long.

    OpenSees ends the process unless the strains rise, and the stresses do so twice.
    """
    points = [(_SPECK * sum(specks[:n]), _SPECK * n) for n in range(1, len(specks) + 1)]
    points += [(max(s, floor), e) for e, s in zip(branch.strains, branch.stresses, strict=True)][1:]
    # A last line that rises is followed for ever.
    if len(points) + (points[-1][0] > max(points[-2:][0][0], floor)) > _POINTS:
        return None
    while len(points) < _POINTS:  # A trace of stiffness, for a section cracked right through.
        points.append((points[-1][0] + 1e3 * floor, points[-1][1] + 1))
    return np.array(points)


def tabulated_law(material: Cementitious, units: Units) -> Definition:
    """ASDConcrete1D. Cracks unload to the origin, and compression to Karsan and Jirsa's strain."""
    tension, compression = material.backbone.tension, material.backbone.compression
    modulus = max(_slopes(branch).max(initial=0) for branch in (tension, compression))

    def plastic(strain: float) -> float:
        ratio = strain / material.eps_c1
        return material.eps_c1 * (
            0.145 * ratio**2 + 0.13 * ratio if ratio < 2 else 0.707 * ratio - 0.574
        )

    args: list[int | float | str] = ["ASDConcrete1D", float(modulus) / units.stress]
    floor = _RESIDUAL * material.fc
    for side, branch, law in (("T", tension, lambda _: 0.0), ("C", compression, plastic)):
        branch = _on_elastic_line(branch, modulus, floor)
        args += [f"-{side}e", *branch.strains]
        args += [f"-{side}s", *(stress / units.stress for stress in branch.stresses)]
        args += [f"-{side}d", *_damage(branch, modulus, law)]
    return (*args, "-tangent")


def _slopes(branch: Branch) -> np.ndarray:
    return np.asarray(np.diff(branch.stresses) / np.diff(branch.strains))


def _on_elastic_line(branch: Branch, modulus: float, floor: float) -> Branch:
    """The branch with a first point on the elastic line, no zero stress, and a far end."""
    strains = list(branch.strains[1:])
    stresses = [
        max(stress, floor, _RESIDUAL * modulus * strain)
        for strain, stress in zip(strains, branch.stresses[1:], strict=True)
    ]
    if not strains:
        strains, stresses = [floor / modulus], [floor]
    elif stresses[0] < modulus * strains[0] * (1 - 1e-12):
        lead = min(_LEAD_IN, stresses[0] / modulus / 10)
        strains, stresses = [lead, *strains], [modulus * lead, *stresses]
    end = max(2 * strains[-1], 1.0)
    return Branch.of(
        [0, *strains, end], [0, *stresses, max(stresses[-1], _RESIDUAL * modulus * end)]
    )


def _damage(branch: Branch, modulus: float, plastic: Callable[[float], float]) -> list[float]:
    """Loss of unloading stiffness at each point, as near the wanted plastic strain as is allowed.

    ASDConcrete1D silently changes the backbone unless damage and plastic strain never fall and no
    segment is steeper than the unloading line at its end.
    """
    steepest_ahead = np.maximum.accumulate(_slopes(branch)[::-1])[::-1]
    damage, unloading, residual = [0.0], modulus, 0.0
    points = zip(branch.strains[1:], branch.stresses[1:], steepest_ahead, strict=True)
    for strain, stress, steepest in points:
        wanted = stress / (strain - max(plastic(strain), residual))
        unloading = min(unloading, max(wanted, steepest)) if damage[1:] else modulus
        residual = strain - stress / unloading
        damage.append(float(1 - unloading / modulus))
    return damage
