"""A city and a view in it as a short code, to read out, to type or to paste.

A code is Crockford's base 32, lowest digit first, of one number. docs/playing.md has its formats.
"""

import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from engine.core.translatable import message
from game.core import seeds
from game.core.errors import InputError

LONGEST_CODE = 4000
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
_STEP_CM, _TURN_DEG, _PITCHES = 50, 3, 61
_LOOKS = 360 // _TURN_DEG * _PITCHES
_HIGHEST = 10_000  # in half metres
_CHECKS = 1 << 15
_SPANS = (1 << 14, 1 << 19, 1 << 28, 1 << 60)  # of a coordinate; the first reaches 4 km each way
# Codes number these, so they must never change. Any other list of packs is spelt out.
_USUAL_PACKS = ((), ("garden-suburb",), ("old-town",), ("roman",), ("towers",), ("venice",))
_UNSPELT = ("estuary",)  # what a code means that says its packs are spelt out, and spells none
_END_OF_NAME = b"\xff"  # which no UTF-8 text has


class Viewpoint(NamedTuple):
    seed: str
    at_cm: complex
    above_ground_m: float  # the height of the feet
    heading_deg: float
    pitch_deg: float
    packs: tuple[str, ...] = ()  # the names of those over the default one


class _Fields(NamedTuple):
    east: int  # this and the next two are in half metres
    north: int
    height: int
    look: int
    seed: str
    packs: tuple[str, ...] = ()


def _zigzag(number: int) -> int:
    return 2 * number if number >= 0 else -2 * number - 1


def _unzigzag(number: int) -> int:
    return -(number + 1) // 2 if number % 2 else number // 2


def _bytes(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8)


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([128 | number & 127]) + _varint(number >> 7)


def _read_varint(data: Iterator[int]) -> int:
    number = 0
    for place, byte in enumerate(data):
        number |= (byte & 127) << 7 * place
        if byte < 128:
            break
    return number


def _check(data: bytes) -> bytes:
    """The checksum's first bit is set, so that no byte is lost when all are read as one number."""
    return (zlib.crc32(data) % _CHECKS + _CHECKS).to_bytes(2)


def _encode_1(fields: _Fields) -> int:
    data = b"".join(map(_varint, fields[:4])) + fields.seed.encode("utf-8", "surrogatepass")
    return int.from_bytes(_check(data) + data)


def _decode_1(whole: int) -> _Fields | None:
    data = _bytes(whole)
    if data[:2] != _check(data[2:]):
        return None
    rest = iter(data[2:])
    east, north, height, look = (_read_varint(rest) for _ in range(4))
    return _Fields(east, north, height, look, bytes(rest).decode("utf-8", "replace"))


def _encode_2(fields: _Fields) -> int:
    """Make one number with a digit of its own radix for each field, and any text above them."""
    span = sum(max(fields.east, fields.north) >= one for one in _SPANS[:-1])
    digits = [(span, len(_SPANS)), (fields.east, _SPANS[span]), (fields.north, _SPANS[span])]
    digits += [(1, 2), (fields.height, _HIGHEST + 1)] if fields.height else [(0, 2)]
    usual = (*_USUAL_PACKS, fields.packs).index(fields.packs)
    digits += [(fields.look, _LOOKS), (usual, len(_USUAL_PACKS) + 1)]
    texts = list(fields.packs) if usual == len(_USUAL_PACKS) and fields.packs != _UNSPELT else []
    suggested = seeds.index_of_suggested(fields.seed)
    texts.append(fields.seed if suggested is None else "")
    digits.append((0 if suggested is None else suggested + 1, seeds.SUGGESTED_SEEDS + 1))
    text = _END_OF_NAME.join(one.encode("utf-8", "surrogatepass") for one in texts)
    whole = int.from_bytes(b"\1" + text) - 1  # The mark keeps zeros at the text's start.
    for digit, radix in reversed(digits):
        whole = whole * radix + digit
    return whole * _CHECKS + zlib.crc32(_bytes(whole), 2) % _CHECKS


