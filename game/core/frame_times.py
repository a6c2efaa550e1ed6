"""How long the latest frames took, and what they spent it on."""

import time
from collections import deque

PARTS = ("Player", "Network", "Features", "City", "Drawing")
KEPT_FRAMES = 240


class FrameTimes:
    def __init__(self) -> None:
        self.frames: deque[dict[str, float]] = deque(maxlen=KEPT_FRAMES)  # seconds, by part
        self._parts, self._lap_s = dict.fromkeys(PARTS, 0.0), 0.0

    def start(self) -> None:
        self._parts, self._lap_s = dict.fromkeys(PARTS, 0.0), time.perf_counter()

    def lap(self, part: str) -> None:
        """Count the time since the last call towards a part."""
        before_s, self._lap_s = self._lap_s, time.perf_counter()
        self._parts[part] += self._lap_s - before_s

    def finish(self) -> None:
        self.frames.append(self._parts)
