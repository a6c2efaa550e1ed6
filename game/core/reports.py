"""Reports of unexpected errors, which a player can send on. They hold no password and no key."""

import contextlib
import platform
import tempfile
import time
import traceback
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from engine.core.folders import APP_NAME, data_folder, is_writable
from game.core.errors import EXPLAINED, printable
from game.core.language import _
from game.core.logs import latest_lines
from game.core.output import dated_path, save_bytes

_KEPT_REPORTS = 20


class CrashError(RuntimeError):
    """An unexpected error has been reported, and this says so in plain words."""


def _version(name: str) -> str:
    try:
        return f"{name} {metadata.version(name)}"
    except metadata.PackageNotFoundError:
        return f"{name} from its sources"


def describe_system() -> str:
    versions = ", ".join(map(_version, (APP_NAME, "panda3d", "numba")))
    return f"{platform.platform()}, Python {platform.python_version()}, {versions}"


def _without_home(text: str) -> str:
    """The name of the home folder is often the player's own."""
    with contextlib.suppress(RuntimeError):
        if (home := Path.home()).name:
            return text.replace(str(home), "~")
    return text


def write_report(error: BaseException, facts: Mapping[str, object]) -> Path:
    facts = {"time": time.strftime("%Y-%m-%d %H:%M:%S %z"), "system": describe_system(), **facts}
    lines = ["Everstreet error report", "", *(f"{name}: {fact}" for name, fact in facts.items())]
    lines += ["", "".join(traceback.format_exception(error)), "The latest of the log:"]
    text = printable(_without_home("\n".join([*lines, *latest_lines(), ""])))
    if is_writable(folder := data_folder() / "reports"):
        for old in sorted(folder.glob("everstreet-*.txt"), reverse=True)[_KEPT_REPORTS - 1 :]:
            with contextlib.suppress(OSError):
                old.unlink()
    else:
        folder = Path(tempfile.gettempdir())
    save_bytes(text.encode(), path := dated_path(folder, ".txt"))
    return path


def crash(error: Exception, facts: Mapping[str, object], outcome: str = "") -> CrashError:
    """Report an error, and return one for the player. `outcome` says what became of the world."""
    try:
        report = _("If you tell us about it, please attach {path}", path=write_report(error, facts))
    except OSError as failure:
        report = _(
            "No report could be written ({failure}). The error was {error}",
            failure=failure,
            error=repr(error),
        )
    apology = _("Sorry, something went wrong.")
    if isinstance(error, EXPLAINED):
        apology = _("Sorry, something went wrong: {error}.", error=str(error).rstrip("."))
    sentences = apology, outcome, report
    return CrashError(" ".join(filter(None, sentences)))
