"""aioquic's connection, with a shorter way for the packets that carry poses.

Nearly every packet of a game holds only an acknowledgement and datagrams, and aioquic spends much
of its time looking for everything else that a packet might hold. This reads and writes those
packets byte for byte as aioquic would, with aioquic's keys, loss recovery and congestion control.
Any other packet, and any doubt, goes to aioquic.

It uses aioquic's private state, so quic.py takes it only with the minor release that it was checked
against. tests/netcode/test_fast_quic.py compares the two.
"""

from aioquic.buffer import Buffer, encode_uint_var
from aioquic.quic.connection import NetworkAddress, QuicNetworkPath
from aioquic.quic.events import DatagramFrameReceived
from aioquic.quic.packet import QuicPacketType, pull_ack_frame
from aioquic.quic.packet_builder import QuicDeliveryState, QuicPacketBuilder, QuicSentPacket
from aioquic.quic.recovery import MAX_ACK_RANGES
from aioquic.tls import Epoch

from netcode.transport.plain_quic import LONG_HEADER_BIT, PlainQuicConnection

_FIXED_BIT, _SPIN_BIT, _RESERVED_BITS, _KEY_PHASE_BIT = 0x40, 0x20, 0x18, 0x04
_TWO_BYTE_NUMBER = 0x01
_ACK, _DATAGRAM = b"\x02", b"\x31"  # frame types
_MOST_UNCONFIRMED_ACKS = 20  # at which aioquic adds a ping, to have them acknowledged
_EPOCH, _PACKET_TYPE = Epoch.ONE_RTT, QuicPacketType.ONE_RTT


