"""The player's camera while it is switched on: its tracker, its model and the calibration."""

import logging
from pathlib import Path

from content.files import PackError, read_bytes
from engine.core.folders import data_folder
from engine.core.user_files import write_private
from engine.face.cloning import Controls
from engine.tracking.calibration import Calibration
from engine.tracking.reading import Reading, Trouble
from engine.tracking.tracking import Tracker
from game.core.download import ModelDownload

_LARGEST_BYTES = 1 << 20
_log = logging.getLogger(__name__)


def calibration_path() -> Path:
    return data_folder() / "calibration.json"


def _stored_calibration() -> Calibration | None:
    if not (path := calibration_path()).exists():
        return None
    try:
        return Calibration.from_json(read_bytes(path, _LARGEST_BYTES))
    except (PackError, ValueError) as error:
        _log.warning("%s is not used: %s", path, error)
        return None


class Webcam:
    def __init__(self) -> None:
        self.source: str | None = None  # None while it is off
        self.reading = Reading()
        self.clock_s = 0.0  # it runs while the camera is on
        self.calibration: Calibration | None = None
        self.download: ModelDownload | None = None  # it outlasts the page that started it
        self._tracker: Tracker | None = None

    @property
    def controls(self) -> Controls | None:
        return None if self.reading.trouble else self.reading.controls

    @property
    def trouble(self) -> Trouble | None:
        return self.reading.trouble

    def advance(self, elapsed_s: float, source: str | None) -> None:
        if source != self.source:
            self.stop()
            if source is not None:
                self.source, self.calibration = source, _stored_calibration()
                self._tracker = Tracker(source, self.calibration)
        if self._tracker:
            self.reading, self.clock_s = self._tracker.latest(), self.clock_s + elapsed_s

    def stop(self) -> None:
        if self._tracker:
            self._tracker.close()
        self._tracker, self.source, self.reading = None, None, Reading()

    def try_out(self, calibration: Calibration | None) -> None:
        """Use a calibration without keeping it."""
        if self._tracker:
            self._tracker.calibrate(calibration)

    def keep(self, calibration: Calibration | None) -> None:
        """None forgets the one that was kept. Raises `OSError` if the file cannot be changed."""
        self.calibration, path = calibration, calibration_path()
        self.try_out(calibration)
        if calibration:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_private(path, calibration.to_json().encode())
        else:
            path.unlink(missing_ok=True)
