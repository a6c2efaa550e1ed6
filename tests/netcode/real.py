"""Real clients and hosts, on loopback."""

import contextlib
import time

from game.storage.worlds.store import unsaved_store
from netcode.client.client import Client
from netcode.protocol.poses import Pose
from netcode.protocol.values import PackId, World
from netcode.transport.hosting import Hosting
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s
from netcode.transport.quic_client import Caller
from netcode.transport.remote import RemoteLink

LOOPBACK = "127.0.0.1"
WORLD = World(b"id", "Testville", "7", 1, (PackId("metropolis", bytes(32)),), b"p" * 32)
PATIENCE_S = 60


class Visitor:
    """A player with no city: it takes the host's word for the probe."""

    def __init__(self, port, name="Ann", identity=None, password="", host=LOOPBACK, **caller):
        self.identity = identity or Identity.new()
        caller = Caller(self.identity, name, password=password, **{"generator": 1} | caller)
        self.link = RemoteLink([(host, port)], caller, bind=host)
        self.client, self.news = Client(self.link, self.identity.key, now_s()), []

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        self.news += self.client.advance(now_s())
        while not condition():
            assert time.monotonic() < deadline, (self.client.status, self.client.trouble)
            time.sleep(0.003)
            self.news += self.client.advance(now_s())

    def join(self, pose=Pose(0j, 0.0)):  # noqa: B008 - it is immutable
        """Until it is in, or refused."""
        client = self.client
        self.until(lambda: client.offer or client.status == "ended")
        if client.offer:
            client.enter(client.offer.world.probe, pose)
        self.until(lambda: client.status in ("online", "ended"))
        return self

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()


@contextlib.contextmanager
def listening(password="", port=0, identity=None, bind=LOOPBACK):
    with contextlib.closing(Hosting(unsaved_store(WORLD))) as hosting:
        yield hosting, hosting.listen(identity or Identity.new(), password, bind, port)
