"""How far a player has got with one edition of the host's packs."""

import asyncio
import random

from netcode.protocol.sharing import Answer, Ask, Parts
from netcode.protocol.wire import ProtocolError
from netcode.sharing.spool import Spool
from netcode.sharing.tls import TlsConnection
from netcode.swarm.catalogue import Catalogue, set_of
from netcode.swarm.cutting import ChunkData, is_true


class PackDownload:
    """Other threads may read a download's figures, and its chunks once it is done."""

    def __init__(self, catalogue: Catalogue, chunk_data: ChunkData, spool: Spool) -> None:
        self.catalogue = catalogue
        self.chunk_data = {
            chunk.digest: data
            for chunk in catalogue.chunks
            if (data := chunk_data.get(chunk.digest)) and len(data) == chunk.size
        }
        self.held = catalogue.among(self.chunk_data)
        self.size = catalogue.size_of(catalogue.everything & ~self.held)  # bytes that were lacking
        self.from_host = self.from_players = 0  # bytes
        self.has_news = asyncio.Event()
        self._spool, self._rng = spool, random.Random()
        self._under_way = 0

    @property
    def is_done(self) -> bool:
        return self.held == self.catalogue.everything

    @property
    def share(self) -> float:
        return (self.from_host + self.from_players) / self.size if self.size else 1.0

    @property
    def wanted(self) -> int:
        """Return the chunks that are lacking and not on their way."""
        return self.catalogue.everything & ~(self.held | self._under_way)

    async def fetch(
        self, connection: TlsConnection[Answer], chunks: int, patience_s: float, *, is_host: bool
    ) -> bool:
        """Fetch some wanted chunks. Return False if the other end has none to give just now."""
        numbers = self.catalogue.batch(chunks, self._rng)
        asked = [self.catalogue.chunks[number] for number in numbers]
        self._under_way |= set_of(numbers)
        try:
            await connection.send(Ask(tuple(chunk.digest for chunk in asked)), patience_s)
            answer = await connection.receive(patience_s)
        finally:
            self._under_way &= ~set_of(numbers)
        if not isinstance(answer, Parts):
            raise ProtocolError(f"a {type(answer).__name__} out of turn")
        for number, chunk, data in zip(numbers, asked, answer.chunks, strict=False):
            if not is_true(chunk, data):
                raise ProtocolError("a chunk that does not match its digest")
            self._spool.keep(chunk, data)
            self.chunk_data[chunk.digest] = data
            self.from_host += chunk.size * is_host
            self.from_players += chunk.size * (not is_host)
            self.held |= 1 << number
            self.has_news.set()
        return bool(answer.chunks)
