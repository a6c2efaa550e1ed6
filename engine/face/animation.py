"""A face's recorded movement, as weights of key shapes, and how it joins a head's own acting."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.performing import EXPRESSIONS
from engine.face.key_shapes import KEY_SHAPES, SPEAKING_SUFFIX, VISEME_PREFIX

SHAPES = tuple(KEY_SHAPES)
FAINTEST = 0.004  # a weight under this is not worth blending


@dataclass(frozen=True)
class HeadState:
    weights: dict[str, float] = field(default_factory=dict)  # by morph target
    head_deg: complex = 0j
    tilt_deg: float = 0.0
    eyes_deg: complex = 0j  # relative to the head


@dataclass(frozen=True, eq=False)
class FaceAnimation:
    """Each array has a row for every frame."""

    fps: float
    weights: NDArray[np.float64]  # of `SHAPES`
    turns_deg: NDArray[np.float64]  # the head's left, up and tilt, and the eyes' left and up

    @classmethod
    def of(cls, states: Iterable[HeadState], fps: float) -> "FaceAnimation":
        weights, turns = [], []
        for one in states:
            head, eyes = complex(one.head_deg), complex(one.eyes_deg)
            weights.append([one.weights.get(name, 0.0) for name in SHAPES])
            turns.append([head.real, head.imag, one.tilt_deg, eyes.real, eyes.imag])
        return cls(fps, np.reshape(weights, (-1, len(SHAPES))), np.reshape(turns, (-1, 5)))

    @property
    def duration_s(self) -> float:
        return len(self.weights) / self.fps

    def at(self, time_s: float) -> HeadState:
        """Blend the two nearest frames. The first and the last hold beyond the ends."""
        last = len(self.weights) - 1
        place = min(max(time_s * self.fps, 0.0), last)
        before, after, share = int(place), min(int(place) + 1, last), place % 1.0
        weights, (left, up, tilt, eyes_left, eyes_up) = (
            (rows[before] * (1.0 - share) + rows[after] * share).tolist()
            for rows in (self.weights, self.turns_deg)
        )
        shown = {name: one for name, one in zip(SHAPES, weights, strict=True) if one > FAINTEST}
        return HeadState(shown, complex(left, up), tilt, complex(eyes_left, eyes_up))


class Playing(NamedTuple):
    """A moment of an animation."""

    state: HeadState
    intensity: float
    has_lips: bool  # not in a spoken line, or they would mouth other words in its pauses


def mixed(acted: HeadState, playing: Playing, share: float, silence: float) -> HeadState:
    """The head keeps its speech and its blinks, and turns from the way that it was looking."""
    weights = {
        name: weight * (1.0 if name.startswith(VISEME_PREFIX) or name == "blink" else 1.0 - share)
        for name, weight in acted.weights.items()
    }
    played, share = playing.state, share * playing.intensity
    for name, weight in played.weights.items():
        parts = {name: 1.0}
        if name.startswith(VISEME_PREFIX):
            parts = {name: silence * playing.has_lips}
        elif name in EXPRESSIONS:
            parts = {name: silence, name + SPEAKING_SUFFIX: 1.0 - silence}
        for target, part in parts.items():
            weights[target] = min(weights.get(target, 0.0) + weight * part * share, 1.0)
    return HeadState(
        {name: round(weight, 3) for name, weight in weights.items() if weight > FAINTEST},
        acted.head_deg + share * played.head_deg,
        acted.tilt_deg + share * played.tilt_deg,
        acted.eyes_deg + share * played.eyes_deg,
    )
