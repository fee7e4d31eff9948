"""No bar breaks unannounced, whatever holds it."""

import numpy as np
import pytest

import ops_rc as rc

pytestmark = pytest.mark.filterwarnings("ignore::ops_rc.errors.ModelWarning")

TRACE = rc.Corrosion(mass_loss=1e-4)
STEEL = ("Steel01", 500.0, 200e3, 0.01)


def line(bench):
    bench.materials(steel=STEEL)
    for node in (1, 2):
        bench.ops.node(node, 0.0, 1000.0 * (node - 1))
        bench.ops.fix(node, 1, 2 - node, 1)
    return [2]


def truss(bench, kind="Truss"):
    ends = line(bench)
    bench.ops.element(kind, 1, 1, 2, 314.0, 2)
    return ends


def corotational_truss(bench):
    return truss(bench, "corotTruss")


def wall(bench):
    ends = line(bench)
    sizes = "-thick", 200.0, 200.0, "-width", 500.0, 500.0, "-rho", 0.01, 0.01
    materials = "-matConcrete", 1, 1, "-matSteel", 2, 2, "-matShear", 2
    bench.ops.element("MVLEM", 1, 0.0, 1, 2, 2, 0.4, *sizes, *materials)
    return ends


def shell(bench):
    ops = bench.ops
    bench.materials(3, steel=STEEL)
    ops.nDMaterial("ElasticIsotropic", 1, 1e-3, 0.0)
    ops.nDMaterial("PlateRebar", 2, 2, 90.0)
    ops.section("LayeredShell", 1, 3, 1, 100.0, 2, 1.0, 1, 100.0)
    for node, (x, y) in enumerate([(0, 0), (1, 0), (1, 1), (0, 1)], start=1):
        ops.node(node, 1000.0 * x, 1000.0 * y, 0.0)
        ops.fix(node, 1, 1 - y, 1, 1, 1, 1)
    ops.element("ShellMITC4", 1, 1, 2, 3, 4, 1)
    return [3, 4]


def beam(bench, kind="dispBeamColumn"):
    ends = line(bench)
    bench.section()
    bench.ops.geomTransf("Linear", 1)
    bench.ops.beamIntegration("Legendre", 1, 1, 2)
    bench.ops.element(kind, 1, 1, 2, 1, 1)
    return ends


def pull(bench, build, steps=20, sign=1.0):
    """Strain it by 0.01 a step up to 0.1, and back, in one ``analyze``. Gives the last force."""
    ops, ends = bench.ops, build(bench)
    ops.timeSeries("Path", 1, "-dt", 1.0, "-values", 0.0, 100.0, 0.0, "-useLast")
    ops.pattern("Plain", 1, 1)
    for node in ends:
        ops.sp(node, 2, sign)
    ops.constraints("Penalty", 1e18, 1e18)
    ops.test("NormDispIncr", 1e-9, 20)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(steps) == 0
    return np.abs(ops.eleForce(1)).max()


@pytest.mark.parametrize("build", [truss, corotational_truss, wall, shell, beam])
@pytest.mark.parametrize(
    ("options", "broke"),
    [
        ({"corrosion": TRACE}, True),
        ({"sound_rupture": True}, True),
        ({"corrosion": rc.Corrosion(mass_loss=1e-4, ductility=None)}, False),
        ({}, False),
    ],
)
def test_a_rupture_is_announced_and_is_what_the_force_shows(bench, build, options, broke):
    with rc.overlay(units="N-mm", **options) as model:
        force = pull(bench, build, 19)
    rupture = model.analyses[0].first("bar-rupture")
    assert (rupture.element, rupture.step, rupture.broke) == (1, 8, broke)
    assert rupture.displacement == pytest.approx(80.0)
    assert (force < 1e3) == broke
    assert model.summary().detail.str.contains("bars broke in element 1").any() == broke


@pytest.mark.parametrize("build", [truss, wall, shell])
def test_following_changes_no_bit_of_other_elements(bench, build):
    plain = pull(bench, build)
    with rc.overlay(units="N-mm", corrosion=rc.Corrosion(mass_loss=0)):
        assert pull(bench, build) == plain


def test_a_truss_keeps_its_energy(bench):
    with rc.overlay(units="N-mm", corrosion=TRACE):
        pull(bench, truss, 5)
        (energy,) = bench.ops.eleResponse(1, "material", "energy")
    # Steel01 adds a trapezium at each step, from 0 to 515 MPa and then along its hardening.
    assert energy == pytest.approx(0.01 * 515 / 2 + 0.04 * (515 + 595) / 2, rel=1e-3)


@pytest.mark.parametrize("wrapper", ["MinMax", "Fatigue"])
def test_a_sound_truss_that_its_own_material_breaks_is_announced(bench, wrapper):
    def build(bench):
        ends = line(bench)
        bench.ops.uniaxialMaterial(wrapper, 3, 2, "-max", 0.045)
        bench.ops.element("Truss", 1, 1, 2, 314.0, 3)
        return ends

    plain = [pull(bench, build, steps) for steps in (4, 19)]
    with rc.overlay(units="N-mm") as model:
        assert [pull(bench, build, steps) for steps in (4, 19)] == plain
    before, after = (own.first("bar-rupture") for own in model.analyses)
    assert (before, after.step, after.broke) == (None, 5, True)


def wrapped(bench, build, *wrapper):
    """Build with the steel, which is material 2, inside a wrapper."""
    ops = bench.ops

    def materials(ndm=2, steel=STEEL):
        ops.wipe()
        ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
        ops.uniaxialMaterial("Elastic", 1, 3e4)
        ops.uniaxialMaterial(steel[0], 3, *steel[1:])
        ops.uniaxialMaterial(wrapper[0], 2, 3, *wrapper[1:])

    bench.materials = materials
    return build


@pytest.mark.parametrize("build", [truss, wall, shell, beam])
@pytest.mark.parametrize("corrosion", [None, TRACE])
def test_a_failure_in_compression_is_announced(bench, build, corrosion):
    with rc.overlay(units="N-mm", corrosion=corrosion) as model:
        pull(bench, wrapped(bench, build, "MinMax", "-min", -0.025), 5, sign=-1.0)
    rupture = model.analyses[0].first("bar-rupture")
    assert (rupture.step, rupture.broke) == (3, True)


@pytest.mark.parametrize("build", [wall, shell])
def test_fatigue_that_cannot_be_watched_is_warned_of(bench, build):
    with rc.overlay(units="N-mm") as model:
        wrapped(bench, build, "Fatigue")(bench)
    rows = model.summary()
    assert rows[rows.detail.str.contains("not announced")].status.tolist() == ["warning"]


def test_an_elastic_force_based_element_reaches_no_limit(bench):
    def build(bench):
        return beam(bench, "elasticForceBeamColumn")

    with rc.overlay(units="N-mm", corrosion=TRACE) as model:
        assert pull(bench, build, 10) == pytest.approx(0.1 * (3e4 * 15e4 + 2e5 * 1885), rel=1e-3)
    assert model.events.empty


def test_the_first_yield_may_be_in_an_earlier_analysis(bench):
    ops = bench.ops
    with rc.overlay(units="N-mm", corrosion=TRACE) as model:
        pull(bench, truss, 2)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient", "-noWarnings")
        assert ops.analyze(7, 0.1) == 0
    assert model.summary().detail.str.contains(r"bars broke.*time 0\.1 of analysis 0").any()
