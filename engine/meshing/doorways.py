"""Where a real town's building has its doors: on walls that are drawn, and apart."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import length, unit
from engine.world.towns.walls import Outlook

_APART_CM, _NARROWEST_CM = 340.0, 220.0
_DOORSTEP_M, _HEADROOM_M = 0.5, 2.3
_LAST_RESORT_CM = 1e6


class Doorway(NamedTuple):
    point: complex
    heading: complex
    volume: int


def _spread(wanted_cm: Sequence[float], wall_cm: float) -> list[float]:
    """Move sorted points on a wall apart, and off its ends."""
    gap_cm, count = min(_APART_CM, wall_cm / len(wanted_cm)), len(wanted_cm)
    forwards, backwards = [-gap_cm / 2], [wall_cm + gap_cm / 2]
    for k in range(count):
        most_cm, least_cm = wall_cm - gap_cm * (count - k - 0.5), gap_cm * (count - k - 0.5)
        forwards.append(min(max(wanted_cm[k], forwards[-1] + gap_cm), most_cm))
        backwards.append(max(min(wanted_cm[-1 - k], backwards[-1] - gap_cm), least_cm))
    return [(a + b) / 2 for a, b in zip(forwards[1:], backwards[:0:-1], strict=True)]


def doorways_near(points: Sequence[complex], walls: NDArray[Any]) -> list[Doorway]:
    """Each is on the nearest free wall that stands on the ground and has room for it."""
    starts, spans = walls["start"], walls["end"] - walls["start"]
    squares = np.maximum(spans.real * spans.real + spans.imag * spans.imag, 1.0)
    room_cm, chosen = np.sqrt(squares), []
    is_unfit = (walls["outlook"] == Outlook.PARTY) | (walls["base_m"] > _DOORSTEP_M)
    is_unfit |= walls["eaves_m"] < _HEADROOM_M
    for number, point in enumerate(points):
        x, y = (point - starts).real, (point - starts).imag
        shares = np.clip((x * spans.real + y * spans.imag) / squares, 0.0, 1.0)
        x, y = x - spans.real * shares, y - spans.imag * shares
        costs_cm = np.sqrt(x * x + y * y) + _LAST_RESORT_CM * (is_unfit | (room_cm < _NARROWEST_CM))
        # Of walls in one plane, the highest is the one that is seen.
        wall = int((costs_cm - 0.1 * walls["eaves_m"]).argmin())
        room_cm[wall] -= _NARROWEST_CM
        chosen.append((wall, float(shares[wall]) * length(complex(spans[wall])), number))
    doorways = {}
    for wall, group in groupby(sorted(chosen), lambda one: one[0]):
        _, wanted_cm, numbers = zip(*group, strict=True)
        start, span, volume = complex(starts[wall]), complex(spans[wall]), walls["volume"][wall]
        for number, along_cm in zip(numbers, _spread(wanted_cm, length(span)), strict=True):
            doorways[number] = Doorway(start + unit(span) * along_cm, unit(span), int(volume))
    return [doorways[number] for number in range(len(points))]
