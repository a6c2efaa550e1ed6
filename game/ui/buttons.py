"""Numbered buttons on a panel in the game, which a click or their number presses."""

from collections.abc import Callable, Mapping

from panda3d.core import NodePath

from game.input.snapshot import Input
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import WHITE, Frame, add_panel

Choices = Mapping[str, Callable[[], object]]
_GAP = 10.0
RESTING, HOVERED = (1.0, 1.0, 1.0, 0.12), (1.0, 0.8, 0.36, 0.35)


def _part(frame: Frame, index: int, count: int, *, is_column: bool) -> Frame:
    left, right, bottom, top = frame
    step = ((top - bottom if is_column else right - left) + _GAP) / count
    if is_column:
        return left, right, top - (index + 1) * step + _GAP, top - index * step
    return left + index * step, left + (index + 1) * step - _GAP, bottom, top


class Buttons:
    """The buttons share out a frame round an anchor, as a row or a column."""

    def __init__(
        self,
        overlay: Overlay,
        anchor: NodePath,
        frame: Frame,
        choices: Choices,
        *,
        is_column: bool = False,
    ) -> None:
        self.root, self.captions = anchor.attach_new_node("buttons"), list(choices)
        self._overlay, self._anchor = overlay, anchor
        self._buttons: list[tuple[Frame, NodePath, Callable[[], object]]] = []
        for index, (caption, choose) in enumerate(choices.items()):
            left, right, bottom, top = own = _part(frame, index, len(choices), is_column=is_column)
            self._buttons.append((own, add_panel(self.root, own, RESTING), choose))
            label = Label(
                self.root, ((left + right) / 2, (bottom + top) / 2 - 6), 17, WHITE, CENTRE
            )
            label.set(f"{index + 1}  {caption}", widest=right - left - _GAP)

    def press_first(self) -> None:
        self._buttons[0][2]()

    def handle(self, given: Input) -> bool:
        """Press the button that was clicked or numbered, and say whether one was."""
        for index, (frame, panel, choose) in enumerate(self._buttons):
            is_under = self._overlay.holds(self._anchor, frame, given.pointer)
            panel.set_color(HOVERED if is_under else RESTING)
            if (is_under and "mouse1" in given.pressed) or str(index + 1) in given.pressed:
                choose()
                return True
        return False
