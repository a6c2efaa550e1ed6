"""Telling players, for their maps, where those are whom they cannot see."""

import heapq
from collections.abc import Collection

from netcode.host.member import Member
from netcode.host.roster import Roster
from netcode.protocol import limits
from netcode.protocol.games import MOST_WHEREABOUTS, Whereabouts
from netcode.protocol.poses import POSES_PER_S

_LEAST_TICKS = 2 * POSES_PER_S
_NEAREST_CM = 0.8 * 100 * limits.SIGHT_M  # so that nobody leaves the map on going out of sight


def whose_turn(roster: Roster, tick: int) -> Member | None:
    """It is one player's in a tick at most, so a crowd is told less often, for the same work."""
    members = roster.members
    turn = tick % max(len(members), _LEAST_TICKS)
    return list(members.values())[turn] if turn < len(members) else None


def tell(member: Member, roster: Roster, hidden: Collection[bytes]) -> None:
    x_cm, y_cm, far = member.position.spot.x_cm, member.position.spot.y_cm, []
    others = *roster.members.values(), *roster.bots.values()
    for other in () if "look" in member.forbidden else others:
        spot = other.position.spot
        distance_cm = abs(complex(spot.x_cm - x_cm, spot.y_cm - y_cm))
        if distance_cm > _NEAREST_CM and other.key not in hidden:
            far.append((distance_cm, other.slot, spot.x_cm, spot.y_cm))
    news = Whereabouts(tuple(sorted(one[1:] for one in heapq.nsmallest(MOST_WHEREABOUTS, far))))
    if news != member.whereabouts:
        member.untold_states[Whereabouts] = member.whereabouts = news
