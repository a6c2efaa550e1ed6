"""Painting buildings, and showing the paint that players have left."""

from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.paint.picker import PaintPicker
from netcode.client.replica import Replica
from netcode.protocol.commands import Paint
from netcode.protocol.games import Act, Colours
from netcode.protocol.limits import AIMING_REACH_M
from netcode.protocol.values import Spot


class Painting(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"paint": self.open_picker}
        self._world: Replica | None = None
        self._games_colours: Colours | None = None  # while they stand in for the world's
        self._colours: dict[complex, int] = {}
        self._trial: dict[complex, int | None] = {}  # while the picker is open

    def advance(self, frame: Frame) -> None:
        world, games = self.context.client.world, self.context.client.games
        own = games.colours if games.colours.buildings or games.rules.takes_paint else None
        if world is self._world and own is self._games_colours:
            return
        self._world, self._games_colours = world, own
        colours = {
            complex(paint.x_cm, paint.y_cm): paint.colour
            for event in world.things.values()
            if isinstance(paint := event.command, Paint) and paint.colour is not None
        }
        if own:
            colours = {complex(x_cm, y_cm): colour for x_cm, y_cm, colour in own.buildings}
        if colours != self._colours:
            self._colours = colours
            self._show_paint(self._trial)

    def open_picker(self) -> None:
        """A game that takes paint is sent the building at once, and chooses the colour itself."""
        context = self.context
        if context.refuses("paint"):
            return
        hit = context.viewer.looked_at(context.view(), AIMING_REACH_M)
        if hit is None or (anchor := hit.building) is None:
            context.notices.tell(
                _(
                    "To paint a building, look at one within {distance:.0f} m",
                    distance=AIMING_REACH_M,
                )
            )
            return
        if context.client.games.rules.takes_paint:
            at = Spot(int(anchor.real), int(anchor.imag), round(100 * hit.position.height_m))
            context.client.play(Act("paint", at=at))
            return
        picker = PaintPicker(
            context.screen.overlay,
            preview=lambda colour: self._show_paint({anchor: colour}),
            accept=lambda colour: context.send(Paint(int(anchor.real), int(anchor.imag), colour)),
            finish=lambda: self._show_paint({}),
        )
        context.screen.panels.open(picker)

    def _show_paint(self, trial: dict[complex, int | None]) -> None:
        self._trial, colours = trial, {**self._colours, **trial}
        self.context.viewer.scene.tiles.colours = {
            anchor: colour for anchor, colour in colours.items() if colour is not None
        }
