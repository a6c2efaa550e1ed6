"""What a hostile host cannot make a guest do, and whom nobody serves."""

import asyncio
import hashlib
import socket
import time
from dataclasses import dataclass

import pytest
from msgspec.structs import replace

from content.bundles import Bundle
from netcode.host import host
from netcode.protocol.sharing import (
    ANSWERS,
    Ask,
    Chunk,
    Enrol,
    FileEntry,
    Manifest,
    Manifests,
    Neighbour,
    ShowTicket,
)
from netcode.protocol.wire import ProtocolError
from netcode.sharing import peer, tls
from netcode.sharing.directory import Directory, Enrolled
from netcode.sharing.neighbourhood import Neighbourhood
from netcode.sharing.tls import call
from netcode.swarm.catalogue import Catalogue
from netcode.swarm.exchange import Adaptive
from tests.game.sharing.rooms import BASE, until
from tests.netcode.real import LOOPBACK

SMALL = Bundle("small", {"pack.toml": b'name = "small"\n', "a.cga": b"Lot --> extrude(3)\n"})
RULE = hashlib.sha256(SMALL.files["a.cga"]).digest()
MIB = 1 << 20


def entry(path, size=10):
    sizes = [MIB // 4] * (size // (MIB // 4)) + [size % (MIB // 4) or 1]
    names = (hashlib.sha256(f"{path}{place}".encode()).digest() for place in range(len(sizes)))
    return FileEntry(path, tuple(map(Chunk, names, sizes)))


def lying(room, *listings):
    manifests = [
        Manifest(pack.digest, (entry("pack.toml"), *files))
        for pack, files in zip(room.packs, listings, strict=True)
    ]
    room.pack_server._worker.post(lambda: room.pack_server._publish(Catalogue(manifests), {}))
    until(lambda: room.pack_server._catalogue.manifests == tuple(manifests))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ([entry(f"{n}.png", 15 * MIB) for n in range(5)], "larger than the limit of 64 MiB"),
        ([entry("a.png", 17 * MIB)], "a.png: larger than the limit of 16384 KiB"),
        ([entry(f"{n}.cga") for n in range(1000)], "more than the limit of 1000 files"),
        ([entry("a.png", 15 * MIB)] * 9, "lists a file twice"),
        *(
            ([entry(path)], "not a name that every system")
            for path in ("../a.cga", "/a.cga", "c:a.cga", "b\\..\\a.cga", ".git/a.cga", "nul.cga")
        ),
        *(([entry(f"a.{kind}")], "holds only") for kind in ("py", "bam", "frag", "so", "pkl")),
    ],
)
def test_a_pack_past_a_limit_is_refused_unasked_and_unfetched(open_room, tmp_path, files, cause):
    lying(room := open_room(BASE, SMALL), [], files)
    with pytest.raises(RuntimeError, match=f"Refused: the host's pack 'small': .*{cause}"):
        room.guest().fetch(pytest.fail)
    assert (room.pack_server.sent_bytes, [one for one in tmp_path.rglob("*") if one.is_file()]) == (
        0,
        [],
    )


def test_packs_that_are_too_large_together(open_room):
    packs = [Bundle(name, {"pack.toml": f'name = "{name}"'.encode()}) for name in "abc"]
    listings = ([entry(f"{name}{n}.png", 15 * MIB) for n in range(3)] for name in "abc")
    lying(room := open_room(*packs), *listings)
    with pytest.raises(RuntimeError, match="past the limit of 128 MiB in all"):
        room.guest().fetch(pytest.fail)


@dataclass
class Forgery:
    name: str
    digest: bytes
    files: dict


def test_a_pack_that_is_not_what_its_digest_says_is_not_kept(open_room, tmp_path):
    room = open_room(BASE, Forgery("small", bytes(32), SMALL.files))
    with pytest.raises(RuntimeError, match="'small': its files do not match its digest"):
        room.guest().fetch()
    assert list(tmp_path.rglob("a.cga")) == []


def test_a_host_that_sends_wrong_chunks(open_room):
    room = open_room(BASE, SMALL)
    room.pack_server._chunk_server.chunk_data[RULE] = b"Lot --> extrude(4)\n"
    with pytest.raises(RuntimeError, match="The host sent a chunk that does not match its digest"):
        room.guest().fetch()


def test_a_pack_server_that_cannot_be_reached_is_explained(open_room, monkeypatch):
    monkeypatch.setattr(peer, "_REDIAL_S", 0.01)
    (room := open_room(BASE, SMALL)).pack_server.close()
    with pytest.raises(RuntimeError, match=r"(?s)let TCP in.*'small'.*join with --pack"):
        room.guest().fetch()


