"""All that features share of the window: the overlay, its panels and its notices."""

from collections.abc import Callable

from engine.render.display import Display
from game.input.devices import Devices
from game.ui.menu.style import COLUMN_WIDTH
from game.ui.notices import Notices
from game.ui.overlay import Overlay
from game.ui.panels import PanelStack
from game.ui.prompt import TextPrompt


class Screen:
    def __init__(self, display: Display, devices: Devices) -> None:
        self._display, self.overlay = display, Overlay(display.output)
        self.overlay.fit(display.size)
        self.notices, self.panels = Notices(self.overlay), PanelStack(self.overlay, devices)
        self.floor = 0.0  # the height of the subtitles, which chat and prompts keep above

    @property
    def is_prompting(self) -> bool:
        return isinstance(self.panels.top, TextPrompt)

    @property
    def menu_width(self) -> float:
        """Return how much of the window's left a menu takes, which messages keep clear of."""
        return COLUMN_WIDTH if self.panels.pauses or self.panels.has_board else 0.0

    def ask(self, hint: str, longest: int, accept: Callable[[str], object]) -> None:
        """Open a line to type in. `accept` gets its text on Enter, and nothing on Esc."""
        self.panels.open(TextPrompt(self.overlay, hint, longest, accept, lambda: self.floor))

    def advance(self, elapsed_s: float) -> None:
        self.overlay.fit(self._display.size)
        self.notices.advance(elapsed_s, self.menu_width, has_board=self.panels.has_board)

    def close(self) -> None:
        self.overlay.close()
