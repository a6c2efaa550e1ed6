"""Downloading the natural voice."""

import importlib.util
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from engine.core.downloading import RemoteFile, download_files, hub_sources, unpinned_file
from engine.core.folders import preferred_cache_folder
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.core.translatable import message

_COMMIT = "787e2bde51f316fdd6727dbe37b765f37c766413"
SOURCES = hub_sources("rhasspy/piper-voices", _COMMIT, "en/en_US/ljspeech/medium")
USUAL_VOICE = "en_US-ljspeech-medium"
_MODEL = f"{USUAL_VOICE}.onnx"
_NAME = re.compile(r"([a-z]{2,3})_([A-Z]{2})-(\w+)-(\w+)")  # language, region, speaker, quality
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


def natural_voice_name(language: SpokenLanguage = ENGLISH) -> str | None:
    """Return the name of the language's Piper voice, if it has one."""
    parts = (voice.partition(":") for voice in language.voices)
    named = next((name for engine, _, name in parts if engine.lower() == "piper"), None)
    return named or (USUAL_VOICE if language.code == ENGLISH.code else None)


def is_voice_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text))


def natural_voice_path(name: str = USUAL_VOICE) -> Path:
    return _folder() / f"{name}.onnx"


def can_fetch_natural_voice() -> bool:
    """Return whether the extra that runs the natural voice is installed."""
    return all(importlib.util.find_spec(module) for module in ("piper", "onnx"))


def has_natural_voice(name: str = USUAL_VOICE) -> bool:
    """Return whether a natural voice is both installed and fetched."""
    if name != USUAL_VOICE:
        paths = (_folder() / file for file in _files_of(name))
        return all(map(os.path.isfile, paths)) and can_fetch_natural_voice()
    try:
        is_fetched = all((_folder() / one.name).stat().st_size == one.size for one in DOWNLOADS)
    except OSError:
        return False
    return is_fetched and can_fetch_natural_voice()


def _files_of(name: str) -> tuple[str, str]:
    return f"{name}.onnx.json", f"{name}.onnx"


def _sources_of(name: str) -> Sequence[str]:
    if not (found := _NAME.fullmatch(name)):
        raise FetchError(f"'{name}' is not the name of a Piper voice, such as {USUAL_VOICE}")
    return hub_sources("rhasspy/piper-voices", _COMMIT, found.expand(r"\1/\1_\2/\3/\4"))


def fetch_natural_voice(report: Callable[[float], None], name: str = USUAL_VOICE) -> None:
    """This blocks. `report` gets the share that is done, and may raise to stop the download."""
    sources = SOURCES if name == USUAL_VOICE else _sources_of(name)
    try:
        if name == USUAL_VOICE:
            download_files(sources, DOWNLOADS, _folder(), report)
        elif not has_natural_voice(name):
            files = [unpinned_file(sources, file) for file in _files_of(name)]
            download_files(sources, files, _folder(), report)
    except OSError as error:
        raise FetchError(
            message(
                "The natural voice cannot be fetched from {source}: {error}",
                source=sources[0],
                error=error,
            )
        ) from error
    report(1.0)
