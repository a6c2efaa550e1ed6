"""A match's bots. To the players they are players; the director moves them, and none is saved."""

from collections.abc import Sequence

from netcode.host.directing import BotPose
from netcode.host.member import Member
from netcode.host.roster import Roster
from netcode.protocol import limits, poses
from netcode.protocol.messages import Presence, Ready, Reply
from netcode.protocol.vehicles import Ride


class _NoChannel:
    address, is_local, is_backed_up = "a script", False, True

    def send(self, message: Reply) -> None:
        """Drop it, since a bot sees through the director."""

    def close(self) -> None:
        """Do nothing, since nothing is open."""


def follow(roster: Roster, wanted: Sequence[BotPose], clock_ms: int, now_s: float) -> None:
    keys, known = {one.key for one in wanted}, {one.key: one for one in roster.bots.values()}
    for key in known.keys() - keys:
        del roster.bots[known[key].slot]
        roster.mark_changed(known[key].slot)
    for key, name, pose, vehicle in wanted:
        spot, bot = pose.quantised(), known.get(key)
        if bot is None:
            if (slot := roster.free_slot()) >= limits.MOST_SLOTS:
                continue
            presence, ready = Presence(slot, key, name, None), Ready(key, spot, 0, 0, None, ())
            bot = roster.bots[slot] = Member(_NoChannel(), presence, ready, 0, now_s)
            roster.mark_changed(slot)
        if vehicle != bot.ride.vehicle:
            bot.ride = Ride(vehicle)
            roster.mark_changed(bot.slot)
        bot.position.spot = spot
        bot.latest = poses.pack(
            poses.BodyId(bot.slot),
            clock_ms & 0xFFFF,
            spot,
            is_riding=pose.is_riding,
            fine_heading=pose.fine_heading,
        )
        bot.fresh.append(bot.latest)
