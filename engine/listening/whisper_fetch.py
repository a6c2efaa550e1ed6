"""Fetching OpenAI's Whisper model, when the player asks for it."""

import contextlib
import importlib.util
import shutil
from collections.abc import Callable
from pathlib import Path

from engine.core.children import Child
from engine.core.downloading import download_files, hub_sources
from engine.core.folders import preferred_cache_folder
from engine.core.permissions import working_in
from engine.core.translatable import message
from engine.listening.sound import ListeningError
from engine.listening.whisper_models import ENGLISH_MODEL, MODELS

NEEDS_EXTRA = message("Whisper needs an extra. In the game's folder: pip install -e '.[whisper]'")
_CONVERSION_TIMEOUT_S = 300
_DOWNLOADING_SHARE = 0.95


def whisper_folder(model: str = ENGLISH_MODEL) -> Path:
    return preferred_cache_folder() / "models" / model


def can_run_whisper() -> bool:
    return all(importlib.util.find_spec(module) for module in ("ctranslate2", "safetensors"))


def has_whisper(model: str = ENGLISH_MODEL) -> bool:
    return (whisper_folder(model) / "model.bin").is_file() and can_run_whisper()


def fetch_whisper(report: Callable[[float], None], model: str = ENGLISH_MODEL) -> None:
    """Block, and report the share that is done. The model appears whole or not at all."""
    if not can_run_whisper():
        raise ListeningError(NEEDS_EXTRA)
    folder, (commit, files) = whisper_folder(model), MODELS[model]
    sources = hub_sources(f"openai/{model}", commit)
    try:
        if not has_whisper(model):
            published = folder.with_name(f"{model}.download")
            download_files(
                sources, files, published, lambda share: report(share * _DOWNLOADING_SHARE)
            )
            with working_in(published) as scratch:
                _convert(published, converted := scratch / "converted")
                shutil.rmtree(folder, ignore_errors=True)
                converted.rename(folder)
            shutil.rmtree(published, ignore_errors=True)
    except OSError as error:
        raise ListeningError(
            message(
                "Whisper cannot be fetched from {source}: {error}", source=sources[0], error=error
            )
        ) from error
    report(1.0)


def _convert(published: Path, converted: Path) -> None:
    """Convert in a child process, which keeps the weights out of the game's memory."""
    with contextlib.closing(Child("-m", "engine.listening.whisper_conversion")) as child:
        try:
            trouble = child.ask((published, converted), _CONVERSION_TIMEOUT_S)
        except (TimeoutError, ChildProcessError):
            trouble = "the converter stopped; is there enough free memory?"
    if trouble:
        raise OSError(trouble)
