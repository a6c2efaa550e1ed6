"""Fitting text to a width."""

import bisect
import functools
import itertools
import math

from game.ui.labels import letter_width

_LONGEST_LINE = 400  # letters; more would fit only if most had no width
_LONGEST_WRAPPED = 4000
_LEAST_SCALE = 0.75


def edges(text: str, size: float) -> list[float]:
    """Return where each letter starts, and where the last ends."""
    return [0.0, *itertools.accumulate(size * letter_width(letter) for letter in text)]


def width_of(text: str, size: float) -> float:
    return edges(text, size)[-1]


def _count_within(text: str, size: float, width: float) -> int:
    return max(bisect.bisect_right(edges(text[:_LONGEST_LINE], size), width) - 1, 1)


@functools.lru_cache(maxsize=512)
def shortened(text: str, size: float, width: float) -> str:
    if _count_within(text, size, width) >= len(text):
        return text
    return text[: _count_within(text, size, width - width_of("…", size))].rstrip() + "…"


@functools.lru_cache(maxsize=512)
def fitted(text: str, size: float, width: float) -> tuple[str, float]:
    """Return a text and its size. One that is too wide shrinks a little before it is cut short."""
    fitting = math.floor(width / max(width_of(text[:_LONGEST_LINE], 1.0), 1.0))
    size = max(min(size, fitting), math.floor(size * _LEAST_SCALE))
    return shortened(text, size, width), size


@functools.lru_cache(maxsize=64)
def wrapped(text: str, size: float, width: float) -> tuple[str, ...]:
    """Break lines between words, and inside any word, such as a path, that no line could hold."""
    if len(text) > _LONGEST_WRAPPED:
        text = f"{text[:_LONGEST_WRAPPED]}…"
    lines = []
    for paragraph in text.splitlines():
        rest = " ".join(paragraph.split())
        while (count := _count_within(rest, size, width)) < len(rest):
            space = rest.rfind(" ", 0, count + 1)
            end = space if space > 0 else count
            lines.append(rest[:end])
            rest = rest[end:].lstrip()
        lines.append(rest)
    return tuple(lines)
