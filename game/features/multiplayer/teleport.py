"""Being put somewhere by the host. The player waits there until there is ground to stand on."""

from engine.navigation.geometry import heading_of
from engine.sim.position import Position
from game.features.base import Context, Feature, Frame
from game.ui.shapes import PANEL, add_panel
from netcode.client.client import News
from netcode.protocol.messages import Placed
from netcode.protocol.poses import Pose

_FADE_S = 0.4


class Teleporting(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._viewer, self._player, overlay = context.viewer, context.player, context.screen.overlay
        self._is_on_a_friend = False
        self._curtain = add_panel(overlay.anchor(0, 0), (-1e4, 1e4, -1e4, 1e4), (*PANEL[:3], 1.0))
        self._curtain.hide()
        self._darkness = 0.0
        # A newcomer is offered the very spot where another player stands.
        offer = context.client.offer
        spot = offer.spot if offer and offer.is_newcomer else None
        if spot and Pose.of(spot).at_cm == self._player.state.position.world_cm:
            self._begin(Placed(0, spot, "visit"))

    def receive(self, news: News) -> None:
        if isinstance(news, Placed):
            self._begin(news)

    def _begin(self, placed: Placed) -> None:
        player, pose = self._player, Pose.of(placed.spot)
        player.place(Position.at(pose.at_cm, pose.height_m))
        player.is_held, self._is_on_a_friend = True, placed.cause == "visit"
        if placed.cause != "too fast" and not player.is_in_lift:
            player.heading_deg, player.pitch_deg = pose.heading_deg, pose.pitch_deg
            player.is_flying, self._darkness = pose.is_flying, 1.0

    def show(self, frame: Frame) -> None:
        player = self._player
        is_waiting = player.is_held and not player.awaits_floor
        if is_waiting and self._viewer.streamer.has_all_round(player.state.position):
            player.is_held = False
            if self._is_on_a_friend:
                self._step_aside()
        if self._darkness:
            faded = max(self._darkness - frame.elapsed_s / _FADE_S, 0)
            self._darkness = 1.0 if player.is_held else faded
            self._curtain.set_alpha_scale(self._darkness)
            self._curtain.show() if self._darkness else self._curtain.hide()

    def _step_aside(self) -> None:
        player = self._player
        friend = player.state.position
        if beside := player.room_beside():
            player.place(beside)
            player.heading_deg = heading_of(friend.metres_from(beside.cell) - beside.offset)
