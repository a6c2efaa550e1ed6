"""Moving bots to where their script aims them. They keep to the ways that players have."""

import hashlib
from collections import deque
from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from engine.navigation.geometry import heading_of
from engine.sim.speeds import FLY_M_S, RUN_M_S
from game.modes.services import Services
from game.modes.state import Player
from game.modes.values import Settings
from netcode.host.directing import BotPose
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

_NAMES = (
    "Ada Bruno Cleo Dev Elif Finn Gita Hugo Ines Jun Kofi Lena Milo Nia Omar Pia "
    "Quin Rosa Sami Tove Uma Vito Wren Xia Yara Zeno Alba Bo Cato Dina Emil Faye"
)
BOT_NAMES = tuple(f"{name} (bot)" for name in _NAMES.split())
_SAME_GOAL_CM = 100.0
_FULL_M_S = {"foot": RUN_M_S, "air": FLY_M_S}


class Travel(Settings):
    """`pace` is a share of the speed at which a player runs or flies."""

    by: Literal["foot", "air"] = "foot"
    pace: Annotated[float, Meta(gt=0, le=5)] = 0.9


def bot_key(name: str) -> bytes:
    return hashlib.sha256(f"bot {name}".encode()).digest()


@dataclass
class _Journey:
    goal: Spot
    travel: Travel
    ahead: deque[tuple[complex, float]]  # points, with their heights


class Bots:
    """Journeys are not saved: after a restart, `on.bot` gives new ones."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._journeys: dict[int, _Journey] = {}

    def is_moving(self, bot: Player) -> bool:
        return bot.id in self._journeys

    def stop(self, bot: Player) -> None:
        self._journeys.pop(bot.id, None)

    def aim(self, bot: Player, goal: Spot, travel: Travel) -> None:
        end, before = Pose.of(goal), self._journeys.get(bot.id)
        is_near = before and abs(Pose.of(before.goal).at_cm - end.at_cm) < _SAME_GOAL_CM
        if before and is_near and before.travel.by == travel.by:
            before.travel = travel
            return
        geography, ahead = self._services.geography, deque([(end.at_cm, end.height_m)])
        if travel.by == "foot" and (route := geography.walk(bot.at_cm, end.at_cm)):
            lifts = zip(route.points, (*route.lifts_m[:1], *route.lifts_m), strict=False)
            ahead = deque([*((at, route.land_m(at) + lift_m) for at, lift_m in lifts), *ahead])
        self._journeys[bot.id] = _Journey(goal, travel, ahead)

    def move(self, bot: Player, elapsed_s: float) -> bool:
        """Return whether the bot has just arrived."""
        if (journey := self._journeys.get(bot.id)) is None:
            return False
        at, height_m, heading_deg, *_ = Pose.of(bot.spot)
        left_m = _FULL_M_S[journey.travel.by] * journey.travel.pace * elapsed_s
        while journey.ahead and left_m > 0.0:
            to, to_m = journey.ahead[0]
            gap_m = abs(complex(abs(to - at) / 100, to_m - height_m))
            share = min(left_m / gap_m, 1.0) if gap_m else 1.0
            heading_deg = heading_of(to - at) if to != at else heading_deg
            at, height_m = at + (to - at) * share, height_m + (to_m - height_m) * share
            left_m -= gap_m
            if share == 1.0:
                journey.ahead.popleft()
        bot.spot = Pose(at, height_m, heading_deg, 0.0, journey.travel.by == "air").quantised()
        if not journey.ahead:
            self.stop(bot)
        return not journey.ahead

    def pose_of(self, bot: Player) -> BotPose:
        return BotPose(bot.key, bot.name, Pose.of(bot.spot))
