"""Turning pointer positions into turns of the head, in each of the three mouse modes."""

from typing import Protocol

DEGREES_PER_PIXEL = 0.12
# A confined pointer is put back in the middle only when it strays this share of the way to an edge.
_STRAY_SHARE = 0.25


class Pointer(Protocol):
    def position(self) -> complex | None:
        """Return the position in pixels, right + i down, or None outside the window."""

    def move_to(self, position: complex) -> bool: ...


class MouseLook:
    """Every mode measures from where the pointer last was, never from the window's middle.

    So all turn the same amount, and neither a resize nor an odd window size causes a drift.
    """

    def __init__(self, pointer: Pointer) -> None:
        self._pointer = pointer
        self._last: complex | None = None
        self._circumstances: tuple[str, tuple[int, int]] | None = None

    def turn(self, mode: str, size: tuple[int, int], *, is_looking: bool) -> complex:
        """Return the degrees turned right + i down since the last call."""
        position = self._pointer.position() if is_looking else None
        # The pointer's coordinates jump when the mode or the window changes.
        last = self._last if (mode, size) == self._circumstances else None
        self._last, self._circumstances = position, (mode, size)
        middle = complex(size[0] // 2, size[1] // 2)
        if position is None:
            if is_looking and mode != "drag":  # macOS holds a captured pointer wherever it was
                self._pointer.move_to(middle)
            return 0j
        has_strayed = abs(position - middle) > min(size) / 2 * _STRAY_SHARE
        if mode == "confined" and has_strayed and self._pointer.move_to(middle):
            self._last = middle
        return 0j if last is None else (position - last) * DEGREES_PER_PIXEL