def _decode_2(whole: int) -> _Fields | None:
    def take(radix: int) -> int:
        nonlocal whole
        whole, digit = divmod(whole, radix)
        return digit

    if take(_CHECKS) != zlib.crc32(_bytes(whole), 2) % _CHECKS:
        return None
    span = _SPANS[take(len(_SPANS))]
    east, north, height = take(span), take(span), take(2) and take(_HIGHEST + 1)
    look, usual = take(_LOOKS), take(len(_USUAL_PACKS) + 1)
    suggested, text = take(seeds.SUGGESTED_SEEDS + 1), _bytes(whole + 1)[1:]
    *names, seed = (one.decode("utf-8", "replace") for one in text.split(_END_OF_NAME))
    seed = seeds.suggested_seed(suggested - 1) if suggested else seed
    return _Fields(
        east, north, height, look, seed, (*_USUAL_PACKS, tuple(names) or _UNSPELT)[usual]
    )


def code_of(view: Viewpoint) -> str:
    east, north = (_zigzag(round(one / _STEP_CM)) for one in (view.at_cm.real, view.at_cm.imag))
    heading = round(view.heading_deg / _TURN_DEG) % (360 // _TURN_DEG)
    look = heading * _PITCHES + round((view.pitch_deg + 90) / _TURN_DEG)
    height = min(max(round(view.above_ground_m * 2), 0), _HIGHEST)
    fields = _Fields(east, north, height, look, view.seed, view.packs)
    if fields.packs or seeds.index_of_suggested(view.seed) is not None:
        whole, group = _encode_2(fields), 4
        # One code in 32,768 would pass for format 1, which is tried first. A turn of 3° mends it.
        while _decode_1(whole):
            fields = fields._replace(look=(fields.look + _PITCHES) % _LOOKS)
            whole = _encode_2(fields)
    else:  # which is as short, and earlier releases read it
        whole, group = _encode_1(fields), 5
    digits = "".join(_DIGITS[whole >> shift & 31] for shift in range(0, whole.bit_length(), 5))
    return "-".join(digits[first : first + group] for first in range(0, len(digits), group))


def viewpoint_of(code: str) -> Viewpoint:
    """Read a code, ignoring letter case, spaces and dashes. A bad one raises `ValueError`."""
    digits = re.sub(r"[\s\-\u2010-\u2015]", "", code[:LONGEST_CODE].upper()).translate(_LOOKALIKES)
    if stray := next((one for one in digits if one not in _DIGITS), None):
        raise ValueError(message("a place code has no '{letter}' in it", letter=stray))
    whole = sum(_DIGITS.index(digit) << 5 * place for place, digit in enumerate(digits))
    if (fields := _decode_1(whole) or _decode_2(whole)) is None:
        raise ValueError(message("that place code has a mistake in it, or a part is missing"))
    east, north, height, look, seed, packs = fields
    furthest = 2 * seeds.WORLD_RADIUS_M * 100 // _STEP_CM
    if max(east, north) > furthest or height > _HIGHEST or len(seed) > seeds.LONGEST_SEED:
        raise ValueError(message("that place code is for a place outside the world"))
    heading, pitch = divmod(look, _PITCHES)
    at_cm = complex(_unzigzag(east), _unzigzag(north)) * _STEP_CM
    angles_deg = heading * _TURN_DEG % 360, pitch * _TURN_DEG - 90
    return Viewpoint(seed, at_cm, height / 2, *angles_deg, packs)


def packs_of(view: Viewpoint) -> list[str]:
    """Find a code's packs among those that are installed. A name in a code is never a path."""
    from content.finding import known_packs
    from content.mistakes import Mistakes

    known = list(known_packs(Mistakes())) if view.packs else []
    found = {name: pack for name in view.packs for pack in known[::-1] if pack.is_called(name)}
    if missing := next((name for name in view.packs if name not in found), None):
        raise InputError(
            message(
                "that place is in a city with the mod {mod}; install it, or give it with --pack",
                mod=repr(missing),
            )
        )
    return [str(found[name].source) for name in view.packs]
