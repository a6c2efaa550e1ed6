"""Fetching Vosk's small English model, when the player asks for it."""

import shutil
import zipfile
from collections.abc import Callable
from pathlib import Path

from engine.core.downloading import RemoteFile, download_files
from engine.core.folders import preferred_cache_folder
from engine.core.permissions import working_in
from engine.listening.sound import ListeningError
from engine.listening.vosk_model import is_vosk_model

MODEL_NAME = "vosk-model-small-en-us-0.15"
SOURCE = "https://alphacephei.com/vosk/models"
ARCHIVE = RemoteFile(
    f"{MODEL_NAME}.zip",
    41_205_931,
    "30f26242c4eb449f948e42cb302dd7a686cb29a3423a8367f99ff41780942498",
)


def vosk_model_folder() -> Path:
    return preferred_cache_folder() / "models" / MODEL_NAME


def has_vosk_model() -> bool:
    return is_vosk_model(vosk_model_folder())


def fetch_vosk_model(report: Callable[[float], None]) -> Path:
    """Block, and report the share that is done. The model appears whole or not at all."""
    folder = vosk_model_folder()
    archive = folder.with_name(ARCHIVE.name)
    try:
        if not has_vosk_model():
            download_files([SOURCE], [ARCHIVE], archive.parent, report)
            with working_in(folder.parent) as scratch:
                unpacked = _unpack(archive, scratch / "unpacked")
                shutil.rmtree(folder, ignore_errors=True)
                unpacked.rename(folder)
            archive.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise ListeningError(f"{SOURCE}: the Vosk model cannot be fetched: {error}") from error
    report(1.0)
    return folder


def _unpack(archive: Path, folder: Path) -> Path:
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder)
    model = next(filter(is_vosk_model, [folder, *folder.glob("*")]), None)
    if model is None:
        raise ValueError("the archive holds no model")
    return model
