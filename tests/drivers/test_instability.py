"""States that a real structure would not stay in, and curves that are not unique."""

import math
import warnings
from contextlib import nullcontext

import numpy as np
import pytest

import ops_rc as rc
from ops_rc.drivers.curve_warnings import warn_of_steps
from ops_rc.drivers.monitor import LimitStateMonitor
from ops_rc.drivers.results import Event
from validation.random_members import random_member


@pytest.mark.parametrize(("share", "unstable"), [(0.9, False), (1.1, True)])
def test_gravity_beyond_eulers_load_is_said_to_be_unstable(ops, share, unstable):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    for node in range(9):
        ops.node(node, 0.0, node * 0.5)
        if node:
            ops.element("elasticBeamColumn", node, node - 1, node, 0.1, 3e7, 1e-3, 1)
    ops.fix(0, 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(8, 0.0, -(load := share * math.pi**2 * 3e4 / (2 * 4) ** 2), 0.0)
    warnings.simplefilter("error")
    with pytest.warns(rc.ModelWarning, match="is unstable") if unstable else nullcontext():
        rc.Model("kN-m").gravity(1)
    assert ops.nodeDisp(8, 2) == pytest.approx(-load * 4 / 3e6)


def test_a_column_that_falls_sideways_has_lost_its_strength():
    result = random_member(819).pushover()
    assert result.ended_by == "strength-loss"
    assert "without coming to rest" in result.message


@pytest.mark.filterwarnings("ignore::ops_rc.ModelWarning")
def test_an_iteration_that_goes_wild_is_not_accepted():
    result = random_member(697).pushover()
    assert result.ended_by == "bar-rupture"
    assert result.load_factor[1:].min() > 0


def test_a_long_step_past_the_first_yield_does_not_spread_the_hinge():
    beam = random_member(109)
    short = beam.pushover(steps=200).ultimate_displacement
    assert beam.pushover().ultimate_displacement == pytest.approx(short, rel=0.03)


def test_a_beam_with_two_peaks_ends_alike_in_any_steps():
    (beam,) = (card.load() for card in rc.list_cards("beam") if card.name.endswith("311"))
    short = beam.pushover(steps=400).ultimate_displacement
    assert beam.pushover().ultimate_displacement == pytest.approx(short, rel=0.03)


@pytest.mark.parametrize(("second", "doubtful"), [(99.8, True), (98.0, False)])
def test_two_equal_peaks_make_the_ultimate_displacement_doubtful(second, doubtful):
    moved, load = np.arange(6.0), np.array([0, 99.9, 100, 99.5, 96, second])
    failure = Event("bar-rupture", 1, 1, 0.0, "bars", second, 5.0, 5, 1.0)
    result = rc.PushoverResult(rc.Ending.TARGET, "", "N-mm", moved, load, (failure,), {}, {})
    warnings.simplefilter("error")
    with pytest.warns(rc.ModelWarning, match="displacement of 2,") if doubtful else nullcontext():
        warn_of_steps(result, LimitStateMonitor([]), rc.Model().binding)


def push_beam(ops, section, places, fixed, target, *, couple=0.0, **options):
    """Members between supports at ``places``, but for the second, which is loaded."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    model = rc.Model()
    for node, x in enumerate(places, start=1):
        ops.node(node, x, 0.0)
        if node != 2:
            ops.fix(node, int(node == 1), 1, int(node == 1 and fixed))
        if node > 1:
            model.member(node - 1, node, section)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -20e3, 0.0)
    model.gravity(1)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 0.0, -1e3, couple)
    return model.pushover(2, 2, target, 2, **options)


def tee(b, h, bw, fc, steel, bottom, top):
    bars = [rc.Bars(*bottom, steel, bottom=50), rc.Bars(*top, steel, top=50)]
    contents = {"bars": bars, "stirrups": [rc.Stirrups(10, 90, steel)]}
    return rc.Section.tee(b, h, rc.Concrete(fc), bw=bw, hf=130, **contents)


@pytest.mark.filterwarnings("error")
def test_a_long_step_past_the_first_yield_does_not_crack_the_next_section_instead(ops):
    beam = tee(900, 560, 280, 33, rc.Steel(460, 560), (4, 22), (5, 18)), (0.0, 3200.0, 7000.0), True
    short = push_beam(ops, *beam, -80, steps=300).ultimate_displacement
    ends = [push_beam(ops, *beam, target).ultimate_displacement for target in (-300, -400, -500)]
    assert ends == pytest.approx([short] * 3, rel=0.01)


def test_a_hinge_that_goes_on_in_one_of_two_equal_sections_is_reported(ops):
    # Light steel: the moment falls after yield, as the concrete's tension is lost.
    section = tee(1100, 700, 360, 30, rc.Steel(450, 460, eps_su=0.007), (3, 18), (3, 18))
    with pytest.warns(rc.ModelWarning, match="was spared"):
        push_beam(ops, section, (0.0, 3000.0, 6000.0), False, -400, couple=2e3)
    ends = [(900000001, 7), (900000002, 1)]
    less, more = sorted(ops.eleResponse(x, "section", i, "deformation")[1] for x, i in ends)
    assert less < 0.8 * more


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("tied", [False, True])
def test_a_beam_under_a_distributed_load_needs_few_steps_in_any_units(ops, tied):
    """Transformation would unload its hinges before each step, and so take over 60 or stall."""
    steel = rc.Steel(450, 540)
    bars = [rc.Bars(4, 14, steel, bottom=50), rc.Bars(4, 14, steel, top=50)]
    contents = {"bars": bars, "stirrups": [rc.Stirrups(10, 100, steel)]}
    section = rc.Section.rectangle(300, 550, rc.FRC(fck=40, residual_class="3c"), **contents)

    def push(units, metre, **options):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        model = rc.Model(units)
        for node, x in enumerate((0.0, 2.52, 6.0, 8.1, 11.0), start=1):
            ops.node(node, x * metre, 0.0)
        for node in (1, 3, 5):
            ops.fix(node, int(node == 1), 1, 0)
        if tied:
            ops.node(6, 8.1 * metre, 0.0)
            ops.equalDOF(4, 6, 1, 2, 3)
        members = [model.member(6 if tied and x == 4 else x, x + 1, section) for x in range(1, 5)]
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.eleLoad("-ele", *(x.elements[0] for x in members), "-type", "-beamUniform", -1.0)
        result = model.pushover(2, 2, -0.4 * metre, 1, **options)
        return result.ended_by, result.ultimate_displacement / metre, len(result.displacement)

    _, short, _ = push("kN-m", 1.0, steps=400)
    for ending, end, steps in (push("kN-m", 1.0), push("N-mm", 1000.0)):
        assert (ending, end) == ("frc-tension", pytest.approx(short, rel=0.01))
        assert steps < 50


def test_a_step_that_leaps_past_buckling_is_refused(ops):
    """A strut, held sideways by a spring, that suddenly stiffens."""
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for node, x in ((1, 0.0), (2, 1000.0), (3, 1000.0)):
        ops.node(node, x, 0.0)
    ops.fix(1, 1, 1)
    ops.fix(3, 1, 1)
    ops.uniaxialMaterial(
        "ElasticMultiLinear", 1, 0.0, "-strain", -0.002, -0.001, 1.0, "-stress", -1e3, -1.0, 1e3
    )
    ops.uniaxialMaterial("Elastic", 2, 0.002)
    ops.element("corotTruss", 1, 1, 2, 1.0, 1)
    ops.element("zeroLength", 2, 3, 2, "-mat", 2, "-dir", 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1.0, 0.0)
    with pytest.warns(rc.ModelWarning) as caught:
        result = rc.Model().pushover(2, 1, -2.0, 1)
    assert any("leapt past buckling" in str(warning.message) for warning in caught)
    assert result.peak_load_factor < 0.002 * 1000  # The spring's stiffness times the length.
