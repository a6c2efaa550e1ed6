"""The host's end: it lists its packs, directs the players, and serves what they cannot."""

import asyncio
import functools
import itertools
import logging
import random
import secrets
from collections.abc import Mapping, Sequence
from typing import Protocol

from netcode.protocol.editions import Ticket
from netcode.protocol.sharing import Call, Enrol, Manifest, Report, ShowTicket, from_bits
from netcode.protocol.wire import ProtocolError
from netcode.sharing.chunk_server import ChunkServer
from netcode.sharing.directory import Directory, Enrolled
from netcode.sharing.tls import TcpAcceptor, TlsConnection
from netcode.sharing.worker import Worker, together, wait_for
from netcode.swarm.catalogue import Catalogue
from netcode.swarm.coordinator import Coordinator, Timetable
from netcode.swarm.cutting import ChunkData, cut
from netcode.swarm.seeding import DEFAULT_SEEDING, SEEDINGS, Seeding
from netcode.transport.mailbox import now_s

TIMETABLE = Timetable(deadline_s=10.0, more_s_per_byte=1e-6, silence_s=4.0)
_TURN_S, _IDLE_TURN_S = 0.02, 0.5
_log = logging.getLogger(__name__)


class SharedPack(Protocol):
    @property
    def digest(self) -> bytes: ...
    @property
    def files(self) -> Mapping[str, bytes]: ...


class PackServer:
    """This implements a host's `Tickets`. Any thread may call it."""

    def __init__(
        self,
        packs: Sequence[SharedPack],
        acceptor: TcpAcceptor,
        bytes_per_s: float | None = None,
        seeding: Seeding | None = None,
        timetable: Timetable = TIMETABLE,
    ) -> None:
        self._acceptor, self._timetable = acceptor, timetable
        self._seeding = seeding or SEEDINGS[DEFAULT_SEEDING]()
        self._chunk_server = ChunkServer(has_queue=True, bytes_per_s=bytes_per_s)
        self._tickets: set[bytes] = set()
        self._directory, self._numbers = Directory(), itertools.count()
        self._cuts: dict[bytes, tuple[Manifest, ChunkData]] = {}  # by a pack's digest
        self._has_news = asyncio.Event()
        self._publish(*self._cut(packs))
        self._worker = Worker(
            self._run, lambda error: _log.error("packs are no longer sent: %r", error)
        )

    @property
    def sent_bytes(self) -> int:
        return self._chunk_server.sent_bytes

    def set_packs(self, packs: Sequence[SharedPack]) -> None:
        """Replace the packs that are served. They are cut into chunks on the caller's thread."""
        self._worker.post(functools.partial(self._publish, *self._cut(packs)))

    def grant(self) -> Ticket:
        self._tickets.add(ticket := secrets.token_bytes(32))
        return Ticket(self._acceptor.port, self._acceptor.fingerprint, ticket)

    def revoke(self, given: Ticket) -> None:
        self._tickets.discard(given.ticket)
        self._worker.post(self._has_news.set)

    def is_in_use(self, given: Ticket) -> bool:
        return given.ticket in self._directory.players

    def close(self) -> None:
        self._worker.close()
        self._acceptor.close()

    def _cut(self, packs: Sequence[SharedPack]) -> tuple[Catalogue, ChunkData]:
        cuts = [self._cuts.get(one.digest) or cut(one.digest, one.files) for one in packs]
        self._cuts = {manifest.digest: (manifest, chunks) for manifest, chunks in cuts}
        chunk_data = {digest: data for _, chunks in cuts for digest, data in chunks.items()}
        return Catalogue([manifest for manifest, _ in cuts]), chunk_data

    def _publish(self, catalogue: Catalogue, chunk_data: ChunkData) -> None:
        self._catalogue, self._chunk_server.chunk_data = catalogue, chunk_data
        self._coordinator = Coordinator(catalogue, self._seeding, self._timetable, random.Random())
        self._has_news.set()

    async def _run(self) -> None:
        async with self._acceptor.serving(self._handle):
            while True:
                await wait_for(self._has_news, _IDLE_TURN_S)
                for player in list(self._directory.players.values()):
                    player.may_have_news.set()
                    if player.enrolment.ticket not in self._tickets:
                        self._remove_player(player)
                self._introduce()
                self._coordinator.advance(now_s())
                await asyncio.sleep(_TURN_S)  # for reports to gather

    def _introduce(self) -> None:
        if self._directory.introduce():
            for player in self._directory.players.values():
                if standing := self._coordinator.players.get(player.number):
                    standing.near = player.near

    async def _handle(self, connection: TlsConnection[Call], first: Call) -> None:
        if isinstance(first, ShowTicket):
            await self._chunk_server.serve(connection, lambda: first.ticket in self._tickets)
        elif isinstance(first, Enrol) and first.ticket in self._tickets:
            if former := self._directory.players.get(first.ticket):
                self._remove_player(former)
            self._directory.add(player := Enrolled(next(self._numbers), connection.machine, first))
            self._has_news.set()
            try:
                await together(self._listen(connection, player), self._tell(connection, player))
            finally:
                self._remove_player(player)

    def _remove_player(self, player: Enrolled) -> None:
        self._directory.remove(player)
        self._coordinator.leave(player.number)
        player.may_have_news.set()
        self._has_news.set()

    async def _listen(self, connection: TlsConnection[Call], player: Enrolled) -> None:
        is_enrolled = self._directory.has
        while isinstance(report := await connection.receive(), Report) and is_enrolled(player):
            if report.edition == self._catalogue.edition:
                player.out_of_reach = report.out_of_reach
                self._coordinator.report(
                    player.number, from_bits(report.held), player.near, now_s()
                )
                self._has_news.set()
            await asyncio.sleep(_TURN_S / 4)  # so that a flood costs only its sender's time
        raise ProtocolError("a message out of turn")

    async def _tell(self, connection: TlsConnection[Call], player: Enrolled) -> None:
        while self._directory.has(player):
            for direction in list(player.untold(self._catalogue, self._coordinator)):
                await connection.send(direction)
            await player.may_have_news.wait()
            player.may_have_news.clear()