class FastQuicConnection(PlainQuicConnection):
    # Whether aioquic has written all that it had, and nothing since could have given it more.
    _is_settled = False

    def receive_datagram(self, data: bytes, addr: NetworkAddress, now: float) -> None:
        if not (self._is_settled and self._read_poses(data, addr, now)):
            self._is_settled = False
            super().receive_datagram(data, addr, now)

    def get_datagram_frame_capacity(self) -> int | None:
        return self._capacity_bytes if self._is_settled else super().get_datagram_frame_capacity()

    def due_packets(self, now_s: float) -> list[tuple[bytes, NetworkAddress]]:
        if self._is_settled and (packets := self._write_poses(now_s)) is not None:
            return packets
        self._is_settled = False
        first = self._packet_number
        packets = super().due_packets(now_s)
        for number in range(first, self._packet_number):
            if sent := self._spaces[_EPOCH].sent_packets.get(number):
                sent.delivery_handlers.append((self._unsettle_if_lost, ()))
        return packets

    def _write_application(
        self, builder: QuicPacketBuilder, network_path: QuicNetworkPath, now: float
    ) -> None:
        self._is_settled = False
        super()._write_application(builder, network_path, now)  # It raises if the window is full.
        if self._handshake_confirmed and network_path.is_validated and self._pacing_at is None:
            self._capacity_bytes = super().get_datagram_frame_capacity()
            self._is_settled = True
            self._space, self._crypto = self._spaces[_EPOCH], self._cryptos[_EPOCH]

    def _unsettle_if_lost(self, delivery: QuicDeliveryState) -> None:
        if delivery is QuicDeliveryState.LOST:  # Its frames may have to be written again.
            self._is_settled = False

    def _read_poses(self, data: bytes, address: NetworkAddress, now_s: float) -> bool:
        """Return False, with the packet still to be read, if it is not of the usual kind."""
        space, number_offset = self._space, 1 + len(self.host_cid)
        if (
            data[1:number_offset] != self.host_cid
            or data[0] & (LONG_HEADER_BIT | _FIXED_BIT) != _FIXED_BIT
            or address != self._network_paths[0].addr
            or self.is_closing()
        ):
            return False
        ranges, delay, datagrams = None, 0, []
        try:
            header, payload, number = self._crypto.decrypt_packet(
                data, number_offset, space.expected_packet_number
            )
            frames = Buffer(data=payload)
            if payload[:1] == _ACK:
                frames.seek(1)
                ranges, delay = pull_ack_frame(frames)
            while payload.startswith(_DATAGRAM, start := frames.tell()):
                frames.seek(start + 1)
                datagrams.append(frames.pull_bytes(frames.pull_uint_var()))
        except ValueError:  # which covers both a failed decryption and a malformed frame
            return False
        if (
            not frames.eof()
            or not 0 < len(payload) < (self._configuration.max_datagram_frame_size or 0)
            or header[0] & _RESERVED_BITS
            or number <= space.largest_received_packet  # late, or a duplicate
            or (ranges is not None and ranges.stop - 1 > space.largest_sent_packet)
            or len(space.ack_queue) >= MAX_ACK_RANGES
        ):
            return False

        if number > space.expected_packet_number:
            space.expected_packet_number = number + 1
        self._spin_bit = bool(header[0] & _SPIN_BIT) != self._is_client
        self._spin_highest_pn = number
        if ranges is not None:
            delay_s = (delay << self._remote_ack_delay_exponent) / 1_000_000
            self._loss.on_ack_received(
                ack_rangeset=ranges, ack_delay=delay_s, now=now_s, space=space
            )
        for datagram in datagrams:
            self._events.append(DatagramFrameReceived(data=datagram))
            if space.ack_at is None:
                space.ack_at = now_s + self._ack_delay
        self._close_at = now_s + self._idle_timeout()
        self._ack_eliciting_sent_since_receipt = False
        space.largest_received_packet, space.largest_received_time = number, now_s
        space.ack_queue.add(number)
        space.received_packets.add(number)
        return True

    def _has_other_work(self, now_s: float) -> bool:
        space = self._space
        if (
            self._streams_queue
            or self._ping_pending
            or self._probe_pending
            or self._second_probe_pending
            or self._retire_connection_ids
            or self.is_closing()
            or now_s >= (self._close_at or 0.0)
            or self._path_mtu_discovery_enabled
        ):
            return True
        if not space.ack_eliciting_in_flight and space.loss_time is None:
            return len(space.sent_packets) >= _MOST_UNCONFIRMED_ACKS
        loss_s = self._loss.get_loss_detection_time(amplification_limited=False)
        return loss_s is not None and loss_s <= now_s

    def _write_poses(self, now_s: float) -> list[tuple[bytes, NetworkAddress]] | None:
        """Return None, with nothing changed, unless at most one usual packet is due."""
        space, loss, crypto, datagrams = (
            self._space,
            self._loss,
            self._crypto,
            self._datagrams_pending,
        )
        if self._has_other_work(now_s) or loss._pacer.next_send_time(now_s) is not None:
            return None
        payload, is_acking = b"", space.ack_at is not None and space.ack_at <= now_s
        if is_acking:
            if len(space.ack_queue) != 1 or space.largest_received_time is None:
                return None
            received = space.ack_queue[0]
            delay_us = int((now_s - space.largest_received_time) * 1_000_000)
            payload = b"%b%b%b\0%b" % (  # The zero counts the further ranges.
                _ACK,
                encode_uint_var(received[-1]),
                encode_uint_var(delay_us >> self._local_ack_delay_exponent),
                encode_uint_var(len(received) - 1),
            )
        for datagram in datagrams:
            payload += _DATAGRAM + encode_uint_var(len(datagram)) + datagram
        if not payload:
            return []
        number = self._packet_number
        first = _FIXED_BIT | _SPIN_BIT * self._spin_bit | _KEY_PHASE_BIT * crypto.key_phase
        header = b"%c%b%b" % (
            first | _TWO_BYTE_NUMBER,
            self._peer_cid.cid,
            (number & 0xFFFF).to_bytes(2),
        )
        size = len(header) + len(payload) + crypto.aead_tag_size
        if size > min(self._max_datagram_size, loss.congestion_window - loss.bytes_in_flight):
            return None

        sent = QuicSentPacket(
            epoch=_EPOCH,
            in_flight=bool(datagrams),
            is_ack_eliciting=bool(datagrams),
            is_crypto_packet=False,
            packet_number=number,
            packet_type=_PACKET_TYPE,
            sent_bytes=size,
            sent_time=now_s,
        )
        if is_acking:
            space.ack_at = None
            acknowledged = space, space.largest_received_packet
            sent.delivery_handlers.append((self._on_ack_delivery, acknowledged))
        if datagrams:
            datagrams.clear()
            if not self._ack_eliciting_sent_since_receipt:
                self._ack_eliciting_sent_since_receipt = True
                self._close_at = now_s + self._idle_timeout()
        self._packet_number = number + 1
        loss.on_packet_sent(packet=sent, space=space)
        loss._pacer.update_after_send(now_s)
        path = self._network_paths[0]
        path.bytes_sent += size
        return [(crypto.encrypt_packet(header, payload, number), path.addr)]
