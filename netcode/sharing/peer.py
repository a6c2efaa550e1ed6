"""A player's end: it follows the host's orders, trades with neighbours, and serves them."""

import asyncio
import contextlib
import logging
import random
from typing import NamedTuple

from netcode.protocol import sharing
from netcode.protocol.editions import Ticket
from netcode.protocol.sharing import Call, Direction, ShowTicket, from_bits, to_bits
from netcode.protocol.wire import Decoder, Kind, ProtocolError
from netcode.sharing.chunk_server import ChunkServer
from netcode.sharing.download import PackDownload
from netcode.sharing.neighbourhood import Neighbourhood
from netcode.sharing.tls import FAILURES, TcpAcceptor, TlsConnection, call
from netcode.sharing.worker import Worker, together, wait_for
from netcode.swarm.catalogue import Catalogue
from netcode.swarm.exchange import DEFAULT_EXCHANGE, EXCHANGES, Exchange
from netcode.transport.udp import shown

_CALLS_AT_ONCE = 3
_LISTENING_S = 0.01, 0.03  # the thesis's proportions, for a network that needs no scanning
_REPORT_GAP_S, _HEARTBEAT_S = 0.02, 1.0
_HOSTS_QUEUE_S = 120.0  # a slow host may have a full game to serve first
_REDIAL_S, _TRIES = 0.5, 3
_log = logging.getLogger(__name__)


class ServerAccess(NamedTuple):
    machine: str
    given: Ticket

    async def call(self, decoder: Decoder[Kind], bind: str | None) -> TlsConnection[Kind]:
        return await call((self.machine, self.given.port), self.given.fingerprint, decoder, bind)


