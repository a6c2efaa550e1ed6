"""Trying a bundle on what looks like a new player's machine."""

import contextlib
import os
import zipfile
from collections.abc import Iterator
from pathlib import Path

from tools.bundling.targets import LINUX, WINDOWS, Target
from tools.bundling.wine import wine_prefix
from tools.virtual_screen import virtual_screen


def unzip(path: Path, into: Path) -> tuple[Target, Path]:
    with zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            Path(archive.extract(entry, into)).chmod(entry.external_attr >> 16)
        folder = into / archive.namelist()[0].partition("/")[0]
    return (WINDOWS if any(folder.glob("*.exe")) else LINUX), folder


@contextlib.contextmanager
def players_machine(target: Target, scratch: Path, player: str) -> Iterator[dict[str, str]]:
    """Give an environment with a screen, an empty home, no sound, and no Python on the path."""
    (home := scratch / player).mkdir()
    bare = {"HOME": str(home), "USER": player, "LC_ALL": "C.UTF-8", "ALSOFT_DRIVERS": "none"}
    with virtual_screen() as screen:
        if target == WINDOWS:  # Wine gives its programs a path of its own
            with wine_prefix(scratch / "wine", bare | screen | {"PATH": os.defpath}) as environment:
                yield environment
        else:
            yield bare | screen | {"PATH": str(home)}
