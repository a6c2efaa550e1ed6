"""Sleeping between frames: for the player's cap, and to idle while nobody is playing."""

import time

PAUSED_FPS, UNFOCUSED_FPS = 30.0, 10.0


class Pacer:
    def __init__(self) -> None:
        self._due_s = 0.0

    def wait(self, *caps_fps: float) -> None:
        """Sleep until the next frame is due, by the lowest cap that is not 0."""
        now_s = time.perf_counter()
        if fps := min(filter(None, caps_fps), default=0.0):
            # From the last deadline, so that oversleeping is made up for; but not after a stall.
            self._due_s = max(self._due_s + 1 / fps, now_s)
            time.sleep(self._due_s - now_s)
        else:
            self._due_s = now_s
