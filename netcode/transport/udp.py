"""UDP sockets, and addresses as people type them."""

import contextlib
import errno
import ipaddress
import re
import socket
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Self

from engine.core.translatable import message
from netcode.protocol.limits import DEFAULT_PORT

Address = tuple[Any, ...]  # as the socket module has it
_EXPEDITED_FORWARDING = 46 << 2  # the DSCP that Wi-Fi and switches put first
_BUFFER_BYTES = 1 << 21
_PACKETS_AT_ONCE = 512  # so that a flood cannot hold up the tick
_UDP_HEADER_BYTES, _IPV4_HEADER_BYTES, _IPV6_HEADER_BYTES = 8, 20, 40
_IN_USE = (errno.EADDRINUSE, getattr(errno, "WSAEADDRINUSE", None))


class NetworkError(RuntimeError):
    """The network failed. The message says what could not be done, and why."""


class Packet(NamedTuple):
    data: bytes
    address: Address  # the other end's address

    @property
    def wire_bytes(self) -> int:
        ip_bytes = _IPV4_HEADER_BYTES if "." in self.address[0] else _IPV6_HEADER_BYTES
        return len(self.data) + _UDP_HEADER_BYTES + ip_bytes


def shown(address: Address) -> str:
    host, port = address[0].removeprefix("::ffff:"), address[1]
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def parse_address(text: str, usual_port: int = DEFAULT_PORT) -> tuple[str, int]:
    """Parse HOST, HOST:PORT, an IPv6 address, or [IPv6]:PORT, or raise `ValueError`."""
    text = text.strip()
    with contextlib.suppress(ValueError):
        return str(ipaddress.IPv6Address(text)), usual_port
    found = re.fullmatch(r"(?:\[([^\]\s]+)\]|([^:\s\[\]/]+))(?::([0-9]{1,5}))?", text)
    port = int(found[3] or usual_port) if found else 0
    if not found or not 0 < port < 65536:
        raise ValueError(
            message(
                "'{text}' is not an address such as den.local or 192.0.2.7:{port}",
                text=text,
                port=DEFAULT_PORT,
            )
        )
    return found[1] or found[2], port


def resolve(host: str, port: int) -> list[Address]:
    """Look up a host, IPv4 first. This may wait for a name server."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    except (OSError, UnicodeError) as error:
        raise NetworkError(
            message("No machine called {host} was found ({error}).", host=host, error=error)
        ) from None
    return sorted({entry[4] for entry in found}, key=lambda address: (len(address), address))


def own_addresses(bind: str | None = None) -> list[str]:
    """Return IPv4 addresses, which every LAN has. Loopback counts if there is nothing else."""
    import ifaddr  # It is slow to load.

    if bind and not ipaddress.ip_address(bind).is_unspecified:
        return [bind]
    found = [
        one.ip for card in ifaddr.get_adapters() for one in card.ips if isinstance(one.ip, str)
    ]
    # Windows lists each unplugged card too, with a link-local address, so those go last.
    found.sort(key=lambda one: ipaddress.ip_address(one).is_link_local)
    return [one for one in found if not ipaddress.ip_address(one).is_loopback] or found


def _family(address: Address) -> socket.AddressFamily:
    return socket.AF_INET if len(address) == 2 else socket.AF_INET6


def tune(wire: socket.socket, dscp: int, *options: tuple[int, int, int]) -> None:
    """Set a socket's priority and other options, as far as its family and the system allow."""
    wishes = [*options, (socket.IPPROTO_IP, socket.IP_TOS, dscp)]
    if hasattr(socket, "IPV6_TCLASS"):
        wishes.append((socket.IPPROTO_IPV6, socket.IPV6_TCLASS, dscp))
    for wish in wishes:
        with contextlib.suppress(OSError):
            wire.setsockopt(*wish)


class Port:
    def __init__(self, family: socket.AddressFamily, own_address: Address) -> None:
        self.socket = socket.socket(family, socket.SOCK_DGRAM)
        self.socket.setblocking(False)
        buffer = socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES
        dual_stack = socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0
        tune(self.socket, _EXPEDITED_FORWARDING, buffer, dual_stack)
        try:
            self.socket.bind(own_address)
        except OSError:
            self.close()
            raise

    @classmethod
    def for_calling(cls, address: Address, bind: str | None = None) -> Self:
        """The socket is unconnected, so that it still works when this machine's address changes."""
        return cls(_family(address), (bind or "", 0))

    @classmethod
    def listening(cls, bind: str | None, number: int) -> Self:
        """With no `bind` address, listen on every interface."""
        everywhere = "::" if bind is None and socket.has_dualstack_ipv6() else "0.0.0.0"
        address = resolve(bind or everywhere, number)[0]
        try:
            return cls(_family(address), address)
        except OSError as error:
            if error.errno in _IN_USE:
                raise NetworkError(
                    message(
                        "Port {port} is in use. "
                        "Is a game running already? Choose another with --port.",
                        port=number,
                    )
                ) from None
            raise NetworkError(
                message(
                    "Cannot listen on {address}: {error}.",
                    address=shown(address),
                    error=error.strerror,
                )
            ) from None

    @property
    def number(self) -> int:
        return int(self.socket.getsockname()[1])

    def receive(self) -> Iterator[Packet]:
        for _ in range(_PACKETS_AT_ONCE):
            try:
                yield Packet(*self.socket.recvfrom(2048))
            except BlockingIOError:
                return
            except OSError:  # about an earlier packet that nobody took
                continue

    def send(self, packets: Iterable[Packet]) -> None:
        """A packet that cannot be sent is lost, like any other."""
        for data, address in packets:
            try:
                self.socket.sendto(data, address)
            except OSError:
                continue

    def close(self) -> None:
        self.socket.close()
