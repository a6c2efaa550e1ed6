"""The packed form of a clip: a header, and segments that each decode alone. See docs/motion.md."""

import struct
import zlib
from collections.abc import Callable, Iterator
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta, Struct

from engine.motion import clips
from engine.motion.clips import Channel, Clip, Floats, Joint, Skeleton
from engine.motion.segments import decode_segment, encode_segment

MAGIC = b"EVCLIP"
FORMAT = 1
MAX_PACKED_BYTES = 64 << 20
SEGMENT_S, _MOST_SEGMENT_FRAMES = 4.0, 600
_MOST_HEADER_BYTES = 1 << 18
_CHUNK = struct.Struct("<II")  # its length, and its CRC-32

_Number = Annotated[float, Meta(ge=-clips.MAX_VALUE, le=clips.MAX_VALUE)]
_Triple = tuple[_Number, _Number, _Number]


class _Joint(Struct, array_like=True):
    name: Annotated[str, Meta(min_length=1, max_length=clips.LONGEST_NAME)]
    parent: Annotated[int, Meta(ge=clips.NO_PARENT)]
    offset: _Triple
    channels: Annotated[tuple[Channel, ...], Meta(max_length=6)]
    axes_deg: _Triple
    tips: Annotated[tuple[_Triple, ...], Meta(max_length=clips.MAX_TIPS)]


class _Header(Struct, array_like=True):
    frames: Annotated[int, Meta(ge=1, le=clips.MAX_FRAMES)]
    segment_frames: Annotated[int, Meta(ge=1, le=_MOST_SEGMENT_FRAMES)]
    frame_s: Annotated[float, Meta(ge=clips.FRAME_TIMES_S[0], le=clips.FRAME_TIMES_S[1])]
    cm_per_unit: Annotated[float, Meta(gt=0, le=clips.MAX_VALUE)]
    joints: Annotated[tuple[_Joint, ...], Meta(min_length=1, max_length=clips.MAX_JOINTS)]


def _chunk(data: bytes, number: int) -> bytes:
    """The CRC starts from the chunk's number, so a segment in the wrong place is noticed."""
    return _CHUNK.pack(len(data), zlib.crc32(data, number)) + data


def _chunks(data: bytes, start: int) -> Iterator[bytes]:
    number = 0
    while start < len(data):
        name, body = f"segment {number}" if number else "the header", start + _CHUNK.size
        length, check = _CHUNK.unpack(data[start:body].ljust(_CHUNK.size, b"\xff"))
        if (start := body + length) > len(data):
            raise ValueError(f"is cut short, in {name}")
        if zlib.crc32(data[body:start], number) != check:
            raise ValueError(f"is damaged, in {name}")
        yield data[body:start]
        number += 1


def _short(numbers: clips.Triple) -> clips.Triple:
    """Round to the digits of a float32, so that the rest are zeros, which pack well."""
    x, y, z = np.array(numbers, np.float32).tolist()
    return x, y, z


def pack(clip: Clip, bound_cm: float, report: Callable[[float], None] | None = None) -> bytes:
    """Raise ValueError if the clip cannot be packed within `bound_cm`. Report the share done."""
    joints = tuple(
        _Joint(name, parent, _short(offset), channels, _short(axes), tuple(map(_short, tips)))
        for name, parent, offset, channels, axes, tips in clip.skeleton.joints
    )
    frames = len(clip.values)
    count = -(-frames // int(np.clip(SEGMENT_S / clip.frame_s, 1, _MOST_SEGMENT_FRAMES)))
    each = -(-frames // count)
    header = _Header(frames, each, clip.frame_s, clip.skeleton.cm_per_unit, joints)
    stored = _skeleton_of(header)
    parts = [zlib.compress(msgspec.msgpack.encode(header), 9)]
    for values in np.split(clip.values, range(each, frames, each)):
        parts.append(encode_segment(clip.skeleton, values, bound_cm, stored))
        if report:
            report((len(parts) - 1) / count)
    data = MAGIC + bytes([FORMAT]) + b"".join(_chunk(one, k) for k, one in enumerate(parts))
    if len(data) > MAX_PACKED_BYTES:
        raise ValueError(f"would pass the limit of {MAX_PACKED_BYTES >> 20} MiB; allow more error")
    return data


def _skeleton_of(header: _Header) -> Skeleton:
    joints = tuple(Joint(*msgspec.structs.astuple(one)) for one in header.joints)
    for index, joint in enumerate(joints):
        is_repeated = len(set(joint.channels)) < len(joint.channels)
        if joint.parent >= index or (index and joint.parent < 0) or is_repeated:
            raise ValueError(f"has a joint, number {index}, with a wrong parent or channel")
    return Skeleton(joints, header.cm_per_unit)


class Packed:
    """Every method raises ValueError for bad data, which may be only the start of a clip."""

    def __init__(self, data: bytes) -> None:
        if not data.startswith(MAGIC):
            raise ValueError("is cut short" if MAGIC.startswith(data) else "is not a packed clip")
        if (version := data[len(MAGIC) : len(MAGIC) + 1]) not in (b"", bytes([FORMAT])):
            raise ValueError(f"is of format {version[0]}, from a newer Everstreet")
        self._chunks = _chunks(data, len(MAGIC) + 1)
        if (first := next(self._chunks, None)) is None:
            raise ValueError("is cut short, before the header")
        try:
            text = zlib.decompressobj().decompress(first, _MOST_HEADER_BYTES)
            header = msgspec.msgpack.decode(text, type=_Header)
        except (zlib.error, msgspec.MsgspecError, RecursionError, UnicodeDecodeError) as error:
            raise ValueError(f"has a wrong header: {error}") from None
        self.skeleton, self.frame_s = _skeleton_of(header), header.frame_s
        self.frames, self.segment_frames = header.frames, header.segment_frames
        self.segment_count = -(-self.frames // self.segment_frames)
        if not 0 < self.frames * len(self.skeleton.owners) <= clips.MAX_VALUES:
            raise ValueError(f"should have from 1 to {clips.MAX_VALUES:,} values")
        self._segments: list[bytes] = []

    def segment(self, index: int) -> Floats:
        """Decode only the frames of one segment, which start at `index * segment_frames`."""
        while len(self._segments) <= index:
            if (data := next(self._chunks, None)) is None:
                cause = f"after {len(self._segments)} of its {self.segment_count} segments"
                raise ValueError(f"is cut short, {cause}")
            self._segments.append(data)
        frames = min(self.segment_frames, self.frames - index * self.segment_frames)
        try:
            values = decode_segment(self._segments[index], frames, len(self.skeleton.owners))
        except ValueError as error:
            raise ValueError(f"is damaged, in segment {index + 1}: {error}") from None
        if np.abs(values).max() > 4 * clips.MAX_VALUE:
            raise ValueError(f"has a value past {clips.MAX_VALUE:g}, in segment {index + 1}")
        return values

    def clip(self) -> Clip:
        values = np.vstack([self.segment(index) for index in range(self.segment_count)])
        if next(self._chunks, None) is not None:
            raise ValueError(f"has more segments than its {self.frames:,} frames need")
        return Clip(self.skeleton, self.frame_s, values)
