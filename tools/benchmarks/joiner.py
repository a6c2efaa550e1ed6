"""A player with no mods and no window, in a process of its own. It talks in lines of JSON."""

import contextlib
import json
import shutil
import sys
from collections.abc import Sequence

from content.bundles import Bundle
from engine.core.folders import preferred_cache_folder
from game.network.lan import JoinRequest
from game.network.sharing.guest import GuestConnection
from game.network.waiting import unseen, wait_until
from netcode.protocol.poses import Pose
from netcode.sharing.chunk_server import ChunkServer
from netcode.sharing.peer import Peer
from netcode.swarm.exchange import EXCHANGES
from tools.benchmarks.dedicated import LOOPBACK


def _say(**figures: object) -> None:
    print(json.dumps(figures), flush=True)


def _agree(_world: str, _packs: Sequence[str], _size: str) -> bool:
    _say()
    return bool(sys.stdin.readline())


def _join(port: int, exchange: str, bytes_per_s: float) -> None:
    shutil.rmtree(preferred_cache_folder() / "packs", ignore_errors=True)
    call = JoinRequest([(LOOPBACK, port)], bind=LOOPBACK, trusts_anew=True)
    upload = ChunkServer(has_queue=False, bytes_per_s=bytes_per_s)

    def new_peer() -> Peer:
        peer = Peer(LOOPBACK, EXCHANGES[exchange])
        peer.chunk_server = upload  # the game caps only a host, and loopback would cap nobody
        return peer

    with contextlib.closing(GuestConnection(call, "Joiner", new_peer)) as connection:
        world, folders = connection.fetch(unseen, _agree)
        client = connection.client
        client.enter(world.probe, Pose(0j, 0.0))
        wait_until(client, lambda: client.status == "online", unseen(""))
        download = connection.pack_sync.advance().download
        assert download
        _say(from_host=download.from_host, size=download.size)
        sys.stdin.readline()  # and it serves the others meanwhile
        digests = [Bundle.read(folder).digest.hex() for folder in folders]
        _say(digests=digests, sent=upload.sent_bytes)


if __name__ == "__main__":
    while line := sys.stdin.readline():
        _join(**json.loads(line))
