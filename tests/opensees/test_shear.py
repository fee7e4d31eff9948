import math
from dataclasses import replace

import numpy as np
import pytest

import ops_rc as rc

STEEL = rc.Steel(500, 600)
CORNERS = [rc.Bars(4, 25, STEEL, bottom=50, name="bottom"), rc.Bars(4, 25, STEEL, top=50)]
SECTION = rc.Section.rectangle(
    300,
    500,
    rc.Concrete(30, fct=0),
    bars=CORNERS,
    stirrups=[rc.Stirrups(8, 250, STEEL)],
    mesh=rc.Mesh(layers=24, cells=(8, 6)),
)
V = 32 * math.pi / 250 * 500 * 405 * 2.5


def push(specimen, units="N-mm", reach=150, **options):
    model = rc.Model(units)
    setup = specimen.build(model)
    target = setup.sense * reach / model.units.length
    return model.pushover(setup.node, setup.dof, target, setup.pattern, **options)


def with_stirrups(*args, **options):
    return replace(SECTION, stirrups=[rc.Stirrups(*args, STEEL, **options)])


@pytest.mark.parametrize("element", ["force", "displacement"])
@pytest.mark.parametrize(
    ("units", "ndm", "loads"), [("N-mm", 2, None), ("kip-in", 2, "uniform"), ("kN-m", 3, None)]
)
def test_a_shear_critical_beam_peaks_at_its_capacity(ops, element, units, ndm, loads):
    result = push(rc.Beam(SECTION, 3000, element=element, elements=6, ndm=ndm, loads=loads), units)
    assert result.ended_by == "shear"
    assert pytest.approx(V) == SECTION.shear_capacity().V
    assert result.peak_load_factor / 2 == pytest.approx(V, rel=0.003)
    if loads:
        start = ops.nodeCoord(ops.eleNodes(result.first_failure.element)[0], 1)
        assert round((start + result.first_failure.x) * 25.4) in (0, 3000)


def test_it_names_the_corroded_stretch(ops):
    rust = {"stirrups": rc.Corrosion(mass_loss=0.1, model="uniform", cracking=None)}
    result = push(rc.Beam(SECTION, 3000, elements=6, corrosion=[rc.Stretch(2000, 2500, rust)]))
    assert (result.ended_by, result.first_failure.element) == ("shear", 5)
    assert result.peak_load_factor / 2 == pytest.approx(0.9 * V, rel=0.003)


def test_a_yielding_beam_above_its_concrete_term_still_fails_in_bending(ops):
    section = with_stirrups(10, 100)
    result = push(rc.Beam(section, 3000))
    assert result.peak_load_factor / 2 > 1.5 * section.shear_capacity().V_concrete
    assert result.ended_by == "concrete-crushing"


@pytest.mark.parametrize(
    ("section", "options"), [(SECTION, {"shear": False}), (replace(SECTION, shear=None), {})]
)
def test_the_check_can_be_switched_off(ops, section, options):
    result = push(rc.Beam(section, 3000), **options)
    assert result.ended_by == "concrete-crushing"
    assert result.peak_load_factor / 2 > 1.2 * V


@pytest.mark.parametrize(("angle", "half"), [(60, (3, 4)), (120, (1, 2))])
def test_inclined_stirrups_fail_in_the_half_that_they_do_not_suit(ops, angle, half):
    result = push(rc.Beam(with_stirrups(8, 200, angle=angle), 3000))
    assert result.first_failure.element in half
    expected = V * 250 / 200 / 2.5 * (2.5 * math.sin(math.pi / 3) - 0.5)
    assert result.peak_load_factor / 2 == pytest.approx(expected, rel=0.003)


def test_curtailed_bars_fail_as_a_chord_under_the_acting_moment(ops):
    section = replace(
        with_stirrups(10, 100), bars=[replace(b, steel=rc.Steel(500)) for b in CORNERS]
    )
    rust = {"bottom": rc.Corrosion(mass_loss=0.3, model="uniform", cracking=None, ductility=None)}
    result = push(rc.Beam(section, 3000, corrosion=[rc.Stretch(0, 900, rust)]))
    shear = result.peak_load_factor / 2
    there = section.corroded(**rust).shear_capacity(M=shear * 900)
    assert (result.ended_by, there.governs) == ("shear", "tension-chord")
    assert (result.first_failure.element, result.first_failure.x) == (1, pytest.approx(900))
    assert shear == pytest.approx(there.V, rel=0.005)


def test_the_sign_of_the_moment_picks_the_bars(ops):
    section = replace(SECTION, stirrups=[], bars=[rc.Bars(2, 12, STEEL, bottom=50), CORNERS[1]])
    result = push(rc.Beam(section, 1200, supports="cantilever"))
    assert result.peak_load_factor == pytest.approx(section.shear_capacity(M=-1).V, rel=0.003)
    assert result.peak_load_factor > 1.5 * section.shear_capacity().V


