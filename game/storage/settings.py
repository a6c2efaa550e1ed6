"""The player's settings, with their defaults and limits."""

import getpass
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from game.input.keys import USUAL_KEYS, Bindings
from netcode.protocol.limits import LONGEST_NAME

if TYPE_CHECKING:
    from engine.face.traits import Face


class Span(NamedTuple):
    least: float
    most: float
    step: float  # the step of its slider


MOUSE_MODES = ("relative", "confined", "drag")
VOICES = ("piper", "espeak", "pyttsx3", "silent")
MOUSE_SPEEDS = Span(0.1, 4.0, 0.05)
FIELDS_OF_VIEW_DEG = Span(60.0, 110.0, 1.0)
FRAME_CAPS_FPS = Span(0.0, 500.0, 1.0)
RESOLUTION_SCALES = Span(0.25, 1.0, 0.05)
VIEW_DISTANCES_M = Span(700.0, 10_000.0, 100.0)
VOLUMES = Span(0.0, 1.0, 0.05)
LONGEST_SOURCE = 1000
_NOBODYS_LOGINS = ("", "admin", "administrator", "guest", "owner", "pi", "root", "ubuntu", "user")


def login_name() -> str:
    from netcode.protocol.values import plain

    try:
        name = plain(getpass.getuser(), LONGEST_NAME)
    except (OSError, KeyError, ImportError):  # Which one depends on the system and on Python.
        name = ""
    return "Player" if name.casefold() in _NOBODYS_LOGINS else name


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
    vsync: bool = True
    frame_cap_fps: float = 0.0  # none
    resolution_scale: float | None = None  # as high as a steady rate allows
    view_distance_m: float | None = None  # the quality's
    language: str | None = None  # the system's, if the game has it
    camera: bool = False
    camera_source: str = "0"  # a camera's number or name, or a video's path
    mirror: bool = True  # of the player's face, while the camera is on
    recogniser: str | None = None  # the best that there is


def face_of(settings: Settings) -> "Face":
    from engine.core.hashing import text_key
    from engine.face.traits import Face, random_face

    return Face.from_code(settings.face) if settings.face else random_face(text_key(settings.name))
