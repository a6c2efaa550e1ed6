"""Fitting players' text on the screen."""

from engine.body.outfits import colour_of
from game.ui.labels import letter_width
from game.ui.shapes import Colour

_PALER = 0.42


def ink_of(key: bytes) -> Colour:
    """Return a player's colour, made pale enough to read on a panel."""
    red, green, blue = (part + (1.0 - part) * _PALER for part in colour_of(key))
    return red, green, blue, 1.0


def wrapped(text: str, ems: float, indent: float = 0.0) -> list[str]:
    """Break a text into rows of at most so many times its size, within a word if need be."""
    rows, start, space, reached = [], 0, -1, indent
    for index, letter in enumerate(text):
        reached += letter_width(letter)
        if letter == " ":
            space = index
        elif reached > ems and index > start:
            end = space + 1 if space >= start else index
            rows.append(text[start:end].rstrip())
            start, reached = end, sum(map(letter_width, text[end : index + 1]))
    return [*rows, text[start:]]


def tail(text: str, ems: float) -> str:
    """Return as much of a text's end as fits."""
    for index in reversed(range(len(text))):
        ems -= letter_width(text[index])
        if ems < 0.0:
            return text[index + 1 :]
    return text
