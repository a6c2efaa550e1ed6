"""Showing whose map a real town comes from: on arriving, and in the pause menu."""

from engine.city import City
from game.core.credit import credit_of
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause
from game.features.screenshots import Screenshots
from game.ui.labels import RIGHT, Label
from game.ui.shapes import PANEL, WHITE, add_panel

_SHOWN_S, _LONGEST_STEP_S, _WIDEST = 12.0, 0.25, 760.0


class Credit(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._pause = context.get(Pause)
        corner = context.screen.overlay.anchor(1, -1)
        self.root = corner.attach_new_node("credit")
        self._backing = add_panel(self.root, (-1, 0, 0, 21), PANEL)
        self.label = Label(self.root, (-7, 6), 13, WHITE, RIGHT)
        context.get(Screenshots).unseen.append(corner)  # a picture is given its own
        self._left_s = 0.0
        self._write()

    def change_city(self, before: City) -> None:
        self._write()

    def show(self, frame: Frame) -> None:
        if self.label.text:
            self._left_s -= min(frame.elapsed_s, _LONGEST_STEP_S)
            is_wanted = self._left_s > 0.0 or self._pause.menu in self.context.screen.panels
            if is_wanted == self.root.is_hidden():
                self.root.show() if is_wanted else self.root.hide()

    def _write(self) -> None:
        if (credit := credit_of(self.context.city.design)) != self.label.text:
            self._left_s = _SHOWN_S
        self.label.set(credit, _WIDEST)
        self._backing.set_sx(self.label.width + 14)
        self.root.hide()
