"""Writing speech and tracked faces as MPEG-4 facial animation streams."""

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from engine.face.acting import Actor, Delivery
from engine.face.animation import FaceAnimation, HeadState
from engine.face.cloning import Controls, weights_of
from engine.face.fap.fitting import stream_of
from engine.face.fap.streams import LONGEST_S, MOST_FRAMES, stream_text
from engine.speech.cues import Utterance
from engine.speech.lip_sync import LipTrack
from game.core.errors import InputError
from game.core.output import whole_file

FPS = 25


def speaking(utterance: Utterance, times_s: Sequence[float]) -> Iterator[HeadState]:
    actor, lips = Actor(0), LipTrack(utterance.cues)
    for time_s, elapsed_s in zip(times_s, np.diff(times_s, prepend=0.0).tolist(), strict=True):
        yield actor.advance(elapsed_s, 0j, Delivery(lips.weights(time_s), time_s))


def speech_animation(utterance: Utterance) -> FaceAnimation:
    times_s = [index / FPS for index in range(math.ceil(utterance.duration_s * FPS) + 1)]
    return FaceAnimation.of(speaking(utterance, times_s), FPS)


def tracked_animation(frames: Iterable[Controls | None], fps: float) -> FaceAnimation:
    """A frame with no face holds the one before."""
    states = [HeadState()]
    for one in frames:
        turn_deg = complex(one.turn_deg, one.nod_deg) if one else 0j
        states.append(HeadState(weights_of(one), turn_deg, one.tilt_deg) if one else states[-1])
    return FaceAnimation.of(states[1:], fps)


def write_fap(animation: FaceAnimation, path: Path) -> None:
    if len(animation.weights) > MOST_FRAMES or animation.duration_s > LONGEST_S:
        raise InputError(f"{path}: would pass the limit of {LONGEST_S} s or {MOST_FRAMES} frames")
    with whole_file(path) as file:
        file.write(stream_text(stream_of(animation)).encode())
