"""A head saying a line or playing an animation: as a strip of pictures, or as a film."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.face.animation import FaceAnimation, HeadState
from engine.face.appearance import Appearance
from engine.face.figure import Figure, build_figure
from engine.speech.cues import Utterance
from game.core.output import save_picture, whole_file
from game.workshop.heads.fap_files import speaking
from game.workshop.heads.portraits import contact_sheet, height_for, portrait_camera

FILM_FPS = 30
_FILM_SIZE = (540, 540)
_FILM_MARGIN = 1.28
_MOST_PICTURES = 60
_STRIP_COLUMNS = 10


def write_strip(utterance: Utterance, path: Path) -> None:
    """Draw the middle of each sound, up to the first sixty."""
    cues = utterance.cues[:_MOST_PICTURES]
    times_s = [(cue.start_s + cue.end_s) / 2 for cue in cues]
    frames = [
        (f"{time_s:.2f} s  ·  {cue.viseme}", state)
        for cue, time_s, state in zip(cues, times_s, speaking(utterance, times_s), strict=True)
    ]
    save_picture(contact_sheet(build_figure(Appearance()), frames, _STRIP_COLUMNS), path)


def write_film(utterance: Utterance, path: Path) -> None:
    times_s = np.arange(0.0, utterance.duration_s, 1 / FILM_FPS).tolist()
    _film(build_figure(Appearance()), list(speaking(utterance, times_s)), path, utterance)


def write_animation(animation: FaceAnimation, figure: Figure, path: Path) -> None:
    """Write a silent film, or a strip of frames at even steps from the first to the last."""
    if path.suffix.lower() == ".mp4":
        times_s = np.arange(0.0, animation.duration_s, 1 / FILM_FPS).tolist()
        _film(figure, [animation.at(time_s) for time_s in times_s], path, None)
        return
    count = len(animation.weights)
    times_s = (
        np.linspace(0, count - 1, min(count, _STRIP_COLUMNS)).round() / animation.fps
    ).tolist()
    frames = [(f"{time_s:.2f} s", animation.at(time_s)) for time_s in times_s]
    save_picture(contact_sheet(figure, frames, _STRIP_COLUMNS), path)


def _film(
    figure: Figure, states: Sequence[HeadState], path: Path, speech: Utterance | None
) -> None:
    try:
        import av
    except ImportError:
        raise RuntimeError("a film needs an extra: pip install -e '.[video]'") from None
    from tqdm import tqdm

    height_m = _FILM_MARGIN * height_for(figure.head)
    with (
        portrait_camera(figure, _FILM_SIZE) as camera,
        whole_file(path) as file,
        av.open(file, "w", "mp4") as film,
    ):
        video = film.add_stream("h264", FILM_FPS)
        video.width, video.height = _FILM_SIZE
        audio = film.add_stream("aac", speech.rate_hz, layout="mono") if speech else None
        for state in tqdm(states, "Filming", unit="frame", delay=2, leave=False):
            pixels = np.asarray(camera.picture(state, 0.0, height_m))
            film.mux(video.encode(av.VideoFrame.from_ndarray(pixels, "rgb24")))
        film.mux(video.encode())
        if speech and audio:
            sound = av.AudioFrame.from_ndarray(speech.samples[None], "s16", "mono")
            sound.sample_rate, sound.pts = speech.rate_hz, 0
            film.mux([*audio.encode(sound), *audio.encode()])
