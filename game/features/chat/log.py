"""What has been said, and who has come and gone. It fades, and is back while the player types."""

from collections import deque
from dataclasses import dataclass

from panda3d.core import NodePath

from game.ui import prompt
from game.ui.labels import Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import BACKING, MUTED, WHITE, add_panel
from game.ui.text import ink_of, wrapped

_SIZE, _ROW, _PAD = 16.0, 22.0, 10.0
_MOST_ROWS, _MOST_ROWS_OPEN = 8, 14
_SHOWN_S, _FADE_S = 14.0, 1.5
_BOTTOM = prompt.BOTTOM + prompt.HEIGHT + 4


@dataclass
class ChatLine:
    key: bytes
    name: str
    text: str
    is_said: bool  # or else the text is the game's own sentence about the player
    at_s: float
    node: NodePath | None = None  # once it has been shown
    rows: int = 0

    def __str__(self) -> str:
        return f"{self.name}: {self.text}" if self.is_said else self.text


class ChatLog:
    def __init__(self, overlay: Overlay) -> None:
        self.lines: deque[ChatLine] = deque(maxlen=_MOST_ROWS_OPEN)
        self.shown: list[ChatLine] = []  # newest first
        self._root, self._corner = overlay.anchor(-1, -1, Layer.MESSAGES).attach_new_node("log"), 0j
        self._time_s = 0.0

    @property
    def height(self) -> float:
        """Return how far it reaches up from its corner."""
        return _BOTTOM + _ROW * sum(line.rows for line in self.shown)

    def add(self, key: bytes, name: str, text: str, *, is_said: bool) -> None:
        self.lines.append(ChatLine(key, name, text, is_said, self._time_s))

    def show(self, elapsed_s: float, corner: complex, *, is_open: bool) -> None:
        """Lay out the newest lines up from a corner, leaving room for a line to type in."""
        if corner != self._corner:
            self._corner = corner
            self._root.set_pos(corner.real, 0.0, corner.imag)
        self._time_s += elapsed_s
        if self.shown:
            self._root.node().remove_all_children()
        self.shown, rows = [], 0
        for line in reversed(self.lines):
            strength = 1.0 if is_open else (line.at_s + _SHOWN_S - self._time_s) / _FADE_S
            if strength <= 0.0:
                break
            node = line.node = line.node or _lay_out(line)
            rows += line.rows
            if self.shown and rows > (_MOST_ROWS_OPEN if is_open else _MOST_ROWS):
                break
            node.reparent_to(self._root)
            node.set_pos(prompt.LEFT, 0.0, _BOTTOM + rows * _ROW)
            node.set_alpha_scale(min(strength, 1.0))
            self.shown.append(line)


def _lay_out(line: ChatLine) -> NodePath:
    """Make a line's node, which hangs down from its origin."""
    node = NodePath("remark")
    panel = add_panel(node, (0, 1, -1, 0), BACKING)
    name = Label(node, (_PAD, 6 - _ROW), _SIZE, ink_of(line.key))
    lead = line.name + ":" * line.is_said
    lead = lead if str(line).startswith(lead) else ""  # a translation may have the name elsewhere
    name.set(lead, widest=prompt.WIDTH / 2)
    indent, widest = name.width + 5 * bool(lead), 0.0
    rows = wrapped(
        str(line).removeprefix(lead).lstrip(), (prompt.WIDTH - 2 * _PAD) / _SIZE, indent / _SIZE
    )
    for row, text in enumerate(rows, start=1):
        ink = WHITE if line.is_said else MUTED
        label = Label(node, (_PAD + indent, 6 - row * _ROW), _SIZE, ink, text=text)
        widest, indent = max(widest, indent + label.width), 0.0
    panel.set_scale(widest + 2 * _PAD, 1, len(rows) * _ROW)
    line.rows = len(rows)
    return node
