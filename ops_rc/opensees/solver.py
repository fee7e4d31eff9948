"""The static analysis that the drivers run, and the ways in which they retry a step."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, get_args

from ops_rc import _validate
from ops_rc.errors import InputError
from ops_rc.opensees.clock import Pace, set_clock
from ops_rc.opensees.constraints import choose_handler, number_equations
from ops_rc.opensees.engine import call, captured, engine
from ops_rc.opensees.queries import model_size

Method = Literal["first", "krylov", "damped", "initial"]

_BANDED_NODES = 2000
_ROUNDING, _FAR = 1e-12, 1e300
_TIGHT = 1e-8
"""The default tolerance as a share of the range, where no displacement has been traced yet."""

_TRACED = 5e-5
"""That of a first try on a curve, as a share of the displacement so far."""

_SLOW = 0.02
"""The other methods creep up on a solution, so their last correction has to be that much less."""

_CHECKED = 20.0
"""Newton's last correction may be that much more where the forces that it leaves are tested too."""

_CLEAN, _BALANCED = 0.02, 1e-3
"""The share of the reference load, and by default of the load so far, that may stay unbalanced."""

_WILD = 0.1
"""For some steps after one has failed among force-based elements, no iteration may move the model
by this share of its size; nor, on a curve, by more than it has moved so far or that share of its
range. Such an element can come back from there with forces that are not its sections', and a step
that OpenSees has accepted cannot be taken back."""

_DIRECT = 6
"""The test of forces has no such bound. So with such elements, a step's first try gets only this
many iterations, which are too few to go far astray and return."""

_GO_ON = 5
"""The flag with which a test accepts its last iteration."""

_SINGULAR, _WARY = ("singular", "numeric analysis returns"), 4

# Each method's algorithm, and its multiple of the iterations. There is no line search: its test
# sees only the last part of a move, and so can accept a state that is nowhere near equilibrium.
# Krylov's method gets few, since a state that takes it many has often been found by going astray.
_ALGORITHMS: dict[Method, tuple[tuple[str | float, ...], float]] = {
    "krylov": (("KrylovNewton", "-maxDim", 8), 1.5),
    "damped": (("Newton", "-hall", 0.02, 1.0), 10),
    "initial": (
        ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20),
        20,
    ),
}


@dataclass(frozen=True, kw_only=True)
class Solver:
    """How equilibrium is found. A driver replaces the model's analysis objects with these.

    Attributes:
        system: An OpenSees system; by default BandGeneral, and UmfPack beyond 2,000 nodes.
        numberer: An OpenSees numberer.
        constraints: An OpenSees constraint handler, with its arguments in a tuple if it has any.
            By default Plain, or Transformation if nodes are tied or displaced, or penalties.
        algorithm: The algorithm of each step's first try, likewise.
        tolerance: The last correction of the displacements, as a share of the analysis's range.
            By default it follows the displacement that has been reached.
        iterations: The most iterations of a first try. With ``retries``, Newton's may stop at 6.
        retries: False gives up at the first step that fails.

    Note:
        SparseGeneral is refused, as it can abort the process. A run ends when 60 tries fail while
        it gains less than 1 %.

        Penalties of 10,000 times the stiffest tied element are used for chained or repeated
        equalDOF, a tie to a partly fixed node, a pushed node that follows another, and any tie if
        loads along elements drive a push. They are also used for an ``sp`` that is still to be
        reached, since Transformation moves the support first and tears the element beside it. An
        ``sp`` overrides a ``fix`` of the same freedom.

        A driver leaves behind Newton, LoadControl 0, a displacement test at 1e-10 of the model's
        size, and a handler that keeps all constraints.
    """

    system: str | None = None
    numberer: str = "RCM"
    constraints: str | tuple[str | float, ...] | None = None
    algorithm: str | tuple[str | float, ...] = "Newton"
    tolerance: float | None = None
    iterations: int = 12
    retries: bool = True

    def __post_init__(self) -> None:
        if self.system in ("SparseGeneral", "SparseGEN", "SuperLU"):
            reason = 'it can abort the whole process; use "BandGeneral" or "UmfPack"'
            raise InputError(reason, "system", self.system)
        if self.tolerance is not None:
            _validate.within("tolerance", self.tolerance, 1e-300, 1e-3)
        _validate.integer("iterations", self.iterations, 1, 10_000)
        _validate.flag("retries", self.retries)


