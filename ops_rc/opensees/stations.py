"""Finding ops_rc's sections in the elements of the live model."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ops_rc._types import Array
from ops_rc.errors import ModelWarning, warn
from ops_rc.opensees.binding import HELPER_TAGS, Binding, Defined
from ops_rc.opensees.engine import call
from ops_rc.sections.parts import Limit
from ops_rc.sections.section import Section

_MOST_POINTS = 30


@dataclass(frozen=True, eq=False)
class Station:
    """One integration point that holds a section of ours, or one made of our materials.

    Attributes:
        element: The element's tag.
        index: The point's number in the element, from 1.
        x: Its distance from the element's first node, in the model's units; NaN if unknown.
        defined: Its section.
        own_axis: Whether the section's reference axis is known to be its origin. A section that
            the user wrote may have moved it to the centroid of its fibres.
    """

    element: int
    index: int
    x: float
    defined: Defined
    own_axis: bool = True

    def response(self, name: str) -> Array:
        """A response of the section, such as "force" or "deformation", in the model's units."""
        return np.array(call("eleResponse", self.element, "section", self.index, name))


def find_stations(binding: Binding, elements: Sequence[int] | None = None) -> list[Station]:
    """Every integration point whose limits can be checked, in all elements or in those."""
    binding.forget_if_wiped()
    stations, known = [], dict[object, tuple[Defined, bool] | None]()
    for element in call("getEleTags") if elements is None else elements:
        kind = call("eleType", element).lower()
        # An elastic force-based element takes its sections' initial stiffness, and no more.
        if ("beam" not in kind and "section" not in kind) or kind.startswith("elasticforce"):
            continue
        tags = [int(tag) for tag in call("eleResponse", element, "sectionTags")]
        places = call("eleResponse", element, "integrationPoints")
        for index in range(1, (len(tags) or _count_sections(element, kind)) + 1):
            key = tags[index - 1] if tags else (element, index)
            if key not in known:
                known[key] = _identify(binding, element, index, tags[index - 1] if tags else -1)
            if found := known[key]:
                x = places[index - 1] if index <= len(places) else math.nan
                stations.append(Station(element, index, x, *found))
    return stations


def moment_axis(binding: Binding, station: Station, section: Section) -> Array:
    """The point (y, z) in mm that an element's moments refer to, from the outline's centroid."""
    if station.defined.fibres is not None:
        return np.zeros(2)
    # A script's fibres lie as its Section's do. Its axis is their origin or their centroid.
    fibres = station.response("fiberData2").reshape(-1, 6)
    at, area, strain = fibres[:, :2], fibres[:, 2], fibres[:, 5]
    axial, kz, *ky = station.response("deformation")[: binding.ndm]
    gradient = np.array([-kz, ky[0] if ky else 0.0])
    axis = min(
        (area @ at / area.sum(), np.zeros(2)),
        key=lambda axis: np.abs(axial + (at - axis) @ gradient - strain).max(),
    )
    return np.asarray(axis * binding.units.length - section.outline.centroid)


def _count_sections(element: int, kind: str) -> int:
    most = 1 if "section" in kind else _MOST_POINTS
    missing = (
        i for i in range(most) if not call("eleResponse", element, "section", i + 1, "force")
    )
    return next(missing, most)


def _identify(binding: Binding, element: int, index: int, tag: int) -> tuple[Defined, bool] | None:
    data = call("eleResponse", element, "section", index, "fiberData2")
    if not data:
        return None
    fibres = np.reshape(data, (-1, 6))
    if defined := binding.identify(element, index, tag, fibres):
        return defined, True
    limits = tuple(
        Limit(
            limit.event, f"material {number}", limit.strain, fibres[own, :2] * binding.units.length
        )
        for number, material in binding.materials.items()
        if (own := fibres[:, 3] == number).any()
        for limit in material.limits
    )
    if not limits and fibres[0, 3] >= HELPER_TAGS:
        warn(
            f"element {element} has a section that another Model defined, so its limits are not "
            "checked; use one Model for the whole structure",
            ModelWarning,
        )
    guards = tuple(guard for number, guard in binding.guards.items() if number in fibres[:, 3])
    return (Defined(tag, limits, guards=guards), False) if limits else None
