"""The small files that go with a head: its landmarks, and weights and frequencies to reduce it."""

import json
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from content.assets.faces import MAX_COORDINATE
from content.files import PackError, clean_text, read_bytes
from content.mistakes import hint
from engine.face.gltf import TO_GLTF
from engine.face.pieces import Floats
from engine.morphing.landmarks import LANDMARKS, NEEDED, Landmarks
from engine.rigging.sculpt import Sculpt
from engine.rigging.vocabularies import viseme_named

_MOST_BYTES = 16 << 20
_USUAL_COUNT = 68


def text_at(path: Path, most_bytes: int = _MOST_BYTES) -> str:
    return clean_text(path, read_bytes(path, most_bytes))


def _json(path: Path) -> Any:
    try:
        return json.loads(text_at(path))
    except json.JSONDecodeError as error:
        raise PackError(f"{path}:{error.lineno}:{error.colno}: not JSON: {error.msg}") from None
    except PackError:
        raise
    except (RecursionError, ValueError):
        raise PackError(f"{path}: is nested too deeply, or has too long a number") from None


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= MAX_COORDINATE


def _place(path: Path, name: str, value: Any, sculpt: Sculpt) -> Floats:
    if _is_number(value) and value == int(value):
        if not 0 <= value < len(sculpt.listed):
            cause = f"there is no vertex {value}; they are from 0 to {len(sculpt.listed) - 1}"
            raise PackError(f"{path}: {name}: {cause}")
        return np.asarray(sculpt.listed[int(value)])
    if not (isinstance(value, list) and len(value) == 3 and all(map(_is_number, value))):
        raise PackError(f"{path}: {name}: should be the number of a vertex, or [x, y, z]")
    return np.asarray(np.array(value, float) @ TO_GLTF)


def _usual_list(document: Any) -> list[Any] | None:
    """The 68 points that scans come with: the whole file, or a list in it."""
    if isinstance(document, dict):
        lists = [one for key, one in document.items() if "landmark" in key.casefold()]
    else:
        lists = [document]
    return next((one for one in lists if isinstance(one, list) and len(one) == _USUAL_COUNT), None)


def read_landmarks(path: Path, sculpt: Sculpt, needed: Collection[str] = NEEDED) -> Landmarks:
    document = _json(path)
    if usual := _usual_list(document):
        points = [_place(path, f"point {k}", one, sculpt) for k, one in enumerate(usual)]
        return {
            name: np.mean([points[k] for k in one.among_68], axis=0)
            for name, one in LANDMARKS.items()
        }
    if not isinstance(document, dict):
        cause = f"should be an object of landmarks by name, or a list of {_USUAL_COUNT}"
        raise PackError(f"{path}: {cause}; a head needs the landmarks {', '.join(needed)}")
    places = {}
    for key, value in document.items():
        if (name := re.sub(r"[ -]", "_", key.strip().casefold())) not in LANDMARKS:
            cause = f"there is no landmark '{key[:40]}'{hint(name[:40], LANDMARKS)}"
            raise PackError(f"{path}: {cause}\n{path}: a head needs {', '.join(needed)}")
        places[name] = _place(path, key, value, sculpt)
    if lacking := [name for name in needed if name not in places]:
        lines = (f"{path}: landmark {name} is missing: {LANDMARKS[name].where}" for name in lacking)
        raise PackError("\n".join(lines))
    return places


def landmarks_as_json(places: Landmarks) -> bytes:
    rows = (
        f'  "{name}": {[float(f"{v:.7g}") for v in at @ TO_GLTF]}' for name, at in places.items()
    )
    return ("{\n" + ",\n".join(rows) + "\n}\n").encode()


def read_vertex_weights(path: Path, sculpt: Sculpt) -> Floats:
    """A number for each vertex that the mesh's file lists, as JSON or as plain text."""
    words = re.sub(r"[\[\],;]", " ", text_at(path)).split(None, len(sculpt.listed))
    if len(words) != len(sculpt.listed):
        count = f"{len(words):,}" if len(words) < len(sculpt.listed) else "more"
        raise PackError(
            f"{path}: should have {len(sculpt.listed):,} weights, one a vertex, and has {count}"
        )
    try:
        weights = np.array(words, float)[sculpt.vertices["number"]]
    except ValueError as error:
        raise PackError(f"{path}: should have only numbers: {str(error)[:80]}") from None
    if not (((weights >= 0) & (weights <= MAX_COORDINATE)).all() and weights.any()):
        raise PackError(f"{path}: weights should be from 0 to {MAX_COORDINATE:g}, and not all 0")
    return np.asarray(weights)


def read_frequencies(path: Path, names: Collection[str]) -> Floats:
    document = _json(path)
    if not isinstance(document, dict):
        raise PackError(f'{path}: should be an object of numbers, such as {{"aa": 12}}')
    for key, value in document.items():
        if not (_is_number(value) and value >= 0):
            raise PackError(f"{path}: {key[:60]}: should be a number from 0 up, with no quotes")
    given = {viseme_named(key) or key.casefold(): value for key, value in document.items()}
    given |= document
    keys = [name if name in given else viseme_named(name) or name.casefold() for name in names]
    if lacking := [name for name, key in zip(names, keys, strict=True) if key not in given]:
        raise PackError(f"{path}: has no frequency for {', '.join(lacking)}")
    if not any(frequencies := [given[key] for key in keys]):
        raise PackError(f"{path}: the frequencies are all 0")
    return np.array(frequencies, float)
