"""A map file as a stream of bytes or text: unpacked, decoded and within the limits."""

import bz2
import codecs
import contextlib
import gzip
import itertools
import json
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import IO, cast

from game.core.errors import InputError

MIB = 2**20
MAX_MAP_BYTES = 512 * MIB  # once unpacked
MAX_JSON_BYTES = 128 * MIB  # JSON is parsed all at once.
MAX_JSON_MARKS = 8_000_000  # commas and brackets, each of which costs about 50 bytes to parse
MAX_PBF_BYTES = 64 * MIB
MAX_STREET_POINTS = 2_000_000
MAX_PACKING_RATIO = 200  # real maps shrink about 10 to 40 times
_ALWAYS_UNPACKED_BYTES = 2 * MIB
_CHUNK_BYTES = MIB
_MAP_SUFFIXES = (".osm", ".xml", ".pbf", ".geojson", ".json", ".graphml")
_DECLARED_ENCODING = re.compile(
    rb"""\s*<\?xml[^>]{1,80}encoding\s*=\s*["']((?:iso|win|cp|latin|koi|mac|shift|euc|gb|big)[\w-]*)""",
    re.IGNORECASE,
)
SMALLER = "cut out a smaller area, for example with 'osmium extract'"


def _only_map(file: IO[bytes]) -> IO[bytes]:
    archive = zipfile.ZipFile(file)
    maps = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(_MAP_SUFFIXES)
        and not Path(entry.filename).name.startswith(".")
    ]
    if len(maps) != 1:
        raise zipfile.BadZipFile(f"the zip should hold one map, and holds {len(maps)}")
    if maps[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other kinds with no bound on memory.
        raise zipfile.BadZipFile("the zip is packed in an unusual way; unpack it first")
    return archive.open(maps[0])


_UNPACKERS: dict[bytes, Callable[[IO[bytes]], object]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"PK\x03\x04": _only_map,
}


def _encoding(start: bytes) -> str:
    if declared := _DECLARED_ENCODING.match(start):
        # Editors save a file in another encoding and leave its declaration as it was.
        with contextlib.suppress(LookupError, ValueError):
            if b"<?xml".decode(name := declared[1].decode()) == "<?xml":
                return name
    # JSON's rule finds a byte-order mark, or bare UTF-16, in any text that starts in ASCII.
    return json.detect_encoding(start)


class Source:
    """A file's format is told from its first bytes, and never from its name."""

    def __init__(self, path: Path, report: Callable[[float], None]) -> None:
        self.path = path
        self._report = report  # hears the share of the file that is read
        self._limit = MAX_MAP_BYTES
        self._file_bytes = 0
        self._chunks = self._read()
        self.start = next(self._chunks, b"")
        self._encoding = _encoding(self.start)

    def close(self) -> None:
        self._chunks.close()

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(f"{self.path}{place and ':'}{place}: {cause}")

    def check_points(self, count: int) -> None:
        if count > MAX_STREET_POINTS:
            raise self.error(f"its streets have more than {MAX_STREET_POINTS:,} points; {SMALLER}")

    def check_size(self, unpacked: int, packed: int, limit: int) -> None:
        if unpacked > limit:
            raise self.error(f"larger than the limit of {limit // MIB} MiB; {SMALLER}")
        if unpacked > max(_ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packed):
            raise self.error(
                f"unpacks to more than {MAX_PACKING_RATIO} times its size; no map does"
            )

    @property
    def is_small(self) -> bool:
        return len(self.start) < _CHUNK_BYTES

    def opening_text(self) -> str:
        return self.start.decode(self._encoding, "replace").lstrip("\ufeff \t\r\n")

    def chunks(self, limit: int = MAX_MAP_BYTES) -> Iterator[bytes]:
        self._limit = limit
        self.check_size(self._file_bytes, self._file_bytes, limit)
        return itertools.chain([self.start], self._chunks)

    def texts(self, limit: int = MAX_MAP_BYTES) -> Iterator[str]:
        return codecs.iterdecode(self.chunks(limit), self._encoding, "replace")

    def _read(self) -> Generator[bytes, None, None]:
        try:
            with self.path.open("rb") as file, contextlib.ExitStack() as opened:
                self._file_bytes = self.path.stat().st_size
                stream: IO[bytes] = file
                for magic, unpack in _UNPACKERS.items():
                    if stream is file and file.peek(len(magic)).startswith(magic):
                        stream = opened.enter_context(cast("IO[bytes]", unpack(file)))
                unpacked = 0
                while chunk := stream.read(_CHUNK_BYTES):
                    unpacked += len(chunk)
                    packed = file.tell() if file.seekable() else unpacked
                    self.check_size(unpacked, packed, self._limit)
                    self._report(packed / max(self._file_bytes, packed))
                    yield chunk
        except EOFError:
            raise self.error("ends too soon; was it downloaded whole?") from None
        except (OSError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
            cause = getattr(error, "strerror", None) or error
            raise self.error(f"cannot be read: {cause}") from None