class StaticAnalysis:
    """The live model's analysis, set up from a `Solver`.

    Attributes:
        message: What OpenSees printed at the last failure.
        pattern: The one pattern that grows with time, once that is known.
        elastic: Whether nothing has cracked or yielded, so that a retry may be bolder.
        is_sure: False after a slow method whose forces were not tested: it may have stopped short.
    """

    def __init__(self, solver: Solver, scale: float, *, farthest: float = _FAR) -> None:
        """Replace the model's analysis; ``scale`` is a typical displacement, in its units.

        An iteration that moves it by more than ``farthest`` has diverged, and ends its try.
        """
        self.solver = solver
        self.message, self.elastic = "", False
        self.pattern: int | None = None
        self._pace = Pace()
        self._scale = scale
        self._tolerance = (solver.tolerance or _TIGHT) * scale
        self._unbalance, self._wary, self._touchy = 0.0, 0, 0
        self._on_the_way, self.is_sure, self._gone = False, True, _FAR
        self._reference: float | None = None
        self._farthest = farthest
        kinds = map(engine().eleType, call("getEleTags"))
        self._delicate = solver.retries and any(x.startswith("ForceBeam") for x in kinds)
        self._hasty = self._delicate
        self._banded = len(call("getNodeTags")) <= _BANDED_NODES
        self._handler = words(solver.constraints or choose_handler())
        self._install()

    def _install(self) -> None:
        self._method: Method | None = None
        self._test: tuple[object, ...] = ()
        self._integrator: tuple[object, ...] = ()
        call("wipeAnalysis")
        call("constraints", *self._handler)
        call("numberer", self.solver.numberer)
        call("system", self.solver.system or ("BandGeneral" if self._banded else "UmfPack"))
        self._use("first")
        self._integrate("LoadControl", 0.0)
        call("analysis", "Static")

    def _integrate(self, *args: object) -> None:
        """Set the integrator, unless it is that already: a new one renumbers the whole model."""
        if args != self._integrator:
            call("integrator", *args)
            self._integrator = args

    def trace(self, distance: float, time: float, *, last: bool = False) -> None:
        """Tie the tolerances to the displacement and the pseudo-time that a curve has spanned.

        The state after what may be the ``last`` step is handed to the user, and so held to more.
        """
        # OpenSees takes the reference load to be the unbalance one unit of time ahead. So what a
        # step leaves unbalanced spoils the next, and would grow from step to step under 1 N.
        share = _CLEAN if time > 1 else 0.0
        if self.solver.tolerance is None:
            strictness, self._on_the_way = _SLOW if last else 1.0, not last
            self._tolerance = max(_TRACED * distance * strictness, _ROUNDING * self._scale)
            share = min(_CLEAN, _BALANCED * time) if self._farthest == _FAR else share
        self._leave_unbalanced(share)

    def load_to(self, time: float) -> None:
        """Tie the default tolerance to a load too, which may be tiny; 0 goes by displacements."""
        self._leave_unbalanced(_BALANCED * time if self.solver.tolerance is None else 0.0)

    def _leave_unbalanced(self, share: float) -> None:
        if share and self._reference is None:
            self._reference = _reference_load()
        self._unbalance = share * (self._reference or 0.0)

    def quicken(self, *, briefly: bool = False) -> bool:
        """Make a unit of time worth more if the reference load is tiny, and tell whether it did."""
        if self.pattern is None or not self._pace.quicken(self.pattern, briefly=briefly):
            return False
        self._integrator, self._reference = (), None
        return True

    def restore_clock(self) -> None:
        """Give the reference pattern and the time the scale that the user gave them."""
        if self.pattern is not None and self._pace.restore(self.pattern):
            self._integrator, self._reference = (), None

    def step(self, method: Method, *integrator: object) -> bool:
        """Try one step of an integrator. A failure leaves the model at its last converged state."""
        if self._wary and self.solver.retries and method != "initial":
            method = "damped"
        if method == "damped" and integrator[0] == "DisplacementControl":
            integrator += ("-initial",)  # Its predictor keeps clear of the tangent, too.
        self._integrate(*integrator)
        self._use(method)
        done = self._analyze()
        self._hasty = self._delicate and done
        # OpenSees goes on with whatever a singular matrix left it, and a force-based element can
        # spend minutes on such a move. So the tangent is not trusted again until steps succeed.
        if done:
            self._wary, self._touchy = max(self._wary - 1, 0), max(self._touchy - 1, 0)
            self.is_sure = method == "first" or self._test[0] == "NormDispAndUnbalance"
            return True
        if self._wary or any(sign in self.message for sign in _SINGULAR):
            self._wary = _WARY
        if self.element_failed or (self._delicate and not (self._wary or self.elastic)):
            self._touchy = _WARY
            moved = (x for node in call("getNodeTags") for x in engine().nodeDisp(node))
            gone = max(math.hypot(*moved), _WILD * self._scale)
            self._gone = _FAR if self.pattern is None else gone
        return False

    def creep(self, iterations: int, *integrator: object) -> bool:
        """Iterate on the initial stiffness, and commit the state whether or not it is in balance.

        This is a step of a viscous flow, with a dashpot beside every spring. It is refused after a
        singular tangent, which means a mechanism that would only drift.
        """
        if self._wary:
            return False
        self._integrate(*integrator, "-initial")
        call("algorithm", "ModifiedNewton", "-initial")
        call("test", "NormDispIncr", 0.0, iterations, _GO_ON, 2, self._scale)
        self._method, self._test = None, ()
        return self._analyze()

    def equilibrate(self) -> bool:
        """Find equilibrium under the present loads, with each method in turn."""
        return any(self.step(method, "LoadControl", 0.0) for method in get_args(Method))

    def revert(self) -> None:
        """Make the elements start again from their committed state, by a step that must fail."""
        self._integrate("LoadControl", 0.0)
        call("algorithm", "ModifiedNewton", "-initial")
        call("test", "NormDispIncr", -1.0, 1)
        self._method, self._test = None, ()
        self._analyze()

    def stable(self) -> bool:
        """False if the tangent stiffness is not positive definite.

        A model that is too big for a banded solver, or has Lagrange's multipliers, is not judged.
        """
        if not self._banded or self._handler[0] == "Lagrange":
            return True
        printed = number_equations(self._handler, "BandSPD", ("Newton",))
        self._install()
        return "failed in solve" not in printed

    @property
    def element_failed(self) -> bool:
        """Whether the last failure was that of a force-based element's own iterations."""
        return "failed to get compatible" in self.message

    def _use(self, method: Method) -> None:
        algorithm, patience = _ALGORITHMS.get(method, (words(self.solver.algorithm), 1))
        tolerance = self._tolerance
        slow = method != "first" or (algorithm != ("Newton",) and self.solver.tolerance is None)
        # Only the test of displacements alone can stop a wild iteration.
        bounded = self._touchy or (self._wary and method == "initial")
        unbalance = 0.0 if bounded else self._unbalance
        farthest = min(self._farthest, _WILD * model_size()) if bounded else self._farthest
        if bounded and method in ("first", "krylov"):
            farthest = min(farthest, self._gone)
        if (slow and not unbalance) or unbalance != self._unbalance:
            tolerance = min(tolerance, max(tolerance * _SLOW, _ROUNDING * self._scale))
        elif unbalance and not slow and self._on_the_way:
            tolerance *= _CHECKED
        patience *= 2 if self.elastic and method == "krylov" else 1
        most = math.ceil(self.solver.iterations * patience)
        test: tuple[object, ...] = "NormDispIncr", tolerance, most, 0, 2, farthest
        if unbalance:
            most = min(most, _DIRECT) if self._hasty and not slow else most
            test = "NormDispAndUnbalance", tolerance, unbalance, most, 0
        if test != self._test:
            call("test", *test)
        if method != self._method:
            call("algorithm", *algorithm)
        self._method, self._test = method, test

    def _analyze(self) -> bool:
        ops = engine()
        with captured() as printed:
            try:
                code = ops.analyze(1)
            except ops.OpenSeesError:
                code = -1
        if code != 0:
            # An integrator that has failed may divide by its count of iterations, which is zero.
            self._integrator = ()
            lines = dict.fromkeys(filter(None, map(str.strip, printed.getvalue().splitlines())))
            self.message = " ".join(list(lines)[:4])
        return bool(code == 0) and math.isfinite(ops.getTime())


def _reference_load() -> float:
    """The norm of the load that one unit of time adds."""
    time, unbalances = call("getTime"), []
    for instant in (time + 1, time):
        set_clock(instant)
        unbalances.append(call("printB", "-ret"))
    return math.dist(*unbalances)


def words(command: str | tuple[str | float, ...]) -> tuple[str | float, ...]:
    """A handler or an algorithm as its name and its arguments."""
    return (command,) if isinstance(command, str) else tuple(command)
