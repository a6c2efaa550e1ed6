"""A guide's facial animations travel by name, since every player has the world's packs."""

from collections.abc import Mapping

from engine.core.performing import Act
from engine.dialogue.script import Line
from engine.face.animation import FaceAnimation
from netcode.protocol.commands import MOST_ANIMATIONS, Animated, GuideSays
from netcode.protocol.limits import LONGEST_LINE
from netcode.protocol.values import plain

_LONGEST_S = 600.0


def _ms(seconds: float) -> int:
    return round(1000 * min(seconds, _LONGEST_S))


def animations_in(line: Line) -> tuple[Animated, ...]:
    return tuple(
        Animated(
            plain(one.name, LONGEST_LINE),
            _ms(one.start_s),
            _ms(one.duration_s),
            round(100 * one.intensity),
        )
        for one in line.acts[:MOST_ANIMATIONS]
    )


def line_of(said: GuideSays, known: Mapping[str, FaceAnimation]) -> Line:
    """Leave out what this player's dialogue lacks. No file is opened by a name from the network."""
    acts = tuple(
        Act(one.name, one.start_ms / 1000, one.duration_ms / 1000, one.percent / 100)
        for one in said.animations
        if one.name in known
    )
    return Line(said.text, acts=acts, animations={one.name: known[one.name] for one in acts})
