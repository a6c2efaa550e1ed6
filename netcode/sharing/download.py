"""How far a player has got with one edition of the host's packs."""

import asyncio
import random

from netcode.protocol.sharing import Answer, Ask, Parts
from netcode.protocol.wire import ProtocolError
from netcode.sharing.spool import Spool
from netcode.sharing.tls import TlsConnection
from netcode.swarm.catalogue import Catalogue, set_of
from netcode.swarm.cutting import Shelf, is_true


class PackDownload:
    """Other threads may read its figures, and its shelf once it is done."""

    def __init__(self, catalogue: Catalogue, shelf: Shelf, spool: Spool) -> None:
        self.catalogue = catalogue
        self.shelf = {
            chunk.digest: data
            for chunk in catalogue.chunks
            if (data := shelf.get(chunk.digest)) and len(data) == chunk.size
        }
        self.held = catalogue.among(self.shelf)
        self.size = catalogue.size_of(catalogue.everything & ~self.held)  # of what was lacking
        self.from_host = self.from_players = 0  # bytes
        self.has_news = asyncio.Event()
        self._spool, self._luck = spool, random.Random()
        self._under_way = 0

    @property
    def is_done(self) -> bool:
        return self.held == self.catalogue.everything

    @property
    def share(self) -> float:
        return (self.from_host + self.from_players) / self.size if self.size else 1.0

    @property
    def wanted(self) -> int:
        """What is lacking, and not on its way."""
        return self.catalogue.everything & ~(self.held | self._under_way)

    async def fetch(
        self, line: TlsConnection[Answer], chunks: int, patience_s: float, *, is_host: bool
    ) -> bool:
        """Some of those that are wanted. False if the other end has none to give just now."""
        numbers = self.catalogue.batch(chunks, self._luck)
        asked = [self.catalogue.chunks[number] for number in numbers]
        self._under_way |= set_of(numbers)
        try:
            await line.send(Ask(tuple(chunk.digest for chunk in asked)), patience_s)
            answer = await line.receive(patience_s)
        finally:
            self._under_way &= ~set_of(numbers)
        if not isinstance(answer, Parts):
            raise ProtocolError(f"a {type(answer).__name__} out of turn")
        for number, chunk, data in zip(numbers, asked, answer.chunks, strict=False):
            if not is_true(chunk, data):
                raise ProtocolError("a chunk that does not match its digest")
            self._spool.keep(chunk, data)
            self.shelf[chunk.digest] = data
            self.from_host += chunk.size * is_host
            self.from_players += chunk.size * (not is_host)
            self.held |= 1 << number
            self.has_news.set()
        return bool(answer.chunks)
