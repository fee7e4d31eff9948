"""Seismic members that are squat, hollow, crushed by cycles, or corroded near their foot."""

import math
from dataclasses import replace

import numpy as np
import pytest

import ops_rc as rc
from tests.elements.test_seismic import (
    DUCTILE,
    STEEL,
    cycle,
    own_push,
    pier_in_a_model,
    push,
    square,
)  # fmt: skip

SQUAT = rc.Column(square(8, 90), 760, N=-400e3, p_delta=False, seismic=True)


def elwood_moehle(V, N):
    """The drift of SQUAT at its failure, with d = 350 mm."""
    stirrups = 3 * math.pi * 16 / (400 * 90)
    return 0.03 + 4 * stirrups - V / (400 * 350 * math.sqrt(30)) / 40 + N / (400**2 * 30) / 40


@pytest.mark.parametrize("N", [0, -400e3])
def test_a_squat_column_fails_in_shear_at_elwood_and_moehles_drift(ops, N):
    column = replace(SQUAT, N=N)
    result = push(ops, column, 0.06, stop_at_failure=False, strength_loss=None)
    failure = result.first_failure
    assert failure.event == "shear"
    assert result.ultimate_drift == pytest.approx(elwood_moehle(failure.load_factor, N), rel=0.04)
    without = push(ops, replace(column, seismic=rc.Seismic(squat_drift=False)))
    assert without.ended_by != "shear"
    assert without.ultimate_drift > 1.1 * result.ultimate_drift
    left = np.interp(0.06 * 760, -without.displacement, without.load_factor)
    assert 0.5 * left < result.load_factor[-1] < 0.92 * left


def test_it_does_so_in_an_analysis_of_the_users_own(ops):
    pier_in_a_model(ops, SQUAT.section, 0.76)
    loads = own_push(ops, 2, 1, 0.09 * 0.76, steps=180)
    held = loads[int(2000 * 0.9 * elwood_moehle(1e3 * loads.max(), -400e3))]
    assert held > 0.9 * loads.max()
    assert loads[-1] < 0.7 * loads.max()


def test_a_hinge_that_cycles_have_crushed_ends_by_axial_failure(ops):
    column = rc.Column(square(6, 100), 1600, N=-3.3e6, seismic=True)
    result = cycle(ops, column, [30] * 6, stop_at_failure=False, strength_loss=None)
    assert result.ended_by == "axial-failure"
    assert "axial force of 3300 kN" in result.message
    assert result.converged


def test_a_round_pier_has_one_drift_in_any_direction():
    bars, hoops = rc.Bars.ring(24, 20, STEEL, radius=340), rc.Stirrups(12, 100, STEEL)
    section = rc.Section.circle(800, rc.Concrete(35), bars=[bars], stirrups=[hoops])
    pier = rc.Column(section, 4000, N=-2e6, seismic=True)
    along, skew = pier.pushover(), replace(pier, ndm=3, angle=45).pushover()
    assert skew.ultimate_drift == pytest.approx(along.ultimate_drift, rel=0.03)
    assert skew.yield_drift == pytest.approx(along.yield_drift, rel=0.03)


@pytest.mark.parametrize("start", [10, 150])
def test_a_hinge_has_the_worst_corrosion_in_it(ops, start):
    rust = rc.Corrosion(mass_loss=0.3)
    wanted = push(ops, replace(DUCTILE, corrosion=rust))
    for corrosion in ([rc.Stretch(start, 1600, rust)], lambda x: rust if x >= start else None):
        result = push(ops, replace(DUCTILE, corrosion=corrosion))
        assert result.ultimate_drift == pytest.approx(wanted.ultimate_drift, rel=0.02)


def test_a_hollow_pier_is_unconfined_and_its_flanges_carry_no_shear(ops):
    grid = np.linspace(-940, 940, 9)
    places = [(y, z) for y in grid for z in grid if 940 in (abs(y), abs(z))]
    cage = {"bars": [rc.Bars.at(places, 36, STEEL)], "stirrups": [rc.Stirrups(10, 200, STEEL)]}
    box = rc.Section.box(2000, 2000, rc.Concrete(36), wall=200, **cage)
    with pytest.warns(rc.RangeWarning, match="hollow"), pytest.warns(match="its wall crushes"):
        tall = push(ops, rc.Column(box, 20_000, N=-8e6, seismic=True))
    assert tall.ended_by == "concrete-crushing"
    assert "would go on" not in tall.message
    laws = rc.Seismic(confinement=None, buckling=None, shear="sezen-moehle")
    with pytest.warns(rc.RangeWarning, match="hollow"):
        short = push(ops, rc.Column(box, 3000, seismic=laws))
    concrete, stirrups = 3.0 / 2 * 0.8 * 400 * 2000, 2 * math.pi * 25 * 450 * 1600 / 200
    assert short.peak_load_factor == pytest.approx(concrete + stirrups, rel=0.01)


def test_a_corner_far_from_the_first_yield_is_reported(ops):
    result = push(ops, replace(DUCTILE, N=700e3))
    with pytest.warns(rc.ModelWarning, match="not that of a hinge"):
        _ = result.ductility
