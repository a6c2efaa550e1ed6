"""The player's settings: what they are, keeping them, and making them take effect."""

import dataclasses
import getpass
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.core.folders import data_folder
from game.keys import USUAL_KEYS, Bindings
from netcode.protocol.limits import LONGEST_NAME

if TYPE_CHECKING:
    from engine.face.traits import Face
    from game.devices import Devices
    from game.viewer import Viewer


class Span(NamedTuple):
    least: float
    most: float
    step: float  # of its slider


MOUSE_MODES = ("relative", "confined", "drag")
VOICES = ("piper", "espeak", "pyttsx3", "silent")
MOUSE_SPEEDS = Span(0.1, 4.0, 0.05)
FIELDS_OF_VIEW_DEG = Span(60.0, 110.0, 1.0)
VOLUMES = Span(0.0, 1.0, 0.05)


def login_name() -> str:
    from netcode.protocol.values import plain

    try:
        return plain(getpass.getuser(), LONGEST_NAME) or "Player"
    except (OSError, KeyError, ImportError):  # by the system, and the version of Python
        return "Player"


@dataclass(frozen=True)
class Settings:
    name: str = field(default_factory=login_name)
    quality: str | None = None  # picked for the machine
    field_of_view_deg: float = 87.0  # across a 16:9 picture
    volume: float = 1.0
    voice: str | None = None  # the best that there is
    speak_chat: bool = False
    mouse_mode: str = MOUSE_MODES[0]
    mouse_speed: float = 1.0
    invert_look: bool = False
    keys: Bindings = field(default_factory=USUAL_KEYS.copy)
    face: str | None = None  # its code; with none, the name picks one


def face_of(settings: Settings) -> "Face":
    from engine.core.hashing import text_key
    from engine.face.traits import Face, random_face

    return Face.from_code(settings.face) if settings.face else random_face(text_key(settings.name))


def settings_path() -> Path:
    return data_folder() / "settings.toml"


def load_settings(warn: Callable[[str], None]) -> Settings:
    """It never fails: what cannot be read is warned of, and takes its default."""
    if not os.path.lexists(settings_path()):
        return Settings()
    from game.settings_file import read_values

    return Settings(**read_values(settings_path(), warn))


def save_settings(settings: Settings, since: Settings | None = None) -> Path | None:
    """Raises `OSError`. Returns where the old file is kept, if it was damaged or is newer.

    With `since`, only what differs from that is written. So neither a flag of this run nor an old
    value replaces what someone has put in the file meanwhile.
    """
    from game.settings_file import write_values

    stored = load_settings(lambda _: None)
    wanted = dataclasses.replace(stored, **_changes(since or stored, settings))
    return write_values(settings_path(), vars(wanted), vars(stored))


def _changes(before: Settings, after: Settings) -> dict[str, Any]:
    return {name: value for name, value in vars(after).items() if value != vars(before)[name]}


def apply_settings(settings: Settings, viewer: "Viewer", devices: "Devices") -> None:
    """The field of view, the mouse and the volume. It is cheap enough to call every frame."""
    from engine.render.audio import set_master_volume

    viewer.field_of_view_deg = settings.field_of_view_deg
    devices.mouse_speed, devices.inverts_look = settings.mouse_speed, settings.invert_look
    devices.use_mouse_mode(settings.mouse_mode)
    set_master_volume(settings.volume)
