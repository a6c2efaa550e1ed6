"""The gestures that a guide makes whatever her script says: a wave of greeting, and pointing."""

from collections.abc import Collection
from dataclasses import replace

from engine.core.performing import BODY_GESTURES, Act
from engine.dialogue.script import DEFAULT_ACT_S, LETTERS_PER_S, Line
from engine.dialogue.situation import Destination

POINTED_FACTS = ("place", "direction")
_LEAD_S = 0.6  # an arm takes this long to rise
_HEIGHT_SHARE = 0.6


def _with(lines: tuple[Line, ...], index: int, act: Act) -> tuple[Line, ...]:
    """Add an act to a line, unless the script already moves the guide's arms there."""
    line = lines[index]
    if any(one.name in BODY_GESTURES for one in line.acts):
        return lines
    acts = tuple(sorted((*line.acts, act), key=lambda one: one.start_s))
    return (*lines[:index], replace(line, acts=acts), *lines[index + 1 :])


def waving(lines: tuple[Line, ...]) -> tuple[Line, ...]:
    return _with(lines, 0, Act("wave", 0.0, DEFAULT_ACT_S)) if lines else lines


def pointing(
    lines: tuple[Line, ...], words: Collection[str], place: Destination
) -> tuple[Line, ...]:
    """Make the guide point at a place as she comes to the first of `words`."""
    for index, line in enumerate(lines):
        if found := [line.text.index(one) for one in words if one and one in line.text]:
            start_s = max(min(found) / LETTERS_PER_S - _LEAD_S, 0.0)
            target = place.point, _HEIGHT_SHARE * place.height_m
            return _with(lines, index, Act("point", start_s, DEFAULT_ACT_S, target=target))
    return lines
