"""Keeping the places round the player listed, so that the nearest is found at once."""

from concurrent.futures import Future

from engine.city import City
from game.features.base import Context, Feature, Frame
from game.features.places.queries import PlaceQueries

_AGAIN_AFTER_CM = 30_000


class Places(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.queries = PlaceQueries(context.city)
        self.prepared: tuple[complex, Future[None]] | None = None

    def advance(self, frame: Frame) -> None:
        """A flying player would outrun the work, and needs the cores for tiles."""
        player = self.context.player
        if player.is_flying or not player.state.velocity:
            return
        at_cm, last = player.state.position.world_cm, self.prepared
        if last is None or (abs(at_cm - last[0]) > _AGAIN_AFTER_CM and last[1].done()):
            self.prepared = at_cm, self.queries.prepare(at_cm)

    def change_city(self, before: City) -> None:
        self.queries.close()
        self.queries, self.prepared = PlaceQueries(self.context.city), None

    def change_language(self) -> None:
        self.queries.forget_words()

    def close(self) -> None:
        self.queries.close()
