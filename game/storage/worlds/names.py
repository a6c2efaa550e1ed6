"""Worlds' names, which are any text, and the files that they stand for."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from engine.core.folders import data_folder
from engine.core.translatable import message
from game.core.errors import InputError
from game.storage.worlds.files import LAST_OPENED, backup_path, open_unchecked
from game.storage.worlds.origins import read_world
from netcode.host.store import StoreError
from netcode.protocol.values import World, folded, plain

LONGEST_NAME = 80
SUFFIX = ".world"
_MOST_NAMESAKES = 1000


class WorldSummary(NamedTuple):
    name: str
    seed: str
    played_at: float  # Unix time


def worlds_folder() -> Path:
    return data_folder() / "worlds"


def checked_name(text: str) -> str:
    name = plain(text, LONGEST_NAME + 2)
    if len(name) > LONGEST_NAME:
        raise InputError(
            message("a world's name may have at most {most} characters", most=LONGEST_NAME)
        )
    if not folded(name):
        raise InputError(message("a world's name needs a letter, a digit or a sign in it"))
    return name


def names_for(seed: str, packs: Sequence[str]) -> Iterator[str]:
    """Yield names for an unnamed world. Seeds that differ in letter case have the same ones."""
    seed = f"City {seed}" if seed.lstrip("-").isdecimal() else seed
    name = plain(" + ".join((seed, *packs)), LONGEST_NAME - len(f" ({_MOST_NAMESAKES})"))
    yield (name := name if folded(name) else "world")
    yield from (f"{name} ({number})" for number in range(2, _MOST_NAMESAKES + 1))


def _file_name(name: str) -> str:
    """The digest tells names apart, and keeps clear of those that Windows reserves."""
    letters = unicodedata.normalize("NFKD", folded(name)).encode("ascii", "ignore").decode()
    hint = "-".join(re.findall("[a-z0-9]+", letters))[:32] or "world"
    return f"{hint}-{hashlib.sha256(folded(name).encode()).hexdigest()[:12]}{SUFFIX}"


def world_in(path: Path) -> World | None:
    """Read which world a file holds, or else its backup. It may be open elsewhere."""
    for one in (path, backup_path(path, LAST_OPENED)):
        try:
            with open_unchecked(one) as database:
                return read_world(database)
        except (StoreError, OSError):
            continue
    return None


def world_files() -> Iterator[tuple[Path, World]]:
    try:
        paths = sorted(worlds_folder().iterdir())
    except OSError:
        return
    for path in paths:
        if path.suffix.lower() == SUFFIX and (world := world_in(path)):
            yield path, world


def path_of(name: str) -> Path:
    """Find where the world is, or would be. A renamed file is found by the name inside."""
    usual = worlds_folder() / _file_name(name)
    if os.path.lexists(usual):
        return usual
    renamed = (path for path, world in world_files() if folded(world.name) == folded(name))
    return next(renamed, usual)


def saved_worlds() -> list[WorldSummary]:
    """List the worlds, latest first. A damaged one is listed if its name can be read."""
    found: dict[str, WorldSummary] = {}
    for path, world in world_files():
        if folded(world.name) not in found or path.name == _file_name(world.name):
            try:
                played_at = path.stat().st_mtime
            except OSError:
                continue
            found[folded(world.name)] = WorldSummary(world.name, world.seed, played_at)
    return sorted(found.values(), key=lambda one: one.played_at, reverse=True)
