"""Leafing through the journal of finds."""

import functools
from pathlib import Path

from PIL import Image

from game.core.language import _, ngettext, number
from game.core.script_texts import written
from game.features.base import Context
from game.features.card_pictures.camera import SIZE
from game.features.journal.panel import JournalPage
from netcode.protocol.games import Text


def _read(path: Path) -> Image.Image | None:
    try:
        with Image.open(path, formats=["JPEG"]) as picture:
            return picture.convert("RGB") if picture.size == SIZE else None
    except (OSError, Image.DecompressionBombError):
        return None


class Pages:
    def __init__(self, context: Context) -> None:
        self._context, self._notebook = context, context.notebook
        self._number = len(self._notebook.pages.finds) - 1
        self._turn(0)

    def page(self) -> JournalPage:
        pages = self._notebook.pages
        best = self._notebook.best_scores.items()
        rows = [(written(Text(title)), number(score, ",")) for title, score in best]
        heading = _("Best scores") * bool(rows)
        if not pages.finds:
            words = _("Each postcard that you find is kept here.")
            return JournalPage(_("Journal"), None, words, "", heading, rows, {})
        find = pages.finds[self._number]
        which = _("{number} of {total}", number=self._number + 1, total=len(pages.finds))
        points = ngettext("{count} point", "{count} points", find.points)
        return JournalPage(
            _(
                "Journal: {street}, {neighbourhood}",
                street=find.street,
                neighbourhood=find.neighbourhood,
            ),
            self._picture.result() if self._picture.done() else None,
            "",
            f"{which}  ·  {points}  ·  {find.date}  ·  {find.code}",
            heading,
            rows,
            {
                _("Earlier"): functools.partial(self._turn, -1),
                _("Later"): functools.partial(self._turn, 1),
                _("Copy its code"): functools.partial(self._context.copy, find.code),
            },
        )

    def _turn(self, pages: int) -> None:
        self._number = (self._number + pages) % max(len(self._notebook.pages.finds), 1)
        self._picture = self._context.worker.submit(
            _read, self._notebook.picture_path(self._number)
        )
