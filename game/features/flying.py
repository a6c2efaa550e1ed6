"""Taking off and landing."""

from game.features.base import Context, Feature


class Flying(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"fly": self._toggle}

    def _toggle(self) -> None:
        player = self.context.player
        player.is_flying = not player.is_flying
        up, down, run, fly = map(self.context.keys.name, ("up", "down", "run", "fly"))
        flying = f"Flying  ·  {up} up  ·  {down} down  ·  {run} faster  ·  {fly} to land"
        self.context.notices.tell(flying if player.is_flying else "On foot")
