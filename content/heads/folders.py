"""A folder of meshes that differ only in where their vertices are."""

from pathlib import Path

import numpy as np

from content.files import PackError, folded_name
from content.heads.limits import MAX_TARGETS
from content.heads.reading import GLTF_SUFFIXES, STILL_SUFFIXES, HeadFile
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Sculpt
from engine.rigging.simplifying import MAX_SHIFTS

_SUFFIXES = STILL_SUFFIXES + GLTF_SUFFIXES


def _corners(sculpt: Sculpt) -> Indices:
    return np.asarray(sculpt.vertices["number"][sculpt.triangles])


def _sorted_faces(sculpt: Sculpt) -> Indices:
    return np.unique(np.sort(_corners(sculpt)), axis=0)


def _check_match(file: HeadFile, first: HeadFile) -> None:
    own, wanted = file.sculpt, first.sculpt
    for what, has, should in (
        ("vertices", len(own.listed), len(wanted.listed)),
        ("triangles", len(own.triangles), len(wanted.triangles)),
    ):
        if has != should:
            cause = f"has {has:,} {what}, and {first.name} has {should:,}"
            raise PackError(f"{file.name}: the meshes do not match: it {cause}")
    # Programs split a quad by whichever diagonal is shorter, so only wholly other faces count.
    is_shared = (_corners(own)[:, :, None] == _corners(wanted)[:, None, :]).any(axis=(1, 2))
    if not is_shared.all() and not np.array_equal(_sorted_faces(own), _sorted_faces(wanted)):
        cause = f"its vertices are in another order than those of {first.name}"
        raise PackError(f"{file.name}: the meshes do not match: {cause}")


def matching_meshes(
    folder: Path, suffixes: tuple[str, ...] = _SUFFIXES, but_for: Path | None = None
) -> tuple[HeadFile, dict[str, Floats], int]:
    """The first file; by each file's name, its points for the first's vertices; and all bytes."""
    try:
        entries = sorted(folder.iterdir(), key=lambda one: folded_name(one.name))
    except OSError as error:
        raise PackError(f"{folder}: cannot be read as a folder: {error.strerror}") from None
    paths = [one for one in entries if folded_name(one.suffix) in suffixes and one.name[0] != "."]
    paths = [one for one in paths if but_for is None or one.resolve() != but_for.resolve()]
    if not 2 <= len(paths) <= MAX_TARGETS:
        cause = f"should have from 2 to {MAX_TARGETS} meshes ({', '.join(suffixes)})"
        raise PackError(f"{folder}: {cause}, and has {len(paths)}")
    first, shapes, size = HeadFile.at(paths[0]), {}, 0
    if len(first.sculpt.points) * len(paths) > MAX_SHIFTS:
        raise PackError(f"{folder}: has more than the limit of {MAX_SHIFTS:,} vertices in all")
    for path in paths:
        if path.stem in shapes:
            raise PackError(f"{folder}: has two meshes named {path.stem}")
        file = first if path == paths[0] else HeadFile.at(path)
        _check_match(file, first)
        shapes[path.stem] = file.sculpt.listed[first.sculpt.vertices["number"]]
        size += len(file.data)
    return first, shapes, size
