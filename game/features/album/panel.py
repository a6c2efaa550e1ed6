"""The album as it is leafed through: a page of cards, over a line about the chosen one."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future

from panda3d.core import NodePath
from PIL import Image

from engine.world.kinds import LANDMARK_GROUP, Kind
from engine.world.rules import Use
from game.core.language import _
from game.core.place_texts import kind_label
from game.features.album.cards import HEIGHT, WIDTH, add_card, add_picture
from game.features.album.pictures import read_picture
from game.features.base import Context
from game.input.snapshot import Input
from game.storage.notebook import Card
from game.ui.buttons import RESTING, Buttons, Choices
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, MUTED, SOLID, WHITE, Frame, add_panel, add_polygon

_ROWS, _MOST_COLUMNS, _GAP, _MARGIN = 3, 7, 10.0, 22.0
_TOP, _GRID_TOP, _BOTTOM = 335.0, 250.0, -335.0
_BUTTON_WIDTH = 170.0


def _how_to_collect(kind: Kind) -> str:
    if kind.group == LANDMARK_GROUP:
        return _("Not found yet. Walk up to one.")
    if kind.land == Use.BUILDING:
        return _("Not found yet. Go into one.")
    return _("Not found yet. Stand in one.")


class AlbumPanel(Panel):
    def __init__(
        self,
        context: Context,
        kinds: Sequence[Kind],
        chosen: str,
        count_text: Callable[[], str],
        choices: Callable[[Kind], Choices],
    ) -> None:
        self._context, self._overlay = context, context.screen.overlay
        self.kinds, self._count_text, self._choices = kinds, count_text, choices
        self.root = self._overlay.anchor(0, 0)
        self._page_node, self._footer = (self.root.attach_new_node(one) for one in ("page", "foot"))
        self.chosen = next((k for k, kind in enumerate(kinds) if kind.name == chosen), 0)
        self.pictured: set[str] = set()  # the kinds on this page whose pictures are drawn
        self._coming: list[tuple[NodePath, Kind, Future[Image.Image | None]]] = []
        self._drawn: object = None
        self._draw()

    def frame_of(self, index: int) -> Frame:
        row, column = divmod(index % self._per_page, self._columns)
        left, top = column * (WIDTH + _GAP) - self._half, _GRID_TOP - row * (HEIGHT + _GAP)
        return left, left + WIDTH, top - HEIGHT, top

    def handle(self, given: Input) -> bool:
        before, count = self.chosen, given.pressed.count
        self._choose_by_keys(given)
        if count("mouse1"):
            self._choose_by_click(given.pointer)
        is_pressed = self.buttons.handle(given)
        if count("enter") and not is_pressed:
            self.buttons.press_first()
        if is_pressed or count("enter"):
            self._drawn = None  # a photo may have replaced a picture
        if self._drawn != self._contents():
            self._draw()
        elif self.chosen != before:
            self._draw_choice()
        if self._coming and self._coming[0][2].done():  # one in a frame
            node, kind, read = self._coming.pop(0)
            if picture := read.result():
                add_picture(node, kind, picture)
                self.pictured.add(kind.name)
        return "album" not in given.actions

    @property
    def _cards(self) -> dict[str, Card]:
        return self._context.notebook.pages.album

    @property
    def _columns(self) -> int:
        return min(int((self._overlay.width - 2 * _MARGIN) // (WIDTH + _GAP)), _MOST_COLUMNS)

    @property
    def _per_page(self) -> int:
        return _ROWS * self._columns

    @property
    def _half(self) -> float:
        return (self._columns * (WIDTH + _GAP) - _GAP) / 2

    @property
    def _page_count(self) -> int:
        return (len(self.kinds) - 1) // self._per_page + 1

    def _on_page(self) -> range:
        first = self.chosen - self.chosen % self._per_page
        return range(first, min(first + self._per_page, len(self.kinds)))

    def _contents(self) -> object:
        return self._on_page(), self._columns, dict(self._cards)

    def _arrow_frame(self, way: int) -> Frame:
        middle = self._half - 95 + 77 * way
        return middle - 18, middle + 18, _TOP - 54, _TOP - 18

    def _choose_by_keys(self, given: Input) -> None:
        count = given.pressed.count
        right = count("arrow_right") - count("arrow_left")
        down = count("arrow_down") - count("arrow_up")
        self._move(right + self._columns * down)
        self._turn(given.steps("page_up", "page_down"))

    def _choose_by_click(self, pointer: complex | None) -> None:
        for index in self._on_page():
            if self._overlay.holds(self.root, self.frame_of(index), pointer):
                self.chosen = index
        for way in (-1, 1):
            if self._overlay.holds(self.root, self._arrow_frame(way), pointer):
                self._turn(way)

    def _move(self, cards: int) -> None:
        self.chosen = min(max(self.chosen + cards, 0), len(self.kinds) - 1)

    def _turn(self, pages: int) -> None:
        if 0 <= self.chosen // self._per_page + pages < self._page_count:
            self._move(pages * self._per_page)

    def _draw(self) -> None:
        page, half, notebook = self._page_node, self._half, self._context.notebook
        self._drawn, self._coming, self.pictured = self._contents(), [], set()
        page.node().remove_all_children()
        add_panel(page, (-half - _MARGIN, half + _MARGIN, _BOTTOM, _TOP), SOLID)
        self._draw_heading()
        self._rim = add_panel(page, (-4, WIDTH + 4, -4, HEIGHT + 4), ACCENT)
        for index in self._on_page():
            kind, (left, _right, bottom, _top) = self.kinds[index], self.frame_of(index)
            node = add_card(page, complex(left, bottom), kind, card := self._cards.get(kind.name))
            if card and card.has_picture:
                path = notebook.card_picture_path(kind.name)
                self._coming.append((node, kind, self._context.worker.submit(read_picture, path)))
        self._draw_choice()

    def _draw_heading(self) -> None:
        page, half, level = self._page_node, self._half, _TOP - 46
        title = Label(page, (-half, level), 30, WHITE, text=_("Album of places"))
        self.count = Label(page, (title.width + 22 - half, level), 22, ACCENT)
        self.count.set(self._count_text())
        share = sum(kind.name in self._cards for kind in self.kinds) / len(self.kinds)
        add_panel(page, (-half, half, _TOP - 70, _TOP - 65), RESTING)
        add_panel(page, (-half, half * (2 * share - 1), _TOP - 70, _TOP - 65), ACCENT)
        number = self.chosen // self._per_page + 1
        which = _("Page {number} of {all}", number=number, all=self._page_count)
        Label(page, (half - 95, level + 4), 16, MUTED, CENTRE).set(which, widest=108)
        for way in (-1, 1):
            left, right, bottom, top = frame = self._arrow_frame(way)
            add_panel(page, frame, RESTING)
            middle = complex(left + right, bottom + top) / 2
            ink = WHITE if 1 <= number + way <= self._page_count else RESTING
            add_polygon(page, [middle + way * one for one in (7, -5 + 8j, -5 - 8j)], ink)

    def _draw_choice(self) -> None:
        kind, footer, half = self.kinds[self.chosen], self._footer, self._half
        card, choices = self._cards.get(kind.name), self._choices(kind)
        left, _right, bottom, _top = self.frame_of(self.chosen)
        self._rim.set_pos(left, 0.0, bottom)
        footer.node().remove_all_children()
        frame = half - _BUTTON_WIDTH * len(choices), half, _BOTTOM + 48, _BOTTOM + 88
        self.buttons, room = Buttons(self._overlay, footer, frame, choices), frame[0] + half - 16
        label = kind_label(kind)
        about = f"{label}  ·  {card.date}  ·  {card.code}" if card else _how_to_collect(kind)
        Label(footer, (-half, _BOTTOM + 72), 24).set(card.name if card else label, widest=room)
        Label(footer, (-half, _BOTTOM + 48), 16, ACCENT if card else MUTED).set(about, widest=room)
        hint = _("The arrows choose  ·  the wheel turns the page  ·  Esc closes")
        Label(footer, (half, _BOTTOM + 16), 14, (*MUTED[:3], 0.6), RIGHT, hint)
