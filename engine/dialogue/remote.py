"""The dialogue graph over HTTP. The server keeps no state, and knows nothing of the city.

    GET ADDRESS?node=offer&event=yes&turn=3

    200  <node name="set_off" enquiry="place" order="lead" aside="false">
           <choice>Stop</choice>
           <par><speech>This way to {place}!</speech></par>
         </node>
    204  there is no such edge

A bare SMIL-Agent script will do in place of <node>.
"""

import contextlib
import http.client
import queue
import threading
from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit
from xml.etree.ElementTree import Element, SubElement, tostring

from engine.dialogue import graph
from engine.dialogue.graph import FACTS, MAX_CHOICE_LETTERS, MAX_CHOICES, Graph, Step
from engine.dialogue.script import ScriptError
from engine.dialogue.smil import element_of, parse_xml, script_of

TIMEOUT_S = 2.0
MAX_REPLY_BYTES = 256 * 1024
CONTENT_TYPE = "application/xml; charset=utf-8"
_SOURCE = "its reply"
_MAX_NAME_LETTERS = 200


class ServerError(RuntimeError):
    """The dialogue server failed. The message names the server and the cause."""


def answer(dialogue: Graph, target: str) -> tuple[int, bytes]:
    """Return the server's status and body for a request's path and query."""
    query = {name: values[0] for name, values in parse_qs(target.partition("?")[2]).items()}
    turn = query.get("turn", "0")
    if "event" not in query or not (turn.isdecimal() and len(turn) < 20):
        return 400, b"<error>Ask for ?node=NAME&amp;event=INTENT&amp;turn=NUMBER</error>"
    step = dialogue.step(query.get("node", ""), query["event"], int(turn))
    if step is None:
        return 204, b""
    given = {"enquiry": step.enquiry, "order": step.order, "aside": step.is_aside and "true"}
    root = Element("node", {"name": step.node} | {name: one for name, one in given.items() if one})
    for choice in step.choices:
        SubElement(root, "choice").text = choice
    root.append(element_of(step.script))
    return 200, tostring(root, encoding="unicode").encode()


def _one_of(root: Element, name: str, known: Sequence[str]) -> Any:
    value = root.get(name, "").lower() or None
    if value not in (None, *known):
        raise ScriptError(f"{_SOURCE}: {name} should be one of {', '.join(known)}")
    return value


def _step_of(text: str, event: str, facts: Sequence[str], enquiries: Sequence[str]) -> Step:
    root = parse_xml(text, _SOURCE)
    if root.tag != "node":
        return Step(event, script_of(root, _SOURCE, facts))
    choices = tuple(" ".join("".join(one.itertext()).split()) for one in root.findall("choice"))
    scripts, name = [child for child in root if child.tag != "choice"], root.get("name", event)
    if len(scripts) != 1 or len(name) > _MAX_NAME_LETTERS:
        raise ScriptError(f"{_SOURCE}: <node> should have a short name and hold one script")
    if len(choices) > MAX_CHOICES or not all(0 < len(one) <= MAX_CHOICE_LETTERS for one in choices):
        cause = f"at most {MAX_CHOICES} choices, of 1 to {MAX_CHOICE_LETTERS} characters"
        raise ScriptError(f"{_SOURCE}: there may be {cause}")
    return Step(
        name,
        script_of(scripts[0], _SOURCE, facts),
        choices,
        _one_of(root, "enquiry", enquiries),
        _one_of(root, "order", graph.ORDERS),
        _one_of(root, "aside", ("true", "false")) == "true",
    )


class RemoteGraph:
    """A remote graph talks only to the given address, with no proxy and no redirection."""

    def __init__(
        self,
        address: str,
        timeout_s: float = TIMEOUT_S,
        *,
        facts: Sequence[str] = FACTS,
        enquiries: Sequence[str] = graph.ENQUIRIES,
    ) -> None:
        self._names = facts, enquiries
        self._address, self._timeout_s = address, timeout_s

    def step(self, node: str, event: str, turn: int) -> Step | None:
        """Do as `Graph.step` does, or raise `ServerError`."""
        query = urlencode({"node": node, "event": event, "turn": turn})
        outcome: queue.Queue[Step | Exception | None] = queue.Queue(1)

        def fetch() -> None:
            try:
                text = self._get(query)
                outcome.put(None if text is None else _step_of(text, event, *self._names))
            except (OSError, ValueError, LookupError, http.client.HTTPException) as error:
                outcome.put(error)

        # A socket's own timeout bounds neither a name's look-up nor a reply that trickles in.
        threading.Thread(target=fetch, name="dialogue server", daemon=True).start()
        try:
            result = outcome.get(timeout=self._timeout_s)
        except queue.Empty:
            result = TimeoutError(f"no answer in {self._timeout_s:g} s")
        if isinstance(result, Exception):
            cause = getattr(result, "strerror", None) or str(result)[:200]
            raise ServerError(f"The dialogue server {self._address} failed: {cause}") from result
        return result

    def _get(self, query: str) -> str | None:
        url = urlsplit(self._address if "://" in self._address else f"http://{self._address}")
        if url.scheme not in ("http", "https") or not url.hostname:
            raise ValueError("its address should be like http://127.0.0.1:8765")
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        connection = kind(url.hostname, url.port or kind.default_port, timeout=2 * self._timeout_s)
        with contextlib.closing(connection):
            query = f"{url.query}&{query}" if url.query else query
            connection.request("GET", f"{url.path or '/'}?{query}")
            response = connection.getresponse()
            body = response.read(MAX_REPLY_BYTES + 1)
        if response.status == http.client.NO_CONTENT:
            return None
        if response.status != http.client.OK:
            raise ValueError(f"it answered with status {response.status}")
        if len(body) > MAX_REPLY_BYTES:
            raise ValueError(f"its reply is over the limit of {MAX_REPLY_BYTES // 1024} KiB")
        return body.decode(response.headers.get_content_charset("utf-8")).lstrip("\ufeff")
