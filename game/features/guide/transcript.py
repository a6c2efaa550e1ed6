"""What has been said, and the part of the panel that shows it."""

from collections import deque
from typing import NamedTuple

from panda3d.core import NodePath

from game.ui.labels import Label
from game.ui.shapes import ACCENT, MUTED, WHITE, Frame, add_panel
from game.ui.text import wrapped

_MOST_REMARKS, _MOST_ROWS = 100, 500
_SIZE, _ROW, _BAR, _BESIDE_THE_BAR = 16.0, 19.5, 3.0, 6.0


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
    """It shows the latest rows that fit its frame, and scrolls back from them."""

    def __init__(self, parent: NodePath, frame: Frame) -> None:
        self.shown: list[Remark] = []
        self._root, self._frame = parent.attach_new_node("transcript"), frame
        self._room = int((frame[3] - frame[2]) / _ROW)
        self._rows: list[Remark] = []
        self._count = self._rows_back = 0
        self._latest_row = 0  # where the last remark begins

    def show(self, transcript: Transcript, scroll: int) -> None:
        """Scroll on by some rows, or back if `scroll` is negative. A new remark ends scrolling."""
        if fresh := transcript.count - self._count:
            self._count, self._rows_back = transcript.count, 0
            for text, is_players in list(transcript.remarks)[-fresh:]:
                del self._rows[:-_MOST_ROWS]
                self._latest_row = len(self._rows)
                rows = wrapped(text, (self._frame[1] - self._frame[0]) / _SIZE)
                self._rows += (Remark(row, is_players) for row in rows)
        elif not scroll:
            return
        self._rows_back = max(min(self._rows_back - scroll, len(self._rows) - self._room), 0)
        self._draw(max(len(self._rows) - self._rows_back - self._room, 0))

    def clear(self) -> None:
        """Get ready for another transcript."""
        self._rows, self._count, self._rows_back = [], 0, 0
        self._draw(0)

    def _draw(self, first: int) -> None:
        self._root.node().remove_all_children()
        self.shown, (left, right, bottom, top) = self._rows[first:][: self._room], self._frame
        for number, (text, is_players) in enumerate(self.shown):
            ink = ACCENT if is_players else MUTED if first + number < self._latest_row else WHITE
            Label(self._root, (left, top - _SIZE - number * _ROW), _SIZE, ink, text=text)
        if len(self._rows) > self._room:
            step, edge = (top - bottom) / len(self._rows), right + _BESIDE_THE_BAR
            ends = top - (first + self._room) * step, top - first * step
            add_panel(self._root, (edge, edge + _BAR, *ends), (*MUTED[:3], 0.6))
