"""Carrying messages: QUIC, the handshake, sockets and threads."""
