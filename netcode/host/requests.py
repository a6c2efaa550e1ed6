"""What the host makes of each request of a player who is in the game."""

from collections.abc import Mapping
from typing import Literal

from msgspec.structs import replace

from engine.core.translatable import message
from netcode.host.member import Member
from netcode.protocol import expressions, limits, poses
from netcode.protocol.commands import Mark, Paint, SetTime, Unmark
from netcode.protocol.emotes import ClipPart, WantClip
from netcode.protocol.messages import (
    Accompany,
    Declined,
    Do,
    ExpressiveMove,
    Move,
    Placed,
    Teleport,
    Visit,
)
from netcode.protocol.poses import BodyId
from netcode.protocol.values import Spot
from netcode.protocol.wire import ProtocolError

NOT_NOW = message("That is not allowed just now.")
_ABILITIES: dict[type, str] = {SetTime: "time", Paint: "paint"}
_LIFT_M = 5.0


def move(member: Member, request: Move, now_s: float) -> None:
    position, spot, guide = member.position, request.spot, request.guide
    if not position.is_news(request, now_s):
        return
    if spot.is_flying and "fly" in member.forbidden:
        place(member, replace(position.spot, is_flying=False), "game")
        return
    if not position.follow(request, member.ride, now_s, is_trusted=member.channel.is_local):
        position.place(position.spot)
        member.notes.append(Placed(position.placing, position.spot, "too fast"))
        return
    # The slot comes from the connection, so nobody can move another player.
    member.latest = poses.pack(
        BodyId(member.slot),
        request.stamp_ms,
        spot,
        is_jumping=request.is_jumping,
        is_riding=request.is_riding,
        fine_heading=request.fine_heading,
    )
    member.fresh.append(member.latest)
    if isinstance(request, ExpressiveMove) and len(request.controls) == expressions.CONTROLS_BYTES:
        member.expression = expressions.pack(member.slot, request.stamp_ms, request.controls)
    if guide and member.companion and _metres_between(spot, guide) <= limits.GUIDE_REACH_M:
        member.latest += poses.pack(BodyId(member.slot, is_guide=True), request.stamp_ms, guide)


def _metres_between(one: Spot, other: Spot) -> float:
    return abs(complex(one.metres_to(other.x_cm, other.y_cm), (one.z_cm - other.z_cm) / 100))


def place(
    member: Member, spot: Spot, cause: Literal["visit", "teleport", "game"], vehicle: str = ""
) -> None:
    member.position.place(spot)
    member.fresh.clear()
    member.latest = b""
    member.notes.append(Placed(member.position.placing, spot, cause, vehicle))


def is_a_lift(member: Member, request: Visit | Teleport) -> bool:
    """A lift moves its rider by a teleport straight up or down."""
    here = member.position.spot
    return isinstance(request, Teleport) and request.spot.metres_to(here.x_cm, here.y_cm) < _LIFT_M


def travel(
    member: Member, request: Visit | Teleport, members: Mapping[int, Member], now_s: float
) -> bool:
    """Return whether the player has been moved."""
    if "travel" in member.forbidden and not is_a_lift(member, request):
        objection = NOT_NOW
    elif not member.journeys.spend(now_s):
        objection = message("Wait a moment before you travel again.")
    elif isinstance(request, Teleport):
        place(member, request.spot, "teleport")
        return True
    elif friend := members.get(request.slot):
        place(member, replace(friend.position.spot, pitch_deg=0), "visit")
        return True
    else:
        objection = message("That player has left.")
    member.notes.append(Declined(objection))
    return False


def accompany(member: Member, request: Accompany, members: Mapping[int, Member]) -> None:
    """A guide goes with whoever asked first."""
    member.companion = wanted = request.companion
    if wanted is None or wanted.post == 0:
        return
    for other in members.values():
        if other is not member and other.companion and other.companion.post == wanted.post:
            member.companion = None
            member.notes.append(
                Declined(message("{guide} is with {player}.", guide=wanted.name, player=other.name))
            )


def pass_clip(member: Member, request: WantClip | ClipPart, members: Mapping[int, Member]) -> bool:
    """Return whether the player's emote has ended."""
    if isinstance(request, WantClip):
        if owner := members.get(request.slot):
            member.emote_state.wanted[request.slot] = request
            owner.emote_state.call_for(request.clip)
        return False
    if not (is_sound := member.emote_state.take(request)):
        member.notes.append(
            Declined(message("Your emote reached the host damaged, so nobody sees it."))
        )
    return not is_sound


def queue_command(member: Member, request: Do) -> None:
    expected = member.answered + len(member.waiting) + 1
    if request.number != expected:
        raise ProtocolError(f"command {request.number} came in place of {expected}")
    if len(member.waiting) >= limits.COMMAND_WINDOW:
        raise ProtocolError(f"more than {limits.COMMAND_WINDOW} commands under way")
    member.waiting.append(request)


def objection_to(member: Member, request: Do) -> str:
    """Nothing that was done offline is out of reach, since a player may come back anywhere."""
    command = request.command
    if _ABILITIES.get(type(command)) in member.forbidden:
        return NOT_NOW
    if not isinstance(command, Mark | Unmark | Paint) or request.number <= member.done_offline:
        return ""
    is_near = member.position.has_been_near(command.x_cm, command.y_cm, limits.REACH_M)
    return "" if is_near else message("That is too far away.")
