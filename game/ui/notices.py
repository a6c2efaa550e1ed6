"""Messages across the top of the window: a notice that passes, and a warning that stays."""

import logging
import queue

from panda3d.core import NodePath

from game.core.language import from_english
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, BACKING, WHITE, Colour, add_panel
from game.ui.text import wrapped

_WARNING = (0.55, 0.12, 0.1, 0.88)
_SHOWN_S, _MORE_PER_ROW_S = 6.0, 3.0
_SIZE, _ROW, _MOST_ROWS, _GAP = 17.0, 22.0, 6, 6.0
_TOP, _BELOW_MINIMAP, _VERY_TOP = -106.0, -234.0, -4.0
_WIDEST, _PAD, _MARGIN = 820.0, 32.0, 28.0
_log = logging.getLogger(__name__)


class _Banner:
    """A banner hangs down from its root, with a row for each line of its text."""

    def __init__(self, parent: NodePath, colour: Colour) -> None:
        self.root, self._colour = parent.attach_new_node("banner"), colour
        self.text, self.width, self.height = "", 0.0, 0.0

    def show(self, text: str) -> None:
        self.root.node().remove_all_children()
        rows = [row for line in text.splitlines() for row in wrapped(line, _WIDEST / _SIZE)]
        rows = rows[:_MOST_ROWS]
        self.text, self.width, self.height = text, 0.0, bool(rows) * (_ROW * len(rows) + 12)
        if rows:
            panel = add_panel(self.root, (-0.5, 0.5, -self.height, 0), self._colour)
            for number, row in enumerate(rows, start=1):
                label = Label(self.root, (0, -1 - _ROW * number), _SIZE, WHITE, CENTRE, row)
                self.width = max(self.width, label.width + _PAD)
            panel.set_sx(self.width)
            add_panel(panel, (-0.5, 0.5, -self.height, 2 - self.height), ACCENT)


class Notices:
    def __init__(self, overlay: Overlay) -> None:
        self._overlay = overlay
        self._root = overlay.anchor(0, 1, Layer.MESSAGES).attach_new_node("banners")
        self._root.set_z(_TOP)
        self._notice, self._warning = _Banner(self._root, BACKING), _Banner(self._root, _WARNING)
        self._waiting: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._left_s = self._menu_width = 0.0

    @property
    def latest(self) -> str:
        return self._notice.text

    @property
    def warning(self) -> str:
        return self._warning.text

    @property
    def is_showing(self) -> bool:
        return self._left_s > 0.0

    def tell(self, text: str) -> None:
        """Show a notice now, in place of any other."""
        self._notice.show(text)
        self._notice.root.show()
        self._warning.root.set_z(-self._notice.height - _GAP)
        self._left_s = _SHOWN_S + _MORE_PER_ROW_S * (self._notice.height // _ROW - 1)

    def post(self, text: str) -> None:
        """Log a message, and show it when its turn comes. Any thread may call this."""
        _log.warning("%s", text)
        self._waiting.put(from_english(text))

    def warn(self, text: str) -> None:
        """Show a warning until this is called with no text."""
        if text != self.warning:
            self._warning.show(text)

    def advance(self, elapsed_s: float, menu_width: float, *, has_board: bool = False) -> None:
        """Age the notice, and keep clear of a menu at the window's left, and its board."""
        was_showing = self.is_showing
        self._left_s -= elapsed_s
        if not (self.is_showing or self._waiting.empty()):
            self.tell(self._waiting.get())
        elif was_showing and not self.is_showing:
            self._notice.root.hide()
        if menu_width or self._menu_width:
            self._menu_width = menu_width
            widest = max(self._notice.width, self._warning.width) + _MARGIN
            self._root.set_scale(min((self._overlay.width - menu_width) / widest, 1.0))
            level = _VERY_TOP if has_board else _BELOW_MINIMAP if menu_width else _TOP
            self._root.set_pos(menu_width / 2, 0, level)
