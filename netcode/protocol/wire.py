"""Messages as bytes. On the stream, each follows its length: three bytes, the highest first."""

from collections import Counter
from collections.abc import Iterator
from typing import Generic, TypeVar

import msgspec

from netcode.protocol import limits
from netcode.protocol.messages import Message, Reply, Request

_HEADER_BYTES = 3
Kind = TypeVar("Kind")

encode = msgspec.msgpack.Encoder().encode


class ProtocolError(Exception):
    """A peer broke the protocol. It costs that peer its connection."""


class Decoder(Generic[Kind]):
    """The schemas have no recursion and no free-form parts, which also bounds the nesting."""

    def __init__(self, kind: object, largest_bytes: int) -> None:
        self._decoder: msgspec.msgpack.Decoder[Kind] = msgspec.msgpack.Decoder(kind)
        self._largest_bytes = largest_bytes

    def decode(self, data: bytes) -> Kind:
        self._check_size(len(data))
        try:
            return self._decoder.decode(data)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
            raise ProtocolError(f"a malformed message ({str(error)[:120]!a})") from None

    def take(self, stream: bytearray) -> Iterator[Kind]:
        """Remove the whole messages from the front of what has arrived."""
        while len(stream) >= _HEADER_BYTES:
            size = int.from_bytes(stream[:_HEADER_BYTES])
            self._check_size(size)
            if len(stream) < _HEADER_BYTES + size:
                return
            data = bytes(stream[_HEADER_BYTES : _HEADER_BYTES + size])
            del stream[: _HEADER_BYTES + size]
            yield self.decode(data)

    def _check_size(self, size: int) -> None:
        if size > self._largest_bytes:
            raise ProtocolError(f"a message of {size} bytes; the limit is {self._largest_bytes}")


REQUESTS: Decoder[Request] = Decoder(Request, limits.LARGEST_REQUEST_BYTES)
REPLIES: Decoder[Reply] = Decoder(Reply, limits.LARGEST_REPLY_BYTES)


def framed(data: bytes) -> bytes:
    return len(data).to_bytes(_HEADER_BYTES) + data


class ByteCounts:
    def __init__(self) -> None:
        self.by_message: Counter[str] = Counter()  # sent, before QUIC wraps it
        self.sent = self.received = 0  # whole packets, with their IP and UDP headers

    def count(self, message: Message, size: int) -> None:
        self.by_message[type(message).__name__] += size
