"""The bag: a menu's column, over a game that goes on."""

from game.features.base import Context
from game.features.errands.pages import Pages
from game.input.snapshot import Input
from game.ui.menu.column import Column
from game.ui.panels import Panel


class BagPanel(Panel):
    def __init__(self, context: Context, pages: Pages) -> None:
        overlay, self.pages = context.screen.overlay, pages
        self.column = Column(overlay, context.devices, pages.contents, is_titled_large=False)
        self.root = self.column.anchor
        self.column.draw()

    def handle(self, given: Input) -> bool:
        pages, before = self.pages, self.pages.errand
        self.column.handle(
            given.pressed, given.elapsed_s, lambda: pages.is_over or pages.errand != before
        )
        if pages.errand != before:
            self.column.start_again()
        self.column.draw()
        return not (pages.is_over or "bag" in given.actions)

    def step_back(self) -> bool:
        was_open, self.pages.errand = bool(self.pages.errand), ""
        self.column.start_again()
        return was_open

    def close(self) -> None:
        self.column.close()
