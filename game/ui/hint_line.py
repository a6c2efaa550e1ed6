"""The line over the crosshair that says what a key would do here."""

from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import PANEL, WHITE, add_panel

_UP = 120.0  # clear of the guide and the vehicle


class HintLine:
    def __init__(self, overlay: Overlay) -> None:
        self._line = overlay.anchor(0, 0).attach_new_node("hint")
        self._line.set_z(_UP)
        self._backing = add_panel(self._line, (-0.5, 0.5, -11, 23), PANEL)
        self._label = Label(self._line, (0, 0), 18, WHITE, CENTRE)
        self._line.hide()

    @property
    def text(self) -> str:
        return self._label.text

    def show(self, text: str) -> None:
        if text != self.text:
            self._line.show() if text else self._line.hide()
            self._label.set(text)
            self._backing.set_sx(self._label.width + 28)
