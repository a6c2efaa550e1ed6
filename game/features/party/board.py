"""The board beside the Games panel's column: the rules, the seats, the scores or the podium."""

import math
from collections.abc import Hashable, Sequence

from panda3d.core import Texture

from game.core.language import _, number
from game.core.script_texts import written
from game.features.party import podium
from game.features.party.entries import Entry, seated, standings, team_scores
from game.features.party.pages import PageName
from game.ui.labels import RIGHT
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import fitted, shortened, width_of, wrapped
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, BACKING, MUTED
from game.ui.text import ink_of
from netcode.client.client import Client
from netcode.protocol.games import ModeInfo

_TOP, _BOTTOM, _WIDEST, _GAP, _PAD = 44.0, 690.0, 560.0, 14.0, 18.0
_HEADING, _ROW, _LEAST_ROW, _RULE_ROW, _MOST_RULE_ROWS = 44.0, 28.0, 20.0, 21.0, 13


class Board:
    def __init__(self, canvas: Canvas, overlay: Overlay, client: Client) -> None:
        self._canvas, self._overlay, self._client = canvas, overlay, client
        self._free = Box(0, 0, 0, 0)  # what is left of it in this frame

    def draw(self, page: PageName, attended: Hashable, picture: Texture | None = None) -> None:
        """`attended` is the identity of the widget that the player is about to choose."""
        games, room = self._client.games, self._overlay.width - style.COLUMN_WIDTH
        width = min(room - 2 * _GAP, _WIDEST)
        self._free = Box(style.COLUMN_WIDTH + (room - width) / 2, _TOP, width, _BOTTOM - _TOP)
        if page == "list":
            self._rules(next((k for k in games.modes.modes if ("mode", k.name) == attended), None))
            totals = [
                Entry(one.key, one.name, ink_of(one.key), number(one.points, ","), str(place))
                for place, one in enumerate(games.party.totals, start=1)
            ]
            self._table(_("This evening"), totals)
        elif page == "lobby":
            self._rules(games.mode)
            self._table(_("Players"), seated(games))
        elif page == "match":
            if picture:
                height = (width - 2 * _PAD) * picture.get_y_size() / picture.get_x_size()
                self._canvas.paste(self._card("", height), picture)
            self._table(_("Scores"), [*team_scores(games), *standings(games)])
            self._rules(games.mode)
        else:
            podium.draw(self._canvas, self._card("", podium.HEIGHT), games)
            is_shown = len(games.scores.players) <= podium.PLACES and len(games.scores.teams) < 2
            self._table(_("Scores"), [] if is_shown else standings(games))

    def _card(self, heading: str, height: float) -> Box:
        """Take room for a card, and return the part for its contents."""
        free, head = self._free, _HEADING if heading else _PAD
        card = free._replace(height=head + height + _PAD - 4)
        self._free = free._replace(top=card.bottom + _GAP, height=free.height - card.height - _GAP)
        self._canvas.fill(card, BACKING)
        self._canvas.fill(card._replace(height=3), ACCENT)
        text, size = fitted(heading, 19, card.width - 2 * _PAD)
        self._canvas.write(text, complex(card.left + _PAD, card.top + 25), size, ACCENT)
        return Box(card.left + _PAD, card.top + head, card.width - 2 * _PAD, height)

    def _rules(self, mode: ModeInfo | None) -> None:
        width, room = self._free.width - 2 * _PAD - 14, self._free.height - _HEADING - _PAD
        rows = [
            (index == 0, line)
            for rule in ((mode.rules or (mode.summary,)) if mode else ())
            for index, line in enumerate(wrapped(written(rule), 16, width))
        ][: max(min(_MOST_RULE_ROWS, int(room // _RULE_ROW)), 0)]
        if rows:
            area = self._card(_("How to play"), _RULE_ROW * len(rows))
            for row, (is_first, line) in enumerate(rows):
                level = area.top + _RULE_ROW * (row + 0.5)
                if is_first:
                    self._canvas.fill(Box(area.left, level - 2, 5, 5), ACCENT)
                self._canvas.write(line, complex(area.left + 14, level), 16, MUTED)

    def _table(self, heading: str, entries: Sequence[Entry]) -> None:
        """A long one takes two columns, and then narrower rows."""
        if not entries:
            return
        room = self._free.height - _HEADING - _PAD
        columns = 1 if len(entries) * _ROW <= room else 2
        rows = min(math.ceil(len(entries) / columns), int(room // _LEAST_ROW))
        height = min(_ROW, room // rows)
        area = self._card(heading, rows * height)
        width = (area.width + _GAP) / columns
        for index, entry in enumerate(entries[: rows * columns]):
            column, row = divmod(index, rows)
            box = Box(area.left + column * width, area.top + row * height, width - _GAP, height - 2)
            self._row(entry, box, 18 if columns == 1 else 15)

    def _row(self, entry: Entry, box: Box, size: float) -> None:
        canvas, level, left = self._canvas, box.middle.imag, box.left + 12
        if entry.key == self._client.key:
            canvas.fill(box, style.GLOW)
        if entry.team_colour:
            canvas.fill(box._replace(width=4), entry.team_colour)
            if not entry.key:
                canvas.fill(box, (*entry.team_colour[:3], 0.22))
        if entry.place:
            canvas.write(entry.place, complex(left + 14, level), size - 3, style.FAINT, RIGHT)
            left += 24
        detail = shortened(entry.detail, size - 1, box.width / 2)
        canvas.write(detail, complex(box.right - 8, level), size - 1, entry.detail_colour, RIGHT)
        name = shortened(entry.name, size, box.right - 16 - width_of(detail, size - 1) - left)
        canvas.write(name, complex(left, level), size, entry.colour)
