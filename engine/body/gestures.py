"""The gestures and dances that everybody knows."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from engine.body.animations import Animation
from engine.body.choreography import Arm, Keys, Leg, choreographed
from engine.body.joints import LEFT, RIGHT

_REST, _LEVEL = Arm(), (0.0, 0.0, 0.0)
_BEAT_S = 0.5


def _every(step_s: float, values: Sequence[Any], from_s: float = 0.0) -> list[tuple[float, Any]]:
    return [(from_s + index * step_s, value) for index, value in enumerate(values)]


def _wave() -> Animation:
    def up(outwards: float) -> Arm:
        upper = (1, 0.4, -0.25 + 0.15 * -outwards)
        return Arm(upper, (outwards, 0.25, 1), (0, 1, 0), 0.03, 0.0, -8)

    rising = Arm((0.5, 0.3, -0.8), (0.3, 1, 0.2), (-0.7, 0.2, -0.6), 0.15, 0.1)
    waves = _every(0.21, [up(0.5), up(-0.22)] * 4, 0.45)
    keys = [(0, _REST), (0.22, rising), *waves, (2.3, rising), (2.6, _REST)]
    return choreographed(2.6, right_arm=keys)


def _point(arm: str) -> Animation:
    """Point straight ahead; the animator aims the arm."""
    drawn = Arm((0.2, 0.5, -0.8), (0, 1, 0.0), (-1, 0, -0.4), 0.8, 0.2)
    out = Arm((0.1, 1, -0.16), (0, 1, 0.0), (-0.7, 0, -0.7), 1.0, 0.0)
    keys = [(0, _REST), (0.25, drawn), (0.55, out), (2.2, out), (2.7, drawn)]
    return choreographed(2.7, **{arm: keys})


def _clap() -> Animation:
    def hands(inwards: float) -> Arm:
        return Arm((0.08, 0.45, -1), (-inwards, 1, 0.6), (-1, 0, 0), 0.05, 0.05, -45 * inwards)

    keys = [(0, _REST), *_every(0.14, [hands(0.2), hands(0.78)] * 8, 0.35), (2.9, _REST)]
    return choreographed(2.9, right_arm=keys, left_arm=keys)


def _shrug() -> Animation:
    open_ = Arm((0.3, 0.0, -1), (0.9, 0.8, 0.35), (0, 0, 1), 0.1, 0.05, -25)
    keys = [(0, _REST), (0.45, open_), (1.2, open_), (1.7, _REST)]
    head = [(0, _LEVEL), (0.45, (6, 3, 13)), (1.2, (6, 3, 13)), (1.7, _LEVEL)]
    return choreographed(1.7, right_arm=keys, left_arm=keys, head=head)


def _held(rest: Any, value: Any) -> Keys:
    return [(0, rest), (0.8, value), (1.5, value), (2.3, rest)]


def _bow() -> Animation:
    return choreographed(
        2.5,
        hips=_held(_LEVEL, (0, -0.09, -0.02)),
        pelvis=_held(_LEVEL, (0, -30, 0)),
        spine=_held(_LEVEL, (0, -22, 0)),
        head=_held(_LEVEL, (0, -10, 0)),
        right_arm=_held(_REST, Arm((0.1, 0.55, -1), (-1, 0.2, 0.2), (0, -1, 0), 0.1, 0.1)),
        left_arm=_held(_REST, Arm((0.5, 0.1, -1), (0.75, 0.4, -1), (0, 1, 0), 0.1, 0.1)),
    )


def _cheer() -> Animation:
    low = Arm((0.7, 0.5, -0.4), (0, 0.4, 1), (-0.6, 0.6, 0), 1, 1)
    high = Arm((0.55, 0.15, 1), (0.3, 0.1, 1), (-0.6, 0.6, 0), 1, 1)
    crouch, leap, tiptoe = (0, -0.03, -0.15), (0, 0, 0.2), Leg(up_m=0.14, heel_deg=45)

    def twice(rest: Any, down: Any, up: Any) -> Keys:
        return [(0, rest), *_every(0.3, [down, up, down, up, down], 0.35), (2.2, rest)]

    hop = [(0.48, Leg()), (0.65, tiptoe), (0.82, Leg())]
    legs = [*hop, *((at_s + 0.6, leg) for at_s, leg in hop)]
    arms = twice(_REST, low, high)
    return choreographed(
        2.3,
        hips=twice(_LEVEL, crouch, leap),
        spine=twice(_LEVEL, (0, -14, 0), (0, 8, 0)),
        head=twice(_LEVEL, (0, 8, 0), (0, 14, 0)),
        **{"right_arm": arms, "left_arm": arms, "right_leg": legs, "left_leg": legs},
    )


def _dance() -> Animation:
    """The dance has four beats each of a sway, a point with each arm, and hands in the air."""
    hip = Arm((0.8, -0.35, -0.8), (-0.75, 0.5, -0.65), (-0.4, 0, -1), 0.3, 0.3, -25)
    high = Arm((0.7, 0.25, 0.9), (0.55, 0.2, 1), (-0.3, 1, 0), 1, 0)
    across = Arm((0.0, 0.65, -1), (-0.8, 0.6, -0.6), (-0.3, -1, 0), 1, 0)
    pump = Arm((0.35, 0.35, -1), (-0.3, 0.8, 0.8), (-1, 0, 0), 0.9, 0.9)
    back = Arm((0.45, -0.5, -1), (0.1, 1, -0.15), (-1, 0, 0), 0.9, 0.9)
    out, over = (
        Arm((0.7 + lean, 0.3, 0.8), (1.3 * lean - 0.1, 0.15, 1), (0, 1, 0), 0.05, 0.05)
        for lean in (0.35, -0.3)
    )
    right = [*[back, pump] * 2, *[high, across] * 2, *[hip] * 4, *[out, over] * 2]
    left = [*[pump, back] * 2, *[hip] * 4, *[across, high] * 2, *[over, out] * 2]
    sides = [RIGHT, LEFT] * (len(right) // 2)

    def beats(rest: Any, values: Sequence[Any]) -> Keys:
        return _every(_BEAT_S, [rest, *values, rest])

    def legs(own: int) -> Keys:
        """The free foot taps its toe."""
        return beats(Leg(0.17), [Leg(0.17, heel_deg=0 if side == own else 32) for side in sides])

    dips = [hips for side in sides for hips in ((0, 0, -0.03), (0.085 * side, 0, -0.085))]
    return choreographed(
        _BEAT_S * (len(sides) + 1) + 0.1,
        hips=_every(_BEAT_S / 2, [(0, 0, -0.02), *dips, (0, 0, -0.03), (0, 0, -0.02)]),
        pelvis=beats(_LEVEL, [(-12 * side, -4, -8 * side) for side in sides]),
        spine=beats(_LEVEL, [(-6 * side, 2, 14 * side) for side in sides]),
        head=beats(_LEVEL, [(8 * side, 3, 3 * side) for side in sides]),
        **{"right_arm": beats(_REST, right), "left_arm": beats(_REST, left)},
        **{"right_leg": legs(RIGHT), "left_leg": legs(LEFT)},
    )


def _explain(*arms: str) -> Animation:
    def hand(outwards: float, up: float) -> Arm:
        return Arm((0.2, 0.1 + 0.1 * up, -1), (outwards, 1, up), (-0.6, 0, 1), 0.16, 0.06, -12)

    strokes = [hand(0.0, 0.35), hand(0.25, -0.05), hand(0.2, 0.25), hand(0.55, -0.02)]
    keys = [(0, hand(0, -0.5)), *_every(0.36, strokes, 0.4), (2.1, hand(0.3, -0.15))]
    return choreographed(2.1, **dict.fromkeys(arms, keys))


_MAKERS: dict[str, Callable[[], Animation]] = {
    "wave": _wave,
    "point": lambda: _point("right_arm"),
    "dance": _dance,
    "clap": _clap,
    "cheer": _cheer,
    "bow": _bow,
    "shrug": _shrug,
    "point left": lambda: _point("left_arm"),
    "explain": lambda: _explain("right_arm"),
    "explain both": lambda: _explain("right_arm", "left_arm"),
    "explain left": lambda: _explain("left_arm"),
}
EMOTES = ("wave", "point", "dance", "clap", "cheer", "bow", "shrug")
OF_SPEECH = ("explain", "explain both", "explain left")


@functools.cache
def gesture(name: str) -> Animation:
    return _MAKERS[name]()


def prebuild_gestures() -> None:
    """Make every gesture in advance, since making one takes too long for the frame thread."""
    for name in _MAKERS:
        gesture(name)
