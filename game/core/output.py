"""Writing files so that they appear whole or not at all.

A read-only file is left alone. Links are written through, and a file keeps its permissions.
"""

import contextlib
import errno
import os
import shlex
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from engine.core.permissions import can_write_in, can_write_to, working_in
from engine.core.signals import uninterrupted
from game.core.errors import InputError

if TYPE_CHECKING:
    from PIL import Image

_STDOUT, _STDERR = 1, 2


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def _is_stdout(status: os.stat_result) -> bool:
    try:  # Windows gives pipes and consoles no number
        return bool(status.st_ino) and os.path.samestat(status, os.fstat(_STDOUT))
    except OSError:
        return False


def _is_stream(path: Path) -> bool:
    """A pipe, a device or the standard output is written to, and never replaced."""
    status = _status(path)
    return status is not None and (not stat.S_ISREG(status.st_mode) or _is_stdout(status))


def real_path(path: Path) -> Path:
    """Return where the file really is. What belongs beside it goes there."""
    return Path(os.path.realpath(path)) if path.is_symlink() and not _is_stream(path) else path


def _obstacle(path: Path) -> str:
    """Return why a file cannot be written, or ""."""
    try:
        status = _status(path)
    except OSError as error:
        return f"cannot be written: {error.strerror}"
    if status and stat.S_ISDIR(status.st_mode):
        return "is a folder"
    # The mode is asked too, since root has access to everything.
    is_locked = status and not (status.st_mode & 0o222 and can_write_to(path))
    if status and is_locked and not _is_stdout(status):
        return "is read-only" + ", or another program has it open" * (sys.platform == "win32")
    return "" if _is_stream(path) else _folder_obstacle(real_path(path).parent)


def _folder_obstacle(folder: Path) -> str:
    if not folder.is_dir():
        return f"there is no folder {folder}"
    return "" if can_write_in(folder) else f"the folder {folder} cannot be written to"


def check_writable(path: Path) -> None:
    if obstacle := _obstacle(path):
        raise InputError(f"{path}: {obstacle}")


def check_output(path: Path, suffixes: Collection[str]) -> str:
    """Refuse a bad name before any work is done. Return its suffix, in lower case."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name should end in {' or '.join(suffixes)}")
    check_writable(path)
    return path.suffix.lower()


def draft_folder(path: Path) -> Path:
    """Drafts are beside their file: on its disk, while the temporary folder may be in memory."""
    return Path(tempfile.gettempdir()) if _is_stream(path) else real_path(path).parent


def _take_on_owner(draft: Path, old: os.stat_result) -> bool:
    new = draft.stat()
    if sys.platform != "win32" and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        try:
            os.chown(draft, old.st_uid, old.st_gid)
        except OSError:
            return False
    return True


def _overwrite(draft: Path, path: Path) -> None:
    """The file grows first, so that a full disk leaves it as it was."""
    with uninterrupted(), draft.open("rb") as new, path.open("r+b") as file:
        old_size = new.seek(file.seek(0, os.SEEK_END))
        try:
            with path.open("ab") as end:
                shutil.copyfileobj(new, end)
        except OSError:
            file.truncate(old_size)
            raise
        file.seek(new.seek(0))
        shutil.copyfileobj(new, file)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())


def _pour(draft: Path, path: Path) -> None:
    is_stdout = _is_stdout(path.stat())  # opened anew, it would lose what `>>` is to keep
    with draft.open("rb") as new, open(os.dup(_STDOUT) if is_stdout else path, "wb") as stream:  # noqa: PTH123
        shutil.copyfileobj(new, stream)
    if is_stdout:
        os.dup2(_STDERR, _STDOUT)  # what the command says next must not run into the data


def _put(draft: Path, path: Path) -> None:
    if _is_stream(path):
        _pour(draft, path)
        return
    if old := _status(path := real_path(path)):
        if old.st_nlink > 1 or not _take_on_owner(draft, old):
            _overwrite(draft, path)
            return
        with contextlib.suppress(OSError):  # some disks keep no permissions
            shutil.copystat(path, draft)
            os.utime(draft)
    try:
        draft.replace(path)
    except OSError as error:
        if error.errno not in (errno.EXDEV, errno.EBUSY):  # on another disk, or mounted itself
            raise
        path.touch()
        _overwrite(draft, path)


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    if obstacle := _obstacle(path):
        raise OSError(f"{path}: {obstacle}")
    try:
        yield
    except OSError as error:
        raise OSError(f"{path}: cannot be written: {error.strerror or error}") from error


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Yield a draft to write to, which then becomes the file. Any failure is an `OSError`."""
    with _naming(path):
        draft = draft_folder(path) / f".everstreet-{os.urandom(8).hex()}.part"
        mode = 0o600 if path.exists() else 0o666  # the old file may be private
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                yield file
            _put(draft, path)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()


