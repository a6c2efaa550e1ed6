"""Cues -> the weight of each viseme at any moment.

Each cue becomes a pose that is held for a while, and the mouth blends from one pose to the next.
Every pose sums to 1, and a blend never overshoots, so the weights always do too.
"""

import bisect
import functools
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.core.performing import VISEMES
from engine.speech.cues import Cue
from engine.speech.phonemes import VOWELS, final_viseme_of

Blend = Literal["cubic", "linear"]
_Pose = list[tuple[str, float]]

# These are held for their whole cue. Where two meet, the lower gives up time for the move.
_RANK = {"PP": 3, "FF": 2, "sil": 1}
_GIVE_WAY_S = {"FF": 0.015, "sil": 0.04}
# A consonant keeps this much of its own shape. The vowels round it supply the rest.
_DOMINANCE = {"TH": 0.85, "CH": 0.85, "SS": 0.8, "RR": 0.75, "DD": 0.65, "nn": 0.65, "kk": 0.55}
_ANTICIPATION = 0.6  # the coming vowel's part of that rest
_VOWEL_REACH = 2  # cues
_SCHWA = 0.7  # an unstressed vowel is partly at rest
_MOVE_S = 0.055  # the most that a cue spends arriving, and leaving
_GLIDE = 0.6  # how far a diphthong gets towards its second shape
_SHORTEST_GLIDE_S = 0.1
_final_viseme_of = functools.lru_cache(maxsize=256)(final_viseme_of)


def _nearest_vowel(cues: Sequence[Cue], index: int, step: int) -> str | None:
    for other in range(index + step, index + step * (_VOWEL_REACH + 1), step):
        if not 0 <= other < len(cues) or cues[other].viseme == "sil":
            break
        if cues[other].viseme in VOWELS:
            return cues[other].viseme
    return None


def _pose(cues: Sequence[Cue], index: int) -> _Pose:
    cue = cues[index]
    if cue.viseme == "E" and cue.phoneme == "ə":
        return [("E", _SCHWA), ("sil", 1 - _SCHWA)]
    if cue.viseme not in _DOMINANCE:
        return [(cue.viseme, 1.0)]
    own = _DOMINANCE[cue.viseme]
    before, after = _nearest_vowel(cues, index, -1), _nearest_vowel(cues, index, 1)
    return [
        (cue.viseme, own),
        (after or before or cue.viseme, (1 - own) * _ANTICIPATION),
        (before or after or cue.viseme, (1 - own) * (1 - _ANTICIPATION)),
    ]


def _margin_s(cues: Sequence[Cue], index: int, step: int) -> float:
    """Return the time that a cue gives to the move at its start (-1) or its end (1)."""
    cue, other = cues[index], index + step
    length_s = cue.end_s - cue.start_s
    if cue.viseme not in _RANK:
        return min(_MOVE_S, length_s * 0.45)
    rank_beside = _RANK.get(cues[other].viseme, 0) if 0 <= other < len(cues) else 0
    return min(_GIVE_WAY_S[cue.viseme], length_s / 3) if rank_beside > _RANK[cue.viseme] else 0.0


def _holds(cues: Sequence[Cue], index: int) -> list[tuple[float, float, _Pose]]:
    cue, pose = cues[index], _pose(cues, index)
    from_s, to_s = cue.start_s + _margin_s(cues, index, -1), cue.end_s - _margin_s(cues, index, 1)
    length_s = cue.end_s - cue.start_s
    if cue.viseme in VOWELS and len(cue.phoneme) > 1 and length_s >= _SHORTEST_GLIDE_S:
        glide = [(cue.viseme, 1 - _GLIDE), (_final_viseme_of(cue.phoneme), _GLIDE)]
        glided_s = cue.start_s + 0.85 * length_s
        return [(from_s, cue.start_s + 0.5 * length_s, pose), (glided_s, glided_s, glide)]
    return [(from_s, to_s, pose)]


class LipTrack:
    def __init__(self, cues: Sequence[Cue], blend: Blend = "cubic") -> None:
        if blend not in ("cubic", "linear"):
            raise ValueError(f"'{blend}' is not a blend: there are cubic and linear")
        self._is_cubic = blend == "cubic"
        start_s, end_s = (cues[0].start_s, cues[-1].end_s) if cues else (0.0, 0.0)
        cues = [Cue(start_s - 1, start_s, "sil", ""), *cues, Cue(end_s, end_s + 1, "sil", "")]
        holds = [hold for index in range(len(cues)) for hold in _holds(cues, index)]
        # Pose n is held from time 2n to time 2n + 1.
        self._times_s = [time_s for from_s, to_s, _ in holds for time_s in (from_s, to_s)]
        self._poses = np.zeros((len(holds), len(VISEMES)), np.float32)
        for row, (_, _, pose) in enumerate(holds):
            for viseme, weight in pose:
                self._poses[row, VISEMES.index(viseme)] += weight

    def weights(self, time_s: float) -> NDArray[np.float32]:
        """Return weights in the order of VISEMES. Outside the cues the mouth is at rest."""
        after = bisect.bisect_right(self._times_s, time_s, 1, len(self._times_s) - 1)
        pose: NDArray[np.float32] = self._poses[after // 2]
        if after % 2:
            return pose.copy()
        left_s, right_s = self._times_s[after - 1], self._times_s[after]
        share = float((time_s - left_s) / (right_s - left_s))
        if self._is_cubic:
            share = share * share * (3 - 2 * share)
        blended: NDArray[np.float32] = self._poses[after // 2 - 1] * (1 - share) + pose * share
        return blended
