"""Random piers, beams and frames in kN and m, and their sections as a plain script has them.

Nothing here comes from ops_rc.
"""

import math
import random
from dataclasses import dataclass
from itertools import pairwise

import openseespy.opensees as ops

COVER = 0.05
"""From a face to the centres of the bars."""


@dataclass(frozen=True)
class Outline:
    """A section: a rectangle, a tee with that ``flange`` width, or a circle of diameter ``h``."""

    shape: str
    b: float
    h: float
    bottom: int
    top: int
    diameter: float
    flange: float = 0.0


@dataclass(frozen=True)
class Structure:
    """Nodes, members as (start, end, index of the outline), and two patterns of loads.

    A pattern gives the load at each of some nodes, or is one number: the load along every member.
    """

    kind: str
    ndm: int
    nodes: dict
    supports: dict
    members: list
    outlines: list
    gravity: dict | float
    lateral: dict | float
    pushed: tuple
    target: float


def _column(rng, sizes):
    h, diameter = rng.uniform(*sizes), rng.choice((0.016, 0.02, 0.024))
    b, bar = h * rng.uniform(0.7, 1.0), math.pi * diameter**2 / 4
    count = max(round(rng.uniform(0.005, 0.01) * b * h / bar), 3)
    return Outline(rng.choice(("rectangle", "rectangle", "circle")), b, h, count, count, diameter)


def _girder(rng, shapes):
    b, h, diameter = rng.uniform(0.28, 0.4), rng.uniform(0.45, 0.7), rng.choice((0.018, 0.022))
    return Outline(rng.choice(shapes), b, h, rng.randint(3, 5), rng.randint(3, 5), diameter, 3 * b)


def _beam(rng, *, distributed):
    """Simply supported, propped, or over two spans, under a point load or a distributed one."""
    span, kind = rng.uniform(5, 9), rng.choice(("beam", "propped beam", "two-span beam"))
    places = [0.0, span * rng.uniform(0.35, 0.6), span] + [1.8 * span] * (kind == "two-span beam")
    nodes = {tag: (x, 0.0) for tag, x in enumerate(places, start=1)}
    supports = {tag: (0, 1, 0) for tag in nodes if tag > 2} | {1: (1, 1, int("propped" in kind))}
    members, outlines = [(*x, 0) for x in pairwise(nodes)], [_girder(rng, ("rectangle", "tee"))]
    loads = (-5.0, -1.0) if distributed else ({2: (0, -20.0, 0)}, {2: (0, -1.0, 0)})
    return Structure(kind, 2, nodes, supports, members, outlines, *loads, (2, 2), -span / 15)


