"""What an operator can type at a server, and its answers."""

import json
from collections.abc import Callable
from concurrent import futures
from typing import Any, NamedTuple

from netcode.host.host import Host
from netcode.host.store import StoreError
from netcode.protocol.values import folded, plain
from netcode.transport.hosting import Hosting
from netcode.transport.mailbox import now_s

_LONGEST_LINE = 100


class _Command(NamedTuple):
    usage: str
    summary: str
    run: Callable[..., str]  # on the host's thread, given the host and then any name


def _list(host: Host) -> str:
    lines = [f"{len(host.members)} of {host.most_players} players"]
    for member in sorted(host.members.values(), key=lambda one: folded(one.name)):
        spot = member.position.spot
        place = f"{round(spot.x_cm / 100)},{round(spot.y_cm / 100)}"
        lines.append(f"  {member.name}, from {member.channel.address}, at {place}")
    return "\n".join(lines)


def _kick(host: Host, name: str) -> str:
    return f"Kicked {host.kick(name)}."


def _ban(host: Host, name: str) -> str:
    return f"Banned {host.set_banned(name, is_banned=True)}."


def _unban(host: Host, name: str) -> str:
    return f"Unbanned {host.set_banned(name, is_banned=False)}."


def _save(host: Host) -> str:
    host.autosave.save(host.members.values(), now_s())
    return "Saved."


class Console:
    def __init__(self, hosting: Hosting, stop: Callable[[], None]) -> None:
        self._hosting, self._stop_server = hosting, stop
        commands = (
            _Command("list", "who is here, from which address, and where", _list),
            _Command("kick NAME", "send a player out; they may join again", _kick),
            _Command("ban NAME", "keep a player out of this world, under any name", _ban),
            _Command("unban NAME", "let them in again", _unban),
            _Command("save", "save everybody's place now", _save),
            _Command("traffic", "the bytes so far, as one line of JSON", self._traffic),
            _Command("help", "this list", self._help),
            _Command("stop", "save and stop", self._stop),
        )
        self._commands = {one.usage.split()[0]: one for one in commands}

    def answer(self, line: str) -> str:
        """Run a command on the host's thread, and wait for its answer."""
        word, *name = plain(line, _LONGEST_LINE).split(" ", 1)
        if not folded(word):
            return ""
        command = self._commands.get(folded(word))
        if command is None:
            return f"There is no command '{word}'. Type 'help' for the list."
        if bool(name) != command.usage.endswith("NAME"):
            return f"Usage: {command.usage}"
        reply = self._hosting.call(lambda host: command.run(host, *name))
        either: list[futures.Future[Any]] = [reply, self._hosting.ended]
        futures.wait(either, return_when=futures.FIRST_COMPLETED)
        try:
            return reply.result() if reply.done() else "The server has stopped."
        except (LookupError, StoreError) as error:
            return str(error)

    def _traffic(self, _: Host) -> str:
        traffic = self._hosting.traffic
        by_message = dict(traffic.by_message.most_common())
        totals = {"sent_bytes": traffic.sent, "received_bytes": traffic.received}
        return json.dumps({"bytes_by_message": by_message, **totals})

    def _help(self, _: Host) -> str:
        return "\n".join(f"{one.usage:12}{one.summary}" for one in self._commands.values())

    def _stop(self, _: Host) -> str:
        self._stop_server()
        return ""
