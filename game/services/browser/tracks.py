"""The game's pictures and sound, as tracks that aiortc reads."""

import asyncio
import time
from fractions import Fraction

import numpy as np
from aiortc import MediaStreamTrack
from av import AudioFrame, VideoFrame
from numpy.typing import NDArray

from engine.render.mixing import RATE, SoftwareMixer

_VIDEO_HZ = 90_000
_BLOCK = RATE // 50  # the 20 ms of one Opus packet
_MOST_BEHIND_S = 0.2


class VideoTrack(MediaStreamTrack):
    """The track keeps only the newest picture, since a queue would add delay."""

    kind = "video"

    def __init__(self) -> None:
        super().__init__()
        self._newest: asyncio.Queue[tuple[NDArray[np.uint8], float]] = asyncio.Queue(1)
        self._start_s = time.monotonic()

    def put(self, pixels: NDArray[np.uint8]) -> None:
        if self._newest.full():
            self._newest.get_nowait()
        self._newest.put_nowait((pixels, time.monotonic()))

    async def recv(self) -> VideoFrame:
        pixels, drawn_s = await self._newest.get()
        frame = VideoFrame.from_ndarray(pixels, "bgr24" if pixels.shape[2] == 3 else "bgra")
        frame.pts = round((drawn_s - self._start_s) * _VIDEO_HZ)
        frame.time_base = Fraction(1, _VIDEO_HZ)
        return frame


class SoundTrack(MediaStreamTrack):
    kind = "audio"

    def __init__(self, mixer: SoftwareMixer) -> None:
        super().__init__()
        self._mixer, self._sent, self._due_s = mixer, 0, 0.0

    async def recv(self) -> AudioFrame:
        now_s = time.monotonic()
        self._due_s = max(self._due_s + _BLOCK / RATE, now_s - _MOST_BEHIND_S * bool(self._sent))
        await asyncio.sleep(self._due_s - now_s)
        frame = AudioFrame.from_ndarray(self._mixer.mix(_BLOCK).reshape(1, -1), "s16", "stereo")
        frame.sample_rate, frame.pts, frame.time_base = RATE, self._sent, Fraction(1, RATE)
        self._sent += _BLOCK
        return frame
