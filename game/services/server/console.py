"""What an operator can type at a server, and its answers."""

import json
from collections.abc import Callable
from concurrent import futures
from typing import Any, NamedTuple

from game.core.errors import InputError
from game.network.lan import abilities_in
from game.services.server.modes import names_in, rotate
from netcode.host.host import Host
from netcode.host.store import StoreError
from netcode.protocol.games import GUESTS_ABILITIES
from netcode.protocol.values import folded, plain
from netcode.transport.hosting import Hosting
from netcode.transport.mailbox import now_s

_LONGEST_LINE = 100


class _Command(NamedTuple):
    usage: str
    summary: str
    run: Callable[..., str]  # on the host's thread, given the host and then any name
    prepare: Callable[[str], object] | None = None  # slow work first, on the console's thread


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


def _permissions(host: Host) -> str:
    forbidden = [one for one in GUESTS_ABILITIES if one in host.games.forbidden_to_guests]
    return f"Forbidden to guests: {', '.join(forbidden) or 'nothing'}."


def _forbid(host: Host, names: str) -> str:
    host.games.forbid_guests(host.games.forbidden_to_guests.union(abilities_in(names)))
    return _permissions(host)


def _allow(host: Host, names: str) -> str:
    host.games.forbid_guests(host.games.forbidden_to_guests.difference(abilities_in(names)))
    return _permissions(host)


def _rotation(host: Host, _: str) -> str:
    names = ", ".join(host.games.rotation)
    return f"Playing in turn: {names}." if names else "Players choose their own games."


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
            _Command("forbid LIST", "keep guests from any of time, paint, fly", _forbid),
            _Command("allow LIST", "let them do those again", _allow),
            _Command(
                "modes LIST", "play these games in turn; 'off' stops", _rotation, self._rotate
            ),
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
        if bool(name) != (" " in command.usage):
            return f"Usage: {command.usage}"
        try:
            if command.prepare:
                command.prepare(*name)
        except (InputError, RuntimeError) as error:
            return str(error)
        reply = self._hosting.call(lambda host: command.run(host, *name))
        either: list[futures.Future[Any]] = [reply, self._hosting.ended]
        futures.wait(either, return_when=futures.FIRST_COMPLETED)
        try:
            return reply.result() if reply.done() else "The server has stopped."
        except (LookupError, StoreError) as error:
            return str(error)

    def _rotate(self, names: str) -> None:
        rotate(self._hosting, () if folded(names) == "off" else names_in(names))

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
