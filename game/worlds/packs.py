"""A world's packs: reading the user's, and unpacking its own."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from content.bundles import Bundle
from content.depends import folders_of
from content.files import PackError
from content.finding import folder_of
from engine.core.folders import cache_folder, data_folder
from game.errors import InputError
from netcode.protocol import limits
from netcode.protocol.values import PackId, plain

LARGEST_STACK_BYTES = 128 << 20
_KEPT_FOLDERS = 100  # each of a modder's edits makes one


@contextlib.contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        yield
    except PackError as error:
        raise InputError(str(error)) from error


def id_of(bundle: Bundle) -> PackId:
    return PackId(name=plain(bundle.name, limits.LONGEST_LINE), digest=bundle.digest)


def label(pack: PackId) -> str:
    return f"'{pack.name}' ({pack.digest.hex()[:8]})"


def check_stack(bundles: Sequence[Bundle]) -> None:
    if len(bundles) > limits.MOST_PACKS:
        cause = f"a world has at most {limits.MOST_PACKS} packs, with the default one"
        raise PackError(f"{bundles[-1].source}: {cause}")
    if sum(bundle.size for bundle in bundles) > LARGEST_STACK_BYTES:
        cause = f"takes the world's packs past the limit of {LARGEST_STACK_BYTES >> 20} MiB in all"
        raise PackError(f"{bundles[-1].source}: {cause}")


def read_packs(packs: Sequence[str | Path]) -> list[Bundle]:
    bundles = []
    with as_input_errors():
        for pack in packs:
            bundles.append(Bundle.read(folder_of(pack)))
            check_stack(bundles)
    return bundles


def read_over_default(packs: Sequence[str]) -> list[Bundle]:
    """The default pack comes first, and only once if it is also the first of these."""
    with as_input_errors():
        folders = folders_of(packs)
    default, *others = read_packs(folders)
    return others if others and others[0].digest == default.digest else [default, *others]


def place_in_cache(digest: bytes) -> str:
    return f"packs/{digest.hex()[:32]}"


def _unpacked_folder(digest: bytes) -> Path:
    return (cache_folder() or data_folder() / "cache") / place_in_cache(digest)


def _holds(folder: Path, digest: bytes) -> bool:
    try:
        return Bundle.read(folder).digest == digest
    except PackError:
        return False


def already_unpacked(digest: bytes) -> Path | None:
    folder = _unpacked_folder(digest)
    return folder if _holds(folder, digest) else None


def unpacked(bundle: Bundle) -> Path:
    """In the cache, where it is checked on each use, and made again if it has changed."""
    folder = _unpacked_folder(bundle.digest)
    if _holds(folder, bundle.digest):
        with contextlib.suppress(OSError):
            os.utime(folder)
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        _forget_oldest(folder.parent)
        with tempfile.TemporaryDirectory(dir=folder.parent, ignore_cleanup_errors=True) as scratch:
            bundle.write(new := Path(scratch, "new"))
            if folder.exists() and not _holds(folder, bundle.digest):
                folder.rename(Path(scratch, "old"))
            new.rename(folder)
    except OSError as error:
        if not _holds(folder, bundle.digest):  # or else another process got there first
            raise RuntimeError(f"{folder}: cannot unpack a pack: {error.strerror}") from error
    return folder


def _forget_oldest(parent: Path) -> None:
    with contextlib.suppress(OSError):
        for folder in sorted(parent.iterdir(), key=os.path.getmtime)[:-_KEPT_FOLDERS]:
            shutil.rmtree(folder)
