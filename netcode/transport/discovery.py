"""Finding games on the LAN by mDNS, on every interface."""

import contextlib
import secrets
import threading
from collections.abc import Callable
from typing import NamedTuple

from zeroconf import Error, IPVersion, ServiceBrowser, ServiceInfo, ServiceStateChange, Zeroconf

from engine.core.translatable import message
from netcode.protocol import limits
from netcode.protocol.messages import BEHAVIOUR, PROTOCOL_VERSION
from netcode.protocol.values import plain
from netcode.transport.udp import NetworkError, own_addresses

SERVICE = "_everstreet._udp.local."
_REFRESH_S = 2.0
_MOST_GAMES = 100
_LONGEST_WORLD = 48  # letters; a TXT entry holds 255 bytes
_LOOKUP_MS = 1500
_LIFE_S = 20  # Records are short-lived, so that a crashed host soon leaves the lists.


class Game(NamedTuple):
    world: str
    host: str
    players: int
    most_players: int
    has_password: bool
    generator: int
    is_compatible: bool = True
    addresses: tuple[tuple[str, int], ...] = ()


def _open(interfaces: list[str]) -> Zeroconf:
    try:
        return Zeroconf(interfaces)
    except (OSError, RuntimeError, Error) as error:
        raise NetworkError(
            message("Games cannot be listed on this network ({error}).", error=error)
        ) from None


class Announcer:
    """An announcer keeps a game in the others' lists, from a thread of its own."""

    def __init__(self, describe: Callable[[], Game], bind: str | None, port: int) -> None:
        self._describe, self._port = describe, port
        self._addresses = own_addresses(bind)
        self._id = f"everstreet-{secrets.token_hex(6)}"
        self._zeroconf = _open(self._addresses)
        self._is_closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="announcer", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._is_closing.set()
        self._thread.join()

    def _record(self, game: Game) -> ServiceInfo:
        facts = {
            "protocol": PROTOCOL_VERSION,
            "generator": game.generator,
            "movement": BEHAVIOUR.movement,
            "traffic": BEHAVIOUR.traffic,
            "world": plain(game.world, _LONGEST_WORLD),
            "host": plain(game.host, limits.LONGEST_NAME),
            "players": game.players,
            "most": game.most_players,
            "password": int(game.has_password),
        }
        return ServiceInfo(
            SERVICE,
            f"{self._id}.{SERVICE}",
            self._port,
            properties={key: str(value) for key, value in facts.items()},
            server=f"{self._id}.local.",
            parsed_addresses=self._addresses,
            host_ttl=_LIFE_S,
            other_ttl=_LIFE_S,
        )

    def _run(self) -> None:
        with contextlib.closing(self._zeroconf) as zeroconf:  # Closing says goodbye.
            game = self._describe()
            # The name is random, so there is no need to ask first whether it is free.
            zeroconf.register_service(self._record(game), cooperating_responders=True)
            while not self._is_closing.wait(_REFRESH_S):
                if game != (game := self._describe()):
                    zeroconf.update_service(self._record(game))


class Finder:
    """What is announced is a stranger's text, and only a hint: joining checks everything again."""

    def __init__(self, generator: int, bind: str | None = None) -> None:
        self._generator = generator
        self._names: set[str] = set()
        self._zeroconf = _open(own_addresses(bind))
        self._found: list[Game] = []
        self._is_closing, self._has_news = threading.Event(), threading.Event()
        ServiceBrowser(self._zeroconf, SERVICE, [self._note])
        self._thread = threading.Thread(target=self._run, name="finder", daemon=True)
        self._thread.start()

    def games(self) -> list[Game]:
        return self._found

    def close(self) -> None:
        """Stop looking, without waiting for the thread to end."""
        self._is_closing.set()
        self._has_news.set()

    def _note(self, name: str, state_change: ServiceStateChange, **_: object) -> None:
        if state_change is ServiceStateChange.Removed:
            self._names.discard(name)
        elif len(self._names) < _MOST_GAMES:
            self._names.add(name)
        self._has_news.set()

    def _run(self) -> None:
        with contextlib.closing(self._zeroconf):
            while not self._is_closing.is_set():
                self._has_news.clear()
                games = (self._look_up(name) for name in self._names.copy())
                self._found = sorted(game for game in games if game)
                self._has_news.wait(_REFRESH_S)

    def _look_up(self, name: str) -> Game | None:
        try:
            record = self._zeroconf.get_service_info(SERVICE, name, _LOOKUP_MS)
        except Error:
            return None
        return game_of(record, self._generator) if record else None


def game_of(record: ServiceInfo, generator: int) -> Game | None:
    def text(key: str) -> str:
        value = record.properties.get(key.encode()) or b""
        return plain(value.decode(errors="replace"), _LONGEST_WORLD)

    def number(key: str) -> int:
        return int(text(key)[:6]) if text(key).isdecimal() else 0

    if not (record.port and (addresses := record.parsed_scoped_addresses(IPVersion.All))):
        return None
    versions = [number(key) for key in ("protocol", "generator", "movement", "traffic")]
    return Game(
        world=text("world"),
        host=text("host"),
        players=number("players"),
        most_players=number("most"),
        has_password=bool(number("password")),
        generator=number("generator"),
        is_compatible=versions
        == [PROTOCOL_VERSION, generator, BEHAVIOUR.movement, BEHAVIOUR.traffic],
        addresses=tuple((address, record.port) for address in sorted(addresses)),
    )
