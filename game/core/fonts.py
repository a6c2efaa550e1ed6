"""Dividing a text among the fonts that have its letters."""

from pathlib import Path

from content.fonts import font_for_letter, own_font
from game.core.errors import one_line


def runs(text: str) -> list[tuple[Path, str]]:
    """Split a text into one line's runs of one font. A letter that no font has becomes a "?"."""
    found: list[tuple[Path, str]] = []
    for letter in one_line(text):
        font = font_for_letter(letter)
        font, shown = (font, letter) if font else (own_font(), "?")
        if found and found[-1][0] == font:
            shown = found.pop()[1] + shown
        found.append((font, shown))
    return found
