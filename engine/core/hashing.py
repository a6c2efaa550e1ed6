"""Counter-based randomness: every random value is a hash of what it is for and where it is.

A key is a signed 64-bit integer. `mix` derives a key from a key and one more integer.
"""

import hashlib
import math

import numpy as np
from numba.extending import overload

from engine.core.jit import helper

# The SplitMix64 constants (Steele, Lea and Flood), as signed integers.
_STEP = 0x9E3779B97F4A7C15 - (1 << 64)
_FIRST = 0xBF58476D1CE4E5B9 - (1 << 64)
_SECOND = 0x94D049BB133111EB - (1 << 64)
_MANTISSA = 1 << 53


def text_key(text: str) -> int:
    """The key of a seed, a name or a purpose."""
    digest = hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


def key_id(key: int) -> str:
    """A key as the text that files and messages show."""
    return f"{int(key) % (1 << 64):016x}"


def _wrapping_product(a: int, b: int) -> int:
    return (int(a) * int(b) + (1 << 63)) % (1 << 64) - (1 << 63)


@overload(_wrapping_product)
def _compiled_product(a, b):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202, ARG001
    """Numba wants these parameters just as the implementation has them: without annotations."""
    # Only unsigned products wrap. LLVM is told that signed ones never overflow, and relies on it.
    return lambda a, b: np.int64(np.uint64(a) * np.uint64(b))


@helper
def _scramble(bits: int) -> int:
    bits = _wrapping_product(bits ^ ((bits >> 30) & 0x3FFFFFFFF), _FIRST)
    bits = _wrapping_product(bits ^ ((bits >> 27) & 0x1FFFFFFFFF), _SECOND)
    return bits ^ ((bits >> 31) & 0x1FFFFFFFF)


@helper
def mix(key: int, value: int) -> int:
    return _scramble(_wrapping_product(key, _STEP) ^ _scramble(value ^ _STEP))


@helper
def mix_cell(key: int, i: int, j: int) -> int:
    return mix(mix(key, i), j)


@helper
def mix_point(key: int, point: complex) -> int:
    """Derive a key from a point in whole centimetres."""
    return mix_cell(key, int(point.real), int(point.imag))


@helper
def chance(key: int, draw: int) -> float:
    """Draw number `draw` of a key, uniform in [0, 1)."""
    return (mix(key, draw) & (_MANTISSA - 1)) / _MANTISSA


@helper
def spread(key: int, draw: int) -> float:
    """Draw number `draw` of a key, uniform in [-1, 1)."""
    return 2.0 * chance(key, draw) - 1.0


@helper
def smooth_step(share: float) -> float:
    return share * share * (3.0 - 2.0 * share)


@helper
def noise(key: int, point: complex) -> float:
    """Smooth value noise in [0, 1), with one random value at each whole point."""
    i, j = math.floor(point.real), math.floor(point.imag)
    east, north = smooth_step(point.real - i), smooth_step(point.imag - j)
    west_column, east_column = mix(key, i), mix(key, i + 1)
    low = chance(west_column, j) * (1.0 - east) + chance(east_column, j) * east
    high = chance(west_column, j + 1) * (1.0 - east) + chance(east_column, j + 1) * east
    return low * (1.0 - north) + high * north
