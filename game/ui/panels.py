"""What takes every key while it is open: a line to type in, the palette, a list or a map."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from game.ui.shapes import PANEL

BACKING = (*PANEL[:3], 0.93)


class Input(NamedTuple):
    """Of one frame."""

    pressed: Sequence[str]
    actions: Sequence[str]  # of those keys
    typed: str
    pointer: complex | None
    held_actions: Sequence[str] = ()
    is_dragging: bool = False
    elapsed_s: float = 0.0

    def steps(self, back: str, on: str) -> int:
        """Along a list, by two keys or the wheel."""
        count = self.pressed.count
        return count(on) + count("wheel_down") - count(back) - count("wheel_up")


class Panel(Protocol):
    needs_pointer: bool

    def handle(self, given: Input) -> bool:
        """Every frame. Says whether it stays open. Esc always closes it."""

    def close(self) -> None: ...
