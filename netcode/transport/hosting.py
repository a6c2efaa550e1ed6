"""A host on a thread of its own. Single player is this, with one local player and no socket."""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, TypeVar

from engine.core.translatable import message
from netcode.client.link import Received
from netcode.host.directing import Direct
from netcode.host.host import Host
from netcode.host.store import Store
from netcode.protocol import limits
from netcode.protocol.messages import DATAGRAMS, Refusal, Reply, Request
from netcode.protocol.wire import ByteCounts
from netcode.transport.identity import Identity
from netcode.transport.mailbox import Mailbox, Sleeper, drained, now_s
from netcode.transport.udp import Port

if TYPE_CHECKING:
    from netcode.transport.quic_server import QuicServer

# With many players, waking for each packet costs more than handling it, so they are let gather.
_FEW_PLAYERS, _GATHERING_S = 8, 0.01
Result = TypeVar("Result")
HostTask = Callable[[Host], object]


class _LocalChannel:
    address, is_local = "this machine", True

    def __init__(self) -> None:
        self.mailbox = Mailbox()

    @property
    def is_backed_up(self) -> bool:
        return self.mailbox.is_full

    def send(self, message: Reply) -> None:
        self.mailbox.put(message, now_s())

    def close(self) -> None:
        """Do nothing, since the refusal before this has told the client."""


class LocalLink:
    def __init__(self, hosting: "Hosting", channel: _LocalChannel) -> None:
        self._hosting, self._channel = hosting, channel

    def send(self, request: Request) -> None:
        is_urgent = not isinstance(request, DATAGRAMS)  # a pose waits for the tick anyway
        self._hosting.post(lambda host: host.receive(self._channel, request, now_s()), is_urgent)

    def poll(self) -> list[Received]:
        return self._channel.mailbox.take()

    def close(self) -> None:
        """Do nothing: the player stays until the host closes, which saves them."""


class Hosting:
    """Until hosting is closed, only its thread touches the store."""

    def __init__(
        self, store: Store, most_players: int = limits.MOST_PLAYERS, direct: Direct | None = None
    ) -> None:
        self.traffic, self.most_players = ByteCounts(), most_players
        self.ended: Future[None] = Future()
        self._host = Host(store, now_s(), most_players, direct)
        self._tasks: deque[HostTask] = deque()
        self._sleeper = Sleeper()
        self._listening: tuple[Port, QuicServer] | None = None
        self._locals: list[_LocalChannel] = []
        self._is_closing = False
        self._thread = threading.Thread(target=self._run, name="host", daemon=True)
        self._thread.start()

    @property
    def player_count(self) -> int:
        return len(self._host.members)

    def local_link(self, key: bytes, name: str) -> LocalLink:
        channel = _LocalChannel()
        self._locals.append(channel)
        self.post(lambda host: host.offer(channel, key, name, now_s()))
        return LocalLink(self, channel)

    def listen(self, identity: Identity, password: str, bind: str | None, port: int) -> int:
        """Let others in. Return the port, which the system picks if it is 0."""
        from netcode.transport.quic_server import QuicServer  # single player does without QUIC

        own_port = Port.listening(bind, port)
        server = QuicServer(self._host, identity, password, self.traffic)

        def start_listening(_: Host) -> None:
            self._listening = own_port, server
            self._sleeper.watch(own_port.socket)

        self.post(start_listening)
        return own_port.number

    def post(self, task: HostTask, is_urgent: bool = True) -> None:
        self._tasks.append(task)
        if is_urgent:
            self._sleeper.wake()

    def call(self, task: Callable[[Host], Result]) -> Future[Result]:
        """Run something on the host's thread, such as a kick."""
        future: Future[Result] = Future()

        def fulfil(host: Host) -> None:
            try:
                future.set_result(task(host))
            except Exception as error:  # noqa: BLE001 - the caller gets it
                future.set_exception(error)

        self.post(fulfil)
        return future

    def close(self) -> None:
        """Save and say goodbye. Raise whatever stopped either, or had ended the thread."""
        self._is_closing = True
        self._sleeper.wake()
        self.ended.result()

    def _run(self) -> None:
        try:
            with contextlib.ExitStack() as last:
                last.callback(self._sleeper.close)
                last.callback(self._stop_listening)
                last.callback(lambda: self._host.close(now_s()))
                while not self._is_closing:
                    self._sleeper.sleep_until(self._host.next_tick_s)
                    self._turn()
                self._turn()
        except Exception as error:  # noqa: BLE001 - `close` raises it again
            for channel in self._locals:
                channel.send(Refusal(message("The host has stopped: {error}", error=error)))
            self.ended.set_exception(error)
        else:
            self.ended.set_result(None)

    def _turn(self) -> None:
        for task in drained(self._tasks):
            task(self._host)
        if self._listening is None:
            self._host.advance(now_s())
            return
        port, server = self._listening
        for packet in port.receive():
            server.receive(packet, now_s())
        port.send(server.advance(now_s()))
        if len(self._host.members) > _FEW_PLAYERS:
            time.sleep(max(min(_GATHERING_S, self._host.next_tick_s - now_s()), 0.0))

    def _stop_listening(self) -> None:
        if self._listening:
            port, server = self._listening
            port.send(server.close(now_s()))
            port.close()
