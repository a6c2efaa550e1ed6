"""The game's end of the tracker, which runs in a process of its own."""

import contextlib
import threading

from engine.core.children import Child
from engine.tracking.calibration import Calibration
from engine.tracking.cameras import cameras
from engine.tracking.models import is_installed
from engine.tracking.reading import Reading, Trouble

__all__ = ["Reading", "Tracker", "Trouble", "cameras"]

_ANSWER_TIMEOUT_S = 60.0  # the first answer waits for Python to start


class Tracker:
    """No method blocks. It recovers by itself from every trouble but NO_EXTRA and STOPPED."""

    def __init__(self, source: str, calibration: Calibration | None = None) -> None:
        """`source` is a camera's number or name, or a video, which is played in a loop."""
        self._source, self._calibration = source, calibration
        self._reading = Reading(trouble=Trouble.STARTING if is_installed() else Trouble.NO_EXTRA)
        self._child: Child | None = None
        self._is_closed = False
        if self._reading.trouble is Trouble.NO_EXTRA:
            return
        try:
            self._child = Child("-m", "engine.tracking.child")
        except OSError:
            self._is_closed = True
        else:
            threading.Thread(target=self._ask, args=[self._child], daemon=True).start()

    def latest(self) -> Reading:
        return Reading(trouble=Trouble.STOPPED) if self._is_closed else self._reading

    def calibrate(self, calibration: Calibration | None) -> None:
        self._calibration = calibration

    def close(self) -> None:
        self._is_closed = True
        if self._child:
            self._child.kill()

    def _ask(self, child: Child) -> None:
        with contextlib.closing(child), contextlib.suppress(TimeoutError, ChildProcessError):
            while not self._is_closed:
                self._reading = child.ask((self._source, self._calibration), _ANSWER_TIMEOUT_S)
        self._is_closed = True
