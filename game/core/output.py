"""Writing files so that they appear whole or not at all."""

import contextlib
import os
import shlex
import tempfile
import time
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from game.core.errors import InputError

if TYPE_CHECKING:
    from PIL import Image


def check_output(path: Path, suffixes: Collection[str]) -> str:
    """Refuse a bad name before any work is done. Return its suffix, in lower case."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name should end in {' or '.join(suffixes)}")
    if path.is_dir():
        raise InputError(f"{path}: is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{path}: the folder {path.parent} cannot be written to")
    return path.suffix.lower()


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    partial = path.with_name(f".everstreet-{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    except OSError as error:
        raise OSError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


@contextlib.contextmanager
def whole_files(path: Path) -> Iterator[Path]:
    """Yield where to write a file with others beside it. It appears last, once they all have."""
    try:
        with tempfile.TemporaryDirectory(prefix=".everstreet-", dir=path.parent) as name:
            yield (draft := Path(name, path.name))
            others = sorted(one for one in draft.parent.rglob("*") if one != draft)
            targets = {one: path.parent / one.relative_to(name) for one in [*others, draft]}
            for source, target in targets.items():
                if target.exists() and target.is_dir() != source.is_dir():
                    raise InputError(f"{path}: {target} is in the way")
            for source, target in targets.items():
                if source.is_dir():
                    target.mkdir(exist_ok=True)
                else:
                    source.replace(target)
    except OSError as error:
        raise OSError(f"{path}: cannot be written: {error.strerror or error}") from error


def save_bytes(data: bytes, path: Path) -> None:
    with whole_file(path) as file:
        file.write(data)


def save_picture(picture: "Image.Image", path: Path) -> None:
    with whole_file(path) as file:
        picture.save(file, "PNG")


def check_new_folder(path: Path, names: Collection[str] = ()) -> None:
    """Refuse a folder that holds any but hidden files, holds any of `names`, or cannot be made."""
    try:
        taken = [one.name for one in path.iterdir()] if os.path.lexists(path) else []
        nearest = next(one for one in (path, *path.absolute().parents) if one.exists())
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error
    if any(not name.startswith(".") or name in names for name in taken):
        raise InputError(f"{path}: is not empty; choose a new folder")
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"{path}: cannot be made a folder: nothing can be put in {nearest}")


def write_new_folder(path: Path, files: Mapping[str, bytes]) -> None:
    """Nothing appears in the folder until every file is written."""
    from content.bundles import write_files

    check_new_folder(path, [name.partition("/")[0] for name in files])
    try:
        path.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".", dir=path) as scratch:
            write_files(Path(scratch), files)
            for entry in sorted(Path(scratch).iterdir()):
                entry.rename(path / entry.name)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error


def as_argument(path: Path) -> str:
    """Quote a path for a command that the user may copy, in any system's shell."""
    return f'"{path}"' if shlex.quote(path.as_posix()) != path.as_posix() else str(path)


def unused_path(folder: Path, stem: str, suffix: str) -> Path:
    path, copy = folder / f"{stem}{suffix}", 1
    while path.exists():
        copy += 1
        path = folder / f"{stem}-{copy}{suffix}"
    return path


def dated_path(folder: Path, suffix: str) -> Path:
    return unused_path(folder, time.strftime("everstreet-%Y%m%d-%H%M%S"), suffix)
