"""aioquic's connection, by its documented calls alone."""

from aioquic.quic.connection import NetworkAddress, QuicConnection

LONG_HEADER_BIT = 0x80


class PlainQuicConnection(QuicConnection):
    def due_packets(self, now_s: float) -> list[tuple[bytes, NetworkAddress]]:
        """Handle the timer, and return what is to be sent."""
        if (timer_s := self.get_timer()) is not None and timer_s <= now_s:
            self.handle_timer(now_s)
        return self.datagrams_to_send(now_s)
