"""Messages across the top of the window: a notice that passes, and a warning that stays."""

import logging
import queue

from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import PANEL, WHITE, Colour, add_panel

_WARNING = (0.55, 0.12, 0.1, 0.88)
_SHOWN_S = 6.0
_TOP, _BELOW_MINIMAP = -106.0, -234.0
_WIDEST, _PAD, _MARGIN = 840.0, 32.0, 28.0
_log = logging.getLogger(__name__)


class _Banner:
    def __init__(self, overlay: Overlay, bottom: float, top: float, colour: Colour) -> None:
        self.root = overlay.anchor(0, 1).attach_new_node("banner")
        self._panel = add_panel(self.root, (-0.5, 0.5, bottom, top), colour)
        self.label = Label(self.root, (0, (bottom + top) / 2 - 6), 17, WHITE, CENTRE)
        self.root.hide()

    def show(self, text: str) -> None:
        self.label.set(text, widest=_WIDEST)
        self._panel.set_sx(self.label.width + _PAD)
        self.root.show() if text else self.root.hide()


class Notices:
    def __init__(self, overlay: Overlay) -> None:
        self._overlay = overlay
        self._notice = _Banner(overlay, -140, _TOP, PANEL)
        self._warning = _Banner(overlay, -178, -146, _WARNING)
        self._waiting: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._left_s = self._menu_width = 0.0

    @property
    def latest(self) -> str:
        return self._notice.label.text

    @property
    def warning(self) -> str:
        return self._warning.label.text

    @property
    def is_showing(self) -> bool:
        return self._left_s > 0.0

    def tell(self, text: str) -> None:
        """Show a notice now, in place of any other."""
        self._notice.show(text)
        self._left_s = _SHOWN_S

    def post(self, text: str) -> None:
        """Log a message, and show it when its turn comes. Any thread may call this."""
        _log.warning("%s", text)
        self._waiting.put(text)

    def warn(self, text: str) -> None:
        """Show a warning until this is called with no text."""
        if text != self.warning:
            self._warning.show(text)

    def advance(self, elapsed_s: float, menu_width: float) -> None:
        """Age the notice, and keep clear of a menu at the window's left."""
        was_showing = self.is_showing
        self._left_s -= elapsed_s
        if not (self.is_showing or self._waiting.empty()):
            self.tell(self._waiting.get())
        elif was_showing and not self.is_showing:
            self._notice.root.hide()
        if menu_width or self._menu_width:
            self._menu_width, banners = menu_width, (self._notice, self._warning)
            widest = max(one.label.width for one in banners) + _PAD + _MARGIN
            scale = min((self._overlay.width - menu_width) / widest, 1.0)
            drop = _BELOW_MINIMAP - scale * _TOP if menu_width else 0.0
            for banner in banners:
                banner.root.set_pos(menu_width / 2, 0, drop)
                banner.root.set_scale(scale)
