"""What makes one person differ from another."""

from dataclasses import dataclass, field

from engine.core.hashing import chance, mix
from engine.face.traits import Face, random_face

_COATS = ("#1f7f8c", "#c96a2a", "#b8403a", "#3d56a6", "#4c7d3f", "#7a4390", "#9c3f66", "#3b4a5c")
# Any further, and a voice sounds like a tape at the wrong speed.
_LOWEST_PITCH, _HIGHEST_PITCH = 0.9, 1.14


@dataclass(frozen=True)
class Appearance:
    face: Face = field(default_factory=Face)
    coat: str = _COATS[0]
    scarf: str = "#f2b63c"


def appearance_of(key: int) -> Appearance:
    """Return a guide's appearance. All wear the same scarf, so that players know them."""
    face = random_face(mix(key, 1), may_be_bearded=False)
    return Appearance(face, _COATS[mix(key, 2) % len(_COATS)])


def pitch_of(key: int) -> float:
    """Return the pitch of a guide's voice as a factor, which is lower with age."""
    youth = 0.65 * chance(key, 3) + 0.35 * (1.0 - appearance_of(key).face.share("age"))
    return _LOWEST_PITCH + (_HIGHEST_PITCH - _LOWEST_PITCH) * youth
