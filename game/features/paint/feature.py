"""Painting buildings, and showing the paint that players have left."""

from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.paint.picker import PaintPicker
from netcode.client.replica import Replica
from netcode.protocol.commands import Paint
from netcode.protocol.limits import AIMING_REACH_M


class Painting(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"paint": self.open_picker}
        self._world: Replica | None = None
        self._colours: dict[complex, int] = {}
        self._trial: dict[complex, int | None] = {}  # while the picker is open

    def advance(self, frame: Frame) -> None:
        if (world := self.context.client.world) is self._world:
            return
        self._world = world
        colours = {
            complex(paint.x_cm, paint.y_cm): paint.colour
            for event in world.things.values()
            if isinstance(paint := event.command, Paint) and paint.colour is not None
        }
        if colours != self._colours:
            self._colours = colours
            self._show_paint(self._trial)

    def open_picker(self) -> None:
        context = self.context
        hit = context.viewer.looked_at(context.view(), AIMING_REACH_M)
        if hit is None or (anchor := hit.building) is None:
            context.notices.tell(
                _(
                    "To paint a building, look at one within {distance:.0f} m",
                    distance=AIMING_REACH_M,
                )
            )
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
