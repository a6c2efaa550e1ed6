"""The postcard that is being looked for, in a corner of the picture."""

from collections.abc import Sequence

from PIL import Image

from game.features.hunt.panel import add_postcard
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, PANEL, WHITE, add_panel
from game.ui.text import wrapped

_LEFT, _RIGHT, _TOP, _BOTTOM = 19.0, 259.0, -110.0, -270.0


class Corner:
    def __init__(self, overlay: Overlay) -> None:
        self._root = root = overlay.anchor(-1, 1, Layer.CARDS)
        add_panel(root, (_LEFT - 5, _RIGHT + 5, _BOTTOM - 33, _BOTTOM - 5), PANEL)
        self.left = Label(root, (_LEFT + 4, _BOTTOM - 25), 16, WHITE)
        self.right = Label(root, (_RIGHT - 4, _BOTTOM - 25), 16, ACCENT, RIGHT)
        self._card = root.attach_new_node("postcard")
        self._notes, self._hints = root.attach_new_node("hints"), list[str]()
        self._picture: Image.Image | None = None
        root.hide()

    def show(
        self,
        picture: Image.Image | None,
        left: str = "",
        right: str = "",
        hints: Sequence[str] = (),
    ) -> None:
        if list(hints) != self._hints:
            self._hints = list(hints)
            self._write_hints()
        if picture is not self._picture:
            self._picture = picture
            self._card.node().remove_all_children()
            self._root.show() if picture else self._root.hide()
            if picture:
                add_postcard(self._card, (_LEFT, _RIGHT, _BOTTOM, _TOP), picture, 5)
        self.left.set(left)
        self.right.set(right)

    def _write_hints(self) -> None:
        self._notes.node().remove_all_children()
        rows = [row for hint in self._hints for row in wrapped(hint, (_RIGHT - _LEFT - 8) / 15)]
        if rows:
            top = _BOTTOM - 33
            add_panel(self._notes, (_LEFT - 5, _RIGHT + 5, top - 19 * len(rows) - 8, top), PANEL)
            for number, row in enumerate(rows, start=1):
                Label(self._notes, (_LEFT + 4, top + 3 - 19 * number), 15, text=row)
