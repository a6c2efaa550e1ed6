"""A player's end of the network: connecting, the handshake, and connecting again.

It is given the time, and no socket.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from engine.core.translatable import message
from netcode.protocol.messages import (
    PROTOCOL_VERSION,
    Admission,
    Challenge,
    Hello,
    Refusal,
    Reply,
    Request,
    Welcome,
)
from netcode.protocol.wire import REPLIES, ByteCounts, ProtocolError
from netcode.transport import handshake
from netcode.transport.identity import Identity, KnownHosts
from netcode.transport.quic import Connection, configuration, connection_class
from netcode.transport.udp import Address, Packet, shown

_UNANSWERED_S = 5.0  # QUIC's own retries grow ever further apart, so start afresh
_PATIENCE_S, _PATIENCE_IF_HEARD_S = 8.0, 120.0  # for the first connection
_RECONNECT_S = 1.0
_FLUSH_EVERY_S = 0.1  # when no pose goes out to carry the acknowledgements


@dataclass(frozen=True)
class Caller:
    identity: Identity
    name: str
    generator: int
    password: str = ""
    known_hosts: KnownHosts = field(default_factory=lambda: KnownHosts(None))


class QuicClient:
    """The client tries all of a host's addresses at once, and keeps the first that answers."""

    def __init__(
        self,
        addresses: Sequence[Address],
        caller: Caller,
        deliver: Callable[[Reply, float], None],
        now_s: float,
    ) -> None:
        self.traffic = ByteCounts()
        self.is_ended = False
        self.next_s = now_s  # by when to `advance`
        self._addresses, self._caller, self._deliver = addresses, caller, deliver
        self._tries: dict[Connection[Reply], Address] = {}
        self._connection: Connection[Reply] | None = None  # the one that answered
        self._parting: list[Connection[Reply]] = []
        self._fingerprint = b""
        self._expected: Admission | None = None
        self._is_admitted = self._was_admitted = self._was_welcomed = False
        self._began_s = self._connect_s = now_s
        self._heard_s: float | None = None

    @property
    def machine(self) -> str | None:
        return str(self._tries[self._connection][0]) if self._connection else None

    def send(self, request: Request) -> None:
        if self._connection and self._is_admitted:
            self._connection.send(request)
            self._connection.is_urgent = True

    def receive(self, packet: Packet, now_s: float) -> None:
        self.traffic.received += packet.wire_bytes
        self._heard_s = now_s
        for connection in list(self._tries):  # each ignores what is not addressed to it
            try:
                for reply in connection.receive(packet, now_s):
                    if connection is self._connection:
                        self._handle(reply, now_s)
                if connection in self._tries and connection.is_established and not self._connection:
                    self._adopt(connection, now_s)
            except ProtocolError as error:
                self._disconnect(Refusal(f"The host sent {error}."), now_s)

    def advance(self, now_s: float) -> list[Packet]:
        if not self.is_ended:
            self._keep_trying(now_s)
        packets = []
        for connection in (*self._parting, *self._tries):
            if connection.is_urgent or now_s >= self.next_s:
                packets += connection.flush(now_s)
        self._parting.clear()
        if packets or now_s >= self.next_s:
            self.next_s = now_s + _FLUSH_EVERY_S
        return packets

    def close(self) -> None:
        """The next `advance` says goodbye."""
        self.is_ended = True
        self._part()

    def _keep_trying(self, now_s: float) -> None:
        patience_s = _PATIENCE_S if self._heard_s is None else _PATIENCE_IF_HEARD_S
        is_unanswered = self._heard_s is None or self._heard_s < self._connect_s
        if not self._was_admitted and now_s - self._began_s > patience_s:
            reason = message(
                "No game answers at {address}. "
                "Is it running, is the address right, and does its firewall let UDP in?",
                address=shown(self._addresses[0]),
            )
            self._disconnect(Refusal(reason), now_s)
        elif self._tries and all(one.quic.is_closing() for one in self._tries):
            self._lose(now_s)
        elif now_s >= self._connect_s + (_UNANSWERED_S if self._tries else 0.0) and (
            is_unanswered or not self._tries
        ):
            self._connect(now_s)

    def _connect(self, now_s: float) -> None:
        self._part()
        self._connect_s = now_s
        for address in self._addresses:
            quic = connection_class()(configuration=configuration())
            quic.connect(address, now_s)
            self._tries[Connection(quic, REPLIES, self.traffic, now_s)] = address

    def _part(self, but: Connection[Reply] | None = None) -> None:
        for connection in [one for one in self._tries if one is not but]:
            del self._tries[connection]
            connection.quic.close()
            connection.is_urgent = True
            self._parting.append(connection)
        self._connection, self._expected, self._is_admitted = but, None, False

    def _lose(self, now_s: float) -> None:
        if self._is_admitted:
            self._deliver(Refusal(message("The host does not answer."), is_final=False), now_s)
        self._part()
        self._connect_s = now_s + _RECONNECT_S

    def _disconnect(self, refusal: Refusal, now_s: float) -> None:
        """Any refusal is final for a player who was never in, and so has no city to wait in."""
        self.is_ended = refusal.is_final or not self._was_welcomed
        self._deliver(Refusal(refusal.reason, self.is_ended), now_s)
        self._part()
        self._connect_s = now_s + _RECONNECT_S

    def _adopt(self, connection: Connection[Reply], now_s: float) -> None:
        self._part(but=connection)
        fingerprint = handshake.fingerprint_of(connection.quic.tls.peer_certificates[0])
        host = shown(self._tries[connection])
        is_another = self._was_admitted and fingerprint != self._fingerprint
        if is_another or self._caller.known_hosts.has_changed(host, fingerprint):
            reason = message(
                "The host's certificate has changed. "
                "Another machine may be at {host} now, or someone may be posing as the host.",
                host=host,
            )
            self._disconnect(Refusal(reason), now_s)
        else:
            self._fingerprint = fingerprint
            connection.send(Hello(PROTOCOL_VERSION, self._caller.generator))

    def _handle(self, reply: Reply, now_s: float) -> None:
        assert self._connection
        caller = self._caller
        if isinstance(reply, Refusal):
            self._disconnect(reply, now_s)
        elif self._is_admitted:
            self._was_welcomed |= isinstance(reply, Welcome)
            self._deliver(reply, now_s)
        elif isinstance(reply, Challenge) and reply.pake and not caller.password:
            self._disconnect(Refusal(message("This game needs a password.")), now_s)
        elif isinstance(reply, Challenge) and self._expected is None:
            proof, self._expected = handshake.prove(
                reply, self._fingerprint, caller.identity, caller.name, caller.password
            )
            self._connection.send(proof)
        elif reply == self._expected:
            self._is_admitted = self._was_admitted = True
            caller.known_hosts.pin(shown(self._tries[self._connection]), self._fingerprint)
        else:
            reason = message("The host could not prove that it knows the password.")
            self._disconnect(Refusal(reason), now_s)
