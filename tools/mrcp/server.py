"""An MRCPv2 recogniser that serves one call at a time, and keeps the bytes of both sides."""

import contextlib
import io
import select
import socket
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Self
from xml.sax.saxutils import escape

import numpy as np
import soundfile
import soxr
from aiosipua import SipMessage, SipRequest

from engine.listening.mrcp.messages import Message, MessageReader, encoded
from engine.listening.mrcp.rtp import L16, PACKET_MS, Codec
from engine.listening.mrcp.sip import response_to
from engine.listening.sound import RATE, Samples
from tools.mrcp.decoder import decoder_for

HOST, CHANNEL = "127.0.0.1", "5EED@speechrecog"
_MOST_BYTES, _MAX_GRAMMAR_BYTES = 60_000, 2**22
_RTP_HEADER_BYTES = 12
_QUIET_LEVEL = 30
_POLL_S = 0.01

Decoder = Callable[[Samples], str]


class Packet(NamedTuple):
    protocol: str  # sip, mrcpv2 or rtp
    from_port: int
    to_port: int
    data: bytes


def _port(connection: socket.socket) -> int:
    return int(connection.getsockname()[1])


class MrcpServer:
    def __init__(
        self, codec: Codec = L16, open_decoder: Callable[[bytes], Decoder] = decoder_for
    ) -> None:
        self._codec, self._open_decoder = codec, open_decoder
        self._sip, self._rtp = (socket.socket(type=socket.SOCK_DGRAM) for _ in range(2))
        for one in self._sip, self._rtp:
            one.bind((HOST, 0))
        self._listener = socket.create_server((HOST, 0))
        self.address, self.control_port = f"sip:{HOST}:{_port(self._sip)}", _port(self._listener)
        self.packets: list[Packet] = []
        self.control: socket.socket | None = None
        self._caller: Any = None
        self._control_peer = 0
        self._reader = MessageReader()
        self._decoders: dict[str, Decoder] = {}
        self._recognition: Message | None = None
        self._sound: list[Samples] = []
        self._quiet_ms, self._has_speech, self._has_timers = 0, False, False
        self._is_stopping = False
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_stopping = True
        self._thread.join()
        for one in filter(None, (self._sip, self._rtp, self._listener, self.control)):
            one.close()

    def _serve(self) -> None:
        while True:
            sockets = list(filter(None, (self._sip, self._rtp, self.control, self._listener)))
            ready = select.select(sockets, [], [], _POLL_S)[0]
            if self._is_stopping and not ready:
                return
            with contextlib.suppress(ConnectionError):  # the caller has gone
                for one in ready[:1]:
                    self._read(one)

    def _read(self, ready: socket.socket) -> None:
        if ready is self._listener:
            self.drop_control()
            self.control, (_, self._control_peer) = ready.accept()
            self.control.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._reader, self._decoders = MessageReader(_MAX_GRAMMAR_BYTES), {}
        elif ready is self.control:
            if not (data := ready.recv(_MOST_BYTES)):
                self.drop_control()
                return
            self.packets.append(Packet("mrcpv2", self._control_peer, self.control_port, data))
            for request in self._reader.read(data):
                self.on_request(request)
        else:
            data, sender = ready.recvfrom(_MOST_BYTES)
            protocol = "sip" if ready is self._sip else "rtp"
            self.packets.append(Packet(protocol, sender[1], _port(ready), data))
            if ready is self._rtp:
                self.on_sound(data[_RTP_HEADER_BYTES:])
            elif isinstance(message := SipMessage.parse(data), SipRequest):
                self._caller = sender
                self.on_sip(message)

    def drop_control(self) -> None:
        if self.control:
            self.control.close()
        self.control = self._recognition = None

    def send_sip(self, data: bytes) -> None:
        self.packets.append(Packet("sip", _port(self._sip), self._caller[1], data))
        self._sip.sendto(data, self._caller)

    def send(self, line: str, headers: Mapping[str, object], body: bytes = b"") -> None:
        if self.control:
            data = encoded(line, {"Channel-Identifier": CHANNEL, **headers}, body)
            self.packets.append(Packet("mrcpv2", self.control_port, self._control_peer, data))
            self.control.sendall(data)

    def sdp(self) -> str:
        name, rate_hz, kind, _ = self._codec
        return (
            f"v=0\r\no=- 1 1 IN IP4 {HOST}\r\ns=-\r\nc=IN IP4 {HOST}\r\nt=0 0\r\n"
            f"m=application {self.control_port} TCP/MRCPv2 1\r\na=setup:passive\r\n"
            f"a=connection:new\r\na=channel:{CHANNEL}\r\na=cmid:1\r\n"
            f"m=audio {_port(self._rtp)} RTP/AVP {kind}\r\na=rtpmap:{kind} {name}/{rate_hz}\r\n"
            "a=recvonly\r\na=mid:1\r\n"
        )

    def on_sip(self, request: SipRequest) -> None:
        response = response_to(request, 200, "OK")
        if request.method == "INVITE":
            response.set_header("To", f"{request.get_header('To')};tag=server")
            response.set_header("Contact", f"<{self.address}>")
            response.content_type, response.text = "application/sdp", self.sdp()
        if request.method != "ACK":
            self.send_sip(bytes(response))

    def on_request(self, request: Message) -> None:
        number = request.request_id
        if request.headers.get("channel-identifier") != CHANNEL:
            self.send(f"{number} 405 COMPLETE", {})
        elif request.name == "DEFINE-GRAMMAR":
            uri = f"session:{request.headers['content-id'].strip('<>')}"
            self._decoders[uri] = self._open_decoder(request.body)
            self.send(f"{number} 200 COMPLETE", {"Completion-Cause": "000 success"})
        elif request.name == "RECOGNIZE" and request.body.decode() in self._decoders:
            self._recognition, self._sound, self._has_speech = request, [], False
            self._quiet_ms, self._has_timers = 0, request.headers["start-input-timers"] == "true"
            self.send(f"{number} 200 IN-PROGRESS", {})
        elif request.name == "START-INPUT-TIMERS" and self._recognition:
            self._has_timers = True
            self.send(f"{number} 200 COMPLETE", {})
        else:
            self.send(f"{number} 402 COMPLETE", {})

    def on_sound(self, payload: bytes) -> None:
        """Time is counted in packets, so that a busy machine hears the same."""
        if not (request := self._recognition):
            return
        form = {"subtype": "PCM_16", "endian": "BIG"}
        form = form if self._codec.name == L16.name else {"subtype": "ULAW"}
        rate_hz, file = self._codec.rate_hz, io.BytesIO(payload)
        raw = {"format": "RAW", "samplerate": rate_hz, "channels": 1, **form}
        self._sound.append(soundfile.read(file, dtype="int16", **raw)[0])
        if self._sound[-1].std() > _QUIET_LEVEL:
            if not self._has_speech:
                self.send(f"START-OF-INPUT {request.request_id} IN-PROGRESS", {})
            self._quiet_ms, self._has_speech = 0, True
        elif self._has_speech or self._has_timers:
            self._quiet_ms += PACKET_MS
        limit = "speech-complete-timeout" if self._has_speech else "no-input-timeout"
        if self._quiet_ms >= int(request.headers[limit]):
            self._recognition = None
            samples = soxr.resample(np.concatenate(self._sound), rate_hz, RATE)
            text = self._decoders[request.body.decode()](samples) if self._has_speech else ""
            self.complete(f"RECOGNITION-COMPLETE {request.request_id} COMPLETE", text)

    def complete(self, line: str, text: str) -> None:
        if not text:
            cause = "001 no-match" if self._has_speech else "002 no-input-timeout"
            self.send(line, {"Completion-Cause": cause})
            return
        result = (
            '<?xml version="1.0"?>\n<result xmlns="urn:ietf:params:xml:ns:mrcpv2"><interpretation>'
            f'<instance>{escape(text)}</instance><input mode="speech">{escape(text)}</input>'
            "</interpretation></result>"
        )
        headers = {"Completion-Cause": "000 success", "Content-Type": "application/nlsml+xml"}
        self.send(line, headers, result.encode())
