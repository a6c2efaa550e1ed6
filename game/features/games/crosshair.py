"""The crosshair for a game of painting. It closes on a building that is within reach."""

from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.games.colours import team_colour
from game.ui.shapes import ACCENT, SOLID, WHITE, add_panel
from netcode.protocol.limits import AIMING_REACH_M

_EVERY_S = 0.1


class Crosshair(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.root = context.screen.overlay.anchor(0, 0).attach_new_node("crosshair")
        edges, self._arms = self.root.attach_new_node("edges"), self.root.attach_new_node("arms")
        for turn_deg in (0, 90, 180, 270):
            add_panel(edges, (6.5, 19.5, -3, 3), SOLID).set_r(turn_deg)
            add_panel(self._arms, (8, 18, -1.5, 1.5), WHITE).set_r(turn_deg)
        self.root.hide()
        self._interval = Interval(_EVERY_S)

    def show(self, frame: Frame) -> None:
        games = self.context.client.games
        is_shown = games.rules.takes_paint and games.may("paint") and not frame.is_paused
        if is_shown == self.root.is_hidden():
            self.root.show() if is_shown else self.root.hide()
        if is_shown and self._interval.tick(frame.elapsed_s):
            mode = games.mode if games.is_playing else None
            reach_m = mode.paint_reach_m if mode else AIMING_REACH_M
            hit = self.context.viewer.looked_at(frame.view, reach_m)
            own = team_colour(games, games.seat.team if games.seat else 0) or ACCENT
            is_on = hit is not None and hit.building is not None
            self._arms.set_color_scale(own if is_on else WHITE)
            self.root.set_alpha_scale(1.0 if is_on else 0.5)
            self.root.set_scale(1.0 if is_on else 1.25)
