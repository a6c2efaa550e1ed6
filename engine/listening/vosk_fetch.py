"""Fetching Vosk's small English model, when the player asks for it."""

import shutil
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from engine.core.folders import preferred_cache_folder
from engine.listening.sound import ListeningError
from engine.listening.vosk_model import is_vosk_model

MODEL_NAME = "vosk-model-small-en-us-0.15"
MODEL_URL = f"https://alphacephei.com/vosk/models/{MODEL_NAME}.zip"
MAX_BYTES = 256 * 2**20  # packed or unpacked; the archive is about 40 MB
_SILENCE_TIMEOUT_S = 30
_TOTAL_TIMEOUT_S = 3600
_BLOCK_BYTES = 2**16


def vosk_model_folder() -> Path:
    return preferred_cache_folder() / "models" / MODEL_NAME


def has_vosk_model() -> bool:
    return is_vosk_model(vosk_model_folder())


def fetch_vosk_model(report: Callable[[float], None], url: str = MODEL_URL) -> Path:
    """Block, and report the share that is done. The model appears whole or not at all."""
    from http.client import HTTPException

    folder = vosk_model_folder()
    try:
        if not has_vosk_model():
            folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
                archive = Path(scratch, "model.zip")
                _download(url, archive, report)
                unpacked = _unpack(archive, Path(scratch, "unpacked"))
                shutil.rmtree(folder, ignore_errors=True)
                unpacked.rename(folder)
    except (OSError, ValueError, HTTPException, zipfile.BadZipFile, zlib.error) as error:
        raise ListeningError(f"{url}: the Vosk model cannot be fetched: {error}") from error
    report(1.0)
    return folder


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES // 2**20} MiB")


def _download(url: str, path: Path, report: Callable[[float], None]) -> None:
    from urllib.request import urlopen

    deadline = time.monotonic() + _TOTAL_TIMEOUT_S
    with urlopen(url, timeout=_SILENCE_TIMEOUT_S) as response, path.open("wb") as file:
        size = int(response.headers.get("Content-Length", 0))
        while block := response.read1(_BLOCK_BYTES):
            _check_size(max(size, file.tell() + len(block)))
            if time.monotonic() > deadline:
                raise TimeoutError("it takes more than an hour")
            file.write(block)
            report(min(file.tell() / size, 0.99) if size else 0.0)
        if file.tell() < size:
            raise ValueError(f"the download broke off after {file.tell()} of {size} bytes")


def _unpack(archive: Path, folder: Path) -> Path:
    with zipfile.ZipFile(archive) as files:
        _check_size(sum(entry.file_size for entry in files.infolist()))
        files.extractall(folder)
    model = next(filter(is_vosk_model, [folder, *folder.glob("*")]), None)
    if model is None:
        raise ValueError("the archive holds no model")
    return model
