"""What a host and its director tell each other. The director runs the scripts, elsewhere."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import NamedTuple

from netcode.protocol.commands import Say
from netcode.protocol.games import GameRequest, GameState
from netcode.protocol.messages import Reply, Teleport, Visit
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot
from netcode.protocol.vehicles import Vehicle

STEP_S = 0.1
PARTY_RECORD = "party"
Heard = GameRequest | Say | Teleport | Visit


def record_of(key: bytes) -> str:
    """Name the record of what scripts have kept for one player."""
    return f"player/{key.hex()}"


class Sighting(NamedTuple):
    key: bytes
    name: str
    spot: Spot
    is_riding: bool = False
    is_owner: bool = False  # The world is on this player's machine.


class BotPose(NamedTuple):
    key: bytes
    name: str
    pose: Pose
    vehicle: Vehicle | None = None


@dataclass
class Report:
    clock_ms: int = 0
    players: list[Sighting] = field(default_factory=list)
    arrivals: list[bytes] = field(default_factory=list)  # who has been told nothing yet
    heard: list[tuple[bytes, Heard]] = field(default_factory=list)
    records: dict[str, bytes] = field(default_factory=dict)  # read at the start, and on arrival
    rotation: tuple[str, ...] = ()  # the modes that are played in turn, with no leader
    unix_s: float = 0.0  # tells one evening from the next


@dataclass
class Orders:
    records: dict[str, bytes] = field(default_factory=dict)  # saved before anybody is told
    states: list[tuple[bytes | None, GameState]] = field(default_factory=list)  # None: everybody
    notes: list[tuple[bytes, Reply]] = field(default_factory=list)
    placings: list[tuple[bytes, Spot, str]] = field(default_factory=list)  # see `Placed`
    bots: list[BotPose] = field(default_factory=list)
    first_minute: int | None = None  # sets the time of day
    flyers: frozenset[bytes] = frozenset()  # whom a match expressly lets fly
    is_idle: bool = True  # No report is needed until something happens.


Direct = Callable[[Report], Future[Orders]]
