"""Which bars form the tension chord in shear, and how deep it lies.

The codes take all the tension bars at their centroid, so a further row can lower their result.
Bars may always be ignored, however. The strength is therefore the best over the outer bars alone,
row by row and from none to all, each choice with its own centroid, area and yield force.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ops_rc._types import Array, Values, distinct, plain
from ops_rc.laws.shear.web import LEVER_ARM, Subsets
from ops_rc.sections.damage import SectionDamage

_STEP = 0.01
"""A row is taken in parts, each of which lowers the effective depth by about this share."""

_TRACE = 1e-9
"""The share of a bar that still marks its place once it has rusted away."""


@dataclass(frozen=True, eq=False)
class TensionBars:
    """The bars of a sound section as shear sees them.

    Attributes:
        depths: The depth of each of ``placed_bars`` below the compressed face.
        areas: Their areas.
        shares: How much each counts among the codes' tension bars, from 0 to 1.
        reach: The effective depth without bars.
        limit: The greatest effective depth.
        choices: How much each bar counts, a row for each other choice of bars.
        trusses: Whether each choice holds a truss, or serves the concrete term alone.
    """

    depths: Array
    areas: Array
    shares: Array
    reach: float
    limit: float
    choices: Array
    trusses: Array

    @classmethod
    @lru_cache(maxsize=256)
    def of(
        cls,
        h: float,
        depths: tuple[float, ...],
        areas: tuple[float, ...],
        limit: float,
        *,
        design: bool,
    ) -> TensionBars:
        """Those of a section ``h`` deep. A design check has the codes' choice alone."""
        x = np.round(depths, 9)
        deepest = float(x.max()) if depths else h
        half = _ramp(x / h, 0.3, 0.5)
        shares = half * _ramp(x / deepest, 0.55, 0.75)
        # Stirrups reach as far on a side without bars as on the other.
        reach = min(0.9 * h, max(deepest, h - min(depths, default=h)), limit)
        bars = cls(x, np.array(areas), shares, reach, limit, np.empty((0, len(x))), np.empty(0))
        if design:
            return bars
        outer = bars._row_by_row(shares, distinct(x[shares > 0])[:-1], _STEP)
        if reach > bars.centroid + 1e-6:
            outer.append(0 * shares)
        skin = distinct(x[half > shares])
        inner = [*bars._row_by_row(half, skin, 2 * _STEP), half] if skin.size else []
        if not outer and not inner:
            return bars
        trusses = np.repeat([1.0, 0.0], [len(outer), len(inner)])
        return replace(bars, choices=np.array(outer + inner), trusses=trusses)

    @cached_property
    def centroid(self) -> float:
        """The codes' effective depth."""
        return float(self._depth(self.shares, self.areas))

    @cached_property
    def outermost(self) -> float:
        """The greatest effective depth of any choice of bars."""
        return float(self._depth(self.choices, self.areas).max(initial=self.centroid))

    def read(self, damage: SectionDamage, *, design: bool) -> tuple[dict[str, Values], Subsets]:
        """The fields of a `Web` for the codes' tension bars as they are now, and other choices."""
        area, Es, fy = (
            _columns([getattr(x, name) for x in damage.bars]) for name in ("area", "Es", "fy")
        )
        weights, kept = self._weights
        d = self._depth(weights, (area + _TRACE * self.areas)[..., None, :])
        d[..., 0] = self.centroid if design else np.minimum(d[..., 0], self.centroid)
        # The push at mid-web that yields the steel, by moments about the compression chord.
        levers = np.maximum(self.depths / d[..., None] - (1 - LEVER_ARM), 0.0) * (2 / LEVER_ARM)
        profiles = np.asarray(sum(x.area * x.fy for x in damage.profiles))
        thrust = (kept * levers * (area * fy)[..., None, :]).sum(axis=-1) + profiles[..., None]
        Asl, EsAs = area @ weights.T, (area * Es) @ weights.T
        Es = np.where(Asl > 0, EsAs / np.maximum(Asl, 1e-300), 200_000.0)
        own = {"d": d, "Asl": Asl, "Es": Es, "thrust": thrust}
        others = Subsets(**{name: x[..., 1:] for name, x in own.items()}, truss=self.trusses)
        return {name: plain(x[..., 0]) for name, x in own.items()}, others

    @cached_property
    def _weights(self) -> tuple[Array, Array]:
        """Each choice after the codes' own, and what its chord keeps: skin bars always count."""
        weights = np.vstack([self.shares, self.choices])
        return weights, 1 - np.maximum(self.shares - weights, 0.0)

    def _depth(self, weights: Array, areas: Array) -> Array:
        """The centroid of the bars that count, which fades to ``reach`` as they cease to."""
        counted = weights * areas
        centroid = counted @ self.depths / np.maximum(counted.sum(axis=-1), 1e-300)
        d = centroid + (1 - weights.max(axis=-1, initial=0.0)) * (self.reach - centroid)
        return np.asarray(np.minimum(d, self.limit))

    def _row_by_row(self, shares: Array, levels: Array, step: float) -> list[Array]:
        """For each of those levels, the bars beyond it with none and with parts of its own."""
        found: list[Array] = []
        for level in levels[::-1]:
            before, row = shares * (self.depths > level), shares * (self.depths == level)
            start, end = (float(self._depth(x, self.areas)) for x in (before, before + row))
            parts = max(math.ceil(math.log(start / end) / step), 1)
            found += [before + row * (part / parts) ** 1.5 for part in range(parts)]
        return found


def _ramp(values: Array, start: float, end: float) -> Array:
    return np.clip((values - start) / (end - start), 0.0, 1.0)


def _columns(values: list[Values]) -> Array:
    """A column for each bar, and a row for each sample if there are any."""
    if all(isinstance(value, float) for value in values):
        return np.array(values)
    return np.stack(np.broadcast_arrays(*values), axis=-1)
