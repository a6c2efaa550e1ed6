"""Taking off and landing."""

from game.core.language import _
from game.features.base import Context, Feature


class Flying(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"fly": self._toggle}

    def _toggle(self) -> None:
        if self.context.refuses("fly") or self.context.refuses("move"):
            return
        player = self.context.player
        player.is_flying = not player.is_flying
        keys = {action: self.context.keys.name(action) for action in ("up", "down", "run", "fly")}
        flying = _("Flying  ·  {up} up  ·  {down} down  ·  {run} faster  ·  {fly} to land", **keys)
        self.context.notices.tell(flying if player.is_flying else _("On foot"))
