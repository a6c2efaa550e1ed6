"""The speed under the minimap, and the line that says what a key would do here."""

from game.core.language import _
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.shapes import MUTED, PANEL, WHITE, add_panel

_MARGIN, _UNDER_THE_MINIMAP, _PROMPT_UP = 14.0, -282.0, 120.0  # clear of the guide and the vehicle


class Dashboard:
    def __init__(self, overlay: Overlay) -> None:
        self._dial = overlay.anchor(1, 1).attach_new_node("speed")
        self._dial.set_pos(-_MARGIN, 0, _UNDER_THE_MINIMAP)
        add_panel(self._dial, (-136, 0, 0, 56), PANEL)
        self.speed = Label(self._dial, (-58, 15), 36, WHITE, RIGHT)
        self._unit = Label(self._dial, (-51, 15), 16, MUTED)
        self._line = overlay.anchor(0, 0).attach_new_node("prompt")
        self._line.set_z(_PROMPT_UP)
        self._backing = add_panel(self._line, (-0.5, 0.5, -11, 23), PANEL)
        self.prompt = Label(self._line, (0, 0), 18, WHITE, CENTRE)
        self._dial.hide()
        self._line.hide()

    def show(self, speed_m_s: float | None, prompt: str) -> None:
        self._dial.hide() if speed_m_s is None else self._dial.show()
        if speed_m_s is not None:
            self.speed.set(f"{3.6 * speed_m_s:.0f}")
            self._unit.set(_("km/h"))
        if prompt != self.prompt.text:
            self._line.show() if prompt else self._line.hide()
            self.prompt.set(prompt)
            self._backing.set_sx(self.prompt.width + 28)
