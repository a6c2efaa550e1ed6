"""Keeping the rooms round the player loaded, solid, and open to them."""

from engine.city import City
from engine.sim.footing import footing
from engine.sim.indoors import Whereabouts, room_round
from engine.sim.position import Position
from game.features.base import Context, Feature, Frame
from netcode.client.client import News
from netcode.protocol.messages import Placed

_LEAP_M = 3.0  # in one frame, beyond what the player's speed explains


class Indoors(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.whereabouts: Whereabouts | None = None
        # Other features write these: more feet that doors open for, and more places to load.
        self.visitors: dict[str, list[Position]] = {}
        self.destination: Position | None = None
        self._is_arriving = True
        self._last = context.player.state.position
        context.player.surroundings.floors = context.viewer.interiors.floors

    def receive(self, news: News) -> None:
        self._is_arriving |= isinstance(news, Placed) and news.cause != "too fast"

    def advance(self, frame: Frame) -> None:
        player, viewer = self.context.player, self.context.viewer
        feet, interiors = player.state.position, viewer.interiors
        speed_m_s = abs(complex(abs(player.state.velocity), player.state.climb_m_s))
        moved_m = abs(feet.metres_from(self._last.cell) - self._last.offset)
        moved_m += abs(feet.height_m - self._last.height_m)
        # One who is put somewhere must not fall before the floor is there.
        player.awaits_floor |= self._is_arriving
        player.awaits_floor |= moved_m > _LEAP_M + 2 * speed_m_s * frame.elapsed_s
        places = [feet, self.destination] if self.destination else [feet]
        is_on_a_floor = self.whereabouts is not None or player.awaits_floor
        interiors.follow(*places, speed_m_s=0.0 if is_on_a_floor else speed_m_s)
        player.awaits_floor &= not interiors.has_all_round(feet)
        if self._is_arriving and not player.awaits_floor:
            self._is_arriving, feet = False, self._land(feet)
        player.surroundings.floors, self._last = interiors.floors, feet
        self.whereabouts = room_round(interiors.floors, feet)
        others = (one for own in self.visitors.values() for one in own)
        viewer.rooms.bodies = [*others] if player.carried else [feet, *others]

    def change_city(self, before: City) -> None:
        self.whereabouts, self.context.player.awaits_floor = None, True
        self._is_arriving = True

    def _land(self, feet: Position) -> Position:
        """A place code is rough, and an edit may have put a sofa where the player stood."""
        player, viewer = self.context.player, self.context.viewer
        found = footing(viewer.interiors.floors, viewer.room_picker, feet)
        if found is None or player.carried:
            return feet
        player.place(found)
        player.is_flying = False
        return found
