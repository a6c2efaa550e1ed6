"""The controls that a tracked face sets, and how any head shows them."""

from typing import NamedTuple

from engine.face.key_shapes import SPEAKING_SUFFIX, VISEME_PREFIX

_STEPS = 127  # of a byte, to each side of rest
_WIDEST_DEG = 60.0


class Controls(NamedTuple):
    """All are 0 at rest. The first are muscles, from -1 or 0 to 1, as in `MuscleControls`."""

    smile: float = 0.0  # below 0, the corners of the mouth turn down
    jaw: float = 0.0
    pucker: float = 0.0
    stretch: float = 0.0
    brows: float = 0.0  # below 0, a frown
    blink: float = 0.0
    turn_deg: float = 0.0  # to the face's own left
    nod_deg: float = 0.0  # up
    tilt_deg: float = 0.0  # as `HeadState.tilt_deg`

    def clamped(self) -> "Controls":
        pairs = zip(self, LEAST, MOST, strict=True)
        return Controls(*(min(max(value, low), high) for value, low, high in pairs))

    def packed(self) -> bytes:
        shares = (value / most for value, most in zip(self.clamped(), MOST, strict=True))
        return bytes(round(share * _STEPS) + _STEPS for share in shares)

    @classmethod
    def unpacked(cls, data: bytes) -> "Controls":
        """Any bytes give controls within their limits. Missing ones are at rest."""
        values = ((byte - _STEPS) / _STEPS * most for byte, most in zip(data, MOST, strict=False))
        return cls(*values).clamped()

    def towards(self, other: "Controls", share: float) -> "Controls":
        return Controls(*(a + (b - a) * share for a, b in zip(self, other, strict=True)))


MUSCLES = Controls._fields[:6]
MOST = Controls(1.0, 1.0, 1.0, 1.0, 1.0, 1.0, _WIDEST_DEG, _WIDEST_DEG, _WIDEST_DEG)
LEAST = Controls(-1.0, 0.0, 0.0, 0.0, -1.0, 0.0, -_WIDEST_DEG, -_WIDEST_DEG, -_WIDEST_DEG)


def weights_of(controls: Controls, silence: float = 1.0) -> dict[str, float]:
    """Use only key shapes that every head has. Speech takes the mouth as `silence` falls to 0."""
    smile, mouth = max(controls.smile, 0.0), controls.jaw + controls.pucker + controls.stretch
    room = silence / max(mouth, 1.0)  # several whole mouth shapes at once would tear the lips
    return {
        "smile": smile * silence,
        "smile" + SPEAKING_SUFFIX: smile * (1.0 - silence),
        "sadness" + SPEAKING_SUFFIX: max(-controls.smile, 0.0),
        VISEME_PREFIX + "aa": controls.jaw * room,
        VISEME_PREFIX + "U": controls.pucker * room,
        VISEME_PREFIX + "I": controls.stretch * room,
        "brows_up": max(controls.brows, 0.0),
        "anger" + SPEAKING_SUFFIX: max(-controls.brows, 0.0),
        "blink": controls.blink,
    }
