"""A real host with a pack server, and real guests, all in this process and on loopback."""

import contextlib
import functools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from content.bundles import Bundle
from game.network.lan import JoinRequest
from game.network.sharing import pack_fetch
from game.network.sharing.guest import GuestConnection
from game.network.waiting import unseen, wait_until
from game.storage.worlds.packs import id_of
from game.storage.worlds.store import unsaved_store
from netcode.protocol.editions import Revision
from netcode.protocol.poses import Pose
from netcode.protocol.values import World
from netcode.sharing.pack_server import TIMETABLE, PackServer
from netcode.sharing.peer import Peer
from netcode.sharing.tls import TcpAcceptor
from netcode.transport.hosting import Hosting
from netcode.transport.identity import Identity, KnownHosts
from netcode.transport.mailbox import now_s
from tests.netcode.real import LOOPBACK, PATIENCE_S

BASE = Bundle("base", {"pack.toml": b'name = "base"\n'})


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def agree(*_):
    return True


class Guest:
    def __init__(self, port, name, peer):
        def new_peer():
            self.peer = peer(LOOPBACK)
            return self.peer

        self.connection = GuestConnection(
            JoinRequest([(LOOPBACK, port)], bind=LOOPBACK), name, new_peer
        )
        self.client, self.pack_sync = self.connection.client, self.connection.pack_sync

    def fetch(self, ask=agree, progress=unseen):
        """The digests of what is then in its cache."""
        self.world, folders = self.connection.fetch(progress, ask)
        self.download = self.pack_sync.advance().download
        return [Bundle.read(folder).digest for folder in folders]

    def enter(self):
        self.client.enter(self.world.probe, Pose(0j, 0.0))
        wait_until(self.client, lambda: self.client.status == "online", unseen(""))
        return self

    def advance(self):
        self.client.advance(now_s())
        return self.pack_sync.advance()


class Room:
    def __init__(self, stack, packs, bytes_per_s=None, timetable=TIMETABLE):
        self._stack, self.packs = stack, packs
        world = World(b"id", "Testville", "7", 1, tuple(map(id_of, packs)), b"p" * 32)
        self.pack_server = PackServer(
            packs, TcpAcceptor(LOOPBACK), bytes_per_s, timetable=timetable
        )
        stack.callback(self.pack_server.close)
        self.hosting = stack.enter_context(contextlib.closing(Hosting(unsaved_store(world))))
        self.hosting.post(lambda host: host.share_from(self.pack_server))
        self.port = self.hosting.listen(Identity.new(), "", LOOPBACK, 0)

    @property
    def digests(self):
        return [pack.digest for pack in self.packs]

    def guest(self, name="Ann", peer=Peer):
        self._stack.callback((guest := Guest(self.port, name, peer)).connection.close)
        return guest

    def fetch_together(self, guests):
        for guest in guests:
            guest.connection.await_offer(unseen)
        with ThreadPoolExecutor(len(guests)) as pool:
            return list(pool.map(Guest.fetch, guests, timeout=2 * PATIENCE_S))

    def edit(self, packs, probe=b"q" * 32):
        self.packs = packs
        self.pack_server.set_packs(packs)
        revision = Revision(tuple(map(id_of, packs)), probe)
        self.hosting.call(lambda host: host.revise(revision, now_s())).result()


def keep_guests_apart(monkeypatch, folder):
    """Each gets a key of its own, and each of its threads the cache that `home` names for it."""
    own, homes = threading.local(), {}
    run = pack_fetch.PackFetch._run

    def run_at_home(self):
        own.cache = homes.setdefault(self._consent, folder / f"cache-{len(homes)}")
        run(self)

    monkeypatch.setattr(pack_fetch.PackFetch, "_run", run_at_home)
    monkeypatch.setattr("content.unpacking.cache_folder", lambda: getattr(own, "cache", folder))
    monkeypatch.setattr("game.storage.worlds.names.data_folder", lambda: folder)
    monkeypatch.setattr("game.network.sharing.guest.own_identity", lambda _: Identity.new())
    monkeypatch.setattr("game.network.sharing.guest.KnownHosts", lambda _: KnownHosts(None))
    return functools.partial(_same_home, homes)


def _same_home(homes, guest, as_before):
    homes[guest.pack_sync.consent] = homes[as_before.pack_sync.consent]
    return guest
