"""A stretch of a clip in few bytes, with no joint further from its place than a bound.

Each channel becomes a sum of cosines, rounded by how far that channel moves the body. Nothing is
predicted from an earlier frame, so nothing drifts. Where a capture jumps, cosines are dear, so
the frames that still miss are mended one by one. The bound is not estimated: the encoder poses
what the decoder will give, and measures it.
"""

import functools
import lzma
from typing import NamedTuple

import numpy as np

from engine.motion.clips import Floats, Skeleton
from engine.motion.kinematics import JointTransforms, distances_cm, poses_of, reaches_cm, twists_deg

MAX_TWIST_DEG = 3.0
_SPARE = 0.99  # The rest of a bound is for other machines' rounding, and for text files.
_STEPS_PER_OCTAVE, _UNIT_STEP = 6, 170  # a step is stored as a byte
_DEAD_ZONE = 0.35  # in place of a half: a small cosine is cheaper left out
_COARSENESSES = 2.0 ** np.arange(1.5, -12, -0.5)  # steps, in what would use up the whole bound
_PATIENCE = 2
_MENDS = 2.0 ** np.arange(0.0, -8, -0.5)
_LZMA = [{"id": lzma.FILTER_LZMA2, "dict_size": 1 << 16, "lc": 4, "lp": 0, "pb": 0}]
_ESCAPE = 255


class Parts(NamedTuple):
    """The parts are whole numbers, with a column for each channel."""

    steps: Floats  # for the cosines, and for the mends
    cosines: Floats
    mends: Floats


@functools.lru_cache(maxsize=4)
def _basis(count: int) -> Floats:
    """Return the basis of the orthonormal DCT-II, with a row for each frame."""
    basis = np.cos(np.pi / count * np.outer(np.arange(count) + 0.5, np.arange(count)))
    return np.asarray(basis / np.linalg.norm(basis, axis=0))


def _sizes(steps: Floats) -> Floats:
    return np.asarray(2.0 ** ((steps - _UNIT_STEP) / _STEPS_PER_OCTAVE))


def _steps(sizes: Floats) -> Floats:
    return np.asarray(np.rint(np.log2(sizes) * _STEPS_PER_OCTAVE + _UNIT_STEP).clip(0, 254), int)


def _values(parts: Parts) -> Floats:
    coarse, fine = _sizes(parts.steps)
    return np.asarray(_basis(len(parts.cosines)) @ (parts.cosines * coarse) + parts.mends * fine)


def _as_bytes(parts: Parts) -> bytes:
    """Write each channel in turn, up to its last number that is not 0."""
    table = np.vstack([parts.cosines.T, parts.mends.T])
    ends = ((table != 0) * np.arange(1, table.shape[1] + 1)).max(axis=1)
    kept = table[np.arange(table.shape[1]) < ends[:, None]]
    numbers = np.concatenate([parts.steps.ravel(), ends, np.abs(2 * kept) - (kept < 0)])
    small, large = np.minimum(numbers, _ESCAPE).astype("u1"), numbers[numbers >= _ESCAPE]
    planes = large.astype("<u8").view("u1").reshape(-1, 8).T
    return lzma.compress(small.tobytes() + planes.tobytes(), lzma.FORMAT_RAW, filters=_LZMA)


def _from_bytes(data: bytes, frames: int, channels: int) -> Parts:
    unpacker = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=_LZMA)
    try:
        raw = np.frombuffer(unpacker.decompress(data, 9 * channels * (4 + 2 * frames) + 1), "u1")
    except lzma.LZMAError:
        raise ValueError("its data cannot be unpacked") from None
    # Each escape among the numbers so far takes eight bytes from the end.
    lengths = np.arange(1, len(raw) + 1) + 8 * np.cumsum(raw == _ESCAPE)
    count = int(np.searchsorted(lengths, len(raw))) + 1
    if not unpacker.eof or not 4 * channels <= count <= len(raw) or lengths[count - 1] != len(raw):
        raise ValueError("its data is not of the right length")
    numbers = raw[:count].astype(np.int64)
    numbers[numbers == _ESCAPE] = raw[count:].reshape(8, -1).T.copy().view("<i8").ravel()
    steps, ends, kept = np.split(numbers, [2 * channels, 4 * channels])
    is_in_range = numbers.min() >= 0 and steps.max() < _ESCAPE and ends.max() <= frames
    if not is_in_range or ends.sum() != len(kept):
        raise ValueError("its data does not fit its frames and channels")
    table = np.zeros((2 * channels, frames))
    table[np.arange(frames) < ends[:, None]] = (kept >> 1) ^ -(kept & 1)
    return Parts(steps.reshape(2, channels), table[:channels].T, table[channels:].T)


def decode_segment(data: bytes, frames: int, channels: int) -> Floats:
    """Raise ValueError if the data is not a valid segment."""
    return _values(_from_bytes(data, frames, channels))


class _Encoder:
    def __init__(
        self, skeleton: Skeleton, values: Floats, bound_cm: float, stored: Skeleton
    ) -> None:
        self._stored, self._bound_cm = stored, _SPARE * bound_cm
        self._values = np.where(skeleton.is_turn, np.unwrap(values, period=360.0, axis=0), values)
        self._poses = poses_of(skeleton, values)
        self._cosines = _basis(len(values)).T @ self._values
        reaches = np.maximum(reaches_cm(skeleton, self._poses), 1e-9)[skeleton.owners]
        turns_deg = np.minimum(np.degrees(bound_cm / reaches), MAX_TWIST_DEG / 1.5)
        # An error this large in one channel would by itself use up a bound.
        self._allowances = np.where(skeleton.is_turn, turns_deg, bound_cm / skeleton.cm_per_unit)

    def _missing(self, frames: Floats, values: Floats) -> Floats:
        wanted = JointTransforms(*(part[frames] for part in self._poses))
        made = poses_of(self._stored, values)
        is_far = distances_cm(wanted, made).max(axis=1) > self._bound_cm
        is_twisted = twists_deg(wanted, made).max(axis=1) > _SPARE * MAX_TWIST_DEG
        return np.asarray(frames[is_far | is_twisted])

    def parts(self, coarseness: float) -> Parts | None:
        steps = _steps(self._allowances * np.array([[coarseness], [_MENDS[0] / 4]]))
        coarse, fine = _sizes(steps)
        cosines = np.trunc(self._cosines / coarse + _DEAD_ZONE * np.sign(self._cosines)).astype(int)
        parts = Parts(steps, cosines, np.zeros_like(cosines))
        smooth = _values(parts)
        frames, errors = self._missing(np.arange(len(smooth)), smooth), self._values - smooth
        for least in _MENDS:  # the channels that are furthest off go first
            if not len(frames):
                return parts
            is_off = np.abs(errors[frames]) > least * self._allowances
            parts.mends[frames] = np.rint(errors[frames] / fine) * is_off
            frames = self._missing(frames, smooth[frames] + parts.mends[frames] * fine)
        return None


def encode_segment(skeleton: Skeleton, values: Floats, bound_cm: float, stored: Skeleton) -> bytes:
    """`stored` is the decoder's skeleton. A bound that cannot be kept raises ValueError."""
    encoder, best, misses = _Encoder(skeleton, values, bound_cm, stored), b"", 0
    for coarseness in _COARSENESSES:
        data = _as_bytes(parts) if (parts := encoder.parts(coarseness)) else b""
        if data and (not best or len(data) < len(best)):
            best, misses = data, 0
        elif best and (misses := misses + 1) == _PATIENCE:
            break
    if not best:
        raise ValueError(f"cannot be kept within {bound_cm:g} cm, as its skeleton is too large")
    return best
