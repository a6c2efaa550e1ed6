"""What a guide is saying, at the top or the bottom of the window and over any panel."""

from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, BACKING, WHITE, add_panel
from game.ui.text import wrapped

_MARGIN, _SIZE, _ROW, _MOST_ROWS = 14.0, 17.0, 21.0, 3
_TOP_EMS, _BOTTOM_EMS = 23.0, 48.0  # the top one stands between the address and the minimap


class Subtitle:
    def __init__(self, overlay: Overlay, *, is_at_top: bool) -> None:
        self.who = self.text = ""
        self._is_at_top = is_at_top
        self._root = overlay.anchor(0, 1 if is_at_top else -1, Layer.MESSAGES)

    def set(self, who: str, text: str) -> None:
        if (who, text) == (self.who, self.text):
            return
        self.who, self.text = who, text
        self._root.node().remove_all_children()
        if not text:
            return
        ems = _TOP_EMS if self._is_at_top else _BOTTOM_EMS
        size = _SIZE * min(_MOST_ROWS / len(wrapped(text, ems)), 1.0) ** 0.5  # smaller, if long
        rows, step = wrapped(text, ems * _SIZE / size), _ROW * size / _SIZE
        height = 27 + len(rows) * step
        top = -_MARGIN if self._is_at_top else _MARGIN + height
        panel = add_panel(self._root, (-0.5, 0.5, top - height, top), BACKING)
        labels = [Label(self._root, (0, top - 17), 14, ACCENT, CENTRE, who)]
        for row, words in enumerate(rows, start=1):
            labels.append(Label(self._root, (0, top - 18 - row * step), size, WHITE, CENTRE, words))
        panel.set_sx(max(label.width for label in labels) + 24)
