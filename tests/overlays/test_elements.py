"""Ready-made sections, trusses, walls and shells corrode; the others say why they do not."""

import numpy as np
import pytest

import ops_rc as rc
from tests.overlays.thinned import THIN

pytestmark = pytest.mark.filterwarnings("error::ops_rc.errors.ModelWarning")
NONE = rc.Corrosion(mass_loss=0.0)
READY = {
    "RCSection2d": (3, 1, 2, 500.0, 300.0, 45.0, 201.0, 314.0, 113.0, 6, 2, 4),
    "RCTBeamSectionUniMat2d": (
        3, 1, 2, 600.0, 300.0, 900.0, 150.0, 113.0, 314.0, 40.0, 50.0, 2, 2, 3, 6, 5, 3
    ),
    "RCCircularSection": (3, 1, 2, 600.0, 50.0, 314.0, 4, 2, 12, 10, "-GJ", 1e12),
    "RCTunnelSection": (1, 2, 900.0, 200.0, 45.0, 55.0, 201.0, 314.0, 3, 12, 14, 18, "-GJ", 1e12),
}  # fmt: skip


def said(model, status):
    return " | ".join(model.summary().query("status == @status")["detail"])


@pytest.mark.parametrize(
    ("kind", "ndm"),
    [*((kind, 2) for kind in READY), ("RCCircularSection", 3), ("RCTunnelSection", 3)],
)
def test_a_ready_made_section_loses_steel_and_nothing_else(bench, kind, ndm):
    def stiffness(Es):
        bench.materials(ndm, ("Elastic", 30e3), ("Steel01", 500.0, Es, 0.0))
        bench.ops.uniaxialMaterial("Elastic", 3, 33e3)
        bench.ops.section(kind, 1, *READY[kind])
        bench.hinge()
        bench.stretch(-1e-4)
        return bench.ops.eleResponse(1, "section", "stiffness")

    expected, sound = stiffness(160e3), stiffness(200e3)
    with rc.overlay(
        units="N-mm",
        corrosion=rc.Corrosion(mass_loss=0.2, model="uniform", cracking=None, ductility=None),
    ):
        assert stiffness(200e3) == pytest.approx(expected, rel=1e-7, abs=1e3)
    with (
        pytest.warns(rc.ModelWarning, match="no bar got"),
        rc.overlay(units="N-mm", corrosion=NONE),
    ):
        assert stiffness(200e3) == sound


def pulled(ops, nodes, dof, displacement):
    """The force that moves some nodes, with all else held."""
    ndf = ops.getNDF()[0]
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in range(1, 2 * len(nodes) + 1):
        ops.fix(node, *[int(node not in nodes or x != dof) for x in range(1, ndf + 1)])
    for node in nodes:
        ops.sp(node, dof, displacement)
    ops.constraints("Penalty", 1e16, 1e16)
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.05)
    ops.analysis("Static")
    assert ops.analyze(20) == 0
    ops.reactions()
    return -sum(ops.nodeReaction(node, dof) for node in range(1, len(nodes) + 1))


def truss(ops, kind="Truss"):
    ops.element(kind, 1, 1, 2, 400.0, 2)


def wall(ops):
    ops.uniaxialMaterial("Elastic", 3, 1e6)
    ops.element(
        "MVLEM", 1, 0.0, 1, 2, 2, 0.4, "-thick", 100.0, 100.0, "-width", 200.0, 200.0,
        "-rho", 0.01, 0.01, "-matConcrete", 1, 1, "-matSteel", 2, 2, "-matShear", 3,
    )  # fmt: skip


def wall_3d(ops):
    ops.uniaxialMaterial("Elastic", 3, 1e6)
    ops.element(
        "MVLEM_3D", 1, 1, 2, 3, 4, 2, "-thick", 100.0, 100.0, "-width", 200.0, 200.0,
        "-rho", 0.01, 0.01, "-matConcrete", 1, 1, "-matSteel", 2, 2, "-matShear", 3,
    )  # fmt: skip


def panel(ops):
    ops.uniaxialMaterial("ConcreteCM", 3, -30.0, -0.002, 30e3, 7.0, 1.02, 0.01, 8e-5, 1.2, 1e4)
    ops.nDMaterial("FSAM", 1, 0.0, 2, 2, 3, 0.01, 0.01, 0.2, 0.01)
    ops.element(
        "SFI_MVLEM", 1, 1, 2, 2, 0.4, "-thick", 100.0, 100.0, "-width", 200.0, 200.0, "-mat", 1, 1
    )


def shell(ops, kind="ShellMITC4"):
    ops.nDMaterial("ElasticIsotropic", 1, 1e-3, 0.0)
    ops.nDMaterial("PlateRebar", 2, 2, 90.0)
    ops.section("LayeredShell", 1, 5, 1, 30.0, 2, 0.5, 1, 100.0, 2, 0.5, 1, 30.0)
    ops.element(kind, 1, 1, 2, 3, 4, 1)


