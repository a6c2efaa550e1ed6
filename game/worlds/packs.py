"""A world's packs: reading the user's, unpacking its own, and finding a host's."""

import contextlib
import logging
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from content.bundles import Bundle
from content.files import PackError
from content.finding import folder_of, shipped_folders
from engine.core.folders import cache_folder, data_folder
from game.errors import InputError
from netcode.protocol import limits
from netcode.protocol.values import PackId, World, folded, plain

if TYPE_CHECKING:
    from engine.city import City

LARGEST_STACK_BYTES = 128 << 20
_KEPT_FOLDERS = 100  # each of a modder's edits makes one
_log = logging.getLogger(__name__)


@contextlib.contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        yield
    except PackError as error:
        raise InputError(str(error)) from error


def id_of(bundle: Bundle) -> PackId:
    return PackId(name=plain(bundle.name, limits.LONGEST_LINE), digest=bundle.digest)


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


def _unpacked_folder(digest: bytes) -> Path:
    return (cache_folder() or data_folder() / "cache") / "packs" / digest.hex()[:32]


def _holds(folder: Path, digest: bytes) -> bool:
    try:
        return Bundle.read(folder).digest == digest
    except PackError:
        return False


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


def folders_for(world: World, packs: Sequence[str]) -> list[Path]:
    """A host's packs, from among these, those that ship, and those of any world opened here."""
    given, shipped = read_packs(packs), read_packs(list(shipped_folders().values()))
    by_digest = {bundle.digest: bundle for bundle in (*given, *shipped)}
    folders, complaints = [], []
    for pack in world.packs:
        if bundle := by_digest.get(pack.digest):
            folders.append(_unpacked_if_possible(bundle))
        elif _holds(folder := _unpacked_folder(pack.digest), pack.digest):
            folders.append(folder)
        else:
            complaints.append(_complaint(pack, given, shipped))
    if complaints:
        raise RuntimeError("\n".join(complaints))
    for bundle in given:
        if all(bundle.digest != pack.digest for pack in world.packs):
            _log.warning("%s: not one of the host's packs, so it is not used", bundle.source)
    return folders


def _unpacked_if_possible(bundle: Bundle) -> Path:
    """So that joining again needs no `--pack`."""
    try:
        return unpacked(bundle)
    except RuntimeError:
        return Path(bundle.source)


def _complaint(pack: PackId, given: Sequence[Bundle], shipped: Sequence[Bundle]) -> str:
    wanted = f"The host's pack '{pack.name}' ({pack.digest.hex()[:8]})"
    advice = "Copy its folder from the host, and join with --pack FOLDER."
    for bundle in (*given, *shipped):
        if folded(id_of(bundle).name) != folded(pack.name):
            continue
        if bundle in given:
            return f"{wanted} differs from {bundle.source} ({bundle.digest.hex()[:8]}). {advice}"
        return (
            f"{wanted} differs from the one in this release ({bundle.digest.hex()[:8]}). Install "
            "the same release as the host, and have the host open the world with --update-packs."
        )
    return f"{wanted} is missing here. {advice}"


def city_of(
    seed: str, folders: Sequence[Path], sources: Mapping[Path, str] | None = None
) -> "City":
    """Of exactly these packs. Messages name a folder's source, which is what a modder edits."""
    from content.design import design_of  # here, since these load Numba
    from content.packs import PackStack
    from engine.city import City

    def at_source(message: object) -> str:
        text = str(message)
        for folder, source in (sources or {}).items():
            text = text.replace(str(folder), source)
        return text

    try:
        design = design_of(PackStack.of(folders))
    except PackError as error:
        raise InputError(at_source(error)) from error
    for warning in design.dressing.rule_book.warnings:
        _log.warning("%s", at_source(warning))
    return City(seed, design)
