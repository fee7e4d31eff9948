"""Bare arches against statics, elastic theory and plastic theory."""

import math

import numpy as np
import pytest
from scipy.linalg import eig
from scipy.optimize import linprog

import ops_rc as rc

L, F, B, H, E = 40_000.0, 8_000.0, 1000.0, 400.0, 30_000.0
STEEL = rc.Steel(400, eps_su=0.2)
EI = E * B * H**3 / 12


def elastic(h=H):
    """A section that stays linear: a steel profile in a film of concrete, with the modulus E."""
    core = rc.Profile(rc.Shape.rectangle(B, h), rc.Steel(2000, Es=E, eps_su=0.2))
    weak = rc.Concrete(1, tension="none")
    return rc.Section.rectangle(B + 2, h, weak, profiles=[core], mesh=rc.Mesh(24, (24, 4)))


def bare(**changes):
    given = {"span": L, "rise": F, "width": 3000, "ribs": 1, "arch": elastic(), "imperfection": 0}
    return rc.arch_bridge(**given | {"arch_weight_kN_m": 0, "surfacing_kPa": 0} | changes)


def loaded(ops, bridge, **loads):
    ops.wipe()
    model = rc.Model("kN-m")
    setup = bridge.build(model)
    setup.pattern(1, **loads)
    model.gravity(1, steps=1)
    return setup


def secant(x):
    """I = I0 / cos, for which the closed forms of a parabola are written."""
    return elastic(round(H * math.hypot(1, 4 * F / L * (1 - 2 * x / L)) ** (1 / 3), 3))


THRUSTS = {
    3: lambda s: L / F * min(s, 1 - s) / 2,
    2: lambda s: 5 / 8 * L / F * s * (1 - 2 * s**2 + s**3),
    0: lambda s: 15 / 4 * L / F * s**2 * (1 - s) ** 2,
}


@pytest.mark.parametrize(("hinges", "ndm"), [(3, 2), (2, 2), (0, 2), (3, 3)])
def test_the_influence_line_of_the_thrust(ops, hinges, ndm):
    bridge = bare(hinges=hinges, arch=secant if hinges != 3 else elastic(), ndm=ndm)
    for share in (0.15, 0.5, 0.7):
        setup = loaded(ops, bridge, traffic=rc.Vehicle([1], offset=0), at=share * L)
        assert setup.state().thrust_kN == pytest.approx(THRUSTS[hinges](share), rel=0.01)


@pytest.mark.parametrize("hinges", [2, 3])
def test_the_influence_line_of_the_moment_at_a_quarter(ops, hinges):
    bridge = bare(hinges=hinges, arch=secant, bays=4, divisions=8)
    for share in (0.25, 0.7):
        setup = loaded(ops, bridge, traffic=rc.Vehicle([1]), at=share * L)
        moment = ops.eleResponse(setup.elements("arch 1")[-1], "localForce")[5]
        beam = min(0.75 * share, 0.25 * (1 - share)) * L
        assert moment == pytest.approx((beam - THRUSTS[hinges](share) * 0.75 * F) / 1e3, rel=0.01)


@pytest.mark.parametrize(
    "axis", ["parabola", "circle", "catenary", [(0, 0), (1e4, 6e3), (2e4, F), (L, 0)]]
)
def test_the_thrust_of_a_three_hinged_arch_whatever_its_axis(ops, axis):
    setup = loaded(ops, bare(hinges=3, axis=axis), full_kPa=0.1)
    assert setup.state().thrust_kN == pytest.approx(0.3 * 40**2 / 8 / 8, rel=0.01)


def test_a_catenary_carries_its_own_weight_without_bending(ops):
    shapes = [bare(axis=x, hinges=3, arch_weight_kN_m=None) for x in ("catenary", "parabola")]
    catenary, parabola = (loaded(ops, x, permanent=True).state().arch_moment_kNm for x in shapes)
    assert catenary < 0.1 * parabola


@pytest.mark.parametrize("ndm", [2, 3])
def test_warming_spreading_and_springs_of_a_two_hinged_arch(ops, ndm):
    flexibility = 8 * F**2 * L / 15 / EI
    options = {"hinges": 2, "arch": secant, "ndm": ndm}
    warm = loaded(ops, bare(**options), permanent=True, temperature=20).state()
    assert warm.thrust_kN == pytest.approx(1e-5 * 20 * L / flexibility / 1e3, rel=0.01)
    spread = loaded(ops, bare(**options, abutments=rc.Abutment(spread=4)), permanent=True).state()
    assert spread.thrust_kN == pytest.approx(-8 / flexibility / 1e3, rel=0.01)
    soft = bare(**options, abutments=rc.Abutment(horizontal=2e4))
    rigid = 0.03 * 40**2 / 8 / 8
    expected = rigid * flexibility / (flexibility + 2 / 2e4)
    assert loaded(ops, soft, full_kPa=0.01).state().thrust_kN == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("ndm", [2, 3])
