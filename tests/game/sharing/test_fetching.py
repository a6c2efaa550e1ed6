"""Guests who fetch a host's packs over real sockets, in good company and in bad."""

import asyncio
import threading

import pytest

from content.bundles import Bundle
from game.network.waiting import DeclinedError, unseen
from netcode.protocol.editions import edition_of
from netcode.sharing import neighbourhood
from netcode.sharing.pack_server import TIMETABLE
from netcode.sharing.peer import Peer
from netcode.swarm.exchange import EXCHANGES
from netcode.swarm.seeding import Balance, FixedRatio
from netcode.transport.mailbox import now_s
from tests.game.sharing.rooms import BASE, until
from tools.benchmarks.group_download import heavy_pack, join_together, joiners

SIZE = 3_000_000
HEAVY = heavy_pack(SIZE)
NO_DEADLINE = TIMETABLE._replace(deadline_s=1000.0)


def edited(pack, path="models/3.bin"):
    data = pack.files[path]
    return Bundle("edited", {**pack.files, path: data[:1000] + b"more" + data[1000:]})


def test_a_guest_is_asked_first_sees_progress_and_needs_nothing_the_next_time(open_room, same_home):
    room, asked, shown = open_room(BASE, HEAVY, bytes_per_s=1e7), [], []
    with pytest.raises(DeclinedError, match="without “base”, “heavy”"):
        room.guest().fetch(lambda *question: asked.append(question))
    assert (asked, room.pack_server.sent_bytes) == ([("Testville", ["base", "heavy"], "3.0 MB")], 0)

    ann = room.guest()
    assert (
        ann.fetch(progress=lambda task: lambda share: shown.append((task, share))) == room.digests
    )
    shares = [share for task, share in shown if "of 3.0 MB" in task]
    assert (shares == sorted(shares), any(0.2 < share < 0.8 for share in shares)) == (True, True)
    ann.connection.close()
    sent = room.pack_server.sent_bytes
    assert same_home(room.guest(), ann).fetch(pytest.fail) == room.digests
    assert room.pack_server.sent_bytes == sent == BASE.size + HEAVY.size


def test_a_download_resumes_and_passes_over_a_damaged_chunk(open_room, same_home, tmp_path):
    room = open_room(BASE, HEAVY, bytes_per_s=4e6)

    def quit_half_way(share):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        (ann := room.guest()).fetch(progress=lambda _: quit_half_way)
    ann.connection.close()
    spoilt, *kept = tmp_path.glob("homes/*/chunks/*")
    spoilt.write_bytes(spoilt.read_bytes()[:-1])
    had = sum(path.stat().st_size for path in kept)
    assert (again := same_home(room.guest(), ann)).fetch() == room.digests
    assert again.download.from_host == BASE.size + HEAVY.size - had < 0.7 * SIZE
    assert list(tmp_path.glob("homes/*/chunks/*")) == []


@pytest.mark.parametrize("exchange", EXCHANGES.values())
@pytest.mark.slow
def test_a_roomful_costs_the_host_one_copy(open_room, exchange):
    room = open_room(BASE, HEAVY, timetable=NO_DEADLINE)
    guests = [room.guest(peer=lambda bind: Peer(bind, exchange)) for _ in range(5)]
    assert room.fetch_together(guests) == [room.digests] * 5
    assert SIZE < room.pack_server.sent_bytes < 1.4 * SIZE


@pytest.mark.slow
def test_a_player_who_had_the_packs_already_serves_a_latecomer(open_room, same_home):
    room = open_room(BASE, HEAVY)
    (ann := room.guest()).fetch()
    ann.connection.close()
    (again := same_home(room.guest(), ann)).fetch()
    until(lambda: hasattr(again, "peer") and again.advance() and again.peer._download)
    until(lambda: again.peer.catalogue and room.pack_server._coordinator.players)
    assert (bob := room.guest()).fetch() == room.digests
    assert (bob.download.from_host, again.peer.chunk_server.sent_bytes) == (0, bob.download.size)


class Liar(Peer):
    def __init__(self, bind):
        super().__init__(bind)
        take = self.chunk_server._take
        self.chunk_server._take = lambda digests: (data[:-1] + b"?" for data in take(digests))


class Staller(Peer):
    """It falls silent in the middle of each answer."""

    def __init__(self, bind):
        super().__init__(bind)
        self.chunk_server._pace = lambda _: asyncio.sleep(1000)


class Miser(Peer):
    """It says that it has chunks, and is always too busy."""

    def __init__(self, bind):
        super().__init__(bind)
        self.chunk_server._take = lambda _: ()


class Firewalled(Peer):
    async def _handle(self, line, first):
        """It hangs up."""


class Sleeper(Peer):
    """Its whole thread stops once it has something, as when a laptop's lid is closed."""

    def __init__(self, bind):
        self.woken = threading.Event()
        super().__init__(bind)

    async def _report(self, line, download):
        async def doze():
            while not download.held:
                await asyncio.sleep(0.001)
            self.woken.wait()

        await asyncio.gather(super()._report(line, download), doze())


