"""One SIP call over UDP (RFC 3261), straight to a server: INVITE, ACK and BYE."""

import contextlib
import re
import secrets
import select
import socket
import time

from aiosipua import SipMessage, SipRequest, SipResponse

from engine.listening.mrcp.address import SipAddress

MAX_DATAGRAM_BYTES = 16 * 1024
BYE_TIMEOUT_S = 1.0
_FIRST_RETRY_S = 0.5  # the standard's T1
_LONGEST_SHOWN = 60


def shown(text: str) -> str:
    """Make a server's words fit for a notice."""
    return "".join(filter(str.isprintable, text[:_LONGEST_SHOWN]))


def response_to(request: SipRequest, status: int, reason: str) -> SipResponse:
    response = SipResponse(status_code=status, reason_phrase=reason)
    for name in "Via", "From", "To", "Call-ID", "CSeq":
        for value in request.get_header_values(name):
            response.add_header(name, value)
    return response


def _branch() -> str:
    return f"z9hG4bK{secrets.token_hex(8)}"


class SipCall:
    """`connection` is connected to the server. Faults are an OSError or a ValueError."""

    def __init__(self, connection: socket.socket, address: SipAddress) -> None:
        self._connection = connection
        host, port = connection.getsockname()[:2]
        self._own = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        self._uri, self._to = address.uri, f"<{address.uri}>"
        self._call_id, self._tag = secrets.token_hex(16), secrets.token_hex(8)
        self._ack = b""
        self._is_proceeding = self._is_up = False

    def invite(self, offer: bytes, deadline_s: float) -> str:
        """Return the server's SDP."""
        branch = _branch()
        request = self._request("INVITE", 1, branch)
        request.set_header("Contact", f"<sip:everstreet@{self._own}>")
        request.content_type, request.body = "application/sdp", offer
        try:
            response = self._transact(request, deadline_s)
        except TimeoutError:
            if self._is_proceeding:
                self._connection.send(bytes(self._request("CANCEL", 1, branch)))
            raise
        self._to = response.get_header("To") or self._to
        if response.status_code >= 300:
            self._connection.send(bytes(self._request("ACK", 1, branch)))
            cause = shown(f"{response.status_code} {response.reason_phrase}")
            raise ValueError(f"it refused the call: {cause}")
        if contact := re.search(r"sip:[!-;=?-~]{1,300}", response.get_header("Contact") or ""):
            self._uri = contact[0]
        self._ack, self._is_up = bytes(self._request("ACK", 1, _branch())), True
        self._connection.send(self._ack)
        return response.text

    def fileno(self) -> int:
        return self._connection.fileno()

    def attend(self) -> None:
        """Deal with one datagram that has arrived during the call."""
        self._receive()
        if not self._is_up:
            raise ConnectionError("it hung up")

    def hang_up(self) -> None:
        if self._is_up:
            self._is_up = False
            with contextlib.suppress(OSError, ValueError):  # nothing more can be done
                self._transact(self._request("BYE", 2, _branch()), time.monotonic() + BYE_TIMEOUT_S)

    def _request(self, method: str, number: int, branch: str) -> SipRequest:
        request = SipRequest(method=method, uri=self._uri)
        request.set_header("Via", f"SIP/2.0/UDP {self._own};rport;branch={branch}")
        request.set_header("Max-Forwards", "70")
        request.set_header("From", f"<sip:everstreet@{self._own}>;tag={self._tag}")
        request.set_header("To", self._to)
        request.set_header("Call-ID", self._call_id)
        request.set_header("CSeq", f"{number} {method}")
        return request

    def _transact(self, request: SipRequest, deadline_s: float) -> SipResponse:
        """Send the request, and again at doubling intervals, until it has a final response."""
        retry_at_s, interval_s = 0.0, _FIRST_RETRY_S
        while (now_s := time.monotonic()) < deadline_s:
            if now_s >= retry_at_s:
                self._connection.send(bytes(request))
                retry_at_s, interval_s = now_s + interval_s, 2 * interval_s
            if select.select([self], [], [], min(retry_at_s, deadline_s) - now_s)[0]:
                response = self._receive()
                if response and response.cseq == request.cseq:
                    if response.status_code >= 200:
                        return response
                    if request.method == "INVITE":
                        retry_at_s, self._is_proceeding = deadline_s, True
        raise TimeoutError

    def _receive(self) -> SipResponse | None:
        datagram = self._connection.recv(MAX_DATAGRAM_BYTES + 1)
        if len(datagram) > MAX_DATAGRAM_BYTES:
            raise ValueError(f"its SIP message passes the limit of {MAX_DATAGRAM_BYTES} bytes")
        if not datagram.strip():  # a keep-alive
            return None
        try:
            message = SipMessage.parse(datagram)
            method = message.cseq.method if message.cseq else ""
        except ValueError as error:
            raise ValueError("its reply is not SIP") from error
        if message.call_id != self._call_id:
            return None
        if isinstance(message, SipRequest):
            self._answer(message)
            return None
        if self._ack and method == "INVITE":  # the ACK was lost
            self._connection.send(self._ack)
        return message

    def _answer(self, request: SipRequest) -> None:
        if request.method != "ACK":
            is_known = request.method in ("BYE", "OPTIONS")
            status = (200, "OK") if is_known else (501, "Not Implemented")
            self._is_up = self._is_up and request.method != "BYE"
            self._connection.send(bytes(response_to(request, *status)))