def test_abutments_that_lean_outwards_relieve_a_fixed_arch(ops, ndm):
    """They move the elastic centre, 2 f / 3 up, by that times the angle."""
    bridge = bare(arch=secant, ndm=ndm, abutments=rc.Abutment(rotation=0.01))
    expected = -2 * math.radians(0.01) * 2 * F / 3 / (4 * F**2 * L / 45 / EI) / 1e3
    assert loaded(ops, bridge, permanent=True).state().thrust_kN == pytest.approx(
        expected, rel=0.02
    )


def critical_load(rise, hinges, count=200):
    """q L^3 / EI of an inextensible parabola, from a chain of rigid bars with elastic joints."""
    x = np.linspace(0, 1, count + 1)
    dx, dz = np.diff(x), np.diff(4 * rise * x * (1 - x))
    ds = np.hypot(dx, dz)
    kinks, lengths = np.diff(np.eye(count), axis=0), (ds[1:] + ds[:-1]) / 2
    kinks[count // 2 - 1] *= hinges != 3
    stiffness = kinks.T @ (kinks / lengths[:, None])
    stiffness[[0, -1], [0, -1]] += 2 / ds[0] * (hinges == 0)
    free = np.linalg.svd([dx, dz])[2][2:].T
    geometric = np.diag(ds**2 / dx / 8 / rise)
    return min(eig(free.T @ stiffness @ free, free.T @ geometric @ free)[0].real)


def buckling_load(rise, hinges):
    sizes = {"rise": rise * L, "width": 1000, "bays": 8, "divisions": 4, "imperfection": None}
    return (
        bare(hinges=hinges, arch=elastic(200), **sizes).collapse().deck_load_kPa * L**3 / (EI / 8)
    )


def test_a_three_hinged_arch_does_not_pass_its_buckling_load():
    """The unstable path beyond it reaches a named limit, at 47 times the load."""
    with pytest.warns(rc.ModelWarning, match="No convergence"):
        assert 0.95 < buckling_load(0.1, 3) / critical_load(0.1, 3) < 1.01


@pytest.mark.parametrize(("rise", "hinges", "tabulated"), [(0.2, 0, 101), (0.2, 2, 45.4)])
def test_elastic_buckling(rise, hinges, tabulated):
    """The tabulated coefficients are Dinnik's, as Timoshenko and Gere (1961) give them."""
    coefficient = buckling_load(rise, hinges)
    assert coefficient == pytest.approx(critical_load(rise, hinges), rel=0.03)
    assert coefficient == pytest.approx(tabulated, rel=0.03)


def test_the_four_hinges_of_a_ductile_fixed_arch():
    """The static theorem, with the section's own N-M domain."""
    bars = [rc.Bars(4, 16, STEEL, bottom=50), rc.Bars(4, 16, STEEL, top=50)]
    concrete = rc.Concrete(40, tension="none", eps_cu=0.03)
    section, span, rise = rc.Section.rectangle(1000, 800, concrete, bars=bars), 12e3, 3e3
    bridge = bare(span=span, rise=rise, arch=section)
    result = bridge.collapse(rc.Vehicle([100]), at=span / 4)

    x = np.linspace(0, span, 97)
    z, slope = 4 * rise * x / span * (1 - x / span), np.arctan(4 * rise / span * (1 - 2 * x / span))
    # The unknowns are the load, and the thrust, the reaction and the moment at the start.
    past = x > span / 4
    moment = np.column_stack([-(x - span / 4) * past, -z, x, np.ones_like(x)])
    thrust = np.column_stack([-np.sin(slope) * past, np.cos(slope), np.sin(slope), 0 * x])
    forces = np.linspace(0, 4e6, 5)
    strengths = np.array([section.moment_curvature(-N).peak_moment for N in forces])
    rows, bounds = [], []
    for N, M, gain in zip(forces, strengths, np.diff(strengths) / np.diff(forces), strict=False):
        rows += [moment - gain * thrust, -moment - gain * thrust]
        bounds += [M - gain * N] * 2 * len(x)
    plastic = -linprog([-1, 0, 0, 0], np.vstack(rows), bounds, bounds=(None, None)).fun
    assert 100e3 * result.load_factor == pytest.approx(plastic, rel=0.05)
    assert list(result.hinges().sagging) == [False, True, False, True]
