"""Reading a pack's text files as people really save them."""

import codecs
import contextlib
import functools
import logging
import os
import unicodedata
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

MANIFEST = "pack.toml"
MAX_FILE_BYTES = 256 * 1024
_CHUNK_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_log = logging.getLogger(__name__)


class PackError(ValueError):
    """A pack is at fault. Each line of the message names a file, a place and a cause."""


def no_manifest(source: object, names: Iterable[str] = ()) -> PackError:
    """`names` are the files that are there, of which one may be meant for the manifest."""
    meant = (one for one in names if PurePosixPath(one.lower()).name.startswith("pack."))
    advice = next((f"; rename {one}" for one in meant if not one.lower().endswith(".zip")), "")
    return PackError(f"{source}: not a pack, since it has no {MANIFEST}{advice}")


def place_in(path: object, text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"{path}:{line}:{column}"


def check_is_file(path: Path) -> None:
    if not path.is_file():
        raise PackError(f"{path}: {'is a folder' if path.is_dir() else 'there is no such file'}")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # these files start with ASCII, so this is UTF-16 without a mark
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


@functools.lru_cache(maxsize=256)
def _warn_once(message: str) -> None:
    _log.warning("%s", message)


def _decoded(path: Path, data: bytes) -> str:
    encoding = _encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        good = data[: error.start].decode(encoding, "ignore")
        complaint = f"{place_in(path, good, len(good))}: not text in UTF-8 or UTF-16"
    # A file with some good UTF-8 in it is damaged; one with none is in a code page.
    if encoding == "utf-8" and data.decode(encoding, "ignore").isascii():
        with contextlib.suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            _warn_once(f"{complaint}, so it is read as Windows-1252; save it as UTF-8")
            return text
    raise PackError(f"{complaint}; save it as UTF-8")


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            # Asking for the limit would allocate it all. A file that is still growing is read on.
            data = file.read(min(os.fstat(file.fileno()).st_size, most_bytes) + 1)
            while len(data) <= most_bytes and (more := file.read(_CHUNK_BYTES)):
                data += more
    except OSError as error:
        raise PackError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > most_bytes:
        raise PackError(f"{path}: larger than the limit of {most_bytes // 1024} KiB")
    return data


def clean_text(path: Path, data: bytes) -> str:
    text = _decoded(path, data).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text.lstrip("\N{BYTE ORDER MARK}"))


def read_text(path: Path, shown: Path | None = None) -> str:
    """`shown` is its name in messages about its encoding."""
    return clean_text(shown or path, read_bytes(path, MAX_FILE_BYTES))


def folded_name(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def is_file_within(path: Path, folder: Path) -> bool:
    return path.is_file() and path.resolve().is_relative_to(folder.resolve())


def find_file(folder: Path, relative: str) -> Path | None:
    """Find a file in a pack. Letter case and slashes are ignored, so packs work on any system."""
    path = folder
    for part in PurePosixPath(relative.replace("\\", "/")).parts:
        try:
            names = os.listdir(path)  # noqa: PTH208 - a Path for each is ten times as slow
        except OSError:
            return None
        matches = sorted(name for name in names if folded_name(name) == folded_name(part))
        if not matches:
            return None
        path /= part if part in matches else matches[0]
    return path if is_file_within(path, folder) else None
