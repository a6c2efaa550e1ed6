"""MRCPv2's messages: writing them, and reading them from a stream."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

MAX_HEADER_BYTES, MAX_BODY_BYTES = 8 * 1024, 64 * 1024
_VERSION = b"MRCP/2.0 "
_BLANK_LINE = b"\r\n\r\n"
_START_LINE = re.compile(
    r"MRCP/2\.0 +\d{1,19} +(?:(?P<name>[A-Z][A-Z-]{0,39}) +)?(?P<id>\d{1,10})"
    r"(?: +(?P<status>\d{3}))?(?: +(?P<state>COMPLETE|IN-PROGRESS|PENDING))? *",
    re.ASCII,
)


@dataclass(frozen=True)
class Message:
    """A request has a name, a response a status and a state, and an event a name and a state."""

    name: str
    request_id: int
    status: int
    state: str
    headers: Mapping[str, str]  # by their names in lower case
    body: bytes


def encoded(line: str, headers: Mapping[str, object], body: bytes = b"") -> bytes:
    """`line` is the start line from after its length, such as "STOP 2"."""
    fields = {**headers, "Content-Length": len(body)} if body else headers
    lines = f" {line}", *(f"{name}: {value}" for name, value in fields.items())
    rest = "\r\n".join(lines).encode() + _BLANK_LINE + body
    length = others = len(_VERSION) + len(rest)
    while length != others + len(str(length)):  # the length counts its own digits
        length = others + len(str(length))
    return _VERSION + str(length).encode() + rest


def _headers(lines: list[str]) -> dict[str, str]:
    headers: dict[str, str] = {}
    name = ""
    for line in lines:
        if name and line.startswith((" ", "\t")):
            headers[name] = f"{headers[name]} {line.strip()}".strip()
        elif ":" in line:
            name, _, value = line.partition(":")
            name = name.strip().lower()
            headers[name] = value.strip()
        else:
            raise ValueError("it sent a header with no colon")
    return headers


class MessageReader:
    """Messages may arrive in any pieces. What is not MRCP, or is too long, raises ValueError."""

    def __init__(self, max_body_bytes: int = MAX_BODY_BYTES) -> None:
        self._max_body_bytes = max_body_bytes
        self._held = b""

    def read(self, data: bytes) -> list[Message]:
        """Return the messages that `data` completes."""
        self._held += data
        return list(iter(self._take, None))

    def _take(self) -> Message | None:
        held = self._held = self._held.lstrip(b"\r\n")
        if not _VERSION.startswith(held[: len(_VERSION)]):
            raise ValueError("its reply is not MRCPv2")
        if (header_end := held.find(_BLANK_LINE, 0, MAX_HEADER_BYTES)) < 0:
            if len(held) >= MAX_HEADER_BYTES:
                raise ValueError(f"its headers pass the limit of {MAX_HEADER_BYTES} bytes")
            return None
        first, *lines = held[:header_end].decode(errors="replace").split("\r\n")
        start = _START_LINE.fullmatch(first)
        if not start or bool(start["name"]) == bool(start["status"]):
            raise ValueError("its reply is not MRCPv2")
        headers, body_start = _headers(lines), header_end + len(_BLANK_LINE)
        # The start line's length is not used, since it is wrong in one of UniMRCP's own examples.
        end = body_start + self._body_bytes(headers.get("content-length", "0"))
        if len(held) < end:
            return None
        self._held = held[end:]
        name, status, state = start["name"] or "", int(start["status"] or 0), start["state"] or ""
        return Message(name, int(start["id"]), status, state, headers, held[body_start:end])

    def _body_bytes(self, stated: str) -> int:
        if not re.fullmatch(r"[0-9]{1,19}", stated):
            raise ValueError("its Content-Length is not a number")
        if int(stated) > self._max_body_bytes:
            raise ValueError(f"its message passes the limit of {self._max_body_bytes} bytes")
        return int(stated)
