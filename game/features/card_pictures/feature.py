"""Drawing the views that scripts' cards ask for, one at a time."""

from collections.abc import Callable, Iterable

from PIL import Image

from engine.city import City
from game.features.base import Context, Feature, Frame
from game.features.card_pictures.camera import PostcardCamera
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot


class CardPictures(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.pictures: dict[Spot, Image.Image] = {}  # while they are wanted
        # Other features add to this, to have more views drawn.
        self.wishes: list[Callable[[], Iterable[Spot]]] = [self.on_cards]
        self._taking: tuple[Spot, PostcardCamera] | None = None

    def on_cards(self) -> list[Spot]:
        return [one.picture for one in self.context.client.games.cards.cards if one.picture]

    def show(self, frame: Frame) -> None:
        """A picture is finished even if unwanted, so no script can start a camera each frame."""
        wanted = [spot for wish in self.wishes for spot in wish()]
        if self.pictures:
            self.pictures = {spot: one for spot, one in self.pictures.items() if spot in wanted}
        if self._taking:
            spot, camera = self._taking
            if picture := camera.advance():
                self.pictures[spot] = picture
                self.close()
        elif missing := [spot for spot in wanted if spot not in self.pictures]:
            self._taking = missing[0], PostcardCamera(self.context.viewer, Pose.of(missing[0]))

    def change_city(self, before: City) -> None:
        self.close()
        self.pictures = {}

    def close(self) -> None:
        if self._taking:
            self._taking[1].close()
        self._taking = None
