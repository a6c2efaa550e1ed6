"""Downloading the natural voice."""

import importlib.util
from collections.abc import Callable
from pathlib import Path

from engine.core.downloading import RemoteFile, download_files, hub_sources
from engine.core.folders import preferred_cache_folder

_COMMIT = "787e2bde51f316fdd6727dbe37b765f37c766413"
SOURCES = hub_sources("rhasspy/piper-voices", _COMMIT, "en/en_US/ljspeech/medium")
_MODEL = "en_US-ljspeech-medium.onnx"
DOWNLOADS = (
    RemoteFile(
        f"{_MODEL}.json", 4972, "141d612cc0a95ed7efc1ca936b845c2364967f2e9217c5dbfcf69fc4d6c65860"
    ),
    RemoteFile(
        _MODEL, 63_531_379, "6f52a751e2349abe7a76735eb09dc1875298c77ea2342ffd2fef79ff81b87f22"
    ),
)


class FetchError(RuntimeError):
    """The voice could not be fetched. The message is for the player."""


def _folder() -> Path:
    return preferred_cache_folder() / "voices"


def natural_voice_path() -> Path:
    return _folder() / _MODEL


def can_fetch_natural_voice() -> bool:
    """Return whether the extra that runs the natural voice is installed."""
    return all(importlib.util.find_spec(module) for module in ("piper", "onnx"))


def has_natural_voice() -> bool:
    """Return whether the natural voice is both installed and fetched."""
    try:
        is_fetched = all((_folder() / one.name).stat().st_size == one.size for one in DOWNLOADS)
    except OSError:
        return False
    return is_fetched and can_fetch_natural_voice()


def fetch_natural_voice(report: Callable[[float], None]) -> None:
    """This blocks. `report` gets the share that is done, and may raise to stop the download."""
    try:
        download_files(SOURCES, DOWNLOADS, _folder(), report)
    except OSError as error:
        raise FetchError(
            f"The natural voice cannot be fetched from {SOURCES[0]}: {error}"
        ) from error
    report(1.0)
