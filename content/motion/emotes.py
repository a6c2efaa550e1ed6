"""Emotes as files: in a pack's `emotes` folder, or in the player's own."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from content.files import PackError, folded_name, read_bytes
from content.listing import EMOTES_FOLDER, MOTION_SUFFIXES, files_in, strays
from content.motion.amc import read_amc
from content.motion.bvh import read_bvh
from engine.body.emotes import emote_of, objection_to
from engine.core.folders import data_folder
from engine.core.performing import LARGEST_EMOTE_BYTES
from engine.motion.clips import Clip
from engine.motion.packing import MAX_PACKED_BYTES, Packed


def own_folder() -> Path:
    return data_folder() / EMOTES_FOLDER


def name_of(path: Path) -> str:
    return " ".join(folded_name(path.stem).replace("_", " ").split()) or "emote"


def emote_files(folders: Iterable[Path]) -> dict[str, Path]:
    """Return the files of each folder's `emotes` by name. Later ones replace earlier ones."""
    found: dict[str, Path] = {}
    for folder in folders:
        for inner in sorted(folder.iterdir()) if folder.is_dir() else ():
            is_named = folded_name(inner.name) == EMOTES_FOLDER
            if is_named and inner.is_dir() and not strays(inner, folder):
                paths = (one for one in files_in(inner) if one.parent == inner)
                found |= {name_of(one): one for one in paths if is_motion(one)}
    return found


def is_motion(path: Path) -> bool:
    return path.suffix.lower() in MOTION_SUFFIXES and path.suffix.lower() != ".asf"


def as_emote(path: Path, clip: Clip, from_s: float = 0.0, to_s: float = np.inf) -> bytes:
    try:
        return emote_of(clip, from_s, to_s)
    except ValueError as error:
        raise PackError(f"{path}: {error}") from None


def read_packed(path: Path) -> tuple[bytes, Clip]:
    data = read_bytes(path, MAX_PACKED_BYTES)
    try:
        return data, Packed(data).clip()
    except ValueError as error:
        raise PackError(f"{path}: {error}") from None


def read_emote(path: Path) -> bytes:
    """Return an emote that is ready to send, or raise `PackError`."""
    if (suffix := path.suffix.lower()) != ".clip":
        return as_emote(path, read_bvh(path) if suffix == ".bvh" else read_amc(path))
    data, clip = read_packed(path)
    is_ready = len(data) <= LARGEST_EMOTE_BYTES and not objection_to(Packed(data))
    return data if is_ready else as_emote(path, clip)
