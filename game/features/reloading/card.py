"""What is wrong with an edit, at the right of the window, where the pause menu leaves room."""

import re
from collections.abc import Sequence

from game.core.language import ngettext
from game.features.reloading.diagnostics import MOST_QUOTED, Diagnostic
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import edges, shortened, wrapped
from game.ui.menu.style import PAD, SMALL
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, Colour

_TOP, _MARGIN, _WIDEST = 52.0, 14.0, 540.0
_TEXT, _LEADING, _MOST_LINES = 16.0, 20.0, 3
_LETTERS_BEFORE = 32  # of a long line, before the fault
_BACKING, _QUOTE_BACKING = (*PANEL[:3], 0.96), (1.0, 1.0, 1.0, 0.08)


class DiagnosticsCard:
    def __init__(self, overlay: Overlay) -> None:
        self._overlay, self._canvas = overlay, Canvas(overlay)
        self._drawn: object = None

    def show(self, title: str, diagnostics: Sequence[Diagnostic], colour: Colour = ACCENT) -> None:
        """Show the diagnostics under a title, or nothing if there are none."""
        wanted = title, diagnostics, self._overlay.width
        if wanted != self._drawn:
            self._drawn = wanted
            if diagnostics:
                self._draw(title, diagnostics, colour)
            self._canvas.finish()

    def close(self) -> None:
        self._canvas.close()

    def _draw(self, title: str, diagnostics: Sequence[Diagnostic], colour: Colour) -> None:
        canvas, right = self._canvas, self._overlay.width - _MARGIN
        width = min(_WIDEST, right - style.COLUMN_WIDTH - _MARGIN)
        row = Box(right - width + PAD + 4, _TOP + 12, width - 2 * PAD - 4, _LEADING)
        causes = [
            wrapped(one.cause, _TEXT, row.width)[:_MOST_LINES] for one in diagnostics[:MOST_QUOTED]
        ]
        unseen = len(diagnostics) - len(causes)
        height = 46 + 28 * bool(unseen)
        for diagnostic, lines in zip(diagnostics, causes, strict=False):
            rows, is_quoted = len(lines) + bool(diagnostic.place), bool(diagnostic.line.strip())
            height += 10 + 20 * rows + 30 * is_quoted
        canvas.fill(card := Box(right - width, _TOP, width, height), _BACKING)
        canvas.fill(card._replace(width=4), colour)
        row = self._write(row, title, 19, colour)
        for diagnostic, lines in zip(diagnostics, causes, strict=False):
            row = row._replace(top=row.top + 10)
            if diagnostic.place:
                row = self._write(row, diagnostic.place, SMALL, MUTED)
            for line in lines:
                row = self._write(row, line, _TEXT, WHITE)
            if diagnostic.line.strip():
                self._quote(row._replace(top=row.top + 4, height=26), diagnostic, colour)
                row = row._replace(top=row.top + 30)
        if unseen:
            more = ngettext(
                "and {count} more, which “everstreet mod check” lists",
                "and {count} more, which “everstreet mod check” lists",
                unseen,
            )
            self._write(row._replace(top=row.top + 8), more, SMALL, style.FAINT)

    def _write(self, row: Box, text: str, size: float, colour: Colour) -> Box:
        """Write one row, and return the next."""
        at = complex(row.left, row.middle.imag)
        self._canvas.write(shortened(text, size, row.width), at, size, colour)
        return row._replace(top=row.bottom)

    def _quote(self, box: Box, diagnostic: Diagnostic, colour: Colour) -> None:
        """Quote the line, with the word at fault underlined."""
        start = max(diagnostic.column - 1, 0)
        before, rest = diagnostic.line[:start].lstrip(), diagnostic.line[start:]
        if len(before) > _LETTERS_BEFORE:
            before = f"…{before[-_LETTERS_BEFORE:]}"
        word = re.findall(r'^(?:"[^"]*"|[\w.]+|.?)', rest)[0][:_LETTERS_BEFORE] or " "
        inside = box._replace(left=box.left + 8, width=box.width - 16)
        self._canvas.fill(box, _QUOTE_BACKING)
        self._write(inside, before + rest, SMALL, MUTED)
        if not diagnostic.column:
            return
        starts = edges(before + word, SMALL)
        left, right = (min(one, inside.width) for one in (starts[len(before)], starts[-1]))
        self._canvas.fill(Box(inside.left + left, box.bottom - 4, max(right - left, 6), 2), colour)
