"""What the tracker says of one frame. It never holds a picture."""

from enum import Enum, auto
from typing import NamedTuple

from engine.face.cloning import Controls


class Trouble(Enum):
    STARTING = auto()
    NO_EXTRA = auto()
    NO_MODEL = auto()
    NO_CAMERA = auto()
    BUSY = auto()
    DARK = auto()
    NO_FACE = auto()
    TWO_FACES = auto()
    STOPPED = auto()


class Reading(NamedTuple):
    controls: Controls | None = None
    features: tuple[float, ...] = ()  # empty with no controls
    trouble: Trouble | None = None
