"""How far the muscles move MPEG-4's feature points.

Distances are in the standard's units, each 1/1024 of a distance on the face: mouth to nose for
the jaw and the lips, the mouth's width for its stretch, eye to nose for brows, cheeks and nose,
between the eyes for a squeeze, and the iris for lids. The amounts are those of a human face in
other programs' streams. The game's heads exaggerate, so measuring them would make streams faint.
"""

import math
from dataclasses import asdict
from typing import NamedTuple

from engine.face.muscles import MuscleControls

DEG_PER_UNIT = math.degrees(1e-5)
EYES_YAW, EYES_PITCH = (23, 24), (25, 26)  # to the face's left, and down
HEAD_PITCH, HEAD_YAW, HEAD_ROLL = 48, 49, 50  # down, to its left, and to its right


class Movement(NamedTuple):
    """Key shapes are symmetric, so parameters that differ only in their side move as one."""

    numbers: tuple[int, ...]
    noticed: float  # a difference of this much counts as much as in any other movement
    by_muscle: dict[str, float]
    stand_in: str = ""  # the movement that it follows in a stream that never gives it
    least: float = -math.inf  # or a movement far out of reach would decide the whole fit


# `frown` and `droop` are `inner_brows` and `smile` below 0, which are other muscles in a real face.
# `worry` is how far the inner brows rise above the outer, which also draws them together.
MOVEMENTS = {
    "open_jaw": Movement((3,), 130, {"jaw": 750}),
    "lower_top_lip": Movement(
        (4, 8, 9), 130, {"upper_lip": -170, "funnel": -90, "press": 20}, "lower_top_lip_outer"
    ),
    "lower_top_lip_outer": Movement(
        (51, 55, 56), 130, {"upper_lip": -150, "funnel": -130, "press": 110}, "lower_top_lip"
    ),
    "raise_bottom_lip": Movement(
        (5, 10, 11),
        110,
        {"jaw": -750, "lower_lip": -190, "funnel": -90, "press": 20, "tuck": 70},
        "raise_bottom_lip_outer",
    ),
    "raise_bottom_lip_outer": Movement(
        (52, 57, 58),
        110,
        {"jaw": -750, "lower_lip": -170, "funnel": -130, "press": 130, "tuck": 170},
        "raise_bottom_lip",
    ),
    "stretch_corners": Movement(
        (6, 7, 53, 54), 45, {"stretch": 110, "pucker": -190, "smile": 60, "press": 15}
    ),
    "raise_corners": Movement((12, 13, 59, 60), 45, {"smile": 160, "droop": -110}, least=-120),
    "push_bottom_lip": Movement(
        (16,), 120, {"pucker": 220, "funnel": 140, "press": -30, "tuck": -200}
    ),
    "push_top_lip": Movement((17,), 120, {"pucker": 220, "funnel": 140, "press": -30}),
    "close_top_lids": Movement((19, 20), 260, {"upper_lids": 950}),
    "close_bottom_lids": Movement((21, 22), 160, {"lower_lids": 90}),
    "raise_inner_brows": Movement(
        (31, 32), 25, {"inner_brows": 130, "frown": -70}, "raise_middle_brows"
    ),
    "raise_middle_brows": Movement(
        (33, 34), 60, {"inner_brows": 60, "frown": -40, "outer_brows": 65}
    ),
    "raise_outer_brows": Movement((35, 36), 40, {"outer_brows": 110}),
    "squeeze_brows": Movement((37, 38), 70, {"frown": 65, "worry": 40}),
    "lift_cheeks": Movement((41, 42), 60, {"smile": 100, "sneer": 50}),
    "raise_tongue_tip": Movement((44,), 150, {"tongue_up": 400}),
    "thrust_tongue_tip": Movement((45,), 100, {"tongue_out": 220}),
    "stretch_nose": Movement((61, 62), 50, {"sneer": 45}),
    "raise_nose": Movement((63,), 50, {"sneer": 110}),
}


def movements_of(muscles: MuscleControls) -> list[float]:
    pulls = asdict(muscles)
    for name, opposite in ("inner_brows", "frown"), ("smile", "droop"):
        pulls[name], pulls[opposite] = max(pulls[name], 0.0), max(-pulls[name], 0.0)
    rise = pulls["inner_brows"] - pulls["outer_brows"]
    pulls["worry"] = max(rise, 0.0) if pulls["inner_brows"] else 0.0
    return [
        sum(pulls[name] * amount for name, amount in one.by_muscle.items())
        for one in MOVEMENTS.values()
    ]