MEMBERS = {
    "truss": (truss, 2),
    "corotational truss": (lambda ops: truss(ops, "corotTruss"), 2),
    "MVLEM": (wall, 2),
    "MVLEM_3D": (wall_3d, 3),
    "SFI_MVLEM": (panel, 2),
    "shell": (shell, 3),
    "DKGQ shell": (lambda ops: shell(ops, "ShellDKGQ"), 3),
}


def tie(bench, name, strain):
    """The force in a member 1000 mm high that has 400 mm2 of steel."""
    (make, ndm), ops = MEMBERS[name], bench.ops
    bench.materials(ndm, steel=("Steel01", 500.0, 200e3, 1e-9))
    spots = (
        [(0, 0), (0, 1000)] if ndm == 2 else [(0, 0, 0), (400, 0, 0), (400, 1000, 0), (0, 1000, 0)]
    )
    for node, spot in enumerate(spots, start=1):
        ops.node(node, *map(float, spot))
    make(ops)
    return pulled(ops, [2] if ndm == 2 else [3, 4], 2, 1000 * strain)


@pytest.mark.parametrize("name", MEMBERS)
def test_steel_outside_sections_corrodes_and_its_rupture_is_announced(bench, name):
    sound = tie(bench, name, 0.01)
    assert sound == pytest.approx(200e3, rel=0.005)
    with (
        pytest.warns(rc.ModelWarning, match="no bar got"),
        rc.overlay(units="N-mm", corrosion=NONE),
    ):
        assert tie(bench, name, 0.01) == sound
    with rc.overlay(units="N-mm", corrosion=THIN) as model:
        assert tie(bench, name, 0.01) == pytest.approx(160e3, rel=0.005)
        assert model.changed
    with (
        pytest.warns(rc.ModelWarning, match="brok|ruptur"),
        rc.overlay(units="N-mm", corrosion=THIN) as model,
    ):
        assert abs(tie(bench, name, 0.0165)) < 1000
    assert "bar-rupture" in set(model.events["event"])


@pytest.mark.parametrize(
    ("name", "options", "force"),
    [
        ("shell", {"corrosion": {"top": THIN}}, 180e3),
        ("shell", {"corrosion": {1: THIN}}, 160e3),
        ("MVLEM", {"elements": {1: THIN}}, 160e3),
        ("truss", {"corrosion": rc.Corrosion(mass_loss=0.16)}, 200e3 * 0.84 * 0.92),
        ("MVLEM", {"corrosion": rc.Corrosion(penetration=1.0), "bar_diameter": 20}, 162e3),
    ],
)
def test_the_options_reach_them(bench, name, options, force):
    with rc.overlay(units="N-mm", **options):
        assert tie(bench, name, 0.005) == pytest.approx(force, rel=1e-4)


def pair(bench, *element):
    bench.ops.node(11, 0.0, 0.0)
    bench.ops.node(12, 0.0 if element[0] == "zeroLength" else 1000.0, 0.0)
    bench.ops.geomTransf("Linear", 1)
    bench.ops.element(element[0], 9, 11, 12, *element[1:])


@pytest.mark.parametrize(
    ("element", "reason"),
    [
        (("zeroLength", "-mat", 2, "-dir", 3), "lumped hinge"),
        (("elasticBeamColumn", 1e5, 3e4, 1e9, 1), "is elastic"),
        (("Truss", 1e4, 3), "only a stiff link"),
    ],
)
def test_an_unused_section_is_not_called_changed(bench, element, reason):
    def script():
        bench.materials()
        bench.ops.uniaxialMaterial("Elastic", 3, 200e3)
        bench.section()
        pair(bench, *element)

    with pytest.warns(rc.ModelWarning), rc.overlay(units="N-mm", corrosion=THIN) as model:
        script()
    assert not model.changed
    assert "no element uses it" in said(model, "unchanged")
    assert reason in said(model, "warning")


def test_an_unreadable_section_blocks_only_an_element_that_uses_it(bench):
    with rc.overlay(units="N-mm", corrosion=THIN) as model:
        bench.materials()
        bench.ops.section("Fiber", 9)
        bench.ops.fiber(0.0, 0.0, 1e5, 1)
        bench.ops.fiber(100.0, 0.0, -300.0, 2)
        bench.ops.section("Aggregator", 10, 2, "Vy", "-section", 9)
        bench.section()
        bench.hinge()
        assert bench.bar_area() == pytest.approx(0.8 * 6 * np.pi * 100)
        with pytest.raises(rc.InputError, match="section 9"):
            bench.hinge(10, 2)
    assert model.changed


def test_a_wall_in_other_units_is_refused_and_told_which_fit(bench):
    with (
        pytest.raises(rc.InputError, match=r'unlike steel.*units="N-mm" or units="MN-m"'),
        rc.overlay(units="kN-m", corrosion=THIN),
    ):
        tie(bench, "MVLEM", 0.001)
