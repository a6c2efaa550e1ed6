"""A bot's try at a quest, with no host and on a made-up clock."""

from collections.abc import Callable

from engine.navigation.first_view import first_stance
from game.core.errors import InputError
from game.modes.bots import BOT_NAMES, bot_key
from game.modes.director import Director
from game.modes.quest_runs import PLAYER
from game.modes.state import Player
from game.modes.values import Point
from netcode.host.directing import STEP_S, Orders
from netcode.protocol.poses import Pose
from netcode.protocol.quests import GUIDE

_FURTHEST_GIVER_M = 2000.0


def try_quest(
    director: Director,
    name: str,
    at_cm: complex,
    longest_s: float,
    report: Callable[[float], object],
) -> tuple[bool, float, list[str]]:
    """Return whether it is done, after how long, and its mistakes. The bot has what it needs."""
    services, quest, key = director.services, director.quests.quests[name], bot_key(BOT_NAMES[0])
    geography, header, progress = services.geography, quest.header, services.progress.of(key)
    if not quest.has_bot:
        raise InputError(f"{quest.source.file} has no on.bot, so a bot cannot try it")
    services.today = lambda: 1  # so that one seed gives one result, on any day
    feet, heading_deg = first_stance(geography.city, at_cm)
    spot, giver = Pose(feet.world_cm, feet.height_m, heading_deg).quantised(), None
    if GUIDE not in header.givers:
        known = geography.city.design.places.kinds.values()
        kinds = [one.name for one in known if {one.name, one.group} & set(header.givers)]
        if not (place := geography.finder.nearest(kinds, feet.world_cm, (), _FURTHEST_GIVER_M)):
            raise InputError(f"nobody near gives '{name}': no {' or '.join(header.givers)}")
        giver = geography.place(place)
        spot = geography.spot_of(Point(giver["x"], giver["y"]))
    progress.items |= header.needs.items
    progress.variables |= header.needs.variables
    own = director.quests.begin(name, Player(PLAYER, key, BOT_NAMES[0], spot, is_bot=True), giver)
    time_s = 0.0
    while name in own.runs and time_s < longest_s - STEP_S / 2:
        services.orders, services.clock_ms = Orders(), round(1000 * (time_s := time_s + STEP_S))
        own.step(None, STEP_S)
        report(time_s)
    return progress.quests[name].times_done > 0, time_s, own.mistakes