@pytest.mark.parametrize("angle", [0, 90, 270, 45])
def test_a_column_under_axial_force_in_any_direction(ops, angle):
    wide = rc.Bars.at([(y, 100) for y in (-100, 0, 100)], 25, STEEL)
    section = replace(SECTION, stirrups=[], bars=[*CORNERS, wide])
    result = push(rc.Column(section, 900, N=-500e3, angle=angle, ndm=3, p_delta=False))
    along_y = section.shear_capacity(N=-500e3).V
    along_z = section.shear_capacity(N=-500e3, axis="z", hogging=angle == 270).V
    turn = math.radians(angle)
    expected = 1 / math.hypot(math.cos(turn) / along_y, math.sin(turn) / along_z)
    assert result.peak_load_factor == pytest.approx(expected, rel=0.003)


def test_a_section_without_stirrups_is_named_so(ops):
    assert push(rc.Beam(SECTION, 3000)).first_failure.part == "web"
    ops.wipe()
    assert "without stirrups" in push(rc.Beam(replace(SECTION, stirrups=[]), 3000)).message


def ductile(diameter):
    bars = [replace(row, diameter=diameter, steel=rc.Steel(500)) for row in CORNERS]
    return replace(with_stirrups(12, 80), bars=bars)


def test_a_greater_moment_across_a_joint_is_not_a_beams_peak(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    model = rc.Model("kN-m")
    for node, place in enumerate([(0.0, 0.0), (2.0, 0.0), (3.5, 0.0), (2.0, -1.0)], start=1):
        ops.node(node, *place)
    ops.fix(4, 1, 1, 1)
    for start, end, diameter in ((1, 2, 32), (2, 3, 22), (4, 2, 32)):
        model.member(start, end, ductile(diameter))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(1, 0.0, -1.0, 0.0)
    ops.load(3, 0.0, -1.0, 0.0)
    result = model.pushover(3, 2, -0.1, 1)
    assert result.ended_by == "concrete-crushing"
    bending = ductile(22).moment_curvature().peak_moment / 1e6
    assert result.peak_load_factor * 1.5 == pytest.approx(bending, rel=0.01)


@pytest.mark.parametrize("stretch", [(0, 1500), (1500, 3000)])
def test_a_weak_stretch_that_reaches_the_peak_fails_in_bending(ops, stretch):
    rust = {"bottom": rc.Corrosion(mass_loss=0.3, model="uniform", cracking=None, ductility=None)}
    result = push(rc.Beam(ductile(25), 3000, loads=[1500], corrosion=[rc.Stretch(*stretch, rust)]))
    assert result.ended_by == "concrete-crushing"


def test_model_code_2010_in_a_pushover(ops):
    section = replace(SECTION, shear=rc.ShearRules(method="mc2010"))
    expected = section.shear_capacity(shear_span=1500).V
    assert push(rc.Beam(section, 3000)).peak_load_factor / 2 == pytest.approx(expected, rel=0.003)


def test_the_material_follows_its_backbone_in_any_units(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    law = rc.ShearMaterial(200e3, 1e9, V_negative=100e3, residual=0.25, softening=0.01)
    model = rc.Model("kN-m")
    expected = {1e-4: 100, 2e-4: 200, 0.0052: 125, 0.05: 50, -1e-4: -100, -0.0051: -62.5}
    for tag, (strain, force) in enumerate(expected.items(), start=1):
        model.material(tag, law)
        ops.testUniaxialMaterial(tag)
        ops.setStrain(strain)
        assert ops.getStress() == pytest.approx(force, rel=1e-3)
        assert law.stress(strain) == pytest.approx(force * 1e3)


def cantilever(ops, model, kind, *, spring, sense=-1, **options):
    """A short member up the last axis, pushed along the section's y, with a one-sided law."""
    ndm = model.ndm
    section = replace(with_stirrups(8, 200, angle=60), shear=None)
    for node, height in ((1, 0), (2, 0), (3, 1.0)):
        ops.node(node, *[0.0] * (ndm - 1), float(height))
    ops.fix(1 if spring else 2, *[1] * (3 * ndm - 3))
    if spring:
        model.section(1, section)
        model.shear_spring(9, 1, 2, section, along=np.eye(ndm)[-1])
    else:
        ops.remove("node", 1)
        model.shear_section(1, section)
    ops.geomTransf("Linear", 1, *((0, 1, 0) if ndm == 3 else ()))
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.element(kind, 1, 2, 3, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    towards = sense * (1 if ndm == 3 else -1)
    ops.load(3, float(towards), *[0.0] * (3 * ndm - 4))
    result = model.pushover(3, 1, towards * 0.04, 1, **options)
    return result, section.shear_capacity(sign=-sense).V / 1e3


@pytest.mark.parametrize("sense", [-1, 1])
@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize(("kind", "spring"), [("forceBeamColumn", False), ("dispBeamColumn", True)])
def test_the_material_limits_a_member_and_then_loses_strength(ops, kind, spring, ndm, sense):
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    options = {"stop_at_failure": False, "strength_loss": None, "steps": 40}
    result, strength = cantilever(
        ops, rc.Model("kN-m"), kind, spring=spring, sense=sense, **options
    )
    assert (result.ended_by, result.first_failure.event) == ("target", "shear")
    assert result.first_failure.load_factor == pytest.approx(strength, rel=0.003)
    assert result.peak_load_factor == pytest.approx(strength, rel=0.003)
    assert result.load_factor[-1] == pytest.approx(0.2 * strength, rel=0.01)


@pytest.mark.parametrize(
    ("section", "nodes", "along"),
    [
        (SECTION, (1, 2), None),
        (with_stirrups(8, 200, angle=60), (1, 2), (0, -1)),
        (with_stirrups(8, 200, angle=60), (2, 1), (0, 1)),
    ],
)
def test_a_spring_that_does_not_follow_its_member_is_refused(ops, section, nodes, along):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    model = rc.Model()
    for node, place in enumerate([(0.0, 0.0), (0.0, 0.0), (0.0, 1e3)], start=1):
        ops.node(node, *place)
    model.shear_spring(9, *nodes, section, along=along)
    model.member(2, 3, section, first_element=1)
    with pytest.raises(rc.InputError, match=r"spring 9 .* element 1, .* \(0.0, 1.0\).*along="):
        model.binding.limit_groups()


def test_a_spring_whose_section_is_turned_is_refused(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    model = rc.Model()
    for node, x in enumerate([0.0, 0.0, 1e3], start=1):
        ops.node(node, x, 0.0, 0.0)
    model.shear_spring(9, 1, 2, SECTION, up=(0, 1, 0))
    model.member(2, 3, SECTION, up=(0, 0, 1))
    with pytest.raises(rc.InputError, match="up="):
        model.binding.limit_groups()


def test_an_element_that_would_ignore_the_material_is_refused(ops):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    with pytest.raises(rc.InputError, match=r"element 1 is a DispBeamColumn2d.*shear_spring"):
        cantilever(ops, rc.Model("kN-m"), "dispBeamColumn", spring=False)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.shear_spring(1, 1, 3, SECTION), "same place"),
        (lambda model: model.shear_spring(1, 1, 7, SECTION), "end=7: the model has no such"),
        (lambda model: model.shear_spring(1, 1, 2, SECTION, along=(0, 0)), "along="),
        (lambda model: model.shear_section(5, SECTION), "tag=5"),
        (lambda model: model.shear_section(6, SECTION, STEEL), "law="),
        (
            lambda model: model.shear_section(6, SECTION, SECTION.shear_material().spring(9)),
            "spring",
        ),
        (lambda model: SECTION.shear_material(residual=20), "did you mean 0.2"),
        (lambda model: SECTION.shear_material(M=1e10), "no shear strength"),
        (lambda model: rc.ShearMaterial(2e5, 1.2e4), "GA=12000"),
    ],
)
def test_bad_input_is_named(ops, call, message):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, x in ((1, 0.0), (2, 0.0), (3, 50.0)):
        ops.node(node, x, 0.0)
    ops.section("Elastic", 5, 1.0, 1.0, 1.0)
    with pytest.raises(rc.InputError, match=message):
        call(rc.Model())
    assert not ops.getEleTags()


def test_leaving_the_stirrups_out_is_explained(ops):
    beam = rc.Beam(replace(SECTION, stirrups=[]), 3000)
    assert "shear=None" in beam.pushover().message
    model = rc.Model()
    beam.build(model)
    ops.remove("loadPattern", ops.getPatterns()[0])
    ops.timeSeries("Linear", 77)
    ops.pattern("Plain", 77, 77)
    ops.eleLoad("-ele", *ops.getEleTags(), "-type", "-beamUniform", -150.0)
    with pytest.raises(rc.InputError, match="Section has no stirrups"):
        model.gravity(77)


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("angle", [90, 50])
@pytest.mark.parametrize("N", [150e3, -7e3, -830e3, -2150e3])
@pytest.mark.parametrize("V", [12e3, -12e3])
def test_a_web_far_from_its_strength_is_read_as_closely_as_a_check(ops, ndm, angle, N, V):
    steel = rc.Steel(500)
    bars = [rc.Bars(4, 20, steel, bottom=50), rc.Bars(4, 20, steel, top=50)]
    stirrups = [rc.Stirrups(8, 150, steel, angle=angle)]
    section = rc.Section.rectangle(300, 400, rc.Concrete(30), bars=bars, stirrups=stirrups)
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    for node in (1, 2):
        ops.node(node, 1500.0 * (node - 1), *[0.0] * (ndm - 1))
    ops.fix(1, *[1] * (3 * ndm - 3))
    model = rc.Model()
    model.member(1, 2, section, up=(0, 1, 0) if ndm == 3 else None)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, N, -V, *[0.0] * (3 * ndm - 5))
    model.gravity(1)
    # A shear of the other sign meets stirrups that lean the other way.
    leaning = [rc.Stirrups(8, 150, steel, angle=angle if V > 0 else 180 - angle)]
    strength = replace(section, stirrups=leaning).shear_capacity(N=N).V
    used = model.binding.limit_groups()[-1].utilisation()
    assert used == pytest.approx(abs(V) / strength, rel=0.002)
