"""The head saying a line: as a strip of pictures, or as a film."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from engine.face.acting import Actor, Delivery, HeadState
from engine.face.appearance import Appearance
from engine.face.figure import build_figure
from engine.speech.cues import Utterance
from engine.speech.lip_sync import LipTrack
from game.core.output import save_picture, whole_file
from game.workshop.heads.portraits import contact_sheet, portrait_camera

FILM_FPS = 30
_FILM_SIZE = (540, 540)
_MOST_PICTURES = 60
_STRIP_COLUMNS = 10


def _states(utterance: Utterance, times_s: list[float]) -> Iterator[HeadState]:
    actor, lips = Actor(0), LipTrack(utterance.cues)
    for time_s, elapsed_s in zip(times_s, np.diff(times_s, prepend=0.0).tolist(), strict=True):
        yield actor.advance(elapsed_s, 0j, Delivery(lips.weights(time_s), time_s))


def write_strip(utterance: Utterance, path: Path) -> None:
    """Draw the middle of each sound, up to the first sixty."""
    cues = utterance.cues[:_MOST_PICTURES]
    times_s = [(cue.start_s + cue.end_s) / 2 for cue in cues]
    frames = [
        (f"{time_s:.2f} s  ·  {cue.viseme}", state)
        for cue, time_s, state in zip(cues, times_s, _states(utterance, times_s), strict=True)
    ]
    save_picture(contact_sheet(build_figure(Appearance()), frames, _STRIP_COLUMNS), path)


def write_film(utterance: Utterance, path: Path) -> None:
    try:
        import av
    except ImportError:
        raise RuntimeError("a film needs an extra: pip install -e '.[video]'") from None
    from tqdm import tqdm

    times_s = np.arange(0.0, utterance.duration_s, 1 / FILM_FPS).tolist()
    with (
        portrait_camera(build_figure(Appearance()), _FILM_SIZE) as camera,
        whole_file(path) as file,
        av.open(file, "w", "mp4") as film,
    ):
        video = film.add_stream("h264", FILM_FPS)
        video.width, video.height = _FILM_SIZE
        audio = film.add_stream("aac", utterance.rate_hz, layout="mono")
        states = _states(utterance, times_s)
        for state in tqdm(states, "Filming", len(times_s), unit="frame", delay=2, leave=False):
            pixels = np.asarray(camera.picture(state, 0.0, 0.32))
            film.mux(video.encode(av.VideoFrame.from_ndarray(pixels, "rgb24")))
        sound = av.AudioFrame.from_ndarray(utterance.samples[None], "s16", "mono")
        sound.sample_rate, sound.pts = utterance.rate_hz, 0
        film.mux([*video.encode(), *audio.encode(sound), *audio.encode()])
