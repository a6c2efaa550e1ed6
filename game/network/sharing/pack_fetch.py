"""Getting one edition of the host's packs: from this machine, and else from the other players."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future
from pathlib import Path
from typing import NamedTuple

from content.bundles import Bundle
from content.files import PackError
from content.unpacking import spool_folder
from engine.core.translatable import message
from game.core.language import number
from game.network.sharing.receiving import check_manifests, put_in_cache
from game.storage.worlds.joining import MissingPacksError, folders_for, other_versions
from netcode.protocol.editions import edition_of
from netcode.protocol.values import PackId, World
from netcode.sharing.download import PackDownload
from netcode.sharing.peer import Peer
from netcode.sharing.spool import Spool
from netcode.swarm.catalogue import Catalogue
from netcode.swarm.cutting import ChunkData, cut
from netcode.transport.mailbox import now_s

_POLL_S = 0.02
_MANIFEST_S = 60.0
_log = logging.getLogger(__name__)


def shown_size(size: int) -> str:
    return f"{number(size / 1e6, '.1f')} MB" if size >= 1e6 else f"{-(-size // 1000)} kB"


class Request(NamedTuple):
    packs: Sequence[PackId]
    size: int  # the bytes that are not on this machine

    @property
    def names(self) -> str:
        return ", ".join(f"“{pack.name}”" for pack in self.packs)


def _chunk_data_of(bundles: Iterator[Bundle]) -> ChunkData:
    return {key: data for one in bundles for key, data in cut(one.digest, one.files)[1].items()}


class PackFetch:
    """A fetch works on a thread of its own."""

    def __init__(
        self,
        world: World,
        given: Sequence[str],
        peer: Callable[[], Peer] | None,
        consent: threading.Event,
    ) -> None:
        """There is no `peer` if the host sends no packs."""
        self.world = world
        self.folders: Future[list[Path]] = Future()  # or an error with a message for the player
        self.request: Request | None = None  # once it is known that there is something to fetch
        self.download: PackDownload | None = None
        self._given, self._peer, self._consent = given, peer, consent
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name="packs", daemon=True)
        self._thread.start()

    @property
    def needs_consent(self) -> bool:
        return bool(self.request) and not (self._consent.is_set() or self.folders.done())

    def cancel(self) -> None:
        self._stop.set()

    def close(self) -> None:
        self.cancel()
        self._thread.join()

    def _run(self) -> None:
        try:
            self._get_packs()
        except Exception as error:  # noqa: BLE001 - whoever waits for the folders gets it
            if self.folders.done():
                _log.debug("the packs are not passed on: %r", error)
            else:
                is_hosts = isinstance(error, PackError)
                self.folders.set_exception(RuntimeError(f"Refused: {error}") if is_hosts else error)

    def _get_packs(self) -> None:
        try:
            folders = folders_for(self.world, self._given)
        except MissingPacksError as missing:
            if self._peer is None:
                raise
            self.folders.set_result(self._fetch(self._peer(), missing))
        else:
            self.folders.set_result(folders)
            if self._peer and len(folders) > 1:  # a game with no mods opens no port
                self._share(self._peer(), folders)

    def _share(self, peer: Peer, folders: Sequence[Path]) -> None:
        chunk_data = _chunk_data_of(map(Bundle.read, folders))
        download = PackDownload(self._catalogue(peer, ""), chunk_data, Spool(spool_folder()))
        if download.is_done:
            peer.start(download)

    def _fetch(self, peer: Peer, missing: MissingPacksError) -> list[Path]:
        packs, spool = self.world.packs, Spool(spool_folder())
        catalogue = self._catalogue(peer, str(missing))
        check_manifests(packs, catalogue.manifests)
        lacking = [pack for pack, found in zip(packs, missing.folders, strict=True) if not found]
        chunk_data = _chunk_data_of(map(Bundle.read, filter(None, missing.folders)))
        chunk_data |= _chunk_data_of(other_versions(lacking, self._given))
        spool.trim()
        chunk_data |= spool.find(one for one in catalogue.chunks if one.digest not in chunk_data)
        self.download = download = PackDownload(catalogue, chunk_data, spool)
        if not download.is_done:
            self.request = Request(lacking, download.size)
            self._wait(self._consent.is_set)
            _log.info("downloading %s (%s)", self.request.names, shown_size(download.size))
        peer.start(download)
        self._wait(lambda: download.is_done or peer.trouble)
        if not download.is_done:
            raise RuntimeError(peer.trouble)
        sizes = map(shown_size, (download.from_host, download.from_players))
        _log.info("got %s from the host, and %s from other players", *sizes)
        folders = [
            found or put_in_cache(pack, manifest, download.chunk_data)
            for pack, manifest, found in zip(
                packs, catalogue.manifests, missing.folders, strict=True
            )
        ]
        spool.forget(catalogue.chunks)
        return folders

    def _catalogue(self, peer: Peer, advice: str) -> Catalogue:
        edition, deadline_s = edition_of(self.world.packs), now_s() + _MANIFEST_S
        while not ((catalogue := peer.catalogue) and catalogue.edition == edition):
            if peer.trouble or now_s() > deadline_s:
                trouble = peer.trouble or message("The host has not listed its packs.")
                raise RuntimeError(f"{trouble}\n{advice}")
            self._pause()
        return catalogue

    def _wait(self, condition: Callable[[], object]) -> None:
        while not condition():
            self._pause()

    def _pause(self) -> None:
        if self._stop.wait(_POLL_S):
            raise CancelledError
