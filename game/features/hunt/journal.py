"""Leafing through the journal of finds."""

import functools
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from game.core.language import _, ngettext, number
from game.features.base import Context
from game.features.hunt.panel import HuntPage
from game.features.hunt.postcard_camera import SIZE


def _read(path: Path) -> Image.Image | None:
    try:
        with Image.open(path, formats=["JPEG"]) as picture:
            return picture.convert("RGB") if picture.size == SIZE else None
    except (OSError, Image.DecompressionBombError):
        return None


class Journal:
    def __init__(self, context: Context, back: Callable[[], object]) -> None:
        self._context, self._notebook, self._back = context, context.notebook, back
        self._number = len(self._notebook.pages.finds) - 1
        self._turn(0)

    def page(self) -> HuntPage:
        pages = self._notebook.pages
        rows = [
            (_("Finds"), number(len(pages.finds), ",")),
            (_("Best hunt"), number(pages.best_score, ",")),
        ]
        if not pages.finds:
            words = [_("Each postcard that you find is kept here.")]
            return HuntPage(
                _("Journal"), None, words, "", _("This city"), rows, {_("Back"): self._back}
            )
        find = pages.finds[self._number]
        which = _("Find {number}", number=self._number + 1)
        points = ngettext("{count} point", "{count} points", find.points)
        return HuntPage(
            _(
                "Journal: {street}, {neighbourhood}",
                street=find.street,
                neighbourhood=find.neighbourhood,
            )[:56],
            self._picture.result() if self._picture.done() else None,
            [],
            f"{which}  ·  {points}  ·  {find.date}  ·  {find.code}",
            _("This city"),
            rows,
            {
                _("Earlier"): functools.partial(self._turn, -1),
                _("Later"): functools.partial(self._turn, 1),
                _("Back"): self._back,
                _("Copy its code"): functools.partial(self._context.copy, find.code),
            },
        )

    def _turn(self, pages: int) -> None:
        self._number = (self._number + pages) % max(len(self._notebook.pages.finds), 1)
        self._picture = self._context.worker.submit(
            _read, self._notebook.picture_path(self._number)
        )
