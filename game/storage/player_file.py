"""player.json: what the game remembers of a player between games, beside their settings."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from content.files import PackError, clean_text, read_bytes
from engine.core.folders import data_folder
from engine.core.user_files import locked, write_private
from game.core.output import unused_path

FORMAT = 1
_LARGEST_BYTES = 1 << 20
_log = logging.getLogger(__name__)


class Remembered(Struct):
    format: Annotated[int, Meta(le=FORMAT)] = FORMAT
    was_asked_name: bool = False
    was_offered_models: bool = False  # in the guide's panel; the pause menu always offers them
    knows_of_doors: bool = False  # has been told that they open, or has gone in
    known_actions: set[str] = set()  # used or taught, so that no lesson repeats them
    host_passwords: dict[str, str] = {}  # by world
    guest_passwords: dict[str, str] = {}  # by address, or by the host and world of a listed game
    last_address: str = ""


def player_path() -> Path:
    return data_folder() / "player.json"


def _read(path: Path) -> Remembered:
    if not path.exists():
        return Remembered()
    try:
        text = clean_text(path, read_bytes(path, _LARGEST_BYTES))
        return msgspec.json.decode(text, type=Remembered)
    except (msgspec.DecodeError, RecursionError) as error:
        raise PackError(f"{path}: {error}") from error


class PlayerFile:
    def __init__(self, path: Path | None = None) -> None:
        """With no path nothing is kept, as for a player in a browser, who may be anybody."""
        self.path, self.remembered = path, Remembered()
        try:
            self.remembered = _read(path) if path else self.remembered
        except PackError as error:
            _log.warning("%s; it is set aside when there is something to remember", error)

    def change(self, edit: Callable[[Remembered], object]) -> None:
        """Make a change here, and again to what is in the file by now."""
        edit(self.remembered)
        if self.path is None:
            return
        try:
            with locked(path := self.path):
                try:
                    stored = _read(path)
                except PackError:
                    path.rename(unused_path(path.parent, f"{path.stem}.kept", path.suffix))
                    stored = self.remembered
                edit(stored)
                encoded = msgspec.json.encode(stored, order="deterministic")
                write_private(path, msgspec.json.format(encoded))
        except OSError as error:
            _log.warning("%s is not saved: %s", self.path, error.strerror)
