"""TLS connections that carry messages, and that give way to the game's."""

import asyncio
import contextlib
import ipaddress
import socket
import ssl
import tempfile
from collections.abc import AsyncIterator, Awaitable, Callable
from pathlib import Path
from typing import Generic

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from engine.core.folders import cache_folder
from netcode.protocol.sharing import CALLS, Answer, Call, Direction
from netcode.protocol.wire import Decoder, Kind, ProtocolError, encode, framed
from netcode.transport import handshake
from netcode.transport.identity import Identity
from netcode.transport.udp import tune

FAILURES = (OSError, ProtocolError)  # with timeouts and TLS errors, which are `OSError`s
PIECE_BYTES = 32 << 10  # also a socket's buffer, which bounds what can queue in front of a pose
_BACKGROUND = 8 << 2  # the DSCP that Wi-Fi and switches put last
_GREETING_S = 5.0
_MOST_STRANGERS = 640  # a full game has two connections a player


def plain_address(machine: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    """Raise `ValueError` for anything but an IP address, including a name."""
    return ipaddress.ip_address(machine.removeprefix("::ffff:"))


class TlsConnection(Generic[Kind]):
    """Whatever goes wrong with a connection is one of `FAILURES`."""

    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, decoder: Decoder[Kind]
    ) -> None:
        self._reader, self._writer, self._decoder = reader, writer, decoder
        self._arrived = bytearray()
        if wire := writer.get_extra_info("socket"):
            tune(wire, _BACKGROUND, (socket.SOL_SOCKET, socket.SO_SNDBUF, PIECE_BYTES))
        writer.transport.set_write_buffer_limits(PIECE_BYTES)

    @property
    def machine(self) -> str:
        return str(plain_address(self._writer.get_extra_info("peername")[0]))

    async def send(
        self,
        message: Call | Direction | Answer,
        patience_s: float | None = None,
        pace: Callable[[int], Awaitable[None]] | None = None,
    ) -> None:
        """The timeout is for silence, here and in `receive`, so a slow link does no harm."""
        data = memoryview(framed(encode(message)))
        for start in range(0, len(data), PIECE_BYTES):
            piece = data[start : start + PIECE_BYTES]
            if pace:
                await pace(len(piece))
            if self._writer.is_closing():
                raise ConnectionResetError("the connection was closed")
            self._writer.write(piece)
            async with asyncio.timeout(patience_s):
                await self._writer.drain()

    async def receive(self, patience_s: float | None = None) -> Kind:
        while (message := next(self._decoder.take(self._arrived), None)) is None:
            async with asyncio.timeout(patience_s):
                data = await self._reader.read(1 << 18)
            if not data:
                raise ConnectionResetError("the connection was closed")
            self._arrived += data
        return message

    def close(self) -> None:
        self._writer.transport.abort()


async def call(
    address: tuple[str, int], fingerprint: bytes, decoder: Decoder[Kind], bind: str | None
) -> TlsConnection[Kind]:
    """Nothing is sent to a machine that has another certificate."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE  # it is pinned instead
    context.minimum_version = ssl.TLSVersion.TLSv1_3
    source = (bind, 0) if bind and not plain_address(bind).is_unspecified else None
    async with asyncio.timeout(_GREETING_S):
        reader, writer = await asyncio.open_connection(*address, ssl=context, local_addr=source)
    with contextlib.suppress(ValueError, AttributeError):  # no certificate, or already closed
        shown = writer.get_extra_info("ssl_object").getpeercert(binary_form=True)
        if handshake.fingerprint_of(x509.load_der_x509_certificate(shown)) == fingerprint:
            return TlsConnection(reader, writer, decoder)
    writer.transport.abort()
    raise ProtocolError("another machine's certificate")


class TcpAcceptor:
    """An acceptor is a listening socket, with a certificate that lasts as long as it does."""

    def __init__(self, bind: str | None, port: int = 0) -> None:
        """Raise `OSError` if the port cannot be opened."""
        identity = Identity.new()
        certificate = handshake.certificate_of(identity)
        self.fingerprint = handshake.fingerprint_of(certificate)
        self._context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self._context.minimum_version = ssl.TLSVersion.TLSv1_3
        key = handshake.private_key(identity)
        secret = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        with tempfile.TemporaryDirectory(dir=cache_folder()) as private:  # `ssl` reads only files
            path = Path(private, "certificate.pem")
            path.write_bytes(secret + certificate.public_bytes(Encoding.PEM))
            self._context.load_cert_chain(path)
        is_both = bind in (None, "::") and socket.has_dualstack_ipv6()
        family = socket.AF_INET6 if is_both or ":" in (bind or "") else socket.AF_INET
        self._socket = socket.create_server(
            (bind or "", port), family=family, dualstack_ipv6=is_both
        )
        self.port: int = self._socket.getsockname()[1]

    @contextlib.asynccontextmanager
    async def serving(
        self, handle: Callable[[TlsConnection[Call], Call], Awaitable[None]]
    ) -> AsyncIterator[None]:
        """`handle` gets each connection with its first message, and need not close it."""
        tasks: dict[TlsConnection[Call], asyncio.Task[None]] = {}
        strangers: dict[TlsConnection[Call], None] = {}

        async def serve(connection: TlsConnection[Call]) -> None:
            try:
                async with asyncio.timeout(_GREETING_S):
                    first = await connection.receive()
                strangers.pop(connection, None)
                await handle(connection, first)
            except FAILURES:
                pass  # they cost the caller the connection, and nothing else
            finally:
                connection.close()
                strangers.pop(connection, None)
                del tasks[connection]

        def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            if len(strangers) >= _MOST_STRANGERS:
                next(iter(strangers)).close()
            connection = TlsConnection(reader, writer, CALLS)
            strangers[connection], tasks[connection] = None, asyncio.create_task(serve(connection))

        server = await asyncio.start_server(
            accept, sock=self._socket, ssl=self._context, ssl_handshake_timeout=_GREETING_S
        )
        try:
            yield
        finally:
            server.close()
            for connection in tasks:
                connection.close()

    def close(self) -> None:
        self._socket.close()
