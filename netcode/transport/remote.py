"""A `Link` to a host on the network: a QUIC client, its sockets, and a thread."""

import contextlib
import threading
from collections import deque
from collections.abc import Sequence

from netcode.client.link import Received
from netcode.protocol.messages import Offer, Refusal, Reply, Request
from netcode.protocol.wire import ByteCounts
from netcode.transport.mailbox import Mailbox, Sleeper, drained, now_s
from netcode.transport.quic_client import Caller, QuicClient
from netcode.transport.udp import NetworkError, Port, resolve, shown

_MOST_ADDRESSES = 8
_CLOSING_S = 1.0


class RemoteLink:
    _quic_client: QuicClient  # once the thread has found the host's addresses

    def __init__(
        self,
        hosts: Sequence[tuple[str, int]],
        caller: Caller,
        bind: str | None = None,
        *,
        trusts_anew: bool = False,
    ) -> None:
        """`hosts` are names or addresses of one machine. `trusts_anew` forgets their pins."""
        self.traffic = ByteCounts()
        self.machine: str | None = None  # the host's address that last answered
        self._hosts, self._caller, self._trusts_anew = hosts, caller, trusts_anew
        self._bind = bind
        self._mailbox, self._sleeper = Mailbox(), Sleeper()
        # A request is for the connection that the client knew of when it made it.
        self._requests: deque[tuple[int, Request]] = deque()
        self._ends_delivered = self._ends_read = 0
        self._is_closing = False
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)
        self._thread.start()

    def send(self, request: Request) -> None:
        self._requests.append((self._ends_read, request))
        self._sleeper.wake()

    def poll(self) -> list[Received]:
        arrivals = self._mailbox.take()
        self._ends_read += sum(isinstance(one.message, Refusal) for one in arrivals)
        return arrivals

    def close(self) -> None:
        self._is_closing = True
        self._sleeper.wake()
        self._thread.join(_CLOSING_S)

    def _deliver(self, reply: Reply, at_s: float) -> None:
        self._ends_delivered += isinstance(reply, Refusal)
        if isinstance(reply, Offer):
            self.machine = self._quic_client.machine
        self._mailbox.put(reply, at_s)

    def _run(self) -> None:
        try:
            with contextlib.ExitStack() as stack:
                stack.callback(self._sleeper.close)
                self._connect(stack)
        except Exception as error:  # noqa: BLE001 - the player is told
            is_explained = isinstance(error, NetworkError)
            self._deliver(Refusal(str(error) if is_explained else repr(error)), now_s())

    def _connect(self, stack: contextlib.ExitStack) -> None:
        addresses = [one for host in self._hosts for one in resolve(*host)][:_MOST_ADDRESSES]
        ports: dict[int, Port] = {}  # by the length of an address, which tells its family
        for address in addresses:
            if self._trusts_anew:
                self._caller.known_hosts.forget(shown(address))
            if len(address) not in ports:
                with contextlib.suppress(OSError):  # a system may have IPv6 turned off
                    ports[len(address)] = port = Port.for_calling(address, self._bind)
                    stack.callback(port.close)
                    self._sleeper.watch(port.socket)
        if not ports:
            raise NetworkError(
                f"There is no way from {self._bind or 'here'} to {self._hosts[0][0]}."
            )
        self._quic_client = quic_client = QuicClient(
            addresses, self._caller, self._deliver, now_s()
        )
        self.traffic = quic_client.traffic
        while not quic_client.is_ended:
            self._sleeper.sleep_until(quic_client.next_s)
            for port in ports.values():
                for packet in port.receive():
                    if not self._mailbox.is_full:  # or else it is lost, and QUIC sends it again
                        quic_client.receive(packet, now_s())
            for ends, request in drained(self._requests):
                if ends == self._ends_delivered:
                    quic_client.send(request)
            if self._is_closing:
                quic_client.close()
            packets = quic_client.advance(now_s())
            for family, port in ports.items():
                port.send(packet for packet in packets if len(packet.address) == family)
