"""Opening the card of the building that the player is looking at."""

from engine.dialogue.directory import look_up
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.inspect.card import BuildingCard
from game.features.paint.feature import Painting


class Inspecting(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"inspect": self._open_card}
        self._talk, self._painting = context.get(Guides).talk, context.get(Painting)

    def advance(self, frame: Frame) -> None:
        """Open the card on a click too, unless the button is for looking round."""
        is_clicked = "mouse1" in frame.input.pressed and self.context.devices.mouse_mode != "drag"
        if is_clicked and not self.context.screen.panels.top:
            takes_paint = self.context.client.games.rules.takes_paint
            self._painting.open_picker() if takes_paint else self._open_card()

    def _open_card(self) -> None:
        if self.context.refuses("look"):
            return
        context, screen = self.context, self.context.screen
        hit = context.viewer.looked_at(context.view())
        if hit and hit.building is not None:
            listing = context.worker.submit(look_up, context.city, hit.building)
            choices = {
                _("Ask the guide"): self._talk.ask_about_the_building,
                _("Paint it"): self._painting.open_picker,
            }
            kinds, hour = context.city.design.places.kinds, context.viewer.scene.lighting.hours
            screen.panels.open(BuildingCard(screen.overlay, listing, choices, kinds, hour))
