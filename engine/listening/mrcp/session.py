"""A session with an MRCP server: its SIP call, its control channel and its sound stream."""

import contextlib
import select
import socket
import time
from collections import deque
from collections.abc import Mapping

from engine.listening.mrcp.address import SipAddress
from engine.listening.mrcp.messages import Message, MessageReader, encoded
from engine.listening.mrcp.rtp import RtpSender
from engine.listening.mrcp.sdp import offer, read_answer
from engine.listening.mrcp.sip import SipCall, shown

_READ_BYTES = 16 * 1024


def _left_s(deadline_s: float) -> float:
    if (left_s := deadline_s - time.monotonic()) <= 0:
        raise TimeoutError
    return left_s


def refusal(what: str, message: Message) -> ValueError:
    cause = message.headers.get("completion-cause") or f"status {message.status}"
    return ValueError(f"{what}: {shown(cause)}")


class Session:
    """Deadlines are by `time.monotonic`. Faults are an OSError or a ValueError."""

    def __init__(self, address: SipAddress, deadline_s: float) -> None:
        self._reader, self._arrived = MessageReader(), deque[Message]()
        self._completion: Message | None = None
        self._request_id = 0
        found = socket.getaddrinfo(address.host, address.port, type=socket.SOCK_DGRAM)
        # UDP cannot tell which of a name's addresses is served, and most servers have only IPv4.
        family, *_, server = min(found, key=lambda one: one[0] != socket.AF_INET)
        with contextlib.ExitStack() as stack:
            signalling, sound, self._control = (
                stack.enter_context(socket.socket(family, kind))
                for kind in (socket.SOCK_DGRAM, socket.SOCK_DGRAM, socket.SOCK_STREAM)
            )
            signalling.connect(server)
            own = signalling.getsockname()
            sound.bind((own[0], 0, *own[2:]))
            self._call = SipCall(signalling, address)
            stack.callback(self._call.hang_up)
            answer = read_answer(self._call.invite(offer(*sound.getsockname()[:2]), deadline_s))
            sound.connect((server[0], answer.sound_port, *server[2:]))
            self._control.settimeout(_left_s(deadline_s))
            self._control.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._control.connect((server[0], answer.control_port, *server[2:]))
            self._channel, self.sound = answer.channel, RtpSender(sound, answer.codec)
            self._stack = stack.pop_all()

    def close(self) -> None:
        self._stack.close()

    def ask(
        self, method: str, deadline_s: float, headers: Mapping[str, object], body: bytes = b""
    ) -> Message:
        """Send a request, and return its response."""
        self._request_id += 1
        headers = {"Channel-Identifier": self._channel, **headers}
        self._control.settimeout(_left_s(deadline_s))
        self._control.sendall(encoded(f"{method} {self._request_id}", headers, body))
        while True:
            message = self._next(_left_s(deadline_s))
            if message and message.status and message.request_id == self._request_id:
                return message

    def completion(self) -> Message | None:
        """Return RECOGNITION-COMPLETE, once, if it has come. This never waits."""
        if not self._completion:
            self._next(0)
        while self._arrived:
            self._next(0)
        completion, self._completion = self._completion, None
        return completion

    def _next(self, wait_s: float) -> Message | None:
        if not self._arrived:
            sources: list[SipCall | socket.socket] = [self._call, self._control]
            ready = select.select(sources, [], [], wait_s)[0]
            if self._control in ready and (data := self._control.recv(_READ_BYTES)):
                self._arrived += self._reader.read(data)
            elif ready:  # only now, since a server may hang up just after its result
                if self._call in ready:
                    self._call.attend()
                if self._control in ready:
                    raise ConnectionError("it hung up")
        message = self._arrived.popleft() if self._arrived else None
        if message and message.name == "RECOGNITION-COMPLETE":
            self._completion = message
        return message
