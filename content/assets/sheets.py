"""Small pictures, such as letters and shop windows, packed into a few large ones."""

import functools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from content.fonts import font_for_letter, own_font
from engine.core.materials import Picture, Surface
from engine.grammar.assets import Cutout, Letter

SIDE = 1024
_FONT_PIXELS, _CAPITAL_PIXELS = 64, 42
# Every letter has a cell of one size, so that a tile made with other fonts still finds its letters.
_CELL_PIXELS, _START_PIXELS = (78, 92), (7, 66)
_UNHINTED_PIXELS = 1000
_SPACING = 0.03  # of a capital's height; wider set letters read better from afar


class Sheets:
    """`add_surface` numbers a new sheet's material, or raises ValueError."""

    def __init__(self, look: Surface, add_surface: Callable[[Surface], int]) -> None:
        self._look, self._add_surface = look, add_surface
        self._sheet: Image.Image | None = None
        self._material = self._x = self._y = self._row_height = 0

    def add(self, image: Image.Image, inset: float = 0.0) -> Cutout:
        """Fill rows from the top left. `inset` is how many pixels to leave off each edge."""
        if self._x + image.width > SIDE:
            self._x, self._y, self._row_height = 0, self._y + self._row_height, 0
        if self._sheet is None or self._y + image.height > SIDE:
            is_clear = self._look.lettering
            sheet = Image.new("RGBA", (SIDE, SIDE), (255, 255, 255, 0) if is_clear else "grey")
            self._material = self._add_surface(
                replace(self._look, picture=Picture(sheet, is_clear))
            )
            self._sheet, self._x, self._y, self._row_height = sheet, 0, 0, 0
        left, top = self._x, self._y
        self._sheet.paste(image, (left, top))
        self._x, self._row_height = left + image.width, max(self._row_height, image.height)
        right, bottom = self._x - inset, top + image.height - inset
        uvs = (left + inset) / SIDE, 1 - bottom / SIDE, right / SIDE, 1 - (top + inset) / SIDE
        return Cutout(self._material, uvs)


@functools.cache
def _font(path: Path, pixels: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, pixels, layout_engine=ImageFont.Layout.BASIC)


@functools.lru_cache(maxsize=4096)
def _drawn(character: str) -> tuple[Letter, Image.Image | None]:
    """A letter that no font has becomes a question mark."""
    found = font_for_letter(character)
    path, character = found or own_font(), character if found else "?"
    ems = round(_font(path, _UNHINTED_PIXELS).getlength(character)) / _UNHINTED_PIXELS
    advance = ems * _FONT_PIXELS / _CAPITAL_PIXELS + _SPACING
    if character.isspace():
        return Letter(advance), None
    ink = Image.new("L", _CELL_PIXELS)
    ImageDraw.Draw(ink).text(_START_PIXELS, character, 255, _font(path, _FONT_PIXELS), anchor="ls")
    image = Image.new("RGBA", ink.size, "white")
    image.putalpha(ink)
    (width, height), (left, top), unit = _CELL_PIXELS, _START_PIXELS, _CAPITAL_PIXELS
    box = -left / unit, (top - height) / unit, (width - left) / unit, top / unit
    return Letter(advance, box), image


def letter_on(sheets: Sheets, character: str) -> Letter:
    letter, image = _drawn(character)
    return letter._replace(cutout=sheets.add(image)) if image else letter
