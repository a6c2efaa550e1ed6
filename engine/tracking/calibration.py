"""The key expressions that a player imitates, and the linear map that is fitted to them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.face.cloning import Controls
from engine.tracking.features import POSE, Features
from engine.tracking.linear_map import KEYS, SCATTER, Array, amounts_of, map_of, usual_moves
from engine.tracking.models import TrackingError

VERSION = 1
KEY_EXPRESSIONS: Sequence[tuple[str, Controls]] = (("neutral", Controls()), *KEYS.items())

_LENGTHS = slice(Features._fields.index("asideness"))
_USUAL_WEIGHT = 0.4  # of the usual face, against 1 for the player's imitation
_LEAST_AMOUNT, _MOST_AMOUNT = 0.3, 2.5  # of the usual move, in an imitation that is believed
_MOST_STRAY, _MOST_NEUTRAL_STRAY = 5.0, 2.5  # in scatters
_POSE_SLIP_DEG = 3.0  # an expression seems to move the head this far; more is the player's doing
_FEWEST_FOR_NEUTRAL = 3
_LARGEST = 1e6


@dataclass(frozen=True)
class Calibration:
    neutral: tuple[float, ...]  # the features at rest; empty if the samples did not show them
    matrix: tuple[tuple[float, ...], ...]  # a row for each feature, a column for each control

    @classmethod
    def fitted(cls, samples: Sequence[tuple[Controls, ArrayLike]]) -> "Calibration":
        """An expression may have any number of samples. Without a good one, it stays as usual."""
        wanted, seen = _medians(samples)
        neutral = _neutral_of(wanted, seen)
        moves = usual_moves(neutral)
        amounts, strays = _believed(wanted, seen - neutral, moves)
        ridge = amounts.T @ amounts + _USUAL_WEIGHT * np.eye(len(moves))
        moves += np.linalg.solve(ridge, amounts.T @ strays)
        stretched = amounts[:, list(KEYS).index("stretch")]
        matrix = map_of(moves, knows_stretch=bool(stretched.any()))
        known = neutral.tolist() if len(amounts) >= _FEWEST_FOR_NEUTRAL else ()
        return cls(tuple(known), tuple(map(tuple, matrix.tolist())))

    def to_json(self) -> str:
        return json.dumps({"version": VERSION, "neutral": self.neutral, "matrix": self.matrix})

    @classmethod
    def from_json(cls, text: str | bytes) -> "Calibration":
        try:
            data = json.loads(text)
            version = data["version"]
            neutral, matrix = (np.array(data[name], float) for name in ("neutral", "matrix"))
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
            raise TrackingError("this is not a calibration of a face") from error
        if version != VERSION:
            raise TrackingError(f"the calibration has version {version}, and not {VERSION}")
        count = len(Features._fields)
        is_whole = neutral.shape in ((count,), (0,)) and matrix.shape == (count, len(Controls()))
        if not (is_whole and (np.abs([*neutral, *matrix.flat]) < _LARGEST).all()):
            raise TrackingError("the calibration is damaged")
        return cls(tuple(neutral.tolist()), tuple(map(tuple, matrix.tolist())))


def _medians(samples: Sequence[tuple[Controls, ArrayLike]]) -> tuple[Array, Array]:
    """Give each expression one row of features, which a blink or a late start does not move."""
    groups: dict[Controls, list[Array]] = {}
    for controls, features in samples:
        row = np.asarray(features, float)
        if row.shape == SCATTER.shape and (np.abs(row) < _LARGEST).all():
            groups.setdefault(controls, []).append(row)
    if not groups:
        raise TrackingError("a calibration needs samples of a face")
    return np.array(list(groups)), np.array([np.median(rows, axis=0) for rows in groups.values()])


def _neutral_of(wanted: Array, seen: Array) -> Array:
    """All else is measured from it, so the other expressions check the neutral sample."""
    middle = np.median(seen, axis=0)
    implied: Array = np.median(seen - amounts_of(wanted) @ usual_moves(middle), axis=0)
    for sample in seen[~wanted.any(axis=1)]:
        strays = np.abs(sample - implied)
        is_level = strays[POSE].max() < 2 * _POSE_SLIP_DEG
        if is_level and (strays / SCATTER)[_LENGTHS].max() < _MOST_NEUTRAL_STRAY:
            return np.array(sample)
    return implied


def _believed(wanted: Array, changes: Array, usual: Array) -> tuple[Array, Array]:
    """Return the amounts of the imitations that resemble their key, and how far each strays."""
    # Nobody turns by exactly the angle that is shown, or keeps quite still for a smile.
    slip = (changes - amounts_of(wanted) @ usual)[:, POSE]
    done = wanted.copy()
    done[:, POSE] += slip - slip.clip(-_POSE_SLIP_DEG, _POSE_SLIP_DEG)
    amounts = amounts_of(done)
    strays = changes - amounts @ usual
    strays[:, _LENGTHS.stop] = 0.0  # it follows from the turn, alike for everybody
    kept = []
    for index in np.flatnonzero(wanted.any(axis=1)):
        part = _LENGTHS if wanted[index, : POSE.start].any() else POSE
        expected = (amounts_of(wanted[index]) @ usual / SCATTER)[part]
        stray = strays[index] / SCATTER
        seen = expected + stray[part] if part is _LENGTHS else (changes[index] / SCATTER)[part]
        amount = seen @ expected / (expected @ expected)
        if part is _LENGTHS:  # a larger or smaller move of the right kind is no fault
            stray[part] -= (amount - 1) * expected
        if _LEAST_AMOUNT < amount < _MOST_AMOUNT and np.abs(stray[_LENGTHS]).max() < _MOST_STRAY:
            kept.append(index)
    if len(kept) < wanted.any(axis=1).sum() / 2:  # then those few resemble their keys by chance
        kept = []
    return amounts[kept], strays[kept]
