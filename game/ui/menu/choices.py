"""What the main menu is told, and what it answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from game.storage.place_codes import Viewpoint
from game.storage.player_file import PlayerFile

Addresses = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Play:
    world: str | None  # None when there is no saved world yet
    seed: str | None = None
    is_new: bool = False
    is_hosted: bool = False
    password: str = field(default="", repr=False)
    packs: tuple[str, ...] = ()  # the packs of a new world
    place: Viewpoint | None = None


@dataclass(frozen=True)
class Join:
    addresses: Addresses  # all of one host's addresses
    password: str = field(default="", repr=False)
    trusts_new_certificate: bool = False
    label: str = field(default="", compare=False)  # what its password is remembered by
    is_typed: bool = field(default=False, compare=False)  # and then the label is its address


@dataclass(frozen=True)
class Quit:
    pass


Choice = Play | Join | Quit


class ListedWorld(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def seed(self) -> str: ...
    @property
    def played_at(self) -> float:
        """Return when the world was last played, in Unix time."""


class ListedGame(Protocol):
    @property
    def world(self) -> str: ...
    @property
    def host(self) -> str: ...
    @property
    def players(self) -> int: ...
    @property
    def most_players(self) -> int: ...
    @property
    def has_password(self) -> bool: ...
    @property
    def is_compatible(self) -> bool: ...
    @property
    def addresses(self) -> Sequence[tuple[str, int]]: ...


@dataclass(frozen=True)
class Sources:
    worlds: Callable[[], Sequence[ListedWorld]]  # latest first
    # This is cheap, and called only while the join page is shown. It may raise RuntimeError.
    games: Callable[[], Sequence[ListedGame]]
    player_file: PlayerFile = field(default_factory=PlayerFile)
