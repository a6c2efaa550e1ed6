"""What the headers of sound files say, and seeing past a length that is missing or wrong.

A recorder that writes to a pipe, or crashes, never goes back to fill the length in.
"""

import io
import re
import struct
from typing import IO, NamedTuple

_MOST_CHUNKS = 1000
_LEAST_PLACEHOLDER = 0x7F00_0000  # pipes' writers put such a size for "unknown"
_MOST_JUNK_BYTES = 1024
_TAG = re.compile(rb"ID3|TAG|APETAGEX|LIST|id3 ")
_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_MP3_FRAME = re.compile(rb"\xff[\xe2-\xe7\xf2-\xf7\xfa-\xff]")
_MP3_COUNT = re.compile(rb"Xing|Info")
_MP3_BIT_RATES = 40  # the highest is this many times the lowest
_ID3V1_BYTES = 128
_LOGGED_SIZE = re.compile(r"(?:SSND|Data Size|riff|Riff size) *: (\d+) \(should be (\d+)\)")
# How each starts, its usual name, and FFmpeg's.
_CONTAINERS = (
    (rb".{4}(?:ftyp|moov|mdat|wide)", "MP4 or M4A", "mov"),
    (rb"\x1a\x45\xdf\xa3", "WebM or Matroska", "matroska"),
    (rb"\xff[\xf0\xf1\xf8\xf9]", "AAC", "aac"),
    (rb"\x30\x26\xb2\x75", "WMA", "asf"),
    (rb"#!AMR", "AMR", "amr"),
    (rb"wvpk", "WavPack", "wv"),
    (rb"caff", "CAF", "caf"),
    (rb"OggS", "Ogg", "ogg"),
    (rb"RIFF.{4}WAVE", "WAV", "wav"),
)


class Amended:
    """A view of a file, with some bytes replaced and perhaps a greater size."""

    def __init__(self, file: IO[bytes], changes: dict[int, bytes], size: int) -> None:
        self._file, self._changes, self._size, self._at = file, changes, size, 0

    def tell(self) -> int:
        return self._at

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._at = max(offset + (0, self._at, self._size)[whence], 0)
        return self._at

    def read(self, count: int) -> bytes:
        data = bytearray(_bytes_at(self._file, self._at, count))
        for place, change in self._changes.items():
            if self._at <= place < self._at + count or place <= self._at < place + len(change):
                start = max(place - self._at, 0)
                part = change[max(self._at - place, 0) :][: count - start]
                data[start : start + len(part)] = part
        self._at += len(data)
        return bytes(data)


class Header(NamedTuple):
    amended: Amended | None = None  # to read instead, since libsndfile stops at a stated length
    frames: int | None = None  # as stated, where that has been hidden; 0 if none is stated
    is_cut: bool = False


def _bytes_at(file: IO[bytes], place: int, count: int) -> bytes:
    file.seek(place)
    return file.read(count)


def _after_tag(file: IO[bytes]) -> int:
    head = _bytes_at(file, 0, 10)
    if not head.startswith(b"ID3"):
        return 0
    return 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(head[6:])))


def _is_chunk(file: IO[bytes], place: int, size: int) -> bool:
    head = _bytes_at(file, place, 8)
    fits = place + 8 + int.from_bytes(head[4:], "little") <= size
    return bool(_TAG.match(head) or (_CHUNK_NAME.match(head) and fits))


def _wav(file: IO[bytes], size: int) -> Header:
    start = 12
    for _ in range(_MOST_CHUNKS):
        if len(head := _bytes_at(file, start, 8)) < 8:
            break
        name, length = struct.unpack("<4sI", head)
        start, end = start + 8, start + 8 + length
        if name != b"data":
            start = end + length % 2
            continue
        if end > size:
            return Header(is_cut=length < _LEAST_PLACEHOLDER)
        if length and size - end <= _MOST_JUNK_BYTES:
            break
        if _is_chunk(file, end, size) or _is_chunk(file, end + length % 2, size):
            break
        lengths = {4: size - 8, start - 4: size - start}
        changes = {at: struct.pack("<I", min(one, 2**32 - 1)) for at, one in lengths.items()}
        return Header(Amended(file, changes, size))
    return Header()


def _caf(file: IO[bytes], size: int) -> Header:
    start = 8
    for _ in range(_MOST_CHUNKS):
        if len(head := _bytes_at(file, start, 12)) < 12:
            break
        length = int.from_bytes(head[4:], signed=True)  # -1 for unknown
        start += 12 + length
        if head.startswith(b"data") or length < 0 or start > size:
            return Header(is_cut=start > size)
    return Header()


def header_of(file: IO[bytes]) -> Header:
    size, start = file.seek(0, io.SEEK_END), _after_tag(file)
    head = _bytes_at(file, start, 48)
    if (start, head[:4], head[8:12]) == (0, b"RIFF", b"WAVE"):
        return _wav(file, size)
    if head.startswith(b"caff"):
        return _caf(file, size)
    if head.startswith(b"fLaC") and len(head) > 26:  # the count is the 36 bits before byte 26
        unknown = {start + 21: bytes([head[21] & 0xF0, 0, 0, 0, 0])}
        return Header(Amended(file, unknown, size), int.from_bytes(head[21:26]) % 2**36)
    if _MP3_FRAME.match(head) and not _MP3_COUNT.search(head):
        # Its length is guessed from the size and the first frame. The decoder looks for a last tag.
        size *= _MP3_BIT_RATES
        return Header(Amended(file, {size - _ID3V1_BYTES: bytes(_ID3V1_BYTES)}, size), 0)
    return Header()


def log_tells_of_a_cut(log: str) -> bool:
    """libsndfile reads what there is, and says only in its log that there should be more."""
    sizes = (map(int, found) for found in _LOGGED_SIZE.findall(log))
    is_short = any(real + 8 < stated < _LEAST_PLACEHOLDER for stated, real in sizes)
    return is_short or "lacks an end-of-stream" in log


def container_of(file: IO[bytes]) -> tuple[str, str] | None:
    """Return a format's usual name and FFmpeg's, whatever the file is called."""
    head = _bytes_at(file, _after_tag(file), 12)
    return next((one[1:] for one in _CONTAINERS if re.match(one[0], head, re.DOTALL)), None)
