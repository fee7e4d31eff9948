"""Things that scripts do besides building a model once."""

import pytest

import ops_rc as rc
from tests.overlays.thinned import BARS, THIN, overlay

pytestmark = pytest.mark.filterwarnings("error::ops_rc.errors.ModelWarning")


def strain_at(bench, y):
    axial, curvature = bench.ops.eleResponse(1, "section", 1, "deformation")
    return axial - y * curvature


def test_testing_a_material_and_reading_a_section_do_not_disturb_each_other(bench):
    ops = bench.ops
    with overlay():
        bench.materials()
        ops.uniaxialMaterial("Elastic", 3, 7.0)
        bench.section()
        ops.testUniaxialMaterial(2)
        ops.setStrain(0.01)
        ops.testUniaxialMaterial(3)
        ops.uniaxialMaterial("Steel01", 4, 400.0, 200e3, 0.0)
        bench.section(2, steel=4)
        bench.hinge()
        ops.setStrain(1.0)
        assert ops.getStress() == 7.0
    assert not bench.fibres()[:, 4].any()
    assert bench.bar_area() == pytest.approx(0.8 * BARS)


def test_a_section_is_not_copied_from_a_strained_material(bench):
    with overlay(elements={1: THIN}):
        bench.materials()
        bench.section()
        bench.ops.testUniaxialMaterial(2)
        with pytest.raises(rc.InputError, match="tested material 2"):
            bench.hinge()
        bench.materials()
        bench.section()
        bench.hinge()


def test_a_wipe_under_a_name_that_cannot_be_replaced(bench):
    ops, kept = bench.ops, [bench.ops.wipe]
    with overlay():
        for fy in (500.0, 400.0):
            kept[0]()
            ops.model("basic", "-ndm", 2, "-ndf", 3)
            ops.uniaxialMaterial("Concrete01", 1, -30.0, -0.002, -30.0, -0.0035)
            ops.uniaxialMaterial("Steel01", 2, fy, 200e3, 0.0)
            bench.section()
            bench.hinge()
            assert bench.bar_area() == pytest.approx(0.8 * BARS)


def test_an_analysis_that_only_the_sound_structure_survives_is_reported(bench):
    ops = bench.ops

    def script(*factors):
        bench.materials()
        bench.section()
        bench.hinge()
        bench.load(1, 500 * BARS, 0.0, 0.0)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.test("NormUnbalance", 1e-3, 10)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        for factor in factors:
            ops.integrator("LoadControl", factor)
            code = ops.analyze(1)
        return code

    assert script(0.5, 0.4) == 0
    with pytest.warns(rc.ModelWarning, match=r"not converge beyond time 0\.5 "), overlay():
        assert script(0.5, 0.4) != 0
    with overlay():
        assert script(0.5, 0.4, 0.1) == 0


@pytest.mark.parametrize("wrapper", [("InitStrainMaterial", 0.002), ("InitStressMaterial", 400.0)])
def test_a_limit_outside_a_prestrain_is_on_the_sections_strain(bench, wrapper):
    with overlay() as model:
        bench.materials()
        bench.ops.uniaxialMaterial(wrapper[0], 3, 2, wrapper[1])
        bench.ops.uniaxialMaterial("MinMax", 4, 3, "-max", 0.05)
        bench.section(steel=4)
    assert model.twin(1).bars[0].steel.eps_su == pytest.approx(0.052)


def test_a_prestress_that_no_wrapper_shows_is_measured(bench):
    def script():
        bench.materials(steel=("Steel01", 500.0, 200e3, 0.01))
        bench.ops.uniaxialMaterial("InitStrain", 3, 2, 0.001)
        bench.ops.uniaxialMaterial("Parallel", 4, 3)
        bench.section(steel=4)
        bench.hinge()

    for options in ({"eps_su": 0.05}, {"materials": {4: rc.Steel(500, eps_su=0.05)}}):
        with overlay(**options) as model:
            script()
        assert bench.bend(model).ended_by == "bar-rupture"
        assert strain_at(bench, -205) == pytest.approx(0.2 * 0.05 - 0.001, rel=0.003)


def test_prestrained_concrete_crushes_at_its_total_strain(bench):
    with overlay(corrosion=rc.Corrosion(mass_loss=0.01, cracking=None)) as model:
        bench.materials()
        bench.ops.uniaxialMaterial("InitStrain", 3, 1, -0.0002)
        bench.ops.section("Fiber", 1, "-noCentroid")
        bench.ops.patch("rect", 3, 40, 1, -250.0, -150.0, 250.0, 150.0)
        bench.ops.layer("straight", 2, 4, 490.0, -205.0, -105.0, -205.0, 105.0)
        bench.hinge()
    assert bench.bend(model).ended_by == "concrete-crushing"
    assert strain_at(bench, 250) == pytest.approx(-0.0033, rel=0.003)


@pytest.mark.parametrize("degradable", [False, True])
@pytest.mark.parametrize("face", ["bottom", "top"])
def test_our_own_steel_is_held_to_its_rupture_in_every_rebuild(bench, face, degradable):
    with overlay(corrosion={face: THIN}, degradable=degradable) as model:
        for eps_su in (0.016, 0.02):
            bench.materials()
            model.material(3, rc.Steel(500, 550, eps_su=eps_su))
            bench.section(steel=3)
            bench.hinge()
            result = bench.bend(model, steps=3)
            limit = eps_su * (0.2 if face == "bottom" else 1)
            assert result.ended_by == "bar-rupture"
            assert strain_at(bench, -205) == pytest.approx(limit, rel=0.003)
            guards = model.binding.identify(1, 1, 1, bench.fibres()).guards
            assert model.binding.guards[3] in guards
            assert len(guards) == 2


def test_bare_steel_is_watched_as_steel_and_has_no_twin(bench):
    with overlay(materials={2: "profile"}, corrosion=rc.Corrosion(penetration=1.0)) as model:
        bench.materials(steel=("Steel01", 500.0, 200e3, 0.01))
        bench.ops.section("Fiber", 1)
        bench.ops.patch("rect", 2, 20, 1, -100.0, -10.0, 100.0, 10.0)
        bench.hinge()
    assert set(bench.bend(model, 2e-4).events["event"]) == {"yield"}
    with pytest.raises(rc.InputError, match="bare steel"):
        model.twin(1)
