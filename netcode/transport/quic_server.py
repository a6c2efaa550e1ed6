"""A host's end of the network: packets in, packets out. It is given the time, and no socket."""

from aioquic.buffer import Buffer
from aioquic.quic.configuration import SMALLEST_MAX_DATAGRAM_SIZE
from aioquic.quic.packet import QuicHeader, QuicPacketType, pull_quic_header

from engine.core.translatable import message
from netcode.host.host import Host
from netcode.protocol import limits
from netcode.protocol.messages import (
    BEHAVIOUR,
    PROTOCOL_VERSION,
    Hello,
    Move,
    Proof,
    Refusal,
    Reply,
    Request,
)
from netcode.protocol.token_bucket import TokenBucket
from netcode.protocol.wire import REQUESTS, ByteCounts, ProtocolError
from netcode.transport import handshake
from netcode.transport.identity import Identity
from netcode.transport.plain_quic import LONG_HEADER_BIT
from netcode.transport.quic import Connection, configuration, connection_class
from netcode.transport.udp import Address, Packet, shown

_MOST_STRANGERS = 64  # connections that have not proved a key
_STRANGER_S = 30.0
_PARTING_S = 5.0  # for a refusal to get through
_BACKLOG_BYTES = 32 * 1024
_WINDOW_BYTES = 16 * 1024


class _Peer:
    """This is the host's `Channel` to a player on the network."""

    is_local = False

    def __init__(self, connection: Connection[Request], address: Address, now_s: float) -> None:
        self.connection, self.machine, self.address = connection, address[0], shown(address)
        self.challenger: handshake.Challenger | None = None
        self.is_known = self.is_parting = self.is_dropped = False
        self.deadline_s: float | None = now_s + _STRANGER_S
        self.requests = TokenBucket(limits.REQUESTS_PER_S, limits.REQUEST_BURST, now_s)
        self.moves = TokenBucket(limits.MOVES_PER_S, limits.MOVE_BURST, now_s)

    @property
    def is_backed_up(self) -> bool:
        return self.connection.unacknowledged_bytes > _BACKLOG_BYTES

    def send(self, message: Reply) -> None:
        self.connection.send(message)

    def close(self) -> None:
        self.is_parting, self.is_dropped, self.deadline_s = True, True, None


def _version_refusal(*versions: tuple[str, int, int]) -> Refusal | None:
    """Each is a name, the player's version and the host's."""
    for what, theirs, ours in versions:
        if theirs != ours:
            fields = {"part": what, "old": min(theirs, ours), "new": max(theirs, ours)}
            if theirs < ours:
                return Refusal(
                    message(
                        "Your game needs updating: its {part} is version {old}, not {new}.",
                        **fields,
                    )
                )
            return Refusal(
                message(
                    "The host's game needs updating: its {part} is version {old}, not {new}.",
                    **fields,
                )
            )
    return None


