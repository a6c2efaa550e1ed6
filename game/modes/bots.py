"""Moving bots to where their script aims them. They keep to the ways that players have."""

import hashlib
import itertools
import math
from collections import deque
from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from engine.navigation.geometry import heading_of
from engine.sim.speeds import FLY_M_S, RUN_M_S
from game.modes.bot_driving import Drivers
from game.modes.bot_flying import flight
from game.modes.services import Services
from game.modes.state import Player, RunState
from game.modes.values import Settings
from game.modes.walks import Walks
from game.modes.walks_on_lots import Step
from netcode.host.directing import BotPose
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

_NAMES = (
    "Ada Bruno Cleo Dev Elif Finn Gita Hugo Ines Jun Kofi Lena Milo Nia Omar Pia "
    "Quin Rosa Sami Tove Uma Vito Wren Xia Yara Zeno Alba Bo Cato Dina Emil Faye"
)
BOT_NAMES = tuple(f"{name} (bot)" for name in _NAMES.split())
_SAME_GOAL_CM = 100.0
_INDOOR_SHARE = 0.55  # of the pace, since no player takes doors and corners at a full run
_FULL_M_S = {"foot": RUN_M_S, "air": FLY_M_S}


class Travel(Settings):
    """`pace` is a share of the speed at which a player runs, drives or flies."""

    by: Literal["foot", "car", "air"] = "foot"
    pace: Annotated[float, Meta(gt=0, le=5)] = 0.9


def bot_key(name: str) -> bytes:
    return hashlib.sha256(f"bot {name}".encode()).digest()


def _are_near(one: Spot, other: Spot) -> bool:
    apart_cm = math.dist((one.x_cm, one.y_cm, one.z_cm), (other.x_cm, other.y_cm, other.z_cm))
    return apart_cm < _SAME_GOAL_CM


@dataclass
class _Journey:
    goal: Spot
    travel: Travel
    ahead: deque[Step]


class Bots:
    """Journeys are not saved: after a restart, `on.bot` gives new ones.

    One that has ended is kept, so that a goal that is out of reach is not sought again and again.
    """

    def __init__(self, services: Services, state: RunState) -> None:
        self._services, self._drivers = services, Drivers(services, state)
        self._journeys: dict[int, _Journey] = {}

    def is_moving(self, bot: Player) -> bool:
        journey = self._journeys.get(bot.id)
        return bool(journey and journey.ahead) or self._drivers.is_moving(bot)

    def stop(self, bot: Player) -> None:
        self._journeys.pop(bot.id, None)
        self._drivers.stop(bot)

    def aim(self, bot: Player, goal: Spot, travel: Travel) -> None:
        if travel.by == "car":
            self._drivers.aim(bot, Pose.of(goal).at_cm, travel.pace)
            return
        self._drivers.stop(bot)
        bot.vehicle, bot.is_riding = "", False
        end, before = Pose.of(goal), self._journeys.get(bot.id)
        if before and before.travel.by == travel.by and _are_near(before.goal, goal):
            before.travel = travel
            return
        if travel.by == "air":
            way = flight(self._services.geography.rooftops, Pose.of(bot.spot)[:2], end[:2])
            ahead = deque(Step(*one) for one in way)
        else:
            ahead = deque(
                itertools.takewhile(lambda one: one.is_narrow, before.ahead if before else ())
            )
            start = Pose(*ahead[-1][:2]).quantised() if ahead else bot.spot
            ahead += Walks(self._services.geography).between(start, goal)
        self._journeys[bot.id] = _Journey(goal, travel, ahead)

    def move(self, bot: Player, elapsed_s: float) -> bool:
        """Return whether the bot has just arrived."""
        if bot.vehicle:
            return self._drivers.move(bot, elapsed_s)
        if (journey := self._journeys.get(bot.id)) is None or not journey.ahead:
            return False
        at, height_m, heading_deg, *_ = Pose.of(bot.spot)
        left_m = _FULL_M_S[journey.travel.by] * journey.travel.pace * elapsed_s
        while journey.ahead and left_m > 0.0:
            to, to_m, is_indoors, _ = journey.ahead[0]
            gap_m = abs(complex(abs(to - at) / 100, to_m - height_m))
            gap_m /= _INDOOR_SHARE if is_indoors else 1.0
            share = min(left_m / gap_m, 1.0) if gap_m else 1.0
            heading_deg = heading_of(to - at) if to != at else heading_deg
            at, height_m = at + (to - at) * share, height_m + (to_m - height_m) * share
            left_m -= gap_m
            if share == 1.0:
                journey.ahead.popleft()
        bot.spot = Pose(at, height_m, heading_deg, 0.0, journey.travel.by == "air").quantised()
        return not journey.ahead

    def pose_of(self, bot: Player) -> BotPose:
        if bot.vehicle:
            return self._drivers.pose_of(bot)
        return BotPose(bot.key, bot.name, Pose.of(bot.spot))