@pytest.fixture
def impatient(monkeypatch):
    """With less, a pause of the whole process makes sound players look like stalling ones."""
    monkeypatch.setattr(neighbourhood, "PATIENCE_S", 2.0)


@pytest.mark.parametrize(
    ("faulty", "deadline_s"),
    [
        ([Liar], 1000),
        ([Firewalled], 1000),
        ([Firewalled] * 4, 1000),
        pytest.param([Staller], 1000, marks=pytest.mark.slow),
        pytest.param([Miser], 1, marks=pytest.mark.slow),
        pytest.param([Liar, Staller, Miser, Firewalled], 3, marks=pytest.mark.slow),
    ],
)
@pytest.mark.slow
def test_everyone_finishes_with_the_right_digest(open_room, impatient, caplog, faulty, deadline_s):
    room = open_room(BASE, HEAVY, timetable=TIMETABLE._replace(deadline_s=deadline_s))
    kinds = [*faulty, *[Peer] * (3 if len(set(faulty)) == len(faulty) else 0)]
    assert room.fetch_together([room.guest(peer=one) for one in kinds]) == [room.digests] * len(
        kinds
    )
    assert ("does not match its digest" in caplog.text) == (Liar in faulty)
    if len(faulty) == 1:
        assert room.pack_server.sent_bytes < 2.5 * SIZE  # of four copies


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["leaves", "sleeps"])
def test_nobody_waits_for_the_deadline_when_a_seed(open_room, impatient, fault):
    room = open_room(BASE, HEAVY, bytes_per_s=3e6, timetable=NO_DEADLINE)
    first = room.guest(peer=Sleeper if fault == "sleeps" else Peer)
    first.connection.await_offer(unseen)
    first.pack_sync.consent.set()
    until(lambda: first.advance().download.held)
    leaving = threading.Timer(0.3, first.connection.close if fault == "leaves" else lambda: None)
    leaving.start()
    try:
        assert room.fetch_together([room.guest() for _ in range(3)]) == [room.digests] * 3
        assert not first.pack_sync.advance().download.is_done
    finally:
        if fault == "sleeps":
            first.peer.woken.set()
        leaving.join()


@pytest.mark.slow
def test_an_edit_sends_only_its_chunks_and_all_switch_at_one_moment(open_room):
    room = open_room(BASE, HEAVY)
    room.fetch_together(guests := [room.guest(name) for name in ("Ann", "Bob", "Cy")])
    ann, bob, cy = (guest.enter() for guest in guests)
    before = room.pack_server.sent_bytes
    room.edit([BASE, edited(HEAVY)])
    edition = edition_of(room.packs)

    def has_it(guest):
        return guest.advance().folders.done() and guest.client.revision and guest.advance().download

    until(lambda: all([has_it(one) and one.advance().download.size < SIZE for one in guests]))  # noqa: C419
    assert Bundle.read(cy.advance().folders.result(60)[1]).digest == room.digests[1]
    assert 0 < room.pack_server.sent_bytes - before == cy.advance().download.size <= 256 << 10

    def may_switch(guest):
        guest.advance()
        return guest.client.may_switch(edition, now_s())

    waited_s = now_s() + 0.5
    until(lambda: may_switch(ann) | may_switch(bob) or now_s() > waited_s)
    assert (ann.client.revision.at_ms, cy.client.may_switch(bytes(32), now_s())) == (None, False)
    until(lambda: may_switch(cy) & may_switch(ann) & may_switch(bob))
    assert len({guest.client.revision for guest in guests}) == 1


def test_an_edit_during_a_download_is_what_the_guest_comes_in_with(open_room):
    room = open_room(BASE, HEAVY, bytes_per_s=4e6)

    def edit_half_way(share):
        if share > 0.5 and room.packs[1] is HEAVY:
            room.edit([BASE, edited(HEAVY)])

    assert (ann := room.guest()).fetch(progress=lambda _: edit_half_way) == room.digests
    assert (room.packs[1] is HEAVY, ann.enter().world.probe) == (False, b"q" * 32)
    assert room.pack_server.sent_bytes < 1.3 * SIZE


def test_a_guest_who_was_away_for_an_edit_fetches_only_the_difference(open_room, same_home):
    room = open_room(BASE, HEAVY)
    (ann := room.guest()).fetch()
    ann.connection.close()
    room.edit([BASE, edited(HEAVY)])
    assert (again := same_home(room.guest(), ann)).fetch() == room.digests
    assert 0 < again.download.size <= 256 << 10


@pytest.mark.slow
def test_sixteen_processes_get_most_of_20_mb_from_each_other():
    with joiners(16) as players:
        figures = join_together(players, heavy_pack(20_000_000), Balance(), "adaptive", 12.5e6)
        alone = join_together(players[:2], HEAVY, FixedRatio(1.0), "adaptive", 12.5e6)
    assert (figures["saved_share"] >= 0.85, figures["fairness"] > 0.8) == (True, True), figures
    assert alone["saved_share"] < 0.2
