"""Telling whether force-based elements have really converged.

When Newton's method fails inside a forceBeamColumn, the element falls back on its initial stiffness
and then tests only the sum of its sections' errors. It can report forces that its sections do not
carry, a third too high in the worst case seen, while the step returns success.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from ops_rc._types import Array
from ops_rc.opensees.binding import Defined
from ops_rc.opensees.engine import call, engine
from ops_rc.opensees.queries import flexible_length
from ops_rc.opensees.stations import Station
from ops_rc.opensees.units import Units

_LEVER = 0.3
"""An axial force counts as a moment with this share of its section's depth as the lever."""

_TRIFLE = 0.1
"""MPa. Forces that stress a section less are measured against this, as they may be all rounding."""


class Balance:
    """Compares the end forces of force-based elements with those of the sections at their ends."""

    def __init__(self, stations: Sequence[Station], ndm: int, units: Units) -> None:
        self._requests: list[tuple[int | str, ...]] = []
        # For each end: where its element's end forces start among the values that are read,
        # where those of its own and of the middle section do, and which end it is.
        rows, lengths, size = [], [], 0
        sizes: dict[Defined, tuple[float, float]] = {}
        for element, group in groupby(stations, key=lambda station: station.element):
            if not call("eleType", element).startswith("ForceBeamColumn"):
                continue
            own, length = list(group), flexible_length(element)
            ends = [
                (station.index, end)
                for station in own
                for end, x in enumerate((0.0, length))
                if abs(station.x - x) <= 1e-9 * length
            ]
            if not ends:
                continue
            # Between two pins the end moments are rounding errors too, but the span's is not.
            middle = max(index for index, _ in ends) // 2 + 1
            starts = {}
            for index in (0, middle, *(index for index, _ in ends)):
                request = (element, "section", index, "force") if index else (element, "localForce")
                self._requests.append(request)
                starts[index], size = size, size + len(call("eleResponse", *request))
            rows += [(starts[0], starts[index], starts[middle], end) for index, end in ends]
            if (defined := own[0].defined) not in sizes:
                places = np.concatenate([limit.points for limit in defined.limits])
                y, _, area = own[0].response("fiberData2").reshape(-1, 6).T[:3]
                modulus = area @ np.abs(y - area @ y / area.sum()) * units.length**3
                depth = float(np.ptp(places, axis=0).max()) / units.length
                sizes[defined] = _LEVER * depth, _TRIFLE * modulus / units.moment
            lengths += [(length, *sizes[defined])] * len(ends)
        local, at_end, at_middle, end = np.array(rows, dtype=int).reshape(-1, 4).T
        axes, ndf = np.arange(ndm - 1)[:, None], 3 * ndm - 3
        # Each end's forces close with My and Mz; the first end's sign is reversed.
        first = local + ndf - 1 - axes
        self._sign, self._reported, self._carried = (
            2 * end - 1,
            first + ndf * end,
            at_end + 1 + axes,
        )
        self._moments = np.vstack([first, first + ndf, at_middle + 1 + axes])
        self._axial = np.array([local, local + ndf, at_end])
        self._length, self._lever, self._trifle = np.reshape(lengths, (-1, 3)).T

    def error(self) -> float:
        """Their greatest difference, as a share of its element's greatest moment."""
        if not self._requests:
            return 0.0
        values = responses(self._requests)
        errors = np.abs(values[self._carried] - self._sign * values[self._reported]).max(axis=0)
        # A load along the element gives its ends different axial forces, and may act at one.
        start, end, own = values[self._axial]
        axial = np.maximum(np.abs(start), np.abs(end))
        lacking = self._lever * np.minimum(np.abs(own + start), np.abs(own - end))
        # Under axial force alone the moments are rounding errors, and no measure.
        scales = np.maximum(np.abs(values[self._moments]).max(axis=0), 1e-5 * self._length * axial)
        scales = np.maximum(scales, np.maximum(0.05 * scales.max() + 1e-300, self._trifle))
        return float(np.maximum(errors / scales, lacking / (scales + self._lever * axial)).max())


def responses(requests: Iterable[Sequence[object]]) -> Array:
    """The values of many element responses, one after another."""
    read = engine().eleResponse
    values: list[float] = []
    for request in requests:
        values += read(*request)
    return np.array(values)
