"""Random piers, beams and frames for structures.py, which takes them with ``--assorted``."""

from dataclasses import dataclass, replace

import ops_rc as rc

# isort: split
import plain_assorted as plain
from plain_structures import hold_gravity, push

STEEL = rc.Steel(450, 540)
FINE = rc.Mesh(layers=100, cells=(24, 24))
SHORT = {"steps": 200, "solver": rc.Solver(tolerance=1e-9)}


def assorted(seed):
    structure, fc, rng = plain.draw(seed)
    confined = rng.random() < 0.6 and structure.outlines[0].shape != "tee"
    return _Assorted(structure, fc, confined, rng.choice((0, 0, 0.1)), rng.random() < 0.5)


@dataclass(frozen=True)
class _Assorted:
    """Of `Model.member` if ``built``, and otherwise of the script's elements on our sections."""

    structure: plain.Structure
    fc: float
    confined: bool
    loss: float
    built: bool

    @property
    def ndm(self):
        return self.structure.ndm

    def __str__(self):
        shapes = [self.structure.outlines[0].shape, f"fc {self.fc}"]
        kinds = ["confined"] * self.confined + ["corroded"] * bool(self.loss)
        way = "members" if self.built else "own elements"
        return ", ".join([self.structure.kind, f"{self.ndm}D", *shapes, *kinds, way])

    def section(self, outline):
        b, h, bar, cover = (1e3 * x for x in (outline.b, outline.h, outline.diameter, plain.COVER))
        bars = [
            rc.Bars(outline.bottom, bar, STEEL, bottom=cover),
            rc.Bars(outline.top, bar, STEEL, top=cover),
        ]
        shared = {"concrete": rc.Concrete(self.fc), "confined": self.confined}
        shared["stirrups"] = [rc.Stirrups(10, 100, STEEL)]
        if outline.shape == "circle":
            ring = rc.Bars.ring(2 * outline.top, bar, STEEL, radius=h / 2 - cover)
            sound = rc.Section.circle(h, bars=[ring], **shared)
        elif outline.shape == "tee":
            sound = rc.Section.tee(b=1e3 * outline.flange, h=h, bw=b, hf=130, bars=bars, **shared)
        else:
            sound = rc.Section.rectangle(b, h, bars=bars, **shared)
        return sound.corroded(rc.Corrosion(mass_loss=self.loss)) if self.loss else sound

    def ours(self, *, fine=False):
        structure, model = self.structure, rc.Model("kN-m", exact=fine)
        sections = [self.section(outline) for outline in structure.outlines]
        sections = [replace(x, mesh=FINE) for x in sections] if fine else sections
        plain.nodes(structure)
        if self.built:
            for start, end, outline in structure.members:
                transform, _ = plain.transform(structure, start, end)
                model.member(start, end, sections[outline], transform=transform)
        else:
            for tag, section in enumerate(sections, start=1):
                model.section(tag, section)
            plain.elements(structure)
        plain.pattern(1, structure.gravity)
        model.gravity(1)
        plain.pattern(2, structure.lateral)
        return model.pushover(*structure.pushed, structure.target, 2, **(SHORT if fine else {}))

    def plain(self, target):
        structure = self.structure
        plain.materials(self.fc, confined=self.confined, loss=self.loss)
        for tag, outline in enumerate(structure.outlines, start=1):
            plain.section(tag, outline, self.ndm, self.loss)
        plain.nodes(structure)
        plain.elements(structure)
        plain.pattern(1, structure.gravity)
        hold_gravity()
        plain.pattern(2, structure.lateral)
        return push(*structure.pushed, target)
