"""Fetching OpenAI's Whisper model, when the player asks for it."""

import contextlib
import importlib.util
import shutil
from collections.abc import Callable
from pathlib import Path

from engine.core.children import Child
from engine.core.downloading import RemoteFile, download_files, hub_sources
from engine.core.folders import preferred_cache_folder
from engine.core.permissions import working_in
from engine.listening.sound import ListeningError

MODEL_NAME = "whisper-base.en"
SOURCES = hub_sources(f"openai/{MODEL_NAME}", "911407f4214e0e1d82085af863093ec0b66f9cd6")
DOWNLOADS = (
    RemoteFile(
        "config.json", 1937, "160c1df40a60d4ef5a6014d536fd845c33aabfd1f318458ac7f87cfe91ebbe76"
    ),
    RemoteFile(
        "preprocessor_config.json",
        184_990,
        "9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666",
    ),
    RemoteFile(
        "tokenizer.json",
        2_405_679,
        "5eb60cec1e77aeeb6869a2bb5a8e01a84c3fe5d072d75369343021fe6f5310d0",
    ),
    RemoteFile(
        "model.safetensors",
        290_401_888,
        "d4dd5542fd6a1d35639e21384238f3bfe6c557c849d392b5905d33ee29e71db5",
    ),
)
NEEDS_EXTRA = "Whisper needs an extra. In the game's folder: pip install -e '.[whisper]'"
_CONVERSION_TIMEOUT_S = 300
_DOWNLOADING_SHARE = 0.95


def whisper_folder() -> Path:
    return preferred_cache_folder() / "models" / MODEL_NAME


def can_run_whisper() -> bool:
    return all(importlib.util.find_spec(module) for module in ("ctranslate2", "safetensors"))


def has_whisper() -> bool:
    return (whisper_folder() / "model.bin").is_file() and can_run_whisper()


def fetch_whisper(report: Callable[[float], None]) -> None:
    """Block, and report the share that is done. The model appears whole or not at all."""
    if not can_run_whisper():
        raise ListeningError(NEEDS_EXTRA)
    folder = whisper_folder()
    try:
        if not has_whisper():
            published = folder.with_name(f"{MODEL_NAME}.download")
            download_files(
                SOURCES, DOWNLOADS, published, lambda share: report(share * _DOWNLOADING_SHARE)
            )
            with working_in(published) as scratch:
                _convert(published, converted := scratch / "converted")
                shutil.rmtree(folder, ignore_errors=True)
                converted.rename(folder)
            shutil.rmtree(published, ignore_errors=True)
    except OSError as error:
        raise ListeningError(f"Whisper cannot be fetched from {SOURCES[0]}: {error}") from error
    report(1.0)


def _convert(published: Path, converted: Path) -> None:
    """Convert in a child process, which keeps the weights out of the game's memory."""
    with contextlib.closing(Child("-m", "engine.listening.whisper_conversion")) as child:
        try:
            trouble = child.ask((published, converted), _CONVERSION_TIMEOUT_S)
        except (TimeoutError, ChildProcessError):
            trouble = "the converter stopped; is there 1 GB of free memory?"
    if trouble:
        raise OSError(trouble)
