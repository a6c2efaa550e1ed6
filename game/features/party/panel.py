"""The Games panel: a menu's column at the left, and a board beside it."""

from panda3d.core import Texture

from game.features.base import Context
from game.features.party.board import Board
from game.features.party.pages import Pages
from game.input.snapshot import Input
from game.ui.menu.column import Column
from game.ui.panels import Panel

_DEAF_S = 1.2  # after it has opened by itself, while the player may still be running and jumping


class GamesPanel(Panel):
    picture: Texture | None = None  # of the match's card
    has_board = True

    def __init__(self, context: Context, pages: Pages, *, is_unasked: bool) -> None:
        overlay, self._pages = context.screen.overlay, pages
        self._column = Column(overlay, context.devices, pages.contents, is_titled_large=False)
        self._board = Board(self._column.canvas, overlay, context.client)
        self.root = self._column.anchor
        self._deaf_s, self._shown = _DEAF_S * is_unasked, pages.name
        self._draw()

    def handle(self, given: Input) -> bool:
        self._deaf_s -= given.elapsed_s
        if self._pages.name != self._shown:
            self._shown = self._pages.name
            self._column.start_again()
        if self._deaf_s > 0.0:
            self._column.page.refresh()
        else:
            self._column.handle(given.pressed, given.elapsed_s, lambda: False)
        self._draw()
        return "hunt" not in given.actions

    def step_back(self) -> bool:
        return self._pages.step_back()

    def close(self) -> None:
        self._column.close()

    def _draw(self) -> None:
        self._board.draw(self._pages.name, self._column.attended.identity, self.picture)
        self._column.draw()
