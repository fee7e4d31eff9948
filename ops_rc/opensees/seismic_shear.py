"""Following the shear strength of seismic members as it falls with their ductility.

While a driver runs, the springs are too strong to yield, and the steps land on the strength. The
spring that reaches it is given it for good, and OpenSees does the rest. No other in its run of
shear of one sign may follow, since springs that soften in series have many solutions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ops_rc._types import Array, Indices
from ops_rc.laws.seismic.shear import ColumnWeb, shear_failure_drift, squatness
from ops_rc.opensees.balance import responses
from ops_rc.opensees.binding import Binding
from ops_rc.opensees.element_forces import ElementForces
from ops_rc.opensees.limit_states import LimitState
from ops_rc.opensees.seismic_members import Segment, SeismicMember
from ops_rc.opensees.seismic_web import STRENGTHS, STRONG, Law, Spring

_REACHED, _GIVES = 0.998, 0.995
"""At the first share of its strength a spring is given the second, so that it yields at once."""

_PASSED, _FOLLOWS = 1.01, 0.97
"""It is given the second share of its shear if it has not yielded within the first multiple of
that drift. Otherwise the hinge beside it would go on in its place."""

_FAILED = 0.95
"""The share instead if it fails there and then. With more, the element's own iterations go to and
fro between the spring and a hinge that has yielded."""

_NEAR = 0.6
"""A run is followed closely from this share of the strength that is left at great ductility."""

_LOADED = 0.1
"""Below this share of it a squat member has next to no shear, and its drift is not judged."""


class SeismicShear:
    """The yield of the stirrups and the failure in shear, at both ends of every segment."""

    def __init__(self, binding: Binding, members: Sequence[SeismicMember], check: bool) -> None:
        self._units = binding.units
        rows = [(member, segment) for member in members for segment in member.segments]
        self._members = [member for member, _ in rows for _ in (0, 1)]
        self._segments = [segment for _, segment in rows]
        self._springs = [
            [spring for segment in self._segments for spring in segment.springs[axis]]
            for axis in range(binding.ndm - 1)
        ]
        elements = [spring.element for spring in self._springs[0]]
        self._forces = ElementForces(binding, elements, [0.0, 1.0] * len(rows))
        self._webs = [ColumnWeb(*np.array([x.web.numbers for x in own]).T) for own in self._springs]
        self._names = np.array([member.seismic.shear for member in self._members])
        self._squat_drift = np.array([member.seismic.squat_drift for member in self._members])
        self._first = np.diff([id(member) for member in self._members], prepend=0) != 0
        self._lengths = np.repeat([sum(segment.lengths) for segment in self._segments], 2)
        places = zip(
            self._springs[0], self._forces.length * np.tile([0, 1], len(rows)), strict=True
        )
        self.states = [
            LimitState(event, spring.element, _section(spring, x), x, "web")
            for spring, x in places
            for event in ("stirrup-yield", "shear")
            if check
        ]

    def hold(self) -> None:
        """Make each spring too strong to yield, unless it has done so."""
        for spring in (x for own in self._springs for x in own if x.onset is None):
            if spring.read("energy") > spring.law.strength * spring.slips[0] / self._units.force:
                spring.onset = 0.0  # in an analysis of the user's own
            else:
                strength = STRONG * spring.web.greatest
                spring.change(spring.law._replace(strength=strength), self._units)

    def release(self) -> None:
        """Give those springs the laws for analyses of the user's own, under the present forces."""
        N, planes = self._forces.read()
        for springs, (V, _) in zip(self._springs, planes, strict=True):
            for own in np.split(np.arange(len(N)), np.flatnonzero(self._first)[1:]):
                webs = [springs[at].web for at in own]
                member = self._members[own[0]]
                laws = member.own_analysis_laws(webs, float(N[own].mean()), V[own].tolist())
                for at, law in zip(own, laws, strict=True):
                    if springs[at].onset is None:
                        strength = max(law.strength, 1.02 * abs(V[at]))
                        springs[at].change(law._replace(strength=strength), self._units)

    def imbalance(self) -> float:
        """By what share an element's shear differs from that of a spring that has yielded."""
        if all(spring.onset is None for own in self._springs for spring in own):
            return 0.0
        errors: Iterator[float] = (
            abs(abs(spring.read("stress")) * self._units.force - abs(V)) / spring.law.strength
            for springs, (shears, _) in zip(self._springs, self._forces.read()[1], strict=True)
            for spring, V in zip(springs, shears.tolist(), strict=True)
            if spring.onset is not None
        )
        return max(errors)

    def _strength(self, axis: int, P: Array, span: Array, ductility: Array) -> Array:
        strength = np.ones(len(P))
        for name in set(self._names.tolist()):
            own = STRENGTHS[name](self._webs[axis], P, span, ductility)
            strength = np.where(self._names == name, np.maximum(own, 1.0), strength)
        return strength

    def _runs(self, axis: int, V: Array, M: Array) -> tuple[Indices, Array, Array]:
        """Each spring's run of shear of one sign, that run's length, and its shear span."""
        size, other = np.abs(V), V.reshape(-1, 2)[:, ::-1].ravel()
        turns = V * other < 0
        share = np.where(turns, size / np.maximum(size + np.abs(other), 1e-300), 0.5)
        # Where the shear passes zero within a segment, the moment has a peak.
        inner = M + turns * V * share * self._lengths / 2 * np.tile([1, -1], len(V) // 2)
        starts = self._first | (V * np.roll(V, 1) < 0)
        run, firsts = np.cumsum(starts) - 1, np.flatnonzero(starts)
        peak = np.maximum.reduceat(np.maximum(np.abs(M), np.abs(inner)), firsts)[run]
        length = np.add.reduceat(share * self._lengths, firsts)[run]
        depth = self._webs[axis].h
        return run, length, np.clip(peak / np.maximum(size, 1e-9), depth / 2, 100 * depth)

    def utilisation(self) -> Array:
        """Shear over strength, and drift over that at failure. In 3D, shears add as a vector."""
        N, planes = self._forces.read()
        found = [self._shares(axis, -N, V, M) for axis, (V, M) in enumerate(planes)]
        shares = np.array([share for share, _, _ in found])
        # One axis slips: the one that takes most of the shear and of the strength, or else y.
        weights = shares * np.abs([V for V, _ in planes])
        used, leading = np.linalg.norm(shares, axis=0), (weights >= 0.9 * weights.max(0)).argmax(0)
        result = np.zeros((len(N), 2))
        for axis, (_, run, length) in enumerate(found):
            springs, V = self._springs[axis], planes[axis][0]
            for own in np.split(np.arange(len(N)), np.flatnonzero(np.diff(run)) + 1):
                yielded = [at for at in own if springs[at].onset is not None]
                # Of equals the first governs, whatever rounding does.
                for at in yielded or [own[np.argmax(used[own] >= used[own].max() - 1e-6)]]:
                    share = used[at] * (leading[at] == axis)
                    state = self._follow(springs[at], share, abs(V[at]), -N[at], length[at])
                    result[at] = np.maximum(result[at], state)
        return result.ravel()

    def _shares(self, axis: int, P: Array, V: Array, M: Array) -> tuple[Array, Indices, Array]:
        """Each spring's utilisation, its run, and that run's length.

        It is shear over strength, or a squat member's drift over that at which it fails, if more.
        """
        springs, (run, length, span) = self._springs[axis], self._runs(axis, V, M)
        least = self._strength(axis, P, span, np.full(len(V), np.inf))
        webs = self._webs[axis]
        squat = self._squat_drift * squatness(np.maximum(span, length / 2), webs.h)
        for number in set(run[np.abs(V) > np.where(squat, _LOADED, _NEAR) * least].tolist()):
            own = np.flatnonzero(run == number).tolist()
            drift = self._drift(self._segments[own[0] // 2 : own[-1] // 2 + 1], axis)
            for at in own:
                springs[at].drift = max(springs[at].drift, drift)
        pairs = zip(springs, span.tolist(), strict=True)
        ductility = np.array([x.drift and x.drift / x.web.yield_drift(own) for x, own in pairs])
        by_force = np.abs(V) / self._strength(axis, P, span, ductility)
        by_drift = squat * [x.drift for x in springs] / shear_failure_drift(webs, P, np.abs(V))
        return np.maximum(by_force, by_drift * (np.abs(V) > _LOADED * least)), run, length

    def _follow(
        self, spring: Spring, used: float, V: float, P: float, length: float
    ) -> tuple[float, float]:
        """The two utilisations of a governing spring, which yields if the first has reached 1."""
        gone, law = spring.drift * length + 1e-9, None
        if spring.onset is None:
            if used < _NEAR:
                return used, 0.0
            law = spring.web.law(_GIVES * V / used, P, spring.drift, length)
            if used < _REACHED:
                return used, used * gone / (gone + law.plateau)
        spring.slip = max(spring.slip, abs(spring.read("strain")))
        if spring.onset and spring.slip < spring.slips[0] and gone > _PASSED * spring.onset:
            # A hinge that softens has kept the shear below the strength, which so has to follow.
            plateau = max(spring.law.plateau - (gone - spring.onset), 0.0)
            law = Law(min(_FOLLOWS * V, spring.law.strength), plateau, spring.law.fall)
        if law:
            at_once = gone + law.plateau < _PASSED * gone
            spring.onset = gone
            strength = min(law.strength, _FAILED * V) if at_once else law.strength
            spring.change(law._replace(strength=strength), self._units)
            if at_once:
                return 1.0, 1.0
        elastic, failure, _ = spring.slips
        before = (spring.onset or 0.0) - elastic
        return 1.0, (before + spring.slip) / (before + failure)

    def _drift(self, segments: Sequence[Segment], axis: int) -> float:
        """The greater of the rotations of two ends, from the chord between them."""
        lengths = np.concatenate([segment.lengths for segment in segments])
        requests = [(tag, "basicDeformation") for segment in segments for tag in segment.elements]
        first, last = responses(requests).reshape(len(lengths), -1).T[1 + 2 * axis : 3 + 2 * axis]
        chords = np.append(0.0, np.cumsum(last[:-1] - first[1:]))
        chords -= chords @ lengths / lengths.sum()
        return float(max(abs(chords[0] + first[0]), abs(chords[-1] + last[-1])))


def _section(spring: Spring, x: float) -> int:
    """The number of the fibre section at a spring's end of its element."""
    places = responses([(spring.element, "integrationPoints")])
    return int(np.abs(places - x).argmin()) + 1
