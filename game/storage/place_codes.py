"""A seed and a view as a short code, to read out or to type.

The code is Crockford's base 32 of a checksum and then whole numbers, seven bits to a byte: east,
north and height in half metres, heading and pitch in one, and the seed.
"""

import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from game.core.seeds import LONGEST_SEED, WORLD_RADIUS_M

LONGEST_CODE = 1800
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
_STEP_CM, _TURN_DEG, _PITCHES = 50, 3, 61
_CHECK_BYTES, _GROUP = 2, 5
_HIGHEST_M = 5000


class Viewpoint(NamedTuple):
    seed: str
    at_cm: complex
    above_ground_m: float  # the height of the feet
    heading_deg: float
    pitch_deg: float


def _packed(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([128 | number & 127]) + _packed(number >> 7)


def _unpacked(data: Iterator[int]) -> int:
    number = 0
    for place, byte in enumerate(data):
        number |= (byte & 127) << 7 * place
        if byte < 128:
            break
    return number


def _folded(number: int) -> int:
    return 2 * number if number >= 0 else -2 * number - 1


def _unfolded(number: int) -> int:
    return -(number + 1) // 2 if number % 2 else number // 2


def _check(data: bytes) -> bytes:
    """The checksum's first bit is set, so that no byte is lost when all are read as one number."""
    return (zlib.crc32(data) & 0x7FFF | 0x8000).to_bytes(_CHECK_BYTES)


def code_of(view: Viewpoint) -> str:
    east, north = (round(part / _STEP_CM) for part in (view.at_cm.real, view.at_cm.imag))
    heading = round(view.heading_deg / _TURN_DEG) % (360 // _TURN_DEG)
    look = heading * _PITCHES + round((view.pitch_deg + 90) / _TURN_DEG)
    numbers = _folded(east), _folded(north), max(round(view.above_ground_m * 2), 0), look
    data = b"".join(map(_packed, numbers)) + view.seed.encode("utf-8", "surrogatepass")
    whole = int.from_bytes(_check(data) + data)
    digits = "".join(_DIGITS[whole >> shift & 31] for shift in range(0, whole.bit_length(), 5))
    return "-".join(digits[first : first + _GROUP] for first in range(0, len(digits), _GROUP))


def viewpoint_of(code: str) -> Viewpoint:
    """Read a code, ignoring letter case, spaces and dashes. A bad one raises `ValueError`."""
    digits = re.sub(r"[\s\-\u2010-\u2015]", "", code[:LONGEST_CODE].upper()).translate(_LOOKALIKES)
    if stray := next((one for one in digits if one not in _DIGITS), None):
        raise ValueError(f"a place code has no '{stray}' in it")
    whole = sum(_DIGITS.index(digit) << 5 * place for place, digit in enumerate(digits))
    data = whole.to_bytes((whole.bit_length() + 7) // 8)
    if data[:_CHECK_BYTES] != _check(data[_CHECK_BYTES:]):
        raise ValueError("that place code has a mistake in it, or a part is missing")
    rest = iter(data[_CHECK_BYTES:])
    east, north, height, look = (_unpacked(rest) for _ in range(4))
    seed = bytes(rest).decode("utf-8", "replace")
    furthest = 2 * WORLD_RADIUS_M * 100 // _STEP_CM
    if max(east, north) > furthest or height > 2 * _HIGHEST_M or len(seed) > LONGEST_SEED:
        raise ValueError("that place code is for a place outside the world")
    heading, pitch = divmod(look, _PITCHES)
    at_cm = complex(_unfolded(east), _unfolded(north)) * _STEP_CM
    return Viewpoint(seed, at_cm, height / 2, heading * _TURN_DEG % 360, pitch * _TURN_DEG - 90)
