"""The speed under the minimap, and the line that says what a key would do here."""

from game.core.language import _
from game.ui.hint_line import HintLine
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.shapes import MUTED, PANEL, WHITE, add_panel

_MARGIN, _UNDER_THE_MINIMAP = 14.0, -282.0


class Dashboard:
    def __init__(self, overlay: Overlay) -> None:
        self._dial = overlay.anchor(1, 1).attach_new_node("speed")
        self._dial.set_pos(-_MARGIN, 0, _UNDER_THE_MINIMAP)
        add_panel(self._dial, (-136, 0, 0, 56), PANEL)
        self.speed = Label(self._dial, (-58, 15), 36, WHITE, RIGHT)
        self._unit = Label(self._dial, (-51, 15), 16, MUTED)
        self.prompt = HintLine(overlay)
        self._dial.hide()

    def show(self, speed_m_s: float | None, prompt: str) -> None:
        self._dial.hide() if speed_m_s is None else self._dial.show()
        if speed_m_s is not None:
            self.speed.set(f"{3.6 * speed_m_s:.0f}")
            self._unit.set(_("km/h"))
        self.prompt.show(prompt)
