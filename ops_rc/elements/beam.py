"""A single-span beam."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from ops_rc import _validate
from ops_rc._types import assign
from ops_rc.drivers.model import Model
from ops_rc.elements.specimen import REFERENCE_PATTERN, SHORTEST, Setup, Specimen, linear_pattern
from ops_rc.errors import InputError
from ops_rc.opensees.engine import call
from ops_rc.opensees.members import Known
from ops_rc.sections.section import Section

Supports = Literal["simple", "propped", "fixed", "cantilever"]

_UNIT_WEIGHT = 25e-6
"""Of reinforced concrete in N/mm3."""

# Whether each end is held against deflection and against rotation.
_HELD = {
    "simple": ((1, 0), (1, 0)),
    "propped": ((1, 1), (1, 0)),
    "fixed": ((1, 1), (1, 1)),
    "cantilever": ((1, 1), (0, 0)),
}


@dataclass(frozen=True)
class Beam(Specimen):
    """A beam along X under downward loads, and free to lengthen.

    For ``corrosion``, ``seismic`` and the choice of elements, see `MemberOptions`.

    Attributes:
        section: Its section, with +y up.
        span: Its span in mm.
        loads: The distances in mm from the left end of equal point loads, or "uniform". By default
            there is one, at midspan or at a cantilever's tip.
        supports: "simple", "propped" (fixed at the left), "fixed" or "cantilever".
        self_weight: True for its own weight at 25 kN/m3, or any permanent load in N/mm (which is
            kN/m). It acts first and is held; the loads of a result are those on top of it.
    """

    section: Section
    span: float
    _: KW_ONLY
    loads: Sequence[float] | Literal["uniform"] | None = None
    supports: Supports = "simple"
    self_weight: bool | float = False

    _labels = ("Deflection (mm)", "Total load (N)")

    def __post_init__(self) -> None:
        super().__post_init__()
        _validate.instance("section", self.section, Section)
        assign(self, span=_validate.within("span", self.span, SHORTEST, 1e6, "mm"))
        _validate.choice("supports", self.supports, _HELD)
        if not isinstance(self.self_weight, bool):
            _validate.within("self_weight", self.self_weight, 0, 1e4, "N/mm")
        if isinstance(self.loads, str):
            _validate.choice("loads", self.loads, ("uniform",))
        elif self.loads is not None:
            places = _validate.array("loads", self.loads, self.span / 100, self.span)
            if not places.size or (places.max() == self.span and self.supports != "cantilever"):
                raise InputError("expected places between the supports", "loads", self.loads)
            assign(self, loads=tuple(places.ravel().tolist()))

    @property
    def length(self) -> float:
        """The span in mm."""
        return self.span

    @property
    def weight(self) -> float:
        """The permanent load in N/mm."""
        own = _UNIT_WEIGHT * self.section.outline.area
        return own if self.self_weight is True else float(self.self_weight)

    @property
    def _control(self) -> float:
        return self.span if self.supports == "cantilever" else self.span / 2

    @property
    def _places(self) -> tuple[float, ...]:
        if isinstance(self.loads, str):
            return ()
        return (self._control,) if self.loads is None else tuple(self.loads)

    @property
    def _shear_span(self) -> float:
        """About the greatest moment over the greatest shear."""
        x, span = np.array(self._places), self.span
        if self.supports == "cantilever":
            return float(x.mean()) if x.size else span / 2
        simple = float(np.minimum(x, span - x).mean()) if x.size else span / 4
        return simple * {"simple": 1.0, "propped": 0.6, "fixed": 0.55}[self.supports]

    def moment(self, load: float) -> float:
        """The greatest moment in N mm, that of `weight` included, if statics alone give it.

        Args:
            load: The total load in N, on top of the weight.
        """
        x, span, weight = np.array(self._places), self.span, self.weight
        if self.supports == "cantilever":
            return load * (float(x.mean()) if x.size else span / 2) + weight * span**2 / 2
        if self.supports != "simple":
            raise InputError("its moments need an analysis; use forces=", "supports", self.supports)
        if not x.size:
            return (load + weight * span) * span / 8
        at = x
        if weight:  # The peak may lie between two loads, where the shear is zero.
            shears = load * (1 - x.mean() / span - np.arange(x.size + 1) / x.size)
            at = np.append(x, np.clip(span / 2 + shears / weight, 0, span))
        lines = np.minimum.outer(at, x) * (span - np.maximum.outer(at, x)) / span
        return float((load * lines.mean(axis=1) + weight * at * (span - at) / 2).max())

    def _build(self, model: Model) -> Setup:
        flat, span = self.ndm == 2, self.span / model.units.length
        for node, (deflection, rotation) in enumerate(_HELD[self.supports], start=1):
            call("node", node, span * (node - 1), *[0.0] * (self.ndm - 1))
            axial = int(node == 1)
            spatial = (axial, deflection, deflection, deflection, rotation, rotation)
            call("fix", node, *((axial, deflection, rotation) if flat else spatial))
        elements = (4 if self._places else 8) if self.element == "force" else 32
        (_, left), (_, right) = _HELD[self.supports]
        places = *self._places, self._control
        known = Known(elements, (bool(left), bool(right)), places, self._shear_span, 0.0)
        member = self._member(model, self.section, known)

        newton, vertical = 1 / model.units.force, self.ndm

        def spread(total: float) -> None:
            intensity = -total * newton / span, *[0.0] * (self.ndm - 2)
            call("eleLoad", "-ele", *member.elements, "-type", "-beamUniform", *intensity)

        if self.weight:
            linear_pattern(1)
            spread(self.weight * self.span)
            try:
                model.gravity(1)
            except InputError as error:
                raise InputError(error.reason, "self_weight", self.self_weight) from None
        linear_pattern(REFERENCE_PATTERN)
        for place in self._places:
            load = [0.0] * (3 * self.ndm - 3)
            load[vertical - 1] = -newton / len(self._places)
            call("load", member.node_at(place), *load)
        if not self._places:
            spread(1.0)
        return Setup(member, member.node_at(self._control), vertical, -1)