def ask(port, fingerprint, ticket):
    """The chunks that come back, or None if it hangs up."""

    async def run():
        line = await call((LOOPBACK, port), fingerprint, ANSWERS, LOOPBACK)
        try:
            await line.send(ShowTicket(ticket))
            await line.send(Ask((RULE,)))
            return (await line.receive(30)).chunks
        except ConnectionError:
            return None
        finally:
            line.close()

    return asyncio.run(run())


def test_only_admitted_players_are_served_by_the_host_and_by_each_other(open_room):
    room, rule = open_room(BASE, SMALL), (SMALL.files["a.cga"],)
    room.fetch_together([ann := room.guest("Ann"), bob := room.guest("Bob")])
    given = bob.enter().client.offer.pack_server
    until(lambda: bob.peer._neighbours._players and ann.peer._neighbours._players)
    (card,) = bob.peer._neighbours._players.values()
    assert card.machine == LOOPBACK
    assert ask(given.port, given.fingerprint, given.ticket) == rule
    assert ask(card.port, card.fingerprint, card.ticket) == rule
    assert ask(given.port, given.fingerprint, card.ticket) is None
    assert ask(card.port, card.fingerprint, given.ticket) is None
    with pytest.raises(ProtocolError, match="another machine's certificate"):
        ask(card.port, given.fingerprint, card.ticket)

    room.hosting.call(lambda host: host.kick("Bob")).result()
    until(lambda: not ann.peer._neighbours._players)
    assert ask(given.port, given.fingerprint, given.ticket) is None
    assert ask(card.port, card.fingerprint, card.ticket) is None


def test_rubbish_at_the_pack_servers_door_harms_nobody(open_room):
    room = open_room(BASE, SMALL)
    given = room.pack_server.grant()

    async def misbehave(message):
        line = await call((LOOPBACK, given.port), given.fingerprint, ANSWERS, LOOPBACK)
        line._writer.write(message) if isinstance(message, bytes) else await line.send(message)
        with pytest.raises(ConnectionError):
            await line.receive(30)
        line.close()

    with socket.create_connection((LOOPBACK, given.port)) as plain:
        plain.sendall(b"GET / HTTP/1.1\r\n\r\n")
        for message in (b"\xff\xff\xff", b"\0\0\1\xc1", Ask((RULE,)), Manifests(())):
            asyncio.run(misbehave(message))
        assert room.guest().fetch() == room.digests


def test_packs_are_marked_to_give_way_and_cannot_fill_a_queue(open_room):
    given = open_room(BASE).pack_server.grant()

    async def options():
        line = await call((LOOPBACK, given.port), given.fingerprint, ANSWERS, LOOPBACK)
        get = line._writer.get_extra_info("socket").getsockopt
        found = get(socket.IPPROTO_IP, socket.IP_TOS), get(socket.SOL_SOCKET, socket.SO_SNDBUF)
        line.close()
        return found

    service, buffer_bytes = asyncio.run(options())
    assert (service >> 2, buffer_bytes <= 2 * tls.PIECE_BYTES) == (8, True)


def test_a_download_may_take_longer_than_joining_may(open_room, monkeypatch):
    room = open_room(BASE, SMALL)

    def ponder(*_):
        monkeypatch.setattr(host, "_GENERATING_S", 0.3)
        time.sleep(0.6)
        return True

    (ann := room.guest()).fetch(ponder)
    assert ann.enter().client.status == "online"


def test_a_host_cannot_send_a_guest_to_a_name_a_low_port_or_its_own_loopback():
    fine = Neighbour(0, "198.51.100.2", 5000, bytes(32), bytes(32))
    odd = [{"machine": one} for one in ("printer.invalid", LOOPBACK, "::ffff:127.0.0.1", "0.0.0.0")]
    odd += [{"machine": "224.0.0.251"}, {"port": 22}, {"port": None}]
    cards = [replace(fine, number=number, **one) for number, one in enumerate(odd, start=1)]
    neighbours = Neighbourhood(Adaptive((0, 1), None), None)
    neighbours.meet([fine, *cards], "198.51.100.1")
    assert neighbours.out_of_reach == {card.number for card in cards}


def test_in_a_full_game_each_has_a_few_neighbours_who_have_them_too():
    directory = Directory()
    for number in range(300):
        machine = LOOPBACK if number == 7 else "198.51.100.2"
        directory.add(Enrolled(number, machine, Enrol(number.to_bytes(32), 5000, bytes(32))))
    directory.introduce()
    cards = {
        (player.number, card.number): card.ticket
        for player in directory.players.values()
        for card in player.neighbours
    }
    assert len(cards) == 300 * 24 - 2 * 24  # the one on loopback meets nobody
    assert all(cards[other, one] == ticket for (one, other), ticket in cards.items())
    assert len(set(cards.values())) == len(cards) / 2
