"""Real players, each a process with a home of its own, who join a modded host all at once."""

import contextlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from typing import Any

from content.bundles import Bundle
from engine.core.folders import HOME_VARIABLE
from engine.world.rules import GENERATOR_VERSION
from game.network.waiting import unseen, wait_until
from game.storage.worlds.packs import id_of, read_over_default
from game.storage.worlds.store import unsaved_store
from netcode.client.client import Client
from netcode.protocol.commands import Say
from netcode.protocol.poses import Pose
from netcode.protocol.values import World
from netcode.sharing.pack_server import PackServer
from netcode.sharing.tls import TcpAcceptor
from netcode.swarm.seeding import Seeding
from netcode.transport.hosting import Hosting
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s
from netcode.transport.quic_client import Caller
from netcode.transport.remote import RemoteLink
from tools.benchmarks.bluetooth_simulation import jain
from tools.benchmarks.dedicated import LOOPBACK, started

_FILES = 10
_CHAT_EVERY_S = 0.15
Joiner = subprocess.Popen[str]  # of joiner.py


def heavy_pack(size: int) -> Bundle:
    """Make a pack of noise, so that no two chunks are alike."""
    rng = random.Random(size)
    files = {f"models/{number}.bin": rng.randbytes(size // _FILES) for number in range(_FILES)}
    return Bundle("heavy", files | {"pack.toml": b'format = 1\nname = "heavy"\nversion = "1"\n'})


@contextlib.contextmanager
def joiners(count: int) -> Iterator[list[Joiner]]:
    command = [sys.executable, "-m", "tools.benchmarks.joiner"]
    with contextlib.ExitStack() as stack:
        homes = [stack.enter_context(tempfile.TemporaryDirectory()) for _ in range(count)]
        environments = (os.environ | {HOME_VARIABLE: home} for home in homes)
        yield [stack.enter_context(started(command, one)) for one in environments]


def _ask_all(players: Sequence[Joiner], **words: object) -> list[Any]:
    """Tell every player before hearing any, so that they all act at once."""
    for player in players:
        print(json.dumps(words), file=player.stdin, flush=True)
    answers = []
    for player in players:
        if not (line := player.stdout and player.stdout.readline()):
            raise RuntimeError("a player's process has ended")
        answers.append(json.loads(line))
    return answers


@contextlib.contextmanager
def _chatting(port: int, probe: bytes) -> Iterator[list[tuple[float, float]]]:
    """Keep a player chatting, and list when each line was said and how long its answer took."""
    identity, stop = Identity.new(), threading.Event()
    link = RemoteLink([(LOOPBACK, port)], Caller(identity, "Ann", GENERATOR_VERSION), LOOPBACK)
    client = Client(link, identity.key, now_s())
    client.enter(probe, Pose(0j, 0.0))
    wait_until(client, lambda: client.status == "online", unseen(""))
    trips: list[tuple[float, float]] = []

    def chat() -> None:
        while not stop.wait(_CHAT_EVERY_S):
            said_s = now_s()
            client.do(Say("hello"))
            wait_until(client, lambda: not client.unanswered, unseen(""))
            trips.append((said_s, now_s() - said_s))

    thread = threading.Thread(target=chat)
    thread.start()
    try:
        yield trips
    finally:
        stop.set()
        thread.join()
        client.close()


def join_together(
    players: Sequence[Joiner], pack: Bundle, seeding: Seeding, exchange: str, bytes_per_s: float
) -> dict[str, float]:
    """Time the download, from when all agree to it until the last has been let into the game.

    The host and each player upload at most `bytes_per_s`.
    """
    bundles = [*read_over_default(()), pack]
    world = World(b"", "benchmark", "7", GENERATOR_VERSION, tuple(map(id_of, bundles)), bytes(32))
    with (
        contextlib.closing(
            PackServer(bundles, TcpAcceptor(LOOPBACK), bytes_per_s, seeding)
        ) as pack_server,
        contextlib.closing(Hosting(unsaved_store(world))) as hosting,
    ):
        hosting.post(lambda host: host.share_from(pack_server))
        port = hosting.listen(Identity.new(), "", LOOPBACK, 0)
        with _chatting(port, world.probe) as trips:
            _ask_all(players, port=port, exchange=exchange, bytes_per_s=bytes_per_s)
            asked_s = now_s()
            time.sleep(8 * _CHAT_EVERY_S)
            start_s = now_s()
            got = _ask_all(players)
            end_s = now_s()
        wanted = [bundle.digest.hex() for bundle in bundles]
        ends = _ask_all(players)
        if any(one["digests"] != wanted for one in ends):
            raise RuntimeError("a player has a pack with the wrong digest")
        saved_share = 1 - pack_server.sent_bytes / sum(one["size"] for one in got)

    def chat_ms(first_s: float, last_s: float) -> float:
        taken = [
            trip_s for said_s, trip_s in trips if first_s <= said_s + trip_s and said_s < last_s
        ]
        return round(1000 * statistics.median(taken), 1)

    return {
        "saved_share": round(saved_share, 4),
        "fairness": round(jain([one["from_host"] / one["size"] for one in got]), 4),
        "time_s": round(end_s - start_s, 2),
        "busiest_player_mbit_s": round(
            8e-6 * max(one["sent"] for one in ends) / (end_s - start_s), 1
        ),
        "chat_ms": chat_ms(start_s, end_s),
        "idle_chat_ms": chat_ms(asked_s, start_s),
    }
