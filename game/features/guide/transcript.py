"""What has been said, and the part of the panel that shows it."""

from collections import deque
from typing import NamedTuple

from panda3d.core import NodePath

from game.ui.labels import Label
from game.ui.shapes import ACCENT, MUTED, WHITE, Colour, add_panel
from game.ui.text import wrapped

_MOST_REMARKS, _MOST_ROWS = 100, 6
_SIZE, _ROW, _PAD, _INDENT, _BAR = 15.0, 19.0, 12.0, 18.0, 4.0


class Remark(NamedTuple):
    text: str
    is_players: bool


class Transcript:
    def __init__(self) -> None:
        self.remarks: deque[Remark] = deque(maxlen=_MOST_REMARKS)
        self.count = 0  # of all that there have been

    def add(self, text: str, *, is_players: bool = False) -> None:
        if text:
            self.remarks.append(Remark(text, is_players))
            self.count += 1


class TranscriptView:
    """The latest rows stand on the view's root, and the wheel scrolls back from them."""

    def __init__(self, parent: NodePath, width: float, backing: Colour) -> None:
        self.root = parent.attach_new_node("transcript")
        self.shown: list[Remark] = []
        self.height = 0.0
        self._width, self._backing = width, backing
        self._rows: list[Remark] = []
        self._count = self._rows_back = 0

    def show(self, transcript: Transcript, scroll: int) -> None:
        """Scroll on by some rows, or back if `scroll` is negative. A new remark ends scrolling."""
        if fresh := transcript.count - self._count:
            self._count, self._rows_back = transcript.count, 0
            for text, is_players in list(transcript.remarks)[-fresh:]:
                rows = wrapped(text, (self._width - 2 * _PAD - _INDENT) / _SIZE)
                self._rows += (Remark(row, is_players) for row in rows)
            del self._rows[: -_MOST_REMARKS * _MOST_ROWS]
        elif not scroll:
            return
        self._rows_back = max(min(self._rows_back - scroll, len(self._rows) - _MOST_ROWS), 0)
        self.shown = self._rows[: len(self._rows) - self._rows_back][-_MOST_ROWS:]
        self._draw()

    def _draw(self) -> None:
        self.root.node().remove_all_children()
        self.height = len(self.shown) * _ROW + _PAD
        add_panel(self.root, (0, self._width, 0, self.height), self._backing)
        for number, (text, is_players) in enumerate(reversed(self.shown)):
            at = _PAD + _INDENT * (not is_players), _PAD - 1 + number * _ROW
            Label(self.root, at, _SIZE, ACCENT if is_players else WHITE, text=text)
        if len(self._rows) > _MOST_ROWS:
            share = self.height / len(self._rows)
            ends = self._rows_back * share, (self._rows_back + _MOST_ROWS) * share
            add_panel(self.root, (self._width - _BAR, self._width, *ends), (*MUTED[:3], 0.6))
