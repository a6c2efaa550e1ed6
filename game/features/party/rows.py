"""Lines of the Games panel that only inform."""

from dataclasses import KW_ONLY, dataclass

from game.core.language import ngettext, number
from game.ui.labels import CENTRE, RIGHT
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import fitted, shortened
from game.ui.menu.value_widgets import value_box
from game.ui.menu.widgets import State, Widget, draw_caption
from game.ui.shapes import MUTED, WHITE
from game.ui.text import ink_of
from netcode.protocol.games import Total


@dataclass(eq=False)
class Setting(Widget):
    value: str
    _: KW_ONLY
    height: float = 30.0

    takes_focus = False

    def draw(self, canvas: Canvas, box: Box, _: State) -> None:
        draw_caption(canvas, box, self.caption, MUTED)
        text, size = fitted(self.value, 17, value_box(box).width)
        canvas.write(text, value_box(box).middle, size, WHITE, CENTRE)


@dataclass(eq=False)
class TotalRow(Widget):
    place: int
    total: Total
    is_own: bool
    _: KW_ONLY
    height: float = 24.0

    takes_focus = False

    def draw(self, canvas: Canvas, box: Box, _: State) -> None:
        level, total = box.middle.imag, self.total
        if self.is_own:
            canvas.fill(box, style.GLOW)
        canvas.write(str(self.place), complex(box.left + 24, level), 15, style.FAINT, RIGHT)
        name = shortened(total.name, 17, box.width - 190)
        canvas.write(name, complex(box.left + 36, level), 17, ink_of(total.key))
        wins = ngettext("{count} win", "{count} wins", total.wins) * bool(total.wins)
        canvas.write(wins, complex(box.right - 64, level), 15, style.FAINT, RIGHT)
        canvas.write(number(total.points, ","), complex(box.right - 10, level), 18, WHITE, RIGHT)
