"""The user's handle on the live OpenSees model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from ops_rc import _validate
from ops_rc._lazy import Axes
from ops_rc.drivers.loading import apply_and_hold
from ops_rc.drivers.path import PathRun
from ops_rc.drivers.protocols import turning_points
from ops_rc.drivers.pushover import PushoverKeywords, PushoverOptions, noting_core, run_pushover
from ops_rc.drivers.results import PushoverResult
from ops_rc.errors import InputError
from ops_rc.materials.base import Material
from ops_rc.materials.shear import ShearMaterial
from ops_rc.opensees.binding import Regularise
from ops_rc.opensees.engine import call
from ops_rc.opensees.live_model import LiveModel
from ops_rc.opensees.member_options import MemberKeywords, MemberOptions
from ops_rc.opensees.members import Member, add_member
from ops_rc.opensees.queries import model_size
from ops_rc.opensees.rods import add_rod
from ops_rc.opensees.shear_laws import add_shear_section, add_shear_spring
from ops_rc.opensees.solver import Solver
from ops_rc.plots import structure
from ops_rc.sections.rod import Rod
from ops_rc.sections.section import Section

# What a pushover does not need is imported where it is used: loading it takes as long as a run.
if TYPE_CHECKING:
    from ops_rc.checks.service.options import ServiceKeywords
    from ops_rc.corrosion.bond import BondSlip
    from ops_rc.drivers.cyclic import CyclicResult
    from ops_rc.drivers.damage_plan import Course
    from ops_rc.drivers.degradation import DegradationKeywords
    from ops_rc.drivers.degradation_result import DegradationResult
    from ops_rc.drivers.service import ModelChecks, Span


class Model:
    """Adds materials, sections and members to the live OpenSees model, and runs drivers on it.

    Materials and sections are given in N and mm. Everything about the structure (coordinates,
    loads, displacements, forces) is in ``units``. The model is never wiped.

    Args:
        units: A force and a length, such as "N-mm", "kN-m", "kN-cm", "tonf-m" or "kip-in".
        degradable: Define sections so that `degrade` can corrode them. It costs some speed, and
            makes ``ops.printModel("-JSON")`` write invalid JSON.
        exact: Give OpenSees every corner of a concrete's backbone (as ASDConcrete1D) and every
            fibre of a section's own mesh. It is several times slower, and its JSON is invalid too.

    Note:
        After ``ops.wipe()`` a Model forgets what it had defined.
    """

    def __init__(
        self, units: str = "N-mm", *, degradable: bool = False, exact: bool = False
    ) -> None:
        self.binding = LiveModel(units, degradable=degradable, exact=exact)
        self.units, self.degradable = self.binding.units, self.binding.degradable

    @property
    def ndm(self) -> int:
        """The number of dimensions of the live model."""
        return self.binding.ndm

    def material(self, tag: int, material: Material, *, length: float | None = None) -> None:
        """Define a uniaxialMaterial that follows the material's backbone.

        Args:
            tag: Its tag, which must be free.
            material: Any ops_rc material.
            length: For a concrete, the length in the model's units that one crack or crushing band
                is smeared over.

        Note:
            Concrete02 can keep a force-based element from converging where a section's forces do
            not change, as at a pin. So each section has one fibre (a mirrored pair in 3D) with no
            stress, next to no area, and 0.02 to 0.5 % of the axial tangent (1.5 % in FRC) until it
            cracks. For the same reason the tangent of a steel defined here is Es / 7,000 too high.

            A modulus in tension within 2.5 % of that in compression is taken to be the same. The
            materials of an FRC sit in a Fatigue material that only keeps parameters out. Steel02
            has R0 = 20, cR1 = 0.925 and cR2 = 0.15. No parameter revives a broken bar.

            A section's confined core is Concrete04, at a fifth of the cost. It holds its stress
            past crushing and then loses it at once; after cracking it falls exponentially to 0.35
            fct and then to zero. Its error counts towards that of the mesh. It is not used where
            that leaves the mesh no room, nor in FRC, degradable or exact sections. Any other core
            has, past its peak, an elastic correction of at most 3.5 % of its strength, which stays
            when it unloads. Concrete04 and ASDConcrete1D keep Karsan and Jirsa's plastic strain.
        """
        self.binding.material(tag, material, length=length)

    def section(
        self,
        tag: int,
        section: Section,
        *,
        length: float | None = None,
        regularise: Regularise = "auto",
    ) -> None:
        """Define a fibre section: layers in a 2D model, cells and torsion in a 3D one.

        Args:
            tag: Its tag, which must be free.
            section: The section, sound or corroded.
            length: The length, in the model's units, of the integration points that will use it.
                With it, softening is regularised.
            regularise: "auto" scales what does not move the strength of a reinforced member: the
                fall after crushing. Where no steel spreads the cracks it is the same as "all",
                which scales tension, and compression from its peak on. "none" scales nothing.
        """
        self.binding.section(tag, section, length=length, regularise=regularise)

    def watch_trusses(self, elements: Iterable[int], material: Material) -> None:
        """Have the drivers monitor the limit states of truss elements.

        OpenSees does not tell which material a truss has, so they cannot be found as sections are.

        Args:
            elements: Their tags.
            material: The ops_rc material that they were defined with.
        """
        _validate.instance("material", material, Material)
        tags = [_validate.integer("elements", element, 0) for element in elements]
        known = set(call("getEleTags"))
        for tag in tags:
            if tag not in known or not call("eleResponse", tag, "material", "strain"):
                raise InputError(f"{tag} is not a truss of the model", "elements")
        self.binding.claim()
        self.binding.trusses.update(dict.fromkeys(tags, material))

    def member(
        self, start: int, end: int, section: Section, **options: Unpack[MemberKeywords]
    ) -> Member:
        """Join two of the model's nodes with a row of elements.

        Args:
            start: The first node's tag.
            end: The last node's tag.
            section: The member's section.
            **options: ``element="force"``, ``elements``, ``points``, ``hinge_length``,
                ``corrosion``, ``nodes_at``, ``transform="Linear"``, ``up``, ``regularise="auto"``,
                ``seismic=False``, ``first_node`` and ``first_element``, with lengths in mm; see
                `MemberOptions`.

        Returns:
            The tags of its nodes and elements.
        """
        chosen = _validate.options(MemberOptions, options)
        return add_member(self.binding, start, end, section, chosen)

    def shear_section(
        self,
        tag: int,
        section: Section,
        law: ShearMaterial | None = None,
        *,
        length: float | None = None,
        regularise: Regularise = "auto",
    ) -> None:
        """Define a fibre section that also deforms and fails in shear, for forceBeamColumn.

        Args:
            tag: Its tag, which must be free.
            section: The section, sound or corroded.
            law: The law along y; ``section.shear_material()`` by default.
            length: As in `section`, in the model's units.
            regularise: As in `section`.
        """
        add_shear_section(self.binding, tag, section, law, length, regularise)

    def shear_spring(
        self, tag: int, start: int, end: int, section: Section, law: ShearMaterial | None = None,
        *, along: Sequence[float] | None = None, up: Sequence[float] | None = None,
    ) -> None:  # fmt: skip
        """Join two nodes at one place with an element that fails in shear and is otherwise rigid.

        Args:
            tag: The element's tag.
            start: The node at which the member arrives.
            end: The node from which it goes on.
            section: The member's section.
            law: The law along y; by default the section's, over a length of one depth.
            along: The member's direction; X by default.
            up: As in `MemberOptions`.
        """
        defined = add_shear_spring(self.binding, tag, (start, end), section, law, along, up)
        self.binding.damage.add(int(tag), defined)

    def rod(self, tag: int, start: int, end: int, rod: Rod) -> None:
        """Join two nodes with a bare bar, such as a hanger, as a truss element.

        Args:
            tag: The element's tag, which must be free.
            start: The first node's tag.
            end: The second node's tag.
            rod: The bar.

        Note:
            The truss is corotational, and by default carries tension only. In `degrade`, the rod's
            name is its group.
        """
        defined = add_rod(self.binding, tag, start, end, rod)
        self.binding.damage.add(int(tag), defined)

    def gravity(
        self, pattern: int, *, steps: int | None = None, solver: Solver | None = None
    ) -> None:
        """Apply a pattern in full, with its factors, and hold every load for what follows.

        Args:
            pattern: The pattern's tag. Its series is Linear (in full at a time of 1), Constant, or
                a Path that rises and stays.
            steps: The longest step is the whole load over this; by default as few as it needs.
            solver: The analysis objects; ``Solver()`` by default.
        """
        apply_and_hold(pattern, steps, solver or Solver(), self.binding.limit_groups())

    def pushover(
        self, node: int, dof: int, target: float, pattern: int, **options: Unpack[PushoverKeywords]
    ) -> PushoverResult:
        """Scale a load pattern so that a node moves to a target, or until the structure fails.

        Args:
            node: The node to move.
            dof: Its degree of freedom, from 1.
            target: The total displacement to reach, with its sign, in the model's units.
            pattern: The reference pattern, with a Linear series. Loads that act already are held.
            **options: ``steps``, ``stop_at_failure=True``, ``strength_loss=0.2``,
                ``shear=True``, ``forces``, ``record``, ``solver`` and ``progress``; see
                `PushoverOptions`.

        Returns:
            The curve and its events, in the model's units.

        Note:
            When a load that was not held has to be held, the reference pattern is defined again
            under its tag, with a Linear series. Equilibrium is checked to 0.5 % of the greatest
            reaction or element force, and ties to 0.5 % of the greatest displacement. A step that
            leaves the pushed node out of balance gives a warning, and five in a row an
            `EngineError`.
        """
        chosen = _validate.options(PushoverOptions, options)
        targets = "target", [_validate.number("target", target)]
        run = PathRun(self.binding, (node, dof), targets, pattern, chosen)
        return noting_core(self.binding, run_pushover(run, chosen.strength_loss))

    def bond_spring(self, tag: int, bond: BondSlip, *, length: float, count: int = 1) -> None:
        """Define a uniaxialMaterial of bond force against slip, for a zeroLength element.

        Args:
            tag: Its tag, which must be free.
            bond: The bond-slip law.
            length: The length of bar that the spring stands for, in the model's units.
            count: The number of bars.
        """
        from ops_rc.opensees.bond import define_spring

        define_spring(self.units, tag, bond, length, count)

    def service_checks(
        self, combination: str, *, exposure: str | Sequence[str], spans: Sequence[Span] = (),
        cantilevers: Sequence[Span] = (), **options: Unpack[ServiceKeywords],
    ) -> ModelChecks:  # fmt: skip
        """Check every Section under the forces that the model has now. The model is not changed.

        Args:
            combination: What its loads are: "rare", "frequent" or "quasi-permanent".
            exposure: The exposure class, such as "XC3".
            spans: Members, or lists of element tags, whose deflection from the chord is checked.
            cantilevers: The same, measured from the root.
            **options: The other fields of `ServiceOptions`, such as ``creep`` and ``fck``.

        Returns:
            Each check where it governs, in N, mm and MPa.
        """
        from ops_rc.checks.service.options import ServiceOptions
        from ops_rc.drivers.service import check_model

        chosen = _validate.options(ServiceOptions, {**options, "exposure": exposure})
        return check_model(self.binding, combination, spans, cantilevers, chosen)

    def cyclic(
        self,
        node: int,
        dof: int,
        protocol: Sequence[float],
        pattern: int,
        **options: Unpack[PushoverKeywords],
    ) -> CyclicResult:
        """Move a node back and forth. The loss of strength is judged at the turns.

        Args:
            node: The node to move.
            dof: Its degree of freedom, from 1.
            protocol: The total displacements to go to in turn, in the model's units; see `cycles`.
            pattern: The reference pattern, with a Linear series. Loads that act already are held.
            **options: ``steps``, ``stop_at_failure=True``, ``strength_loss=0.2``,
                ``shear=True``, ``forces``, ``record``, ``solver`` and ``progress``; see
                `PushoverOptions`. Here ``steps`` divides the greatest amplitude.

        Returns:
            The loops and their events, in the model's units.
        """
        from ops_rc.drivers.cyclic import run_cyclic

        chosen = _validate.options(PushoverOptions, options)
        targets = "protocol", turning_points("protocol", protocol).tolist()
        run = PathRun(self.binding, (node, dof), targets, pattern, chosen)
        return noting_core(self.binding, run_cyclic(run, chosen.strength_loss))

    def plot(self, ax: Axes | None = None, **options: Any) -> Axes:
        """Draw the nodes, elements and supports.

        Args:
            ax: The axes to draw on; by default those of a new figure.
            **options: Those of opsvis's ``plot_model``.
        """
        return structure.plot_structure(self.ndm, self.units, ax, options)

    def plot_deformed(
        self, ax: Axes | None = None, *, scale: float | None = None, **options: Any
    ) -> Axes:
        """Draw the deformed shape.

        Args:
            ax: The axes to draw on; by default those of a new figure.
            scale: The factor on the displacements; by default one that makes them visible.
            **options: Those of opsvis's ``plot_defo``.
        """
        return structure.plot_deformed(self.ndm, self.units, ax, scale, options)

    def plot_forces(
        self, force: str, ax: Axes | None = None, *, scale: float | None = None, **options: Any
    ) -> Axes:
        """Draw the diagram of an internal force.

        Args:
            force: "N", "V" or "M"; in 3D "N", "Vy", "Vz", "T", "My" or "Mz".
            ax: In 2D, the axes to draw on; by default those of a new figure.
            scale: The length that one unit of it is drawn as, in the model's units.
            **options: Those of opsvis's ``section_force_diagram_2d`` or ``_3d``.
        """
        return structure.plot_forces(self.ndm, self.units, model_size(), force, ax, scale, options)

    def degrade(
        self, corrosion: Course, **options: Unpack[DegradationKeywords]
    ) -> DegradationResult:
        """Hold the loads and let the structure corrode, to the last level or until it fails.

        Args:
            corrosion: The Corrosion to reach; a dict of them by group name (or a list for a group,
                one for each bar); a dict of those by member or element; or a function of a level,
                such as the age, that gives any of these. An exposure corrodes for ``to`` years.
            **options: ``to``, ``elements``, ``steps=40``, ``resolution=0.001``,
                ``stop_at_failure=True``, ``shear=True``, ``node``, ``dof``, ``forces``, ``record``,
                ``solver`` and ``progress``; see `DegradationOptions`.

        Returns:
            The displacement at each level, in the model's units, and how it ended.

        Note:
            With several corrosions, the level is the measure of the greatest, or a fraction from 0
            to 1 if their measures differ. The clock stands still, so the loads need no
            ``loadConst``. Fibres are scaled by Multiplier materials, so a shear law loses stiffness
            with its strength.
        """
        from ops_rc.drivers.damage_plan import Plan
        from ops_rc.drivers.degradation import DegradationOptions, run_degradation

        chosen = _validate.options(DegradationOptions, options)
        return run_degradation(self.binding, Plan.of(corrosion, chosen.to), chosen)
