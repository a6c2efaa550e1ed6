"""The tracker's own process. Pictures stay in it, and only readings leave."""

import contextlib
import os
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from engine.core.children import serve_parent
from engine.tracking.calibration import Calibration
from engine.tracking.cameras import CameraError, open_camera
from engine.tracking.expressions import ExpressionReader
from engine.tracking.features import features_of
from engine.tracking.following import Follower
from engine.tracking.frames import Frame, frames_of, video_frames
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import TrackingError, model_folder
from engine.tracking.reading import Reading, Trouble

_RETRY_S = 2.0
_ANSWER_WITHIN_S = 0.25
_STALL_S = 3.0
_SHORTEST_FRAME_S = 1 / 40  # so a source at 60 FPS is tracked at 30
_LATE_S = 0.1


class _Service:
    """One thread tracks. The main one answers, so it notices the game's end whatever hangs."""

    def __init__(self) -> None:
        self._reader = ExpressionReader()
        self._reading = Reading(trouble=Trouble.STARTING)
        self._is_fresh = threading.Event()
        self._read_at_s = 0.0
        self._thread: threading.Thread | None = None

    def __call__(self, request: tuple[str, Calibration | None]) -> Reading:
        source, self._reader.calibration = request
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, args=[source], daemon=True)
            self._thread.start()
        if self._is_fresh.wait(_ANSWER_WITHIN_S):
            self._is_fresh.clear()
        elif self._reading.controls and time.monotonic() > self._read_at_s + _STALL_S:
            return Reading(trouble=Trouble.NO_CAMERA)
        return self._reading

    def _publish(self, reading: Reading) -> None:
        self._reading, self._read_at_s = reading, time.monotonic()
        self._is_fresh.set()

    def _run(self, source: str) -> None:
        """Keep trying, since a camera may be plugged in or set free, and the models fetched."""
        try:
            while True:
                self._publish(Reading(trouble=self._track(source)))
                time.sleep(_RETRY_S)
        finally:
            os._exit(1)  # the game then says STOPPED

    def _track(self, source: str) -> Trouble:
        try:
            import ai_edge_litert.interpreter  # noqa: F401
            import av
        except ImportError:
            return Trouble.NO_EXTRA
        follower = None
        with contextlib.suppress(TrackingError):
            folder = model_folder()
            follower = Follower(Landmarker(folder)) if folder else None
        if follower is None:
            return Trouble.NO_MODEL
        try:
            if not source.isdecimal() and os.path.isfile(source):  # noqa: PTH113 (never raises)
                self._follow(follower, _played(Path(source)))
            else:
                with open_camera(source) as camera:
                    self._follow(follower, frames_of(camera))
        except CameraError as error:
            return error.trouble
        except (TrackingError, av.FFmpegError, OSError):
            pass
        return Trouble.NO_CAMERA

    def _follow(self, follower: Follower, frames: Iterator[Frame]) -> None:
        last_s = -1.0
        for rgb, at_s in frames:
            if at_s - last_s < _SHORTEST_FRAME_S:
                continue
            points, trouble = follower.follow(rgb)
            if points is None or trouble:
                self._publish(Reading(trouble=trouble))
            else:
                features = features_of(points)
                controls = self._reader.of_frame(features, at_s - last_s)
                self._publish(Reading(controls, tuple(features)))
            last_s = at_s


def _played(path: Path) -> Iterator[Frame]:
    """Play a video at its own rate, for ever. A slow machine skips frames to keep up."""
    first_s = shown_s = time.monotonic()
    while True:
        start_s = time.monotonic()
        for rgb, at_s in video_frames(path):
            now_s = time.monotonic()
            if now_s < start_s + at_s + _LATE_S or now_s > shown_s + _LATE_S:
                time.sleep(max(start_s + at_s - now_s, 0.0))
                shown_s = time.monotonic()
                yield Frame(rgb, start_s + at_s - first_s)
        time.sleep(1 / 30)


if __name__ == "__main__":
    try:
        serve_parent(_Service())
    finally:
        os._exit(0)  # also when the game died while it was being answered
