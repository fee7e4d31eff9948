"""The binding that the drivers work on."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ops_rc.opensees.binding import Binding
from ops_rc.opensees.damage import LiveDamage
from ops_rc.opensees.damage_limits import DamageLimits
from ops_rc.opensees.gauges import Gauge, GaugeLimits
from ops_rc.opensees.limit_states import LimitGroup, StrainLimits, TrussLimits
from ops_rc.opensees.shear_laws import ShearLawLimits
from ops_rc.opensees.shear_limits import ShearLimits
from ops_rc.opensees.stations import find_stations

if TYPE_CHECKING:
    from ops_rc.opensees.seismic_members import SeismicMember


class LiveModel(Binding):
    """A binding that also knows what has corroded since it was defined, and the limit states.

    Attributes:
        before_limits: Called when a driver asks for the limit states, and so is about to run.
    """

    before_limits: Callable[[], None] | None = None

    def forget(self) -> None:
        """Drop all that is remembered, the damage included."""
        super().forget()
        self.damage = LiveDamage()
        self.seismic: list[SeismicMember] = []
        self.gauges: dict[int, list[Gauge]] = {}

    def limit_groups(self, *, shear: bool = True) -> list[LimitGroup]:
        """All the limit states of the model as it is now; ``shear`` adds the capacity checks."""
        if self.before_limits:
            self.before_limits()
        stations, damage = find_stations(self), self.damage
        intact = [station for station in stations if not damage.tracks(station)]
        groups: list[LimitGroup]
        groups = [StrainLimits(self, intact), TrussLimits(self), ShearLawLimits(self)]
        groups.append(GaugeLimits(self.gauges))
        if damage.conditions:
            groups.append(DamageLimits(self, damage, list(filter(damage.tracks, stations))))
        if self.seismic:
            from ops_rc.opensees.seismic_limits import seismic_groups

            seismic, stations = seismic_groups(self, self.seismic, stations, shear)
            groups += seismic
        return [*groups, ShearLimits(self, damage, stations)] if shear else groups