def _frame(rng, fc, ndm, storeys, bays):
    """With no bays it is a pier."""
    column = _column(rng, (0.4, 0.6) if bays else (0.5, 1.2))
    height = rng.uniform(3, 4) if bays else column.h * rng.uniform(5, 8)
    width, rows = rng.uniform(4.5, 6.5), 2 if ndm == 3 and bays else 1
    weight = rng.uniform(0.05, 0.25) * fc * 1e3 * column.b * column.h / storeys
    nodes, members, rest = {}, [], (0.0,) * (2 * ndm - 3)
    for k in range(storeys + 1):
        for j in range(rows):
            for i in range(bays + 1):
                tag = 1 + i + 10 * j + 100 * k
                nodes[tag] = (width * i, *(width * j,) * (ndm - 2), height * k)
                backs = (100, 0), (1 * (i > 0), 1), (10 * (j > 0), 1)
                members += [(tag - back, tag, outline) for back, outline in backs if back and k]
    free = [tag for tag in nodes if tag > 100]
    total = sum(tag // 100 for tag in free)
    return Structure(
        f"{storeys} x {bays} frame" if bays else "pier",
        ndm,
        nodes,
        {tag: (1,) * (3 * ndm - 3) for tag in nodes if tag < 100},
        members,
        [column, _girder(rng, ("rectangle",))][: 1 + (bays > 0)],
        dict.fromkeys(free, (*((0.0,) * (ndm - 1)), -weight, *rest)),
        {tag: (tag // 100 / total, *(0.0,) * (ndm - 1), *rest) for tag in free},
        (1 + 100 * storeys, 1),
        height * storeys * rng.choice((0.02, 0.08)),
    )


def draw(seed):
    """A structure, its concrete's strength in MPa, and the generator for further choices."""
    rng = random.Random(seed)
    fc, ndm = rng.randint(20, 50), 3 if seed % 3 == 2 else 2
    if seed % 5 == 0:
        return _beam(rng, distributed=seed % 10 == 5), fc, rng
    storeys, bays = rng.randint(1, 9 - 2 * ndm), rng.randint(1, 5 - ndm)
    return _frame(rng, fc, ndm, *((1, 0) if seed % 5 == 1 else (storeys, bays))), fc, rng


def materials(fc, *, confined, loss):
    cover = 1e3 * fc * (0.6 if loss else 1.0)
    ops.uniaxialMaterial("Concrete02", 1, -cover, -0.002, -cover / 5, -0.006, 0.1, 2.4e3, 2.4e6)
    core = (-1.25, -0.004, -0.6, -0.02) if confined else (-1.0, -0.002, -0.2, -0.006)
    core = (core[0] * 1e3 * fc, core[1], core[2] * 1e3 * fc, core[3])
    ops.uniaxialMaterial("Concrete02", 2, *core, 0.1, 2.4e3, 2.4e6)
    ops.uniaxialMaterial("Steel02", 3, 450e3, 2e8, 0.006, 18, 0.925, 0.15)


def section(tag, outline, ndm, loss):
    """The meshes of plain_structures.py."""
    ops.section("Fiber", tag, *(("-GJ", 4e4) if ndm == 3 else ()))
    h, b, bar = outline.h / 2, outline.b / 2, math.pi * outline.diameter**2 / 4 * (1 - loss)
    y, z, across = h - 0.035, b - 0.035, 10 if ndm == 3 else 1
    if outline.shape == "circle":
        ops.patch("circ", 2, 16, 6, 0.0, 0.0, 0.0, y, 0.0, 360.0)
        ops.patch("circ", 1, 16, 2, 0.0, 0.0, y, h, 0.0, 360.0)
        ops.layer("circ", 3, 2 * outline.top, bar, 0.0, 0.0, h - COVER)
        return
    ops.patch("rect", 2, 12, across, -y, -z, y, z)
    for low, high in ((y, h), (-h, -y)):
        ops.patch("rect", 1, 2, across, low, -b, high, b)
    for low, high in ((z, b), (-b, -z)):
        ops.patch("rect", 1, 12, 1, -y, low, y, high)
    if outline.shape == "tee":
        ops.patch("rect", 1, 6, 1, h - 0.13, b - outline.flange / 2, h, outline.flange / 2 - b)
    for level, count in ((COVER - h, outline.bottom), (h - COVER, outline.top)):
        ops.layer("straight", 3, count, bar, level, COVER - b, level, b - COVER)


def nodes(structure):
    for tag, place in structure.nodes.items():
        ops.node(tag, *place)
    for tag, fixity in structure.supports.items():
        ops.fix(tag, *fixity)


def transform(structure, start, end):
    """Its name, and in 3D the local z."""
    first, last = structure.nodes[start], structure.nodes[end]
    axis = (0.0, 1.0, 0.0) if first[1] == last[1] else (1.0, 0.0, 0.0)
    if first[-1] == last[-1] and first[1] == last[1]:
        axis = (0.0, -1.0, 0.0)
    return "Linear" if first[-1] == last[-1] else "PDelta", axis * (structure.ndm == 3)


def elements(structure):
    """One force-based element to a member, of section 1 + the index of its outline."""
    for tag, (start, end, outline) in enumerate(structure.members, start=1):
        name, axis = transform(structure, start, end)
        ops.geomTransf(name, tag, *axis)
        ops.beamIntegration("Lobatto", tag, 1 + outline, 5)
        ops.element("forceBeamColumn", tag, start, end, tag, tag)


def pattern(tag, loads):
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    if not isinstance(loads, dict):
        ops.eleLoad("-ele", *ops.getEleTags(), "-type", "-beamUniform", loads)
        return
    for node, load in loads.items():
        ops.load(node, *load)
