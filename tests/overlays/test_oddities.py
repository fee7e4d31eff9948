"""Sections and materials that are unusual, but that scripts do have."""

import warnings

import numpy as np
import pytest

import ops_rc as rc
from tests.overlays.thinned import BARS, overlay

pytestmark = pytest.mark.filterwarnings("ignore::ops_rc.errors.ModelWarning")


def said(model, words):
    rows = model.summary()
    return rows[rows.detail.str.contains(words)]


def test_bars_without_tension_lose_area_and_bear_in_compression_alone(bench):
    with overlay() as model:
        bench.materials(steel=("ElasticPPGap", 200e3, -400.0, 0.0, 0.001))
        bench.section()
        bench.hinge()
        assert bench.stretch(0.001) == pytest.approx(0.0, abs=1e-3)
        force = bench.stretch(-0.001)
    assert force == pytest.approx(-22.5 * 300 * 500 - 200 * 0.8 * BARS)
    assert len(said(model, "carries no tension")) == 1


def test_a_section_in_one_point_keeps_its_concrete(bench):
    with overlay(corrosion=rc.Corrosion(mass_loss=0.2, model="uniform")) as model:
        bench.materials()
        bench.ops.section("Fiber", 1)
        bench.ops.fiber(0.0, 0.0, 90_000.0, 1)
        bench.ops.fiber(0.0, 0.0, 314.0, 2)
        bench.hinge()
    areas = bench.fibres()[:, 2]
    assert sorted(areas[areas > 1]) == pytest.approx([0.8 * 314, 90_000])
    assert len(said(model, "one place")) == 1


def test_a_jacket_with_a_clockwise_patch_on_it(bench):
    with overlay() as model:
        bench.materials()
        bench.section()
        bench.ops.patch("rect", 2, 1, 1, 250.0, -150.0, 260.0, 150.0)
        bench.ops.patch("quad", 2, 1, 1, 250.0, 50.0, 250.0, 150.0, 260.0, 150.0, 260.0, 50.0)
        bench.hinge()
    assert [x.shape.area for x in model.twin(1).profiles] == pytest.approx([10 * 200])


def test_bars_down_the_middle_of_a_wall_are_questioned(bench):
    rust = rc.Corrosion(mass_loss=0.2)
    with overlay(corrosion=rust) as model:
        bench.materials(3)
        bench.ops.section("Fiber", 1, "-GJ", 1e9)
        bench.ops.patch("rect", 1, 20, 4, -1500.0, -200.0, 1500.0, 200.0)
        bench.ops.layer("straight", 2, 9, np.pi * 18**2, -1300.0, 0.0, 1300.0, 0.0)
        bench.hinge()
    assert said(model, "deep, so rust splits").status.tolist() == ["warning"]


def test_many_equal_sections_are_spoken_of_together(bench):
    with warnings.catch_warnings(record=True, action="always") as caught, overlay() as model:
        bench.materials()
        for tag in range(1, 22):
            bench.section(tag)
            bench.ops.fiber(0.0, 0.0, 2000.0 if tag < 21 else 3000.0, 2)
            bench.hinge(tag, tag)
    assert sum("2000 mm2" in str(x.message) for x in caught) == 8
    subjects = said(model, "lumped").subject.tolist()
    assert subjects == ["section 1, 2, 3, 4, 5, 6, 7, 8 and 12 more", "section 21"]


def test_concrete01_with_sitc_crushes_where_it_says(bench):
    with overlay() as model:
        bench.materials(concrete=("Concrete01WithSITC", -30.0, -0.002, -10.0, -0.01))
        bench.section()
    assert model.twin(1).concrete.eps_cu == 0.01
