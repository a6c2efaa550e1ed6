"""Who may have which vehicle, and which seat."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.core.translatable import message
from netcode.host.member import Member
from netcode.host.requests import NOT_NOW
from netcode.protocol.messages import Declined
from netcode.protocol.vehicles import Lift, Ride

_BOARDING_M = 40.0  # generous, since the passenger saw the vehicle a little in the past


def _objection(member: Member, wanted: Ride, members: Mapping[int, Member]) -> str:
    is_aboard = wanted.is_driving or wanted.seat is not None
    if is_aboard and "drive" in member.forbidden:
        return NOT_NOW
    others = [one for one in members.values() if one is not member]
    taken = wanted.vehicle.taken if wanted.vehicle else None
    is_own = member.ride.vehicle is not None and member.ride.vehicle.taken == taken
    for other in () if taken is None or is_own else others:
        if other.ride.vehicle and other.ride.vehicle.taken == taken:
            return message("{player} has taken that vehicle.", player=other.name)
    if isinstance(lift := wanted.seat, Lift) and lift != member.ride.seat:
        driver, here = members.get(lift.driver), member.position.spot
        if driver is None or driver is member or not driver.ride.is_driving:
            return message("Nobody is driving that vehicle.")
        if driver.position.spot.metres_to(here.x_cm, here.y_cm) > _BOARDING_M:
            return message("That is too far away.")
        if any(other.ride.seat == lift for other in others):
            return message("That seat is taken.")
    return ""


def ride(member: Member, wanted: Ride, members: Mapping[int, Member]) -> None:
    """A vehicle or a seat goes to whoever asked first."""
    if wanted.is_driving:
        wanted = replace(wanted, seat=None)
    if objection := _objection(member, wanted, members):
        member.notes.append(Declined(objection))
        is_kept = wanted.vehicle == member.ride.vehicle and objection != NOT_NOW
        wanted = Ride(wanted.vehicle if is_kept else None)
    member.ride = wanted