class Peer:
    """Any thread may call a peer, and read `catalogue` and `trouble`."""

    def __init__(
        self, bind: str | None = None, exchange: type[Exchange] = EXCHANGES[DEFAULT_EXCHANGE]
    ) -> None:
        self.catalogue: Catalogue | None = None  # that of the host's latest packs
        self.trouble = ""  # why nothing can be had from the host
        self.chunk_server = ChunkServer(has_queue=False)
        self._bind = bind
        self._neighbours = Neighbourhood(exchange(_LISTENING_S, random.Random()), bind)
        self._access: ServerAccess | None = None
        self._download: PackDownload | None = None
        self._seeded = self._due = 0
        self._is_stale, self._has_orders = asyncio.Event(), asyncio.Event()
        self._has_new_access = asyncio.Event()
        self._acceptor: TcpAcceptor | None = None
        try:
            self._acceptor = TcpAcceptor(bind)
        except OSError as error:
            _log.warning("other players cannot fetch packs from here: %s", error)
        self._worker = Worker(self._run, self._give_up)

    def go(self, access: ServerAccess) -> None:
        """Connect to the pack server. Call this again whenever the game has a new ticket."""
        if access != self._access:
            self._access, self.trouble = access, ""
            self._worker.post(self._has_new_access.set)

    def start(self, download: PackDownload) -> None:
        """Replace the current download. One that is done already is only served to others."""

        def begin() -> None:
            self._download, self.chunk_server.chunk_data = download, download.chunk_data
            self._is_stale.set()

        self._worker.post(begin)

    def close(self) -> None:
        self._worker.close()
        if self._acceptor:
            self._acceptor.close()

    def _give_up(self, error: Exception) -> None:
        self.trouble = repr(error)

    async def _run(self) -> None:
        async with contextlib.AsyncExitStack() as stack:
            if self._acceptor:
                await stack.enter_async_context(self._acceptor.serving(self._handle))
            while True:
                self._has_new_access.clear()
                jobs = [self._keep_calling(self._access)] if self._access else []
                await together(self._has_new_access.wait(), *jobs)

    async def _handle(self, connection: TlsConnection[Call], first: Call) -> None:
        def held_of(edition: bytes) -> int:
            download = self._download
            return download.held if download and download.catalogue.edition == edition else 0

        if isinstance(first, ShowTicket):
            await self.chunk_server.serve(
                connection, lambda: self._neighbours.admits(first.ticket), held_of
            )

    async def _keep_calling(self, access: ServerAccess) -> None:
        where, failures = shown((access.machine, access.given.port)), 0
        while True:
            try:
                connection = await access.call(sharing.DIRECTIONS, self._bind)
                failures = 0
                with contextlib.closing(connection):
                    await self._take_part(connection, access)
            except ProtocolError as error:
                self.trouble = f"The host sent {error}."
                await asyncio.Future()  # Wait until there is another ticket.
            except FAILURES:
                if (failures := failures + 1) == _TRIES:
                    advice = "Does its firewall let TCP in, as well as UDP?"
                    self.trouble = f"The host's packs cannot be fetched from {where}. {advice}"
            await asyncio.sleep(_REDIAL_S * (1 + min(failures, 10)))

    async def _take_part(self, connection: TlsConnection[Direction], access: ServerAccess) -> None:
        acceptor = self._acceptor
        listener = (acceptor.port, acceptor.fingerprint) if acceptor else (None, bytes(32))
        await connection.send(sharing.Enrol(access.given.ticket, *listener))
        try:
            await together(self._listen(connection, access.machine), self._work(connection, access))
        finally:
            self._neighbours.meet((), access.machine)  # the host no longer vouches for them

    async def _listen(self, connection: TlsConnection[Direction], host: str) -> None:
        while True:
            match await connection.receive():
                case sharing.Manifests(manifests):
                    self.catalogue, self.trouble = Catalogue(manifests), ""
                    self._seeded, self._due, self._neighbours.held = 0, 0, {}
                    self._is_stale.set()
                case sharing.Neighbours(players):
                    self._neighbours.meet(players, host)
                    self._neighbours.held = {}  # The host sends these afresh.
                    if self._download:
                        self._download.has_news.set()
                case sharing.Holdings(held):
                    self._neighbours.held.update({one: from_bits(held[one]) for one in held})
                case sharing.Orders(seeded, due):
                    self._seeded, self._due = from_bits(seeded), from_bits(due)
                    self._has_orders.set()

    async def _work(self, connection: TlsConnection[Direction], access: ServerAccess) -> None:
        while True:
            self._is_stale.clear()
            jobs, download, latest = [], self._download, self.catalogue
            if download and latest and download.catalogue.edition == latest.edition:
                jobs = [self._report(connection, download), self._fetch(download, access)]
            await together(self._is_stale.wait(), *jobs)

    async def _report(self, connection: TlsConnection[Direction], download: PackDownload) -> None:
        while True:
            held, out_of_reach = to_bits(download.held), self._neighbours.out_of_reach
            await connection.send(sharing.Report(download.catalogue.edition, held, out_of_reach))
            await asyncio.sleep(_REPORT_GAP_S)
            await wait_for(download.has_news, _HEARTBEAT_S)

    async def _fetch(self, download: PackDownload, access: ServerAccess) -> None:
        if not download.is_done:
            trades = (
                self._neighbours.trade(download, lambda: download.wanted & ~self._seeded)
                for _ in range(_CALLS_AT_ONCE)
            )
            try:
                await together(self._fetch_from_host(download, access), *trades)
            finally:
                self._neighbours.disconnect()
        await asyncio.Future()  # Go on serving others.

    async def _fetch_from_host(self, download: PackDownload, access: ServerAccess) -> None:
        connection = await access.call(sharing.ANSWERS, self._bind)
        with contextlib.closing(connection):
            await connection.send(ShowTicket(access.given.ticket))
            while not download.is_done:
                chunks = self._seeded & download.wanted or self._due & download.wanted
                if not (
                    chunks
                    and await download.fetch(connection, chunks, _HOSTS_QUEUE_S, is_host=True)
                ):
                    await wait_for(self._has_orders, 0.25)
