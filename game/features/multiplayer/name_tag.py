"""What hangs over a player: their name, and for a while, a bubble with what they said."""

from typing import NamedTuple

from panda3d.core import BoundingSphere, NodePath

from engine.core.space import Vec
from game.scene.signs import add_sign
from game.ui.shapes import PANEL, WHITE, Colour, add_polygon
from game.ui.text import ink_of, wrapped
from netcode.protocol.messages import Presence

_NAME_SIZE = 19.0
_BUBBLE_SIZE, _BUBBLE_EMS, _BUBBLE_ROWS, _BUBBLE_LIFT = 18.0, 15.0, 4, 35.0
_BUBBLE_S, _LETTER_S, _LONGEST_S = 4.0, 0.06, 12.0
_PAPER, _INK = (0.98, 0.97, 0.93, 0.94), (0.08, 0.09, 0.13, 1.0)
_MARK, _MARK_LIFT, _MARK_HEIGHT = (-15 + 9j, -16j, 15 + 9j), 55j, 40.0


class TagStyle(NamedTuple):
    """It is how a game shows a player."""

    ink: Colour | None = None  # in place of their own
    mark: Colour | None = None
    is_hidden: bool = False


def _add_mark(parent: NodePath, colour: Colour) -> None:
    mark = parent.attach_new_node("mark")
    for scale, ink in ((1.28, WHITE), (1.0, colour)):
        add_polygon(mark, [_MARK_LIFT + scale * corner for corner in _MARK], ink)
    mark.node().set_bounds(BoundingSphere((0.0, 0.0, 0.0), 2.0))
    mark.node().set_final(True)


class Tag:
    """A tag's text is laid out only when it is shown, so a flood of chat costs little."""

    def __init__(self, player: Presence) -> None:
        self.path, self.said = NodePath("tag"), ""
        self._player, self._left_s = player, 0.0
        self._laid_out: tuple[str, TagStyle] | None = None
        self._feet: Vec | None = None

    def say(self, text: str) -> None:
        self.said, self._left_s = text, min(_BUBBLE_S + _LETTER_S * len(text), _LONGEST_S)

    def age(self, elapsed_s: float) -> None:
        self._left_s -= elapsed_s
        if self._left_s < 0.0:
            self.said = ""

    def put(self, feet: Vec, height_m: float) -> None:
        if feet is not self._feet:
            self._feet = feet
            self.path.set_pos(feet[0], feet[1], feet[2] + height_m)

    def hang(self, layer: NodePath, style: TagStyle) -> None:
        self.path.reparent_to(layer)
        if (self.said, style) == self._laid_out:
            return
        self._laid_out = self.said, style
        self.path.node().remove_all_children()
        name = self._player.name, style.ink or ink_of(self._player.key)
        add_sign(self.path, [name], _NAME_SIZE, PANEL, 0.0)
        if style.mark:
            _add_mark(self.path, style.mark)
        if self.said:
            rows = wrapped(self.said, _BUBBLE_EMS)
            if len(rows) > _BUBBLE_ROWS:
                rows[_BUBBLE_ROWS - 1 :] = [f"{rows[_BUBBLE_ROWS - 1]}…"]
            lift = _BUBBLE_LIFT + _MARK_HEIGHT * bool(style.mark)
            add_sign(self.path, [(row, _INK) for row in rows], _BUBBLE_SIZE, _PAPER, lift)
