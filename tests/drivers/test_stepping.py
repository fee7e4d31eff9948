"""Controls, step rules and limit states combine freely in the one stepper."""

import math
import subprocess
import sys
from dataclasses import dataclass, fields

import numpy as np
import pytest

import ops_rc as rc
from ops_rc.drivers.coarse_pushover import coarse_pushover
from ops_rc.drivers.controls import DisplacementControl, LoadControl
from ops_rc.drivers.degradation import DegradationKeywords, DegradationOptions
from ops_rc.drivers.history import History
from ops_rc.drivers.monitor import LimitStateMonitor
from ops_rc.drivers.pushover import PushoverKeywords, PushoverOptions
from ops_rc.drivers.step_rules import AdaptiveSteps, BisectedSteps, CoarseSteps, CurveSteps
from ops_rc.drivers.stepping import Control, Stepper
from ops_rc.opensees.limit_states import LimitState
from ops_rc.opensees.member_options import MemberKeywords, MemberOptions
from ops_rc.opensees.solver import StaticAnalysis
from ops_rc.overlays.options import OverlayKeywords, OverlayOptions
from tests.specimens import beam_section, plain_section

BRITTLE = "-strain", -1.0, 0.0, 1.0, 1.1, 21.1, "-stress", -1.0, 0.0, 1.0, 0.4, 2.4


def spring(ops, *material):
    """A unit mass on a spring, under a unit reference load."""
    ops.model("basic", "-ndm", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1.0)


class Travel:
    """A limit state with a history: the distance that node 2 has covered, over a capacity."""

    states = (LimitState("bar-rupture", 1, 1, 0.0, "spring"),)

    def __init__(self, ops, capacity):
        self.ops, self.capacity, self.seen = ops, capacity, []

    def utilisation(self):
        self.seen.append(self.ops.nodeDisp(2, 1))
        return np.array([np.abs(np.diff(self.seen)).sum() / self.capacity])


def test_a_limit_state_with_a_history_is_landed_on(ops):
    spring(ops, "Elastic", 1.0)
    monitor = LimitStateMonitor([Travel(ops, 3.5)])
    monitor.update(0)
    control = DisplacementControl(StaticAnalysis(rc.Solver(), 1.0), monitor, 2, 1)
    stepper = Stepper(control, AdaptiveSteps(monitor, 0.3))
    ends = [stepper.advance(target, lambda reached: reached) for target in (1, -1, 1)]
    assert [bool(end) for end in ends] == [False, False, True]
    assert control.position() == pytest.approx(-0.5, abs=0.007)


def test_bisection_finds_a_plastic_load_and_shows_no_failed_try_to_a_limit_state(ops):
    spring(ops, "ElasticPP", 1.0, 0.7)
    travel, accepted = Travel(ops, 100), []
    monitor = LimitStateMonitor([travel])
    control = LoadControl(StaticAnalysis(rc.Solver(), 1.0), monitor)
    stepper = Stepper(control, BisectedSteps(monitor, 0.25, 1e-3, "krylov"))
    stepper.advance(1.0, lambda _: accepted.append(control.position()))
    assert stepper.stalled
    assert 0.697 < accepted[-1] <= 0.7
    assert travel.seen == pytest.approx(accepted)


def test_time_can_be_the_control(ops):
    @dataclass
    class Time(Control):
        monitor: LimitStateMonitor

        def position(self):
            return ops.getTime()

        def attempt(self, increment, effort):
            return ops.analyze(1, increment) == 0

    spring(ops, "Elastic", 1.0)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient", "-noWarnings")
    monitor = LimitStateMonitor([])
    Stepper(Time(monitor), AdaptiveSteps(monitor, 0.02)).advance(2.0, lambda _: None)
    assert ops.nodeDisp(2, 1) == pytest.approx(2 - math.sin(2), rel=1e-3)


