"""Keeping to a game's rules as they change. `Context.refuses` turns down each new attempt."""

from game.core.abilities import REFUSALS
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.map.full_map import FullMap
from game.features.pause import Pause
from game.features.photo.feature import PhotoMode
from game.ui.labels import CENTRE, Label
from game.ui.shapes import MUTED, SOLID, add_panel
from netcode.protocol.games import Steer

_MOVES = frozenset(("forward", "back", "left", "right", "up"))


class GameRules(Feature):
    """Its cover hides the HUD of the features listed before it, but no card."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.cover = context.screen.overlay.anchor(0, 0)
        add_panel(self.cover, (-1e4, 1e4, -1e4, 1e4), SOLID)
        self._caption = Label(self.cover, (0, -90), 24, MUTED, CENTRE)
        self.cover.hide()
        self._has_paused = False
        context.get(PhotoMode).objections.append(self._objection_to_photos)
        context.get(Pause).losses.append(self._loss)

    def advance(self, frame: Frame) -> None:
        context, player, games = self.context, self.context.player, self.context.client.games
        player.is_frozen = not games.may("move")
        is_trying = player.is_frozen and not _MOVES.isdisjoint(frame.input.actions)
        if is_trying and games.party.phase != "countdown":  # which speaks for itself
            context.refuses("move")
        if player.is_flying and context.refuses("fly"):
            player.is_flying = False
        if self.cover.is_hidden() != games.may("look"):
            self._caption.set(_(REFUSALS["look"]))
            self.cover.hide() if games.may("look") else self.cover.show()
        if not games.may("look") and isinstance(top := context.screen.panels.top, FullMap):
            context.screen.panels.close(top)
        is_paused = frame.is_paused and games.is_under_way and not self._has_company()
        if is_paused != self._has_paused:
            self._has_paused = is_paused
            context.client.play(Steer("pause" if is_paused else "resume"))

    def _has_company(self) -> bool:
        client = self.context.client

        return [one.key for one in client.games.humans] != [client.key]

    def _objection_to_photos(self) -> str:
        """Photo mode hides the overlay, and so would lift the cover."""
        games = self.context.client.games
        return next((_(REFUSALS[one]) for one in ("look", "photo") if not games.may(one)), "")

    def _loss(self) -> str:
        """A host's match is saved with the world, and one with nobody else in it waits."""
        is_guest = self.context.game.hosting is None
        if is_guest and self.context.client.games.is_playing and self._has_company():
            return _("The match may be over before you are back.")
        return ""