@contextlib.contextmanager
def whole_files(path: Path) -> Iterator[Path]:
    """Yield where to write a file with others beside it. It appears last, once they all have."""
    with _naming(path), contextlib.ExitStack() as stack:
        with uninterrupted():
            scratch = stack.enter_context(working_in(draft_folder(path)))
        yield (draft := scratch / (real := real_path(path)).name)
        others = sorted(one for one in draft.parent.rglob("*") if one != draft)
        targets = {one: real.parent / one.relative_to(scratch) for one in others}
        for source, target in targets.items():
            if not os.path.lexists(target):
                continue
            if target.is_dir() != source.is_dir():
                raise InputError(f"{path}: {target} is in the way")
            if not source.is_dir():
                check_writable(target)
        # Half of the files would be of no use, but a pipe may wait for ever for its reader.
        has_stream = any(_is_stream(one) and not one.is_dir() for one in [path, *targets.values()])
        with contextlib.nullcontext() if has_stream else uninterrupted():
            for source, target in targets.items():
                if source.is_dir():
                    target.mkdir(exist_ok=True)
                else:
                    _put(source, target)
            _put(draft, path)


def save_bytes(data: bytes, path: Path) -> None:
    with whole_file(path) as file:
        file.write(data)


def save_picture(picture: "Image.Image", path: Path, credit: str = "") -> None:
    from PIL.PngImagePlugin import PngInfo

    texts = PngInfo()
    if credit:
        texts.add_text("Copyright", credit)
    with whole_file(path) as file:
        picture.save(file, "PNG", pnginfo=texts)


def check_new_folder(path: Path, names: Collection[str] = ()) -> None:
    """Refuse a folder that holds any but hidden files, holds any of `names`, or cannot be made."""
    try:
        taken = [one.name for one in path.iterdir()] if os.path.lexists(path) else []
        nearest = next(one for one in (path, *path.absolute().parents) if one.exists())
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error
    if any(not name.startswith(".") or name in names for name in taken):
        raise InputError(f"{path}: is not empty; choose a new folder")
    if not (nearest.is_dir() and can_write_in(nearest)):
        raise InputError(f"{path}: cannot be made a folder: nothing can be put in {nearest}")


def write_new_folder(path: Path, files: Mapping[str, bytes]) -> None:
    """Nothing appears in the folder until every file is written."""
    from content.bundles import write_files

    check_new_folder(path, [name.partition("/")[0] for name in files])
    try:
        with uninterrupted():
            path.mkdir(parents=True, exist_ok=True)
            with working_in(path) as scratch:
                write_files(scratch, files)
                for entry in sorted(scratch.iterdir()):
                    entry.rename(path / entry.name)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error


def as_argument(path: Path) -> str:
    """Quote a path for a command that the user may copy, in any system's shell."""
    return f'"{path}"' if shlex.quote(path.as_posix()) != path.as_posix() else str(path)


def unused_path(folder: Path, stem: str, suffix: str) -> Path:
    path, copy = folder / f"{stem}{suffix}", 1
    while os.path.lexists(path):
        copy += 1
        path = folder / f"{stem}-{copy}{suffix}"
    return path


def dated_path(folder: Path, suffix: str) -> Path:
    return unused_path(folder, time.strftime("everstreet-%Y%m%d-%H%M%S"), suffix)