def test_coarse_steps_find_the_strength_of_a_beam(ops):
    section = plain_section(shear=None)
    beam, model = rc.Beam(section, 5000), rc.Model()
    setup = beam.build(model)
    monitor = LimitStateMonitor(model.binding.limit_groups())
    monitor.update(0)
    control = DisplacementControl(StaticAnalysis(rc.Solver(), 500), monitor, setup.node, 2)
    history = History(model.units, setup.node, 2, lambda: ops.getLoadFactor(2), PushoverOptions())
    assert coarse_pushover(control, CoarseSteps(monitor, 5), history, -500) == "concrete-crushing"
    peak = section.moment_curvature().peak_moment
    assert beam.moment(history.load[-1]) == pytest.approx(peak, rel=0.01)
    assert len(history.load) < 20


def fused_column(ops, built):
    """A column in kN and m, which is loaded through a link that yields at 10 kN."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    model, section = rc.Model("kN-m"), beam_section()
    for node, height in ((1, 0.0), (2, 3.0), (3, 3.0)):
        ops.node(node, 0.0, height)
    ops.fix(1, 1, 1, 1)
    ops.fix(3, 0, 1, 1)
    if built:
        model.member(2, 1, section)
    else:
        model.section(1, section)
        ops.geomTransf("Linear", 1)
        ops.beamIntegration("Lobatto", 1, 1, 5)
        ops.element("forceBeamColumn", 1, 2, 1, 1, 1)
    ops.uniaxialMaterial("ElasticPP", 5, 1e5, 1e-4)
    ops.element("zeroLength", 5, 2, 3, "-mat", 5, "-dir", 1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(3, 1.0, 0.0, 0.0)
    return model


@pytest.mark.parametrize("built", [False, True])
def test_a_mechanism_beside_the_pushed_node_ends_the_run_at_its_load(ops, built):
    with pytest.warns(rc.ModelWarning, match="No convergence"):
        result = fused_column(ops, built).pushover(2, 1, 0.1, 2)
    assert result.peak_load_factor == pytest.approx(10, rel=3e-3)
    assert result.model_in_last_state
    assert ops.getLoadFactor(2) == result.load_factor[-1]
    assert ops.nodeDisp(3, 1) - ops.nodeDisp(2, 1) == pytest.approx(1e-4, rel=0.02)


def in_series(ops, *material):
    """A spring of that material between the ground and a spring of stiffness 1, pulled by 1."""
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for node in (1, 2, 3):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, int(node == 1), 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.uniaxialMaterial("Elastic", 2, 1.0)
    for tag in (1, 2):
        ops.element("zeroLength", tag, tag, tag + 1, "-mat", tag, "-dir", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 1.0, 0.0)
    monitor = LimitStateMonitor([])
    control = DisplacementControl(StaticAnalysis(rc.Solver(), 10.0), monitor, 3, 1)
    return Stepper(control, CurveSteps(monitor, 10.0, None, ops.getTime))


def test_a_snap_back_is_crossed_without_any_material_of_ours(ops):
    stepper, points = in_series(ops, "ElasticMultiLinear", 0.0, *BRITTLE), []
    stepper.advance(10.0, lambda _: points.append((ops.nodeDisp(3, 1), ops.getTime())))
    moved, load = np.transpose(points)
    assert not stepper.stalled
    assert load == pytest.approx(np.where(moved <= 2, moved / 2, 0.4 + (moved - 1.5) / 11), 1e-3)


def test_a_peak_that_a_step_may_have_passed_is_reported(ops):
    in_series(ops, "ElasticMultiLinear", 0.0, *BRITTLE)
    with pytest.warns(rc.ModelWarning) as caught:
        result = rc.Model().pushover(3, 1, 5.0, 1, steps=7, strength_loss=None)
    assert result.peak_load_factor < 0.99
    assert any("its peak may be up to" in str(warning.message) for warning in caught)


def test_few_steps_trace_a_smooth_curve_closely(ops):
    stepper, points = in_series(ops, "Steel02", 1.0, 1.0, 0.02, 3.0, 0.0, 0.15), [(0.0, 0.0)]
    stepper.advance(10.0, lambda _: points.append((ops.nodeDisp(3, 1), ops.getTime())))
    strain = np.linspace(0, 8, 400)
    exact = 0.02 * strain + 0.98 * strain / (1 + strain**3) ** (1 / 3)
    assert np.interp(strain + exact, *np.transpose(points)) == pytest.approx(exact, abs=0.015)
    assert len(points) < 40


def test_steps_that_are_asked_for_are_taken(ops):
    model = rc.Model()
    setup = rc.Column(plain_section(), 3000, N=-1e5).build(model)
    result = model.pushover(setup.node, setup.dof, -10, setup.pattern, steps=80)
    assert np.abs(np.diff(result.displacement)).max() <= 10 / 80 * (1 + 1e-6)


def test_a_tiny_reference_load_does_not_drift(ops):
    spring(ops, "Steel02", 9e5, 4e5, 0.01, 18.0, 0.925, 0.15)
    monitor, errors = LimitStateMonitor([]), []
    control = DisplacementControl(StaticAnalysis(rc.Solver(), 50.0), monitor, 2, 1)
    stepper = Stepper(control, CurveSteps(monitor, 50.0, None, ops.getTime))
    stepper.advance(50.0, lambda _: errors.append(ops.getTime() / ops.basicForce(1)[0] - 1))
    assert control.position() == pytest.approx(50)
    assert np.abs(errors).max() < 1e-5


def test_a_result_ends_in_an_ending_and_its_row_in_a_plain_string(ops):
    model = rc.Model(degradable=True)
    setup = rc.Column(plain_section(), 3000, N=-1e5).build(model)
    results = [
        model.pushover(setup.node, setup.dof, -1, setup.pattern, steps=2),
        model.cyclic(setup.node, setup.dof, [1, 0], setup.pattern, steps=2),
        model.degrade(rc.Corrosion(mass_loss=0.01), steps=2),
    ]
    for result, when in zip(results, ["load_factor", "load_factor", "level"], strict=True):
        assert result.ended_by is rc.Ending.TARGET
        assert type(result.to_row()["ended_by"]) is str
        assert list(result.events_frame())[:6] == ["event", "element", "section", "x", "part", when]


@pytest.mark.parametrize(
    ("keywords", "options"),
    [
        (PushoverKeywords, PushoverOptions),
        (DegradationKeywords, DegradationOptions),
        (MemberKeywords, MemberOptions),
        (OverlayKeywords, OverlayOptions),
    ],
)
def test_the_keywords_are_the_options(keywords, options):
    assert set(keywords.__annotations__) == {item.name for item in fields(options)}


def test_the_path_that_the_first_manual_gave_needs_no_import_of_its_own():
    code = "import ops_rc; print(ops_rc.analysis.degradation.DegradationOptions().steps)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split()[0] == "40"


LOADED_BY_A_PUSHOVER = """
import sys
import ops_rc as rc
import openseespy.opensees as ops
steel = rc.Steel(450, 540)
bars = [rc.Bars(3, 20, steel, bottom=50), rc.Bars(3, 20, steel, top=50)]
hoops = [rc.Stirrups(10, 100, steel)]
section = rc.Section.rectangle(400, 400, rc.Concrete(30), bars=bars, stirrups=hoops, confined=True)
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(1, 0.0, 0.0)
ops.node(2, 0.0, 3000.0)
ops.fix(1, 1, 1, 1)
model = rc.Model()
model.member(1, 2, section)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(2, 1e3, 0.0, 0.0)
model.pushover(2, 1, 600.0, 1)
print(*sys.modules)
"""


def test_a_pushover_loads_no_module_that_it_has_no_use_for():
    command = [sys.executable, "-c", LOADED_BY_A_PUSHOVER]
    loaded = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
    assert "ops_rc.drivers.pushover" in loaded
    unused = "numpy.ma", "scipy", "pandas", "ops_rc.checks.cracking", "ops_rc.corrosion.exposure"
    assert not {*unused, "ops_rc.opensees.seismic_members"}.intersection(loaded)
