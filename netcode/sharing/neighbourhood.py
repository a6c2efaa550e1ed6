"""Fetching chunks from other players."""

import asyncio
import contextlib
import logging
import math
from collections.abc import Callable, Sequence

from netcode.protocol.sharing import (
    ANSWERS,
    Answer,
    Compare,
    Held,
    Neighbour,
    ShowTicket,
    from_bits,
)
from netcode.protocol.wire import ProtocolError
from netcode.sharing.chunk_server import PATIENCE_S
from netcode.sharing.download import PackDownload
from netcode.sharing.tls import FAILURES, TlsConnection, call, plain_address
from netcode.swarm.exchange import Exchange
from netcode.transport.mailbox import now_s

_LONGEST_ANSWER_S = 15.0  # or a trickle could hold a chunk back past its deadline for ever
_SHUNNED_S = 20.0
_FORGIVEN = 1  # hang-ups in a row: two players hear of each other at slightly different times
_log = logging.getLogger(__name__)


class Neighbourhood:
    def __init__(self, exchange: Exchange, bind: str | None) -> None:
        self.held: dict[int, int] = {}  # each one's chunks, as the host tells them
        self._exchange, self._bind = exchange, bind
        self._players: dict[int, Neighbour] = {}
        self._connections: dict[Neighbour, TlsConnection[Answer]] = {}  # idle connections
        self._engaged: set[Neighbour] = set()
        self._failures: dict[Neighbour, int] = {}
        self._shunned_until_s: dict[Neighbour, float] = {}

    @property
    def out_of_reach(self) -> frozenset[int]:
        return frozenset(one.number for one in self._players.values() if not self._is_in_reach(one))

    def admits(self, ticket: bytes) -> bool:
        return any(one.ticket == ticket for one in self._players.values())

    def meet(self, players: Sequence[Neighbour], host: str) -> None:
        """Replace the list of neighbours."""
        self._players = {one.number: one for one in players}
        self._failures = {one: self._failures.get(one, 0) for one in players}
        self._shunned_until_s = {
            one: self._shunned_until_s.get(one, 0.0) if _may_be_called(one, host) else math.inf
            for one in players
        }
        for gone in self._connections.keys() - set(players):
            self._connections.pop(gone).close()

    def disconnect(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()

    async def trade(self, download: PackDownload, wanted: Callable[[], int]) -> None:
        """Call one neighbour after another until the download is done. Several may run at once."""
        while not download.is_done:
            chunks = wanted()
            offers = {
                number: self.held.get(number, 0) & chunks
                for number, one in self._players.items()
                if self._is_in_reach(one) and one not in self._engaged
            }
            if (number := self._exchange.partner(offers)) is not None:
                was_answered = await self._trade_with(self._players[number], download, wanted)
                self._exchange.learn(was_answered=was_answered)
            await asyncio.sleep(self._exchange.pause_s())

    def _is_in_reach(self, player: Neighbour) -> bool:
        return now_s() >= self._shunned_until_s[player]

    async def _trade_with(
        self, player: Neighbour, download: PackDownload, wanted: Callable[[], int]
    ) -> bool:
        self._engaged.add(player)
        connection = self._connections.pop(player, None)
        try:
            if connection is None:
                assert player.port
                address = player.machine, player.port
                connection = await call(address, player.fingerprint, ANSWERS, self._bind)
                await connection.send(ShowTicket(player.ticket))
            was_answered = await _take_from(connection, download, wanted)
        except FAILURES as error:
            self._blame(player, error)
            download.has_news.set()
            return False
        else:
            if player in self._failures:  # or else they have left meanwhile
                self._failures[player], self._connections[player], connection = 0, connection, None
            return was_answered
        finally:
            self._engaged.remove(player)
            if connection:
                connection.close()

    def _blame(self, player: Neighbour, error: Exception) -> None:
        if player not in self._failures:
            return
        self._failures[player] += 1
        if isinstance(error, ProtocolError):
            _log.warning("the player at %s sent %s, and is not asked again", player.machine, error)
            self._shunned_until_s[player] = math.inf
        elif isinstance(error, TimeoutError) or self._failures[player] > _FORGIVEN:
            _log.debug("the player at %s is out of reach: %r", player.machine, error)
            self._shunned_until_s[player] = now_s() + _SHUNNED_S


async def _take_from(
    connection: TlsConnection[Answer], download: PackDownload, wanted: Callable[[], int]
) -> bool:
    """Fetch all that a neighbour has to give. Return False if they are too busy."""
    async with asyncio.timeout(PATIENCE_S):
        await connection.send(Compare(download.catalogue.edition))
        answer = await connection.receive()
    if not isinstance(answer, Held):
        raise ProtocolError(f"a {type(answer).__name__} out of turn")
    while chunks := from_bits(answer.chunks) & wanted():
        async with asyncio.timeout(_LONGEST_ANSWER_S):
            if not await download.fetch(connection, chunks, PATIENCE_S, is_host=False):
                return False
    return True


def _may_be_called(player: Neighbour, host: str) -> bool:
    """A host cannot send a player to look up a name, or to the player's own loopback."""
    with contextlib.suppress(ValueError):
        address = plain_address(player.machine)
        is_odd = address.is_multicast or address.is_unspecified or (player.port or 0) < 1024
        return not is_odd and address.is_loopback == plain_address(host).is_loopback
    return False
