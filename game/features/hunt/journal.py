"""Leafing through the journal of finds."""

import functools
from collections.abc import Callable
from pathlib import Path

from PIL import Image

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
        rows = [("Finds", f"{len(pages.finds):,}"), ("Best hunt", f"{pages.best_score:,}")]
        if not pages.finds:
            words = ["Each postcard that you find is kept here."]
            return HuntPage("Journal", None, words, "", "This city", rows, {"Back": self._back})
        find = pages.finds[self._number]
        return HuntPage(
            f"Journal: {find.street}, {find.neighbourhood}"[:56],
            self._picture.result() if self._picture.done() else None,
            [],
            f"Find {self._number + 1}  ·  {find.points} points  ·  {find.date}  ·  {find.code}",
            "This city",
            rows,
            {
                "Earlier": functools.partial(self._turn, -1),
                "Later": functools.partial(self._turn, 1),
                "Back": self._back,
                "Copy its code": functools.partial(self._context.copy, find.code),
            },
        )

    def _turn(self, pages: int) -> None:
        self._number = (self._number + pages) % max(len(self._notebook.pages.finds), 1)
        self._picture = self._context.worker.submit(
            _read, self._notebook.picture_path(self._number)
        )
