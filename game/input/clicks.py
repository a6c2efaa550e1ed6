"""Telling the second click of a double click, which was aimed at what was there before."""

_INTERVAL_S, _SLACK_PIXELS = 0.5, 5.0  # Windows' defaults, near enough
_LONGEST_FRAME_S = 0.25  # so that a stall which the first click causes does not part the two


class DoubleClicks:
    def __init__(self) -> None:
        self._first: complex | None = None
        self._since_s = 0.0

    def is_second(self, pointer: complex | None, elapsed_s: float, *, is_clicked: bool) -> bool:
        """Call it every frame."""
        self._since_s += min(elapsed_s, _LONGEST_FRAME_S)
        if not is_clicked or pointer is None:
            return False
        is_near = self._first is not None and abs(pointer - self._first) <= _SLACK_PIXELS
        is_second = is_near and self._since_s < _INTERVAL_S
        self._first, self._since_s = None if is_second else pointer, 0.0
        return is_second
