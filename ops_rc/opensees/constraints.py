"""The constraints of the live model, and a handler that enforces them all."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ops_rc.opensees.engine import call, captured, engine
from ops_rc.opensees.queries import element_vector

Handler = tuple[str | float, ...]

_STIFFER = 1e4
"""A penalty is this much stiffer than the stiffest element that it holds."""


class Tie(NamedTuple):
    """Degrees of freedom of one node that follow those of another."""

    node: int
    dofs: list[int]
    retained: int
    retained_dofs: list[int]


def ties() -> list[Tie]:
    """What equalDOF, rigidLink, rigidDiaphragm and the joint elements have defined."""
    ops = engine()
    return [
        Tie(node, ops.getConstrainedDOFs(node, other), other, ops.getRetainedDOFs(other, node))
        for node in ops.getConstrainedNodes()
        for other in ops.getRetainedNodes(node)
    ]


def supports() -> Counter[tuple[int, int]]:
    """Each node and degree of freedom that is fixed or imposed, and how many times."""
    ops = engine()
    return Counter((node, dof) for node in ops.getFixedNodes() for dof in ops.getFixedDOFs(node))


def doubled_supports() -> list[tuple[int, int]]:
    """The freedoms that are fixed or imposed more than once."""
    return [name for name, count in supports().items() if count > 1]


@contextmanager
def single_supports() -> Iterator[None]:
    """While inside, a freedom that is both fixed and imposed is only imposed.

    Transformation lets the imposed value win, but Auto the fixity, and penalties meet half way.
    """
    before = supports()
    for name in doubled_supports():
        call("remove", "sp", *name)
    released = before - supports()
    try:
        yield
    finally:
        for node, dof in released:
            call("fix", node, *(int(i == dof - 1) for i in range(len(call("nodeDisp", node)))))


def has_joints() -> bool:
    """Whether there is a Joint2D or Joint3D. A penalty on its constraints crashes OpenSees."""
    ops = engine()
    tags = ops.getEleTags() if ops.getConstrainedNodes() else ()
    return any(ops.eleType(tag) in ("Joint2D", "Joint3D") for tag in tags)


def lagrange_exits(found: Iterable[Tie]) -> bool:
    """Whether the Lagrange handler would end the process: 3.7.1's wants whole nodes tied."""
    partial = any(len(tie.dofs) < len(call("nodeDisp", tie.node)) for tie in found)
    return partial and call("version").startswith("3.7")


def choose_handler(
    controlled: Container[int] = (), *, imposed: bool = False, penalise_ties: bool = False
) -> Handler:
    """Plain or Transformation, which are exact, unless they would get the model wrong.

    Transformation updates the elements at constrained nodes whenever loads are applied, also those
    of a unit of time ahead that DisplacementControl probes with. That takes time, and under loads
    along a force-based element it unloads its hinges before every step. So Plain comes first.

    Args:
        controlled: The nodes whose displacement an integrator may control.
        imposed: Whether supports will move. Transformation would move them before the rest, which
            crushes or tears the elements there, and hides them from such an integrator.
        penalise_ties: Whether ties are to be penalties in any case: to give a freedom that follows
            another an equation of its own, or to keep clear of Transformation.
    """
    found = ties()
    if found and has_joints():
        return ("Transformation",)
    if imposed and max((fixed := supports()).values(), default=0) == 1:
        penalty = _penalty({node for node, _ in fixed} | _nodes(found))
        return ("Penalty", penalty, penalty)
    if found and (penalise_ties or not _transformable(found, controlled)):
        ndm = len(call("nodeCoord", found[0].node))
        turns = any(dof > ndm for tie in found for dof in tie.dofs)
        return ("Auto", "-userPenalty", _penalty(_nodes(found), turns=turns))
    if found or imposed or doubled_supports() or "PlainHandler" in number_equations(("Plain",)):
        return ("Transformation",)
    return ("Plain",)


def number_equations(
    handler: Sequence[str | float],
    system: str = "Diagonal",
    algorithm: Sequence[str] = ("ModifiedNewton", "-initial"),
) -> str:
    """Replace the analysis by one that is numbered but cannot converge. Gives what it printed."""
    call("wipeAnalysis")
    call("constraints", *handler)
    call("numberer", "RCM")
    call("system", system)
    call("test", "NormDispIncr", -1.0, 1)
    call("algorithm", *algorithm)
    call("integrator", "LoadControl", 0.0)
    call("analysis", "Static")
    with captured() as printed:
        engine().analyze(1)
    engine().reactions()  # or a dispBeamColumn would report the end forces of that iteration
    return printed.getvalue()


def _nodes(found: Iterable[Tie]) -> set[int]:
    return {node for tie in found for node in (tie.node, tie.retained)}


def _transformable(found: list[Tie], controlled: Container[int]) -> bool:
    fixed, followers = supports(), Counter(tie.node for tie in found)
    for node, dofs, retained, retained_dofs in found:
        if followers[node] > 1 or retained in followers:
            return False
        held = {(retained, dof) in fixed for dof in retained_dofs}
        if len(held) > 1 or any((node, dof) in fixed for dof in dofs):
            return False
        # It numbers a follower's own freedoms first, so an integrator would control another one.
        if node in controlled and min(dofs) <= len(call("nodeDisp", node)) - len(dofs):
            return False
    if all(len(tie.dofs) == 1 for tie in found):
        return True
    # Two commands between the same nodes look like one, until it drops one of them.
    ops = engine()
    freedoms = sum(len(ops.nodeDisp(node)) for node in ops.getNodeTags())
    number_equations(("Transformation",))
    return bool(ops.systemSize() == freedoms - len(fixed) - sum(len(tie.dofs) for tie in found))


def _penalty(nodes: set[int], *, turns: bool = True) -> float:
    """From the elements at those nodes, or from all. Auto's own gives bare nodes none at all."""
    ops = engine()
    elements = ops.getEleTags()
    for chosen in ([tag for tag in elements if not nodes.isdisjoint(ops.eleNodes(tag))], elements):
        if stiffest := max((stiffness(tag, turns=turns) for tag in chosen), default=0.0):
            return _STIFFER * stiffest
    return 1e14


def stiffness(element: int, *, turns: bool = True) -> float:
    """The greatest entry of an element's stiffness, or 0 if it does not tell.

    Without ``turns``, a beam's moments count as the shears that they give. In millimetres they
    would make a penalty so stiff that its rounding drowns a small load.
    """
    with captured():
        for request in ("basicStiffness", "stiffness"):
            if entries := engine().eleResponse(element, request):
                greatest = float(max(map(abs, entries)))
                if turns or request == "stiffness" or "Beam" not in engine().eleType(element):
                    return greatest
                length = math.hypot(*element_vector(element))
                return max(abs(float(entries[0])), 3 * greatest / length**2)
    return 0.0
