"""Finding a host's packs on this machine. They are known by digest, so any copy will do."""

import contextlib
import itertools
import logging
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from content.bundles import Bundle
from content.files import PackError
from content.finding import known_packs
from content.mistakes import Mistakes
from content.unpacking import already_unpacked, last_used, place_in_cache, unpacked
from game.storage.worlds.files import open_unchecked
from game.storage.worlds.names import world_files
from game.storage.worlds.origins import read_bundles
from game.storage.worlds.packs import id_of, label, read_packs
from netcode.host.store import StoreError
from netcode.protocol.values import PackId, World, folded

_log = logging.getLogger(__name__)


class MissingPacksError(RuntimeError):
    """Its message says how to get them by hand."""

    def __init__(self, message: str, folders: Sequence[Path | None]) -> None:
        super().__init__(message)
        self.folders = folders  # of the world's packs, as far as they were found


def folders_for(world: World, packs: Sequence[str]) -> list[Path]:
    """Find each pack among the given, shipped, installed and cached ones, or in a saved world."""
    given = read_packs(packs)
    folders = [_find(pack, itertools.chain(given, _known_as(pack))) for pack in world.packs]
    for bundle in given:
        if all(bundle.digest != pack.digest for pack in world.packs):
            _log.warning("%s: not one of the host's packs, so it is not used", bundle.source)
    complaints = [
        _complaint(pack, given, is_default=layer == 0)
        for layer, pack in enumerate(world.packs)
        if not folders[layer]
    ]
    if complaints:
        raise MissingPacksError("\n".join(complaints), folders)
    return list(filter(None, folders))


def other_versions(lacking: Iterable[PackId], packs: Sequence[str]) -> Iterator[Bundle]:
    """Yield packs that are likely to have chunks in common with the lacking ones."""
    yield from read_packs(packs)
    for pack in lacking:
        yield from _known_as(pack)
        if folder := last_used(pack.name):
            with contextlib.suppress(PackError):
                yield Bundle.read(folder)


def _known_as(pack: PackId) -> Iterator[Bundle]:
    for known in known_packs(Mistakes()):
        with contextlib.suppress(PackError):
            if known.is_called(pack.name):
                yield Bundle.read(known.folder)


def _find(pack: PackId, at_hand: Iterable[Bundle]) -> Path | None:
    for bundle in at_hand:
        if bundle.digest == pack.digest:
            try:
                return unpacked(bundle)  # so that joining again needs no `--pack`
            except RuntimeError:
                return Path(bundle.source)
    return already_unpacked(pack.digest) or _from_a_saved_world(pack)


def _from_a_saved_world(pack: PackId) -> Path | None:
    for path, world in world_files():
        if pack in world.packs:
            with contextlib.suppress(StoreError), open_unchecked(path) as database:
                return unpacked(read_bundles(database, world)[world.packs.index(pack)])
    return None


def _complaint(pack: PackId, given: Sequence[Bundle], *, is_default: bool) -> str:
    wanted = f"The host's pack {label(pack)}"
    folder = place_in_cache(pack.digest)
    remedy = f"the folder {folder} from the host's cache, and join with --pack FOLDER."
    for bundle in given:
        if folded(id_of(bundle).name) == folded(pack.name):
            return f"{wanted} differs from {bundle.source}. Copy {remedy}"
    if is_default:
        return (
            f"{wanted} is from another release. Both install the same release, and the host opens "
            f"the world once with --update-packs. Or, to keep the city as it is, copy {remedy}"
        )
    return f"{wanted} is missing here. Copy {remedy}"