class QuicServer:
    def __init__(self, host: Host, identity: Identity, password: str, traffic: ByteCounts) -> None:
        self._host, self._password, self._traffic = host, password, traffic
        certificate = handshake.certificate_of(identity)
        self._fingerprint = handshake.fingerprint_of(certificate)
        self._configuration = configuration(
            is_client=False,
            certificate=certificate,
            private_key=handshake.private_key(identity),
            max_data=_WINDOW_BYTES,
            max_stream_data=_WINDOW_BYTES,
        )
        self._peers: dict[_Peer, frozenset[bytes]] = {}  # with the ids that it is filed under
        self._by_id: dict[bytes, _Peer] = {}
        self._guesses = handshake.Guesses()

    def receive(self, packet: Packet, now_s: float) -> None:
        self._traffic.received += packet.wire_bytes
        if (peer := self._sender(packet, now_s)) is None:
            return
        try:
            for request in peer.connection.receive(packet, now_s):
                if not peer.is_dropped:
                    self._handle(peer, request, now_s)
        except ProtocolError as error:
            if peer.is_dropped:  # it goes on, so it will not be waiting for the reason
                peer.connection.quic.close()
            else:
                self._host.refuse(peer, Refusal(f"The host hung up on {error}."))
        if peer.connection.quic.is_closing():
            self._drop(peer, "goodbye")
        self._file(peer)

    def advance(self, now_s: float) -> list[Packet]:
        is_tick, packets = self._host.advance(now_s), []
        for peer in [one for one in self._peers if is_tick or one.connection.is_urgent]:
            self._watch(peer, now_s)
            packets += peer.connection.flush(now_s)
            if peer.connection.quic.is_closing():
                self._drop(peer, "the connection was lost")
            self._file(peer)
        return packets

    def close(self, now_s: float) -> list[Packet]:
        """Return the host's last packets, and then QUIC's. Call this after the host has closed."""
        packets = []
        for peer in self._peers:
            packets += peer.connection.flush(now_s)
            peer.connection.quic.close()
            packets += peer.connection.flush(now_s)
        return packets

    def _sender(self, packet: Packet, now_s: float) -> _Peer | None:
        data, id_length = packet.data, self._configuration.connection_id_length
        if data and not data[0] & LONG_HEADER_BIT:
            return self._by_id.get(data[1 : 1 + id_length])
        try:
            header = pull_quic_header(Buffer(data=data), id_length)
        except ValueError:
            return None
        return self._by_id.get(header.destination_cid) or self._accept(header, packet, now_s)

    def _accept(self, header: QuicHeader, packet: Packet, now_s: float) -> _Peer | None:
        if (
            header.packet_type != QuicPacketType.INITIAL
            or header.version not in self._configuration.supported_versions
            or len(packet.data) < SMALLEST_MAX_DATAGRAM_SIZE
        ):
            return None
        strangers = [peer for peer in self._peers if peer.is_dropped or not peer.is_known]
        if len(strangers) >= _MOST_STRANGERS:
            # The machine with the most of them loses its oldest, so none can lock others out.
            machines = [peer.machine for peer in strangers]
            loser = max(strangers, key=lambda peer: machines.count(peer.machine))
            loser.connection.is_ended = True
            self._file(loser)
        first_id = header.destination_cid
        quic = connection_class()(
            configuration=self._configuration, original_destination_connection_id=first_id
        )
        peer = _Peer(Connection(quic, REQUESTS, self._traffic, now_s), packet.address, now_s)
        peer.connection.ids |= {first_id}
        return peer

    def _file(self, peer: _Peer) -> None:
        """Keep the index of connection ids true. A peer that has ended leaves it."""
        filed, connection = self._peers.get(peer, frozenset()), peer.connection
        if connection.is_ended or filed is not connection.ids:
            for one in filed:
                self._by_id.pop(one, None)
            self._peers.pop(peer, None)
            if not connection.is_ended:
                self._peers[peer] = connection.ids
                self._by_id.update(dict.fromkeys(connection.ids, peer))

    def _watch(self, peer: _Peer, now_s: float) -> None:
        if peer.is_parting and peer.deadline_s is None:
            peer.deadline_s = now_s + _PARTING_S
        has_parted = peer.is_parting and peer.connection.unacknowledged_bytes == 0
        if has_parted or (peer.deadline_s is not None and now_s > peer.deadline_s):
            peer.connection.quic.close()

    def _drop(self, peer: _Peer, why: str) -> None:
        if peer.is_known and not peer.is_dropped:
            self._host.drop(peer, why)
        peer.is_dropped = True

    def _handle(self, peer: _Peer, request: Request, now_s: float) -> None:
        if not (peer.moves if isinstance(request, Move) else peer.requests).spend(now_s):
            raise ProtocolError("too many messages a second")
        if peer.is_known:
            self._host.receive(peer, request, now_s)
        elif isinstance(request, Hello) and peer.challenger is None:
            self._greet(peer, request)
        elif isinstance(request, Proof) and peer.challenger:
            self._judge(peer, peer.challenger, request, now_s)
        else:
            raise ProtocolError(f"a {type(request).__name__} out of turn")

    def _greet(self, peer: _Peer, hello: Hello) -> None:
        if refusal := _version_refusal(
            ("protocol", hello.protocol, PROTOCOL_VERSION),
            ("city generator", hello.generator, self._host.world.generator),
        ):
            self._host.refuse(peer, refusal)
            return
        peer.challenger = handshake.Challenger(self._fingerprint, self._password)
        peer.send(peer.challenger.challenge)

    def _judge(
        self, peer: _Peer, challenger: handshake.Challenger, proof: Proof, now_s: float
    ) -> None:
        if refusal := _version_refusal(
            ("movement", proof.behaviour.movement, BEHAVIOUR.movement),
            ("traffic", proof.behaviour.traffic, BEHAVIOUR.traffic),
        ):
            self._host.refuse(peer, refusal)
        elif not self._guesses.are_left(peer.machine, now_s):
            reason = message("Too many wrong passwords have come from this machine. Wait a minute.")
            self._host.refuse(peer, Refusal(reason, is_final=False))
        elif admission := challenger.judge(proof):
            peer.is_known, peer.deadline_s = True, None
            peer.send(admission)
            self._host.offer(peer, proof.key, proof.name, now_s)
        else:
            self._guesses.count(peer.machine, now_s)
            self._host.refuse(peer, Refusal(message("The password is wrong.")))
