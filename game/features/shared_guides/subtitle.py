"""What another player's guide is saying. It is at the top: the player's own has the bottom."""

from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, PANEL, WHITE, add_panel
from game.ui.text import wrapped

_TOP, _SIZE, _ROW, _EMS, _MOST_ROWS = -14.0, 17.0, 21.0, 23.0, 3


class Subtitle:
    def __init__(self, overlay: Overlay) -> None:
        self.who = self.text = ""
        self._root = overlay.anchor(0, 1)

    def set(self, who: str, text: str) -> None:
        if (who, text) == (self.who, self.text):
            return
        self.who, self.text = who, text
        self._root.node().remove_all_children()
        if not text:
            return
        rows = wrapped(text, _EMS)
        size = _SIZE * min(_MOST_ROWS / len(rows), 1.0) ** 0.5  # a long one is made smaller
        rows, step = wrapped(text, _EMS * _SIZE / size), _ROW * size / _SIZE
        panel = add_panel(self._root, (-0.5, 0.5, _TOP - 27 - len(rows) * step, _TOP), PANEL)
        labels = [Label(self._root, (0, _TOP - 17), 14, ACCENT, CENTRE, who)]
        for row, words in enumerate(rows, start=1):
            at = 0, _TOP - 18 - row * step
            labels.append(Label(self._root, at, size, WHITE, CENTRE, words))
        panel.set_sx(max(label.width for label in labels) + 24)
