"""Letting Newton's method converge in a section whose forces do not change, as at a pin.

Concrete02 and Hysteretic keep the stress of the previous iteration if their strain is back at the
committed one, to within 2e-16. An exact Newton step lands there in such a section, and a
force-based element then goes round in circles. So each section gets one more fibre, with next to no
area, no stress at all, and a trace of tangent that makes the step fall short. It has that tangent
only until the concrete beside it cracks, since it would slow the iterations of a plastic hinge.
"""

import math
import sys
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from ops_rc.opensees.commands import uniaxial
from ops_rc.opensees.engine import Command
from ops_rc.opensees.units import Units
from ops_rc.sections.fibres import Fibres

DEFAULT_TOLERANCE = 1e-12
"""That of a forceBeamColumn: an energy, in the model's units whatever they are."""

_AREA = 1e-9
"""The fibre's share of the section's area."""

_MARGIN = 10.0
_LEAST, _MOST = 2e-4, 5e-3
"""Bounds on the trace, as shares of the section's axial stiffness."""

_FIBROUS = 3.0
"""The factor on the margin and on the greatest trace in FRC, whose materials need more."""

_CRACKED = 1e-4

_FAR = 2.0**54
"""A strain that is added to this is lost in rounding, unless it is below -1."""


def with_trace(
    fibres: Fibres, body: Sequence[Command], tolerance: float, units: Units, tags: Iterator[int]
) -> tuple[list[Command], list[Command]]:
    """The materials of that fibre, and the commands of a section's fibres with it among them.

    It follows one of the concrete's at the same place, which a recorder therefore finds first, and
    lies off the axes, so that it acts on curvatures too. ``tolerance`` is that of the elements.
    """
    pushed = sum(
        x.backbone(-1e-6) * fibres.area[own].sum() for x, own in fibres.by_material.items()
    )
    axial = float(pushed) / -1e-6 / units.force
    places = np.array([fibre.args[:2] for fibre in body], dtype=float)
    # A stale stress does no harm if it is that of a strain which the element's test cannot see.
    unseen = math.sqrt(tolerance / max(axial * np.ptp(places, axis=0).max(), 1e-300))
    more = _FIBROUS if any(x.event == "frc-tension" for x in fibres.limits) else 1.0
    share = max(more * min(_MARGIN * sys.float_info.epsilon / unseen, _MOST), _LEAST)
    area = _AREA * float(fibres.area.sum()) / units.area
    bars = np.array([part.kind == "bar" for part in fibres.parts])[fibres.part]
    on_bar = (places[:, :1] == fibres.y[bars] / units.length).any(axis=1)
    host = int(np.lexsort([np.abs(places - places.max(axis=0) / 4).sum(axis=1), on_bar])[0])
    rising, falling, always, shifted, cracked, whole = islice(tags, 6)
    # Its mirror image gets one too, or a symmetric section would be nudged out of its plane.
    mirrored = np.abs(places - places[host] * (1, -1)).max(axis=1) <= 1e-5 * np.ptp(places)
    hosts = {host, *np.flatnonzero(mirrored)[:1].tolist()}
    traced = []
    for index, fibre in enumerate(body):
        traced.append(fibre)
        if index in hosts:
            traced.append(Command("fiber", (*fibre.args[:2], area / len(hosts), whole)))
    corners = 0.0, "-strain", -1.0, _FAR, 2 * _FAR, "-stress", 0.0, 0.0
    end = share * axial / area * _FAR
    return [
        uniaxial("ElasticMultiLinear", rising, *corners, end),
        uniaxial("ElasticMultiLinear", falling, *corners, -end),
        uniaxial("InitStrain", always, rising, _FAR),
        uniaxial("InitStrain", shifted, falling, _FAR),
        uniaxial("InitStrain", cracked, shifted, -1 - _CRACKED),
        uniaxial("Parallel", whole, always, cracked),
    ], traced
