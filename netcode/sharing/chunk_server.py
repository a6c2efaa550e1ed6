"""Handing out chunks, as the host and every player do."""

import asyncio
from collections.abc import Callable, Iterator, Sequence

from netcode.protocol.limits import LARGEST_CHUNK_BYTES
from netcode.protocol.sharing import Ask, Call, Compare, Held, Parts, to_bits
from netcode.protocol.wire import ProtocolError
from netcode.sharing.tls import TlsConnection
from netcode.swarm.cutting import ChunkData
from netcode.transport.mailbox import now_s

PATIENCE_S = 4.0  # how long to wait for a player who falls silent within an answer
_UPLOADS = 4  # at once
_BURST_S = 0.05


class ChunkServer:
    def __init__(self, *, has_queue: bool, bytes_per_s: float | None = None) -> None:
        """With no queue, a caller who would have to wait is told to try elsewhere."""
        self.chunk_data: ChunkData = {}
        self.sent_bytes = 0  # counting chunks only
        self._has_queue, self._bytes_per_s = has_queue, bytes_per_s
        self._uploads = asyncio.Semaphore(_UPLOADS)
        self._paid_until_s = 0.0

    async def serve(
        self,
        connection: TlsConnection[Call],
        is_admitted: Callable[[], bool],
        held_of: Callable[[bytes], int] = lambda _: 0,
    ) -> None:
        """Admission is checked for each request, so a player who is sent out gets no more."""
        while is_admitted():
            request = await connection.receive()
            if not is_admitted():
                return
            match request:
                case Compare(edition):
                    await connection.send(Held(to_bits(held_of(edition))), PATIENCE_S)
                case Ask() if self._uploads.locked() and not self._has_queue:
                    await connection.send(Parts(()), PATIENCE_S)
                case Ask(digests):
                    async with self._uploads:
                        parts = Parts(tuple(self._take(digests)))
                        self.sent_bytes += sum(map(len, parts.chunks))
                        await connection.send(parts, PATIENCE_S, self._pace)
                case _:
                    raise ProtocolError(f"a {type(request).__name__} out of turn")

    def _take(self, digests: Sequence[bytes]) -> Iterator[bytes]:
        room = LARGEST_CHUNK_BYTES
        for digest in digests:
            data = self.chunk_data.get(digest)
            if data is None or (room := room - len(data)) < 0:
                return
            yield bytes(data)

    async def _pace(self, size: int) -> None:
        if self._bytes_per_s:
            start_s = max(self._paid_until_s, now_s() - _BURST_S)
            self._paid_until_s = start_s + size / self._bytes_per_s
            await asyncio.sleep(self._paid_until_s - now_s())
