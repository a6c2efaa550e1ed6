"""Writing speech and tracked faces as MPEG-4 facial animation streams."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from engine.face.acting import Actor, Delivery
from engine.face.animation import FaceAnimation, HeadState
from engine.face.cloning import Controls, weights_of
from engine.face.fap.fitting import stream_of
from engine.face.fap.streams import FASTEST_FPS, LONGEST_S, MOST_FRAMES, stream_text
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


def tracked_animation(times_s: Sequence[float], frames: Sequence[Controls | None]) -> FaceAnimation:
    """A frame with no face holds the one before. The rate is even and whole, as Xface needs."""
    states, state = [], HeadState()
    for one in frames:
        if one:
            state = HeadState(weights_of(one), complex(one.turn_deg, one.nod_deg), one.tilt_deg)
        states.append(state)
    span_s = times_s[-1] - times_s[0]
    fps = min(max(round((len(states) - 1) / span_s), 1), FASTEST_FPS) if span_s > 0.0 else 1
    even_s = times_s[0] + np.arange(max(round(span_s * fps), 0) + 1) / fps
    nearest = np.interp(even_s, times_s, np.arange(len(states))).round().astype(int)
    return FaceAnimation.of((states[index] for index in nearest), fps)


def write_fap(animation: FaceAnimation, path: Path) -> None:
    if len(animation.weights) > MOST_FRAMES or animation.duration_s > LONGEST_S:
        raise InputError(f"{path}: would pass the limit of {LONGEST_S} s or {MOST_FRAMES} frames")
    with whole_file(path) as file:
        file.write(stream_text(stream_of(animation)).encode())
