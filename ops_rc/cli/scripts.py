"""The command that runs the user's own OpenSees script, corroded."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ops_rc.cases.report import noted_warnings
from ops_rc.cli import terminal
from ops_rc.cli.authoring import CardsFile, card_named
from ops_rc.cli.script_results import show_comparison, show_run
from ops_rc.cli.terminal import Json
from ops_rc.corrosion.exposure.base import check_exposure
from ops_rc.corrosion.state import Corrosion
from ops_rc.errors import EngineError, InputError
from ops_rc.overlays.comparing import compare_script
from ops_rc.overlays.scripts import execute, own_traceback, run_script, script_at

UNITS = "a force and a length, such as N-mm, kN-m, kN-cm, kgf-cm, tonf-m or kip-in"
_AMOUNTS = ("mass_loss", "penetration", "damage_index")
_change = terminal.panel("What changes (mm, MPa)")
_hint = terminal.panel("What the script does not tell")
_results = terminal.panel("Results")


def run(
    script: Annotated[
        Path,
        typer.Argument(help="Your OpenSeesPy script, Tcl model or notebook, run as code."),
    ],
    args: Annotated[list[str] | None, typer.Argument(help="Its own arguments, after --.")] = None,
    units: Annotated[
        str | None, typer.Option(help=f"The script's: {UNITS}. With no option, it runs as it is.")
    ] = None,
    mass_loss: Annotated[float | None, _change("Mean loss of mass, such as 0.15.")] = None,
    penetration: Annotated[float | None, _change("Mean depth of attack.")] = None,
    damage_index: Annotated[float | None, _change("Penetration over diameter.")] = None,
    pitting_factor: Annotated[float | None, _change("Deepest pit over mean depth.")] = None,
    model: Annotated[
        str | None,
        _change("uniform, rodriguez, val-melchers or short-pit (for a mass loss, the default)."),
    ] = None,
    corrosion: Annotated[
        str | None, _change("A card of corrosion, to choose laws.", "CARD")
    ] = None,
    exposure: Annotated[str | None, _change("A card such as marine, with --years.", "CARD")] = None,
    years: Annotated[float | None, _change("The age in that exposure.")] = None,
    face: Annotated[list[str] | None, _change("Corrode only this face, such as bottom.")] = None,
    section: Annotated[list[int] | None, _change("Corrode only this section.", "TAG")] = None,
    element: Annotated[
        list[str] | None, _change("Corrode only these elements, such as 4 or 1-6.", "TAGS")
    ] = None,
    frc: Annotated[str | None, _change("Give the concrete fibres, such as 3c.", "CARD")] = None,
    fck: Annotated[float | None, _change("The strength of that FRC.")] = None,
    lcs: Annotated[float | None, _change("Its characteristic length.")] = None,
    sound_rupture: Annotated[
        bool | None, _change("Let sound bars break too; by default, only with --compare.")
    ] = None,
    eps_su: Annotated[
        list[str] | None,
        _hint("The rupture strain of sound bars, or of one material.", "[TAG=]STRAIN"),
    ] = None,
    bar_diameter: Annotated[list[float] | None, _hint("Of lumped bars, in mm.")] = None,
    stirrups: Annotated[str | None, _hint("A card of stirrups, for shear.", "CARD")] = None,
    material: Annotated[
        list[str] | None, _hint("steel, concrete, core, profile or keep.", "TAG=ROLE")
    ] = None,
    skip: Annotated[list[int] | None, _hint("A section to leave alone.", "TAG")] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Run it sound too.", rich_help_panel="Results")
    ] = False,
    control: Annotated[
        tuple[int, int] | None, _results("The displacement that is reported.", "NODE DOF")
    ] = None,
    out: terminal.Out = terminal.OUTPUT,
    own: CardsFile = None,
    json: Json = False,
) -> None:
    """Run an existing Python or Tcl model, unedited, with its sections corroded or given fibres."""
    if script.suffix.lower() == ".toml":
        raise InputError(
            f"{script}: `run` takes a Python script, a Tcl model or a notebook; for a case, use "
            "`ops-rc report`"
        )
    attack = _given(
        mass_loss=mass_loss, penetration=penetration, damage_index=damage_index,
        pitting_factor=pitting_factor, model=model,
    )  # fmt: skip
    damage = _damage(attack, corrosion, exposure, years, own)
    if (face or section or element) and damage is None:
        raise InputError("--face, --section and --element say where it corrodes; say how much too")
    if section and element:
        raise InputError("--section and --element: give one or the other")
    damage = dict.fromkeys(face, damage) if face else damage
    if (fibres := _given(fck=fck, lcs=lcs)) and not frc:
        raise InputError("--fck and --lcs describe an FRC; give its class too, such as --frc 3c")
    roles = terminal.pairs("--material", material)
    if wrong := [f"{tag}={role}" for tag, role in roles.items() if not tag.isdecimal()]:
        raise InputError("expected TAG=ROLE, such as 3=steel", "--material", wrong[0])
    options = _given(
        corrosion=None if element else dict.fromkeys(section, damage) if section else damage,
        elements=element and {_tags(element): damage},
        frc=frc and card_named(frc, own).load(**fibres),
        stirrups=stirrups and card_named(stirrups, own).load(),
        materials={int(tag): role for tag, role in roles.items()} or None,
        eps_su=_strains(eps_su) if eps_su else None,
        bar_diameter=bar_diameter or None,
        skip=skip or None,
        sound_rupture=sound_rupture,
        control=control,
    )
    if units is None:
        if options or compare:
            raise InputError(f"--units is needed: {UNITS}")
        with _running(script, json) as noted:
            execute(script_at(script), args or [])
        terminal.finish({"warnings": noted}, json)
    # A loss of zero asks for no change.
    asked = bool(frc or corrosion or exposure or any(attack.get(name) for name in _AMOUNTS))
    if compare:
        with _running(script, json) as noted:
            both = compare_script(
                script, args or [], units=units, folder=out / script.stem, **options
            )
        show_comparison(both, out / script.stem, noted, asked=asked, json=json)
    with _running(script, json) as noted:
        overlay = run_script(script, args or [], units=units, **options)
    show_run(overlay, noted, asked=asked, json=json)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _damage(
    attack: dict[str, Any], card: str | None, exposure: str | None, years: float | None,
    own: Path | None,
) -> Any:  # fmt: skip
    if (exposure is None) != (years is None):
        raise InputError("--exposure and --years: give both, or neither")
    if exposure is not None and years is not None:
        if attack or card:
            raise InputError("--exposure gives the corrosion itself; leave the other options out")
        return check_exposure(card_named(exposure, own).load()).after(years)
    if card:
        return card_named(card, own).load(**attack)
    return Corrosion(**attack) if attack else None


def _strains(given: list[str]) -> float | dict[int, float]:
    try:
        if not any("=" in text for text in given):
            return float(given[-1])
        return {int(tag): float(strain) for tag, strain in (text.split("=") for text in given)}
    except ValueError:
        reason = "expected one strain, such as 0.1, or TAG=STRAIN for each material"
        raise InputError(reason, "--eps-su", " ".join(given)) from None


def _tags(given: list[str]) -> tuple[int, ...]:
    tags: list[int] = []
    for text in ",".join(given).split(","):
        ends = text.strip().split("-")
        if len(ends) > 2 or not all(map(str.isdecimal, ends)) or int(ends[0]) > int(ends[-1]):
            raise InputError("expected a tag or a range, such as 4 or 1-6", "--element", text)
        tags += range(int(ends[0]), int(ends[-1]) + 1)
    return tuple(dict.fromkeys(tags))


@contextlib.contextmanager
def _running(script: Path, json: bool) -> Iterator[list[str]]:
    """Collect the warnings. If the script fails by itself, show its own part of the traceback."""
    with contextlib.redirect_stdout(sys.stderr if json else sys.stdout), noted_warnings() as noted:
        try:
            yield noted
        except (InputError, EngineError) as error:
            failure: BaseException = error
        except SystemExit as stop:
            failure = EngineError(own_traceback(stop, script))
        except Exception as error:
            if (trace := own_traceback(error, script)) is None:
                raise
            sys.stderr.write(trace)
            failure = EngineError(f"{script} failed with {type(error).__name__}")
        else:
            return
    # The warnings have now been given, and a rupture among them may be the cause.
    raise failure
