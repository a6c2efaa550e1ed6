"""Sparsed indexing: the codec of Chattopadhyay, Bhandarkar and Li, to measure the game's against.

The differences between frames become bytes that index a table. Those that add up to little are
held back until they matter. Errors add up from frame to frame, so it has no bound.
"""

import itertools
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from engine.motion.clips import NO_PARENT, Clip, Floats, Skeleton
from engine.motion.kinematics import JointTransforms, distances_cm, poses_of

_BUCKETS = 256
_RESOLUTION = 10_000
_DEEPEST_LEVEL = 5
_HEADER = struct.Struct("<IHHI?")  # frames, channels, fixed columns, segment rows, is sparsed


class IndexingSettings(NamedTuple):
    fixed_columns: int  # FDF: the first ones, which stay as floats
    segment_rows: int  # n_d
    sparsing: float = 0.1  # K; with 0, nothing is held back


def levels_of(skeleton: Skeleton) -> Floats:
    """Return each column's level: 1 at the root, and one more for each movable joint above."""
    levels: list[int] = []
    for joint in skeleton.joints:
        levels.append(bool(joint.channels) + (joint.parent != NO_PARENT and levels[joint.parent]))
    return np.asarray(np.clip(levels, 1, _DEEPEST_LEVEL)[skeleton.owners])


def lookup_table(changes: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Return where each of equally full buckets ends, and the number that stands for each.

    That is the mean of those of its numbers that are of the joints nearest the root.
    """
    numbers, levels = changes.ravel(), np.broadcast_to(levels, changes.shape).ravel()
    ordered = np.sort(np.rint(numbers * _RESOLUTION))
    ends = (ordered[np.arange(1, _BUCKETS) * len(ordered) // _BUCKETS] + 0.5) / _RESOLUTION
    buckets, highest = np.searchsorted(ends, numbers), np.full(_BUCKETS, _DEEPEST_LEVEL)
    np.minimum.at(highest, buckets, levels)
    counts = np.bincount(buckets, is_counted := levels == highest[buckets], _BUCKETS)
    means = np.bincount(buckets, numbers * is_counted, _BUCKETS) / np.maximum(counts, 1)
    return ends, np.where(counts > 0, means, np.r_[ends, ends[-1]])


def sparsed(changes: Floats, thresholds: Floats) -> tuple[Floats, Floats]:
    """Return what each column has added up to when it is released, and when that is."""
    mean, limits = changes.mean(axis=0), thresholds * changes.std(axis=0)
    sums, are_released, held = np.zeros_like(changes), np.zeros(changes.shape, bool), 0.0 * mean
    for row, change in enumerate(changes):
        sums[row] = held + change
        are_released[row] = np.abs(sums[row] - mean) > limits
        held = np.where(are_released[row], 0.0, sums[row])
    return sums, are_released


def encode(clip: Clip, quality: IndexingSettings) -> bytes:
    """The paper does not say how a held entry is stored. Here each entry has a bit for that."""
    (fixed, rows, sparsing), changes = quality, np.diff(clip.values, axis=0)
    levels = levels_of(clip.skeleton)[fixed:]
    parts = [_HEADER.pack(*clip.values.shape, fixed, rows, sparsing > 0)]
    parts.append(clip.values[0].astype("<f4").tobytes())
    changes[:, fixed:] = np.rint(changes[:, fixed:] * _RESOLUTION) / _RESOLUTION
    sums, are_released = changes[:, fixed:], np.ones(changes[:, fixed:].shape, bool)
    if sparsing and sums.size:
        sums, are_released = sparsed(sums, sparsing * levels)
    for own in (slice(start, start + rows) for start in range(0, len(changes), rows)):
        parts.append(changes[own, :fixed].astype("<f4").tobytes())
        if len(levels):
            ends, table = lookup_table(changes[own, fixed:], levels)
            parts.append(table.astype("<f4").tobytes())
            parts.append(np.packbits(are_released[own]).tobytes() if sparsing else b"")
            parts.append(np.searchsorted(ends, sums[own][are_released[own]]).astype("u1").tobytes())
    return b"".join(parts)


def decode(data: bytes) -> Floats:
    frames, channels, fixed, rows, is_sparsed = _HEADER.unpack_from(data)
    place = _HEADER.size

    def take(kind: str, count: int) -> Floats:
        nonlocal place
        numbers = np.frombuffer(data, kind, count, place)
        place += numbers.nbytes
        return numbers

    changes = np.zeros((frames, channels))
    changes[0] = take("<f4", channels)
    for own in (changes[start : start + rows] for start in range(1, frames, rows)):
        own[:, :fixed] = take("<f4", len(own) * fixed).reshape(len(own), fixed)
        if (indexed := own[:, fixed:]).size:
            table, are_released = take("<f4", _BUCKETS), np.ones(indexed.shape, bool)
            if is_sparsed:
                bits = np.unpackbits(take("u1", -(-indexed.size // 8)), count=indexed.size)
                are_released = bits.reshape(indexed.shape) > 0
            indexed[are_released] = table[take("u1", int(are_released.sum()))]
    return changes.cumsum(axis=0)


def displacement_error(first: JointTransforms, second: JointTransforms) -> float:
    """Return the paper's DEF: the distances of all joints added up, as a mean over frames."""
    return float(distances_cm(first, second).sum(axis=1).mean())


class Trial(NamedTuple):
    quality: IndexingSettings
    size: int
    error: float


def trials(clip: Clip, segment_rows: Iterable[int], sparsing: float = 0.1) -> Iterator[Trial]:
    """Yield a trial for every number of fixed columns and each of `segment_rows`."""
    poses, columns = poses_of(clip.skeleton, clip.values), clip.values.shape[1]
    for fixed, rows in itertools.product(range(1, columns + 1), segment_rows):
        data = encode(clip, quality := IndexingSettings(fixed, rows, sparsing))
        error = displacement_error(poses, poses_of(clip.skeleton, decode(data)))
        yield Trial(quality, len(data), error)


def best_quality(clip: Clip, segment_rows: Iterable[int], most_share: float) -> Trial | None:
    """Return the trial of least size times error, of those within a share of the raw size."""
    valid = (one for one in trials(clip, segment_rows) if one.size <= most_share * clip.raw_bytes)
    return min(valid, key=lambda one: one.size * one.error, default=None)
