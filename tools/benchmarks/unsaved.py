"""A host for a city that is not kept: for measuring, and for testing."""

import contextlib
from collections.abc import Iterator

from engine.city import City
from engine.probe import probe_of
from engine.world.rules import GENERATOR_VERSION
from game.core.kernels import load_kernels
from game.storage.worlds.store import unsaved_store
from netcode.client.client import Client
from netcode.host.directing import Direct
from netcode.protocol.values import PackId, World
from netcode.transport.hosting import Hosting
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s


@contextlib.contextmanager
def unsaved_hosting(city: City, direct: Direct | None = None) -> Iterator[Hosting]:
    load_kernels()
    packs = (PackId("unsaved", bytes(32)),)
    world = World(b"", "unsaved", city.seed, GENERATOR_VERSION, packs, probe_of(city))
    with contextlib.closing(Hosting(unsaved_store(world), direct=direct)) as hosting:
        yield hosting


def local_client(hosting: Hosting, name: str = "Player") -> Client:
    key = Identity.new().key
    return Client(hosting.local_link(key, name), key, now_s())
