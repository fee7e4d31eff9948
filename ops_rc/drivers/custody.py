"""A driver's time with the user's model: taking it over, checking it, and handing it back."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

from ops_rc.errors import EngineError, InputError, ModelWarning, warn
from ops_rc.opensees.constraints import (
    Handler,
    choose_handler,
    doubled_supports,
    has_joints,
    lagrange_exits,
    number_equations,
    single_supports,
    supports,
)
from ops_rc.opensees.equilibrium import Statics
from ops_rc.opensees.patterns import supports_must_move
from ops_rc.opensees.solver import Solver, StaticAnalysis, words

_PLAIN: dict[str, Any] = {"tolerance": 1e-8, "iterations": 50}


class Custody:
    """Sets up a driver's analysis, and refuses states that are not those of the user's structure.

    Attributes:
        statics: The model's degrees of freedom.
    """

    def __init__(self) -> None:
        self.statics = Statics()
        self._support_penalty, self._advice = math.inf, ""
        self._handler: Handler | None = None
        self._borrowed = ExitStack()

    @contextmanager
    def analysing(self) -> Iterator[None]:
        """However the block ends, the driver's tolerance, algorithm and integrator are gone.

        The user's own cannot be read, so a plain static analysis is left, on which ``integrator``
        and ``analyze`` work. OpenSees ignores a new handler while there is an analysis, so this
        one enforces any constraint, also those to come.
        """
        try:
            with self._borrowed:
                yield
        finally:
            StaticAnalysis(Solver(constraints=self._to_leave(), **_PLAIN), self.statics.size / 100)

    def _to_leave(self) -> Handler:
        if not (twice := doubled_supports()):
            return (self._handler or choose_handler()) if self.statics.ties else ("Auto",)
        if (handler := choose_handler()) != ("Transformation",):
            warn(
                "node {}, dof {}, is both fixed and imposed, and no handler gets that right "
                "together with this model's ties; leave out the fix before an analysis of your "
                "own".format(*twice[0]),
                ModelWarning,
            )
        return handler

    def begin(
        self,
        solver: Solver,
        scale: float,
        controlled: Container[int] = (),
        *,
        imposed: bool = False,
        pushed: tuple[int, int] | None = None,
        spread: bool = False,
        farthest: float = 1e300,
        ahead: float = 1.0,
    ) -> StaticAnalysis:
        """Bring the model to rest under its loads; see `choose_handler` and `StaticAnalysis`.

        ``pushed`` is the freedom that will be controlled, ``spread`` whether loads along elements
        drive it, and ``ahead`` a time by which the clock may advance.
        """
        self.statics.stop()
        handler = () if solver.constraints is None else words(solver.constraints)
        follows = pushed is not None and self._follows(*pushed, handler)
        self._borrowed.enter_context(single_supports())
        if not handler:
            imposed = imposed or supports_must_move(self.statics.size, ahead)
            handler = choose_handler(controlled, imposed=imposed, penalise_ties=follows or spread)
            self._handler = None if imposed else handler
            solver = replace(solver, constraints=handler)
        else:
            self._vet(*handler)
        if handler[0] != "Transformation" and (twice := doubled_supports()):
            raise InputError(
                "node {}, dof {}, is imposed twice, and the handler that is needed would not let "
                "the later value win; remove the earlier one".format(*twice[0])
            )
        analysis = StaticAnalysis(solver, scale, farthest=farthest)
        if not analysis.equilibrate():
            raise EngineError(
                "the model has no equilibrium under the loads that are already on it; check its "
                f"supports and those loads.{self._advice} OpenSees printed: {analysis.message}"
            )
        analysis.message = ""
        self._start = self.statics.displacements()
        self.verify("at the start")
        return analysis

    def _follows(self, node: int, dof: int, handler: Handler) -> bool:
        """Whether a tie moves that freedom. It then has an equation only with some handlers."""
        tie = next((x for x in self.statics.ties if x.node == node and dof in x.dofs), None)
        if tie is None:
            return False
        if handler[:1] in (("Plain",), ("Transformation",)) or has_joints():
            raise InputError(f"at node {node} it follows another node; push that one", "dof", dof)
        if {(tie.retained, other) for other in tie.retained_dofs} <= supports().keys():
            raise InputError(f"at node {node} it is tied to a support", "dof", dof)
        return True

    def _vet(self, name: str | float, *arguments: str | float) -> None:
        self._advice = f" If the {name} handler is at fault, leave Solver's constraints at None."
        if name in ("Penalty", "Auto") and has_joints():
            reason = "it crashes OpenSees in a model with joint elements; leave it at None"
            raise InputError(reason, "constraints", name)
        if name == "Lagrange" and lagrange_exits(self.statics.ties):
            reason = "this OpenSees ends the process if a tie leaves some of a node's freedoms free"
            raise InputError(f"{reason}; leave it at None", "constraints", name)
        if name == "Penalty" and arguments:
            self._support_penalty = float(arguments[0])
        if name == "Plain":
            for line in number_equations((name,)).splitlines():
                if "PlainHandler" in line:
                    reason = "it cannot enforce this model's constraints; leave it at None."
                    raise InputError(f"{reason} OpenSees printed: {line}", "constraints", name)

    def verify(self, when: str, *, equilibrium: bool = True) -> None:
        """Raise unless the present state obeys the constraints, and is in ``equilibrium``."""
        unbalance = self.statics.unbalance()
        if broken := self.statics.broken_constraint(self._start, self._support_penalty):
            raise EngineError(
                f"a constraint is not enforced {when}, so there is no result: {broken}."
                + self._advice
            )
        if unbalance and equilibrium:
            raise EngineError(
                f"the loads and the reactions are not in equilibrium {when}, so there is no "
                f"result: {unbalance}. Solver's tolerance may be too loose.{self._advice}"
            )
