"""MediaPipe's face detector and landmark model, which come inside Google's own wheel."""

import hashlib
import importlib.util
import os
import zipfile
from collections.abc import Callable
from pathlib import Path

from engine.core.downloading import RemoteFile, download_files
from engine.core.folders import preferred_cache_folder
from engine.core.permissions import working_in
from engine.tracking.package_index import folders_with

MODELS_VARIABLE = "EVERSTREET_FACE_MODELS"
DETECTOR, LANDMARKS = "face_detection_short_range.tflite", "face_landmark.tflite"
# Later releases have no models. The wheel is only unpacked, so this one serves every system.
WHEEL = RemoteFile(
    "mediapipe-0.10.21-cp311-cp311-manylinux_2_28_x86_64.whl",
    35_622_638,
    "05dc4a9e593655a79558d05d6227d31018c2537a4bd3362b51e230cf22aecfe3",
)
MODEL_BYTES = WHEEL.size  # to download; 1.5 MB of them are kept
DIGESTS = {
    DETECTOR: "bbff11cebd1eb27a1e004cae0b0e63ec8c551cbf34a4451148b4908b8db3eca8",
    LANDMARKS: "1055cb9d4a9ca8b8c688902a3a5194311138ba256bcc94e336d8373a5f30c814",
}
NO_EXTRA = "tracking a face needs the extra: pip install 'everstreet[tracking]'"


class TrackingError(ValueError):
    """A model, a picture or a calibration cannot be used. The message is for the player."""


def is_installed() -> bool:
    return all(importlib.util.find_spec(name) for name in ("ai_edge_litert", "av"))


def model_folder() -> Path | None:
    """Return the folder that the player has named, else the cache's, if the models are there."""
    folder = named_folder() or _cache_folder()
    return folder if all((folder / name).is_file() for name in DIGESTS) else None


def fetch_models(report: Callable[[float], None]) -> Path:
    """Block, and report the share that is done. Damaged models are fetched again."""
    if named := named_folder():
        if not model_folder():
            raise TrackingError(f"{named}: the folder must hold {DETECTOR} and {LANDMARKS}")
    elif not _is_intact(_cache_folder()):
        try:
            _fetch(_cache_folder(), report)
        except OSError as error:
            raise TrackingError(
                f"the face models cannot be fetched: {error}. They are {DETECTOR} and {LANDMARKS} "
                f"in {WHEEL.name}, and {MODELS_VARIABLE} can name a folder with them"
            ) from error
    report(1.0)
    return named or _cache_folder()


def named_folder() -> Path | None:
    name = os.environ.get(MODELS_VARIABLE)
    return Path(name).absolute() if name else None


def _cache_folder() -> Path:
    return preferred_cache_folder() / "models" / "mediapipe-face-0.10.21"


def _is_intact(folder: Path) -> bool:
    return all(
        (folder / name).is_file()
        and hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest
        for name, digest in DIGESTS.items()
    )


def _fetch(folder: Path, report: Callable[[float], None]) -> None:
    failure = OSError(f"no package index lists {WHEEL.name}")
    for source in folders_with("mediapipe", WHEEL.name):
        try:
            download_files([source], [WHEEL], folder, report)
            break
        except OSError as error:
            failure = error
    else:
        raise failure
    try:
        with zipfile.ZipFile(folder / WHEEL.name) as wheel, working_in(folder) as scratch:
            for member in wheel.namelist():
                if (name := member.rpartition("/")[2]) in DIGESTS:
                    (scratch / name).write_bytes(wheel.read(member))
                    (scratch / name).replace(folder / name)
        (folder / WHEEL.name).unlink(missing_ok=True)
    except OSError:
        if not _is_intact(folder):  # else another running game has finished first
            raise
