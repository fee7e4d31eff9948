"""A cantilever column."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass

from ops_rc import _validate
from ops_rc._types import assign
from ops_rc.drivers.history import R
from ops_rc.drivers.model import Model
from ops_rc.elements.specimen import REFERENCE_PATTERN, SHORTEST, Setup, Specimen, linear_pattern
from ops_rc.errors import InputError
from ops_rc.opensees.engine import call
from ops_rc.opensees.members import Known
from ops_rc.sections.section import Section
from ops_rc.sections.solver import SectionSolver


@dataclass(frozen=True)
class Column(Specimen):
    """A column fixed at its foot, under a held axial force and a lateral load at its head.

    For ``corrosion``, ``seismic`` and the choice of elements, see `MemberOptions`.

    Attributes:
        section: Its section.
        height: Its height in mm.
        N: The axial force in N, negative in compression.
        angle: The side of the section that the push compresses, in degrees from +y towards +z.
            Any but 0 and 180 needs ``ndm=3``; the displacement is then that along y or z,
            whichever is nearer, and a drift is that along the push.
        p_delta: Whether the axial force acts on the displaced shape.
    """

    section: Section
    height: float
    _: KW_ONLY
    N: float = 0.0
    angle: float = 0.0
    p_delta: bool = True

    _labels = ("Displacement of the head (mm)", "Lateral load (N)")

    def __post_init__(self) -> None:
        super().__post_init__()
        _validate.instance("section", self.section, Section)
        assign(self, height=_validate.within("height", self.height, SHORTEST, 1e6, "mm"))
        _validate.flag("p_delta", self.p_delta)
        if _validate.number("angle", self.angle) % 180 and self.ndm == 2:
            raise InputError("biaxial bending needs ndm=3", "angle", self.angle)
        SectionSolver(self.section.fibres()).check_axial(_validate.number("N", self.N))

    @property
    def length(self) -> float:
        """The height in mm."""
        return self.height

    def _labelled(self, result: R) -> R:
        angle = math.radians(self.angle)
        along = max(abs(math.cos(angle)), abs(math.sin(angle)))
        return super()._labelled(result).with_drift_length(along * self.height)

    def _elements_for_bowing(self) -> int:
        """OpenSees's P-delta acts between nodes alone, so a slender column needs several."""
        fibres = self.section.fibres(self.ndm)
        axes = (fibres.y, fibres.z)[: self.ndm - 1]
        cracked = 0.4 * self.section.concrete.Ec * min(fibres.area @ axis**2 for axis in axes)
        # A seismic hinge takes up most of the bending, and leaves the rest straighter.
        fineness = 3 if self.seismic else 8
        return min(max(math.ceil(fineness * self.height * math.sqrt(abs(self.N) / cracked)), 1), 16)

    def _build(self, model: Model) -> Setup:
        ndm, force = self.ndm, model.units.force
        level = [0.0] * (ndm - 1)
        call("node", 1, *level, 0.0)
        call("node", 2, *level, self.height / model.units.length)
        call("fix", 1, *[1] * (3 * ndm - 3))
        bows = self.element == "force" and self.p_delta
        elements = self._elements_for_bowing() if bows and not self.elements else None
        transform = "PDelta" if self.p_delta else "Linear"
        known = Known(elements, (True, False), span=self.height, N=self.N)
        member = self._member(model, self.section, known, transform=transform)
        moments = [0.0] * (2 * ndm - 3)
        if self.N:
            linear_pattern(1)
            call("load", 2, *level, self.N / force, *moments)
            model.gravity(1)

        # The section's +y is global -X in 2D; in 3D it is +X, and its +z is +Y.
        angle = math.radians(self.angle)
        push = [-math.cos(angle)] if ndm == 2 else [math.cos(angle), math.sin(angle)]
        linear_pattern(REFERENCE_PATTERN)
        call("load", 2, *(share / force for share in push), 0.0, *moments)
        axis = max(range(len(push)), key=lambda index: abs(push[index]))
        return Setup(member, 2, axis + 1, 1 if push[axis] > 0 else -1)
