"""Keeping the companion with a player who goes indoors, takes a lift, or is put somewhere else."""

from engine.core.plane import length
from engine.dialogue.escort import Escort, Footing
from engine.interiors.rooms import Role
from engine.navigation.passages import corners_of_lift
from engine.sim.indoors import in_frame, in_world, room_round
from engine.sim.position import Position
from game.features.base import Context
from game.features.indoors.feature import Indoors

_LEAP_M = 2.0  # in one frame, beyond what the player's speed explains
_STOREY_M, _ON_THE_ROOF_M = 2.2, 1.5
_AT_HAND_M, _IN_TOW_M, _LEFT_BEHIND_M = 3.5, 8.0, 5.0
_ELBOW_ROOM_M = 0.8
_STEEPEST = 0.2  # of the land, over any distance


def _gap_m(one: Position, other: Position) -> float:
    return length(one.metres_from(other.cell) - other.offset)


class Accompanying:
    def __init__(self, context: Context) -> None:
        self._player, self._viewer = context.player, context.viewer
        self._indoors = context.get(Indoors)
        self._last = self._last_stood = context.player.state.position
        self._stood_within = self._is_parted = False
        self._corner = 0  # of a lift

    @property
    def is_player_within(self) -> bool:
        """The roof counts as well as the rooms."""
        return bool(self._indoors.whereabouts) or self._is_on_a_roof(self._player.state.position)

    def is_cut_off(self, escort: Escort) -> bool:
        """Return whether walls or floors part them, so that she comes over before she answers."""
        player, hers = self._player, escort.position
        feet, her_room = player.state.position, room_round(self._viewer.interiors.floors, hers)
        is_above = hers.height_m > feet.height_m + _LEFT_BEHIND_M + _gap_m(feet, hers) * _STEEPEST
        is_walking = not (player.carried or player.is_flying)
        if not (self.is_player_within or (is_walking and (her_room or is_above))):
            return False
        if her_room and her_room == self._indoors.whereabouts:
            return False
        reach_m = _AT_HAND_M if escort.mode == "stand" else _IN_TOW_M
        return _gap_m(feet, hers) > reach_m or abs(feet.height_m - hers.height_m) > _STOREY_M

    def place_beside(self) -> Position:
        return self._berth() or self._player.room_beside() or self._player.state.position

    def advance(self, escort: Escort, elapsed_s: float) -> bool:
        """Return whether she has just been brought along, and so needs a new way to go."""
        player, floors = self._player, self._viewer.interiors.floors
        feet, is_within = player.state.position, self.is_player_within
        self._indoors.visitors["guide"] = [] if player.carried else [escort.position]
        is_indoors = is_within or bool(room_round(floors, escort.position))
        is_standing = player.state.is_supported and not player.is_flying
        escort.footing = Footing(is_standing, is_indoors, self._berth())
        has_leapt = self._has_leapt(elapsed_s) and not player.carried
        if is_standing:  # which shows a ride of one storey, and a jump from a roof
            is_other_storey = abs(feet.height_m - self._last_stood.height_m) > _STOREY_M
            has_leapt |= is_other_storey and (is_within or self._stood_within)
            self._last_stood, self._stood_within = feet, is_within
        if escort.mode == "follow":
            self._is_parted |= has_leapt
        elif escort.is_in_passage:
            is_left = is_standing and abs(feet.height_m - escort.position.height_m) > _LEFT_BEHIND_M
            self._is_parted |= has_leapt or is_left or bool(player.carried)
        else:
            self._is_parted = False
        if not self._is_parted or player.awaits_floor or player.carried or not is_standing:
            return False
        self._is_parted = False
        escort.appear_at(self.place_beside())
        return escort.is_in_passage

    def _has_leapt(self, elapsed_s: float) -> bool:
        state, before = self._player.state, self._last
        self._last = feet = state.position
        moved_m = _gap_m(feet, before) + abs(feet.height_m - before.height_m)
        return moved_m > _LEAP_M + 2 * (length(state.velocity) + abs(state.climb_m_s)) * elapsed_s

    def _is_on_a_roof(self, feet: Position) -> bool:
        return any(
            one.shell.is_roof(one.plan.storey.level)
            and abs(in_frame(one.shell, feet)[1] - one.plan.storey.floor_m) < _ON_THE_ROOF_M
            for one in self._viewer.interiors.floors
        )

    def _berth(self) -> Position | None:
        """Return her corner of the lift that the player is in. She makes way for them."""
        here = self._indoors.whereabouts
        if here is None or here.room.role != Role.LIFT:
            return None
        shell, corners = here.floor.shell, corners_of_lift(here.room.polygon)
        gaps_m = [length(one - in_frame(shell, self._player.state.position)[0]) for one in corners]
        if gaps_m[self._corner] < min(_ELBOW_ROOM_M, gaps_m[1 - self._corner]):
            self._corner = 1 - self._corner
        return in_world(shell, corners[self._corner], here.floor.plan.storey.floor_m)
