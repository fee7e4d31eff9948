"""Calls into OpenSees whose outcome is checked and whose messages are kept."""

import io
import re
import sys
from collections.abc import Iterable
from contextlib import redirect_stderr
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from ops_rc.errors import EngineError
from ops_rc.opensees.loading import preload_libraries
from ops_rc.opensees.platforms import OLDEST_OPENSEES, Platform


class Command(NamedTuple):
    """One OpenSees command, with plain int, float and str arguments."""

    name: str
    args: tuple[int | float | str, ...]


@cache
def engine() -> Any:
    """OpenSeesPy's own functions, as they were before any overlay replaced them."""
    preload_libraries()
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:
        raise EngineError(Platform.current().refusal(_first_cause(error))) from error
    if tuple(map(int, re.findall(r"\d+", ops.version()))) < OLDEST_OPENSEES:
        raise EngineError(Platform.current().refusal(f"OpenSees {ops.version()} is too old"))
    return SimpleNamespace(**vars(ops))


def intercepted_engine() -> Any:
    """OpenSeesPy as a script sees it, with the commands that an open overlay has replaced."""
    engine()
    return sys.modules["openseespy.opensees"]


def captured() -> redirect_stderr[io.StringIO]:
    """Collect what OpenSees prints, which it sends through ``sys.stderr``."""
    return redirect_stderr(io.StringIO())


def call(name: str, *args: object) -> Any:
    """Run a command. An exception, or a warning that it only prints, becomes an EngineError."""
    ops, printed, stderr = engine(), io.StringIO(), sys.stderr
    sys.stderr = printed  # as `captured` does, which would take longer than most commands
    try:
        result = getattr(ops, name)(*args)
    except ops.OpenSeesError:
        raise _refusal(name, args, printed.getvalue()) from None
    finally:
        sys.stderr = stderr
    text = printed.getvalue()
    if text and any(word in text.lower() for word in ("warning", "error", "fail")):
        raise _refusal(name, args, text)
    return result


def run(commands: Iterable[Command]) -> None:
    """Run commands in order, stopping at the first that is refused."""
    for name, args in commands:
        call(name, *args)


def material_exists(tag: int) -> bool:
    """Whether a uniaxial material has that tag. No command lists them, so this tries to test it."""
    try:
        call("testUniaxialMaterial", tag)
    except EngineError:
        return False
    return True


def _first_cause(error: BaseException) -> str:
    """What the loader said, which OpenSeesPy wraps twice in a RuntimeError that does not tell."""
    while isinstance(error, RuntimeError) and error.__context__:
        error = error.__context__
    return str(error).rstrip(".")


def _refusal(name: str, args: tuple[object, ...], printed: str) -> EngineError:
    shown = ", ".join(map(repr, args[:6])) + (", ..." if args[6:] else "")
    return EngineError(f"OpenSees refused {name}({shown}): {' '.join(printed.split())}")
