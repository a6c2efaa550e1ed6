"""One script's card: its title, clock, picture, lines and buttons."""

from collections.abc import Sequence
from typing import NamedTuple

from panda3d.core import NodePath, Texture

from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.shapes import ACCENT, CLOSED, PANEL, SOLID, WHITE, add_panel, add_texture
from game.ui.text import wrapped
from netcode.protocol.games import Timer

WIDTH = 250.0
BACKING = (*PANEL[:3], 0.78)
_PAD, _HEAD, _SIZE, _ROW, _BUTTON_ROW, _CLOCK_WIDTH = 10.0, 34.0, 15.0, 19.0, 26.0, 62.0
_INNER = WIDTH - 2 * _PAD
_MOST_ROWS, _URGENT_S = 12, 10


class CardContent(NamedTuple):
    title: str
    has_timer: bool
    picture: Texture | None
    lines: Sequence[str]
    buttons: Sequence[tuple[str, str]]  # each one's key, and its caption

    @property
    def rows(self) -> list[str]:
        rows = [row for line in self.lines for row in wrapped(line, _INNER / _SIZE)]
        return rows if len(rows) <= _MOST_ROWS else [*rows[: _MOST_ROWS - 1], "…"]

    @property
    def picture_height(self) -> float:
        picture = self.picture
        return min(_INNER * picture.get_y_size() / picture.get_x_size(), _INNER) if picture else 0.0

    @property
    def height(self) -> float:
        body = _ROW * len(self.rows) + _BUTTON_ROW * len(self.buttons)
        body += self.picture_height + 6 * bool(self.picture)
        return _HEAD + body + 6 * bool(body)


def clock_text(seconds: int) -> str:
    minutes, hours = seconds // 60 % 60, seconds // 3600
    return f"{hours}:{minutes:02}:{seconds % 60:02}" if hours else f"{minutes}:{seconds % 60:02}"


class CardView:
    """It hangs down from its root, which is its top left corner."""

    def __init__(self, parent: NodePath, content: CardContent) -> None:
        self.content, self.height = content, content.height
        self.root = root = parent.attach_new_node("card")
        add_panel(root, (0, WIDTH, -self.height, 0), BACKING)
        add_panel(root, (0, 3, -self.height, 0), ACCENT)
        title = Label(root, (_PAD, -23), 18, ACCENT)
        title.set(content.title, widest=_INNER - _CLOCK_WIDTH * content.has_timer)
        self.clock, level = Label(root, (WIDTH - _PAD, -24), 21, WHITE, RIGHT), -_HEAD
        if content.picture:
            level -= content.picture_height
            add_texture(root, (_PAD, WIDTH - _PAD, level, -_HEAD), content.picture)
            level -= 6
        for row in content.rows:
            level -= _ROW
            Label(root, (_PAD, level + 5), _SIZE, text=row)
        for key, caption in content.buttons:
            level -= _BUTTON_ROW
            cap = add_panel(root, (0, 1, level + 1, level + 21), ACCENT)
            name = Label(root, (0, level + 6), 14, SOLID, CENTRE)
            name.set(key, widest=_INNER / 2)
            width = max(name.width + 10, 20.0)
            cap.set_pos_hpr_scale((_PAD, 0, 0), (0, 0, 0), (width, 1, 1))
            name.path.set_x(_PAD + width / 2)
            Label(root, (_PAD + width + 8, level + 6), _SIZE).set(caption, _INNER - width - 8)

    def show_time(self, timer: Timer, clock_ms: int) -> None:
        """A clock that runs down reads 0:00 only once the time is up."""
        reading_ms = timer.reading_ms(clock_ms)
        seconds = (reading_ms + 999 * (timer.rate < 0)) // 1000
        if (text := clock_text(seconds)) != self.clock.text:
            self.clock.set(text, widest=_CLOCK_WIDTH - 4)
            is_urgent = timer.rate < 0 and seconds <= _URGENT_S
            self.clock.path.set_color_scale(CLOSED if is_urgent else WHITE)
