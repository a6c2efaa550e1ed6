"""Downloading the natural voice."""

import hashlib
import importlib.util
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from engine.core.folders import preferred_cache_folder


class Download(NamedTuple):
    name: str
    size: int
    sha256: str


SOURCE = "https://huggingface.co/rhasspy/piper-voices/resolve/main/en/en_US/ljspeech/medium"
_MODEL = "en_US-ljspeech-medium.onnx"
DOWNLOADS = (
    Download(
        f"{_MODEL}.json", 4972, "141d612cc0a95ed7efc1ca936b845c2364967f2e9217c5dbfcf69fc4d6c65860"
    ),
    Download(
        _MODEL, 63_531_379, "6f52a751e2349abe7a76735eb09dc1875298c77ea2342ffd2fef79ff81b87f22"
    ),
)
_TIMEOUT_S = 60
_BLOCK = 256 * 1024


class FetchError(RuntimeError):
    """The message is for the player."""


def _folder() -> Path:
    return preferred_cache_folder() / "voices"


def natural_voice_path() -> Path:
    return _folder() / _MODEL


def can_fetch_natural_voice() -> bool:
    """Whether the extra that runs it is installed."""
    return all(importlib.util.find_spec(module) for module in ("piper", "onnx"))


def has_natural_voice() -> bool:
    """Whether it is both installed and fetched."""
    try:
        is_fetched = all((_folder() / one.name).stat().st_size == one.size for one in DOWNLOADS)
    except OSError:
        return False
    return is_fetched and can_fetch_natural_voice()


def _is_intact(path: Path, download: Download) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == download.sha256


def _download(download: Download, path: Path, report_bytes: Callable[[int], None]) -> None:
    from urllib.request import urlopen

    with urlopen(f"{SOURCE}/{download.name}", timeout=_TIMEOUT_S) as reply, path.open("wb") as file:
        while block := reply.read(min(_BLOCK, download.size - file.tell())):
            file.write(block)
            report_bytes(len(block))
    if not _is_intact(path, download):
        raise OSError(f"{download.name} arrived incomplete or changed")


def fetch_natural_voice(report: Callable[[float], None]) -> None:
    """Blocks. `report` hears the share that is done, and may raise to abandon the download."""
    from http.client import HTTPException

    done = 0

    def report_bytes(count: int) -> None:
        nonlocal done
        done += count
        report(done / sum(one.size for one in wanted))

    try:
        wanted = [one for one in DOWNLOADS if not _is_intact(_folder() / one.name, one)]
        _folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=_folder()) as partial:
            for one in wanted:
                _download(one, Path(partial, one.name), report_bytes)
            for one in wanted:
                Path(partial, one.name).replace(_folder() / one.name)
    except (OSError, HTTPException) as error:
        raise FetchError(f"The natural voice cannot be fetched from {SOURCE}: {error}") from error
    report(1.0)
