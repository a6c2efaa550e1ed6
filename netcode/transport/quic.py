"""One QUIC connection that carries messages. It is given the time, and knows no sockets.

QUIC would acknowledge each packet with one of its own, which would double the traffic of poses.
So a connection is flushed once a tick, and acknowledgements ride with the poses; only the handshake
and the stream make it `is_urgent`.
"""

import logging
import ssl
from collections import deque
from collections.abc import Iterator
from typing import Any, Generic

import aioquic
from aioquic.quic import events
from aioquic.quic.configuration import QuicConfiguration

from netcode.protocol.messages import DATAGRAMS, Message
from netcode.protocol.wire import ByteCounts, Decoder, Kind, ProtocolError, encode, framed
from netcode.transport.plain_quic import PlainQuicConnection
from netcode.transport.udp import Packet

_CHECKED_AIOQUIC = "1.11."
SILENCE_S = 10.0  # after which the other end counts as gone
_STREAM = 0
_LARGEST_DATAGRAM_BYTES = 1200
_MOST_UNSENT_DATAGRAMS = 3
_PING_EVERY_S = 2.0
_DEAFNESS_S = 30.0

logging.getLogger("quic").setLevel(logging.CRITICAL)  # it would log peers' bytes as they are


def connection_class() -> type[PlainQuicConnection]:
    """Any release of aioquic but the checked one gives the same packets, a little more slowly."""
    if not aioquic.__version__.startswith(_CHECKED_AIOQUIC):
        return PlainQuicConnection
    from netcode.transport.fast_quic import FastQuicConnection

    return FastQuicConnection


def configuration(**settings: Any) -> QuicConfiguration:
    """The certificate is pinned, not signed; TLS still checks that the host has its key."""
    return QuicConfiguration(
        alpn_protocols=["everstreet"],
        idle_timeout=SILENCE_S,
        max_datagram_frame_size=_LARGEST_DATAGRAM_BYTES,
        verify_mode=ssl.CERT_NONE,
        **settings,
    )


class Connection(Generic[Kind]):
    def __init__(
        self, quic: PlainQuicConnection, decoder: Decoder[Kind], traffic: ByteCounts, now_s: float
    ) -> None:
        self.quic = quic
        self.is_established = self.is_ended = False
        self.is_urgent = True
        self.ids = frozenset([quic.host_cid])  # the ids that its packets may be addressed to
        self._decoder, self._traffic = decoder, traffic
        self._arrived = bytearray()
        self._answered_s = self._pinged_s = now_s

    # aioquic has no public way to see its two queues, and neither has a bound.

    @property
    def unacknowledged_bytes(self) -> int:
        stream = self.quic._streams.get(_STREAM)
        return len(stream.sender._buffer) if stream else 0

    @property
    def _unsent_datagrams(self) -> deque[bytes]:
        return self.quic._datagrams_pending

    def send(self, message: Message) -> None:
        data = encode(message)
        if not isinstance(message, DATAGRAMS):
            if self.quic.can_send_stream_data(_STREAM):
                self.quic.send_stream_data(_STREAM, framed(data))
                self.is_urgent = True
        elif len(data) <= (self.quic.get_datagram_frame_capacity() or 0):
            self.quic.send_datagram_frame(data)
        self._traffic.count(message, len(data))

    def receive(self, packet: Packet, now_s: float) -> Iterator[Kind]:
        """Yield a packet's messages, or raise `ProtocolError`."""
        try:
            self.quic.receive_datagram(*packet, now_s)
        except Exception as error:  # whatever a peer provokes in the library is that peer's loss
            raise ProtocolError(
                f"a packet that QUIC cannot read ({type(error).__name__})"
            ) from error
        self.is_urgent |= not self.is_established or self.unacknowledged_bytes > 0
        while event := self.quic.next_event():
            if isinstance(event, events.DatagramFrameReceived):
                yield self._by_right_way(self._decoder.decode(event.data), is_datagram=True)
            elif isinstance(event, events.StreamDataReceived) and event.stream_id == _STREAM:
                self._arrived += event.data
                self.is_urgent = True
                for message in self._decoder.take(self._arrived):
                    yield self._by_right_way(message, is_datagram=False)
            elif hasattr(event, "stream_id"):
                raise ProtocolError("a second stream, or an end to the first")
            else:
                self._note(event, now_s)

    def flush(self, now_s: float) -> list[Packet]:
        quic = self.quic
        if self.is_established and now_s - self._pinged_s >= _PING_EVERY_S:
            self._pinged_s = now_s
            quic.send_ping(0)
        if now_s - self._answered_s > _DEAFNESS_S:  # it sends, but acknowledges nothing
            quic.close()
        packets = [Packet(*one) for one in quic.due_packets(now_s)]
        while len(self._unsent_datagrams) > _MOST_UNSENT_DATAGRAMS:
            self._unsent_datagrams.popleft()
        while event := quic.next_event():
            self._note(event, now_s)
        for packet in packets:
            self._traffic.sent += packet.wire_bytes
        self.is_urgent = False
        return packets

    @staticmethod
    def _by_right_way(message: Kind, *, is_datagram: bool) -> Kind:
        if isinstance(message, DATAGRAMS) != is_datagram:
            raise ProtocolError(f"a {type(message).__name__} that came the wrong way")
        return message

    def _note(self, event: events.QuicEvent, now_s: float) -> None:
        if isinstance(event, events.PingAcknowledged):
            self._answered_s = now_s
        elif isinstance(event, events.HandshakeCompleted):
            self.is_established = True
        elif isinstance(event, events.ConnectionIdIssued):
            self.ids |= {event.connection_id}
        elif isinstance(event, events.ConnectionIdRetired):
            self.ids -= {event.connection_id}
        elif isinstance(event, events.ConnectionTerminated):
            self.is_ended = True
