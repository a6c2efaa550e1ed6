"""Opening and closing the Games panel, and telling the player what the party is doing."""

from collections.abc import Callable, Iterable

from panda3d.core import Texture

from game.core.language import _
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.party.pages import Extra, Pages
from game.features.party.panel import GamesPanel
from game.features.pause import Pause
from netcode.client.client import News
from netcode.protocol.games import Party
from netcode.protocol.messages import Placed


class GamesMenu(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"hunt": self.open}  # Settings files and dialogue know it by this name.
        # Other features add to this, to have buttons on the first page. A press closes the panel.
        self.extras: list[Callable[[], Iterable[Extra]]] = []
        self.panel: GamesPanel | None = None
        self.picture: Texture | None = None  # of the match's card, which another feature draws
        self._games, self._panels = context.client.games, context.screen.panels
        self._games.is_owner = context.game.hosting is not None
        self._party = Party()
        self._is_podium_due = self._is_off_to_watch = False
        self._after_closing: Callable[[], object] | None = None
        pause = context.get(Pause)
        pause.menu.items.append(lambda: (_("Games"), pause.resuming(self.open), self._key))
        pause.losses.append(lambda: _("You are in the middle of a match.") * self._games.is_playing)

    @property
    def _key(self) -> str:
        return self.context.keys.name("hunt")

    def open(self, *, is_unasked: bool = False) -> None:
        if self.panel not in self._panels:
            pages = Pages(self.context.client, self._extra_buttons, self._close_for, self._watch)
            self.panel = GamesPanel(self.context, pages, is_unasked=is_unasked)
            self._panels.open(self.panel)

    def receive(self, news: News) -> None:
        if isinstance(news, Placed) and news.cause == "visit" and self._is_off_to_watch:
            self._is_off_to_watch = False
            self.context.player.is_flying = self._games.may("fly")

    def advance(self, frame: Frame) -> None:
        if self.panel:
            self.panel.picture = self.picture
        if action := self._after_closing:
            self._after_closing = None
            self._close_panel()
            action()
        if (party := self._games.party) is not self._party:
            before, self._party = self._party, party
            self._follow(before, party)
        if self._is_podium_due and not (self._panels.pauses or self.context.screen.is_prompting):
            self._is_podium_due = False
            self.open(is_unasked=True)

    def _extra_buttons(self) -> list[Extra]:
        return [button for buttons in self.extras for button in buttons()]

    def _close_for(self, action: Callable[[], object]) -> None:
        self._after_closing = action

    def _close_panel(self) -> None:
        if self.panel:
            self._panels.close(self.panel)
        self.panel = None

    def _watch(self, slot: int) -> None:
        self._is_off_to_watch = True
        self.context.client.visit(slot)

    def _follow(self, before: Party, party: Party) -> None:
        is_seated, was_on = self._games.seat is not None, before.phase in ("countdown", "playing")
        is_new = (party.phase, party.mode) != (before.phase, before.mode)
        if party.phase != "podium":
            self._is_podium_due = False
        elif is_new:
            self._is_podium_due = is_seated and was_on
        is_on = party.phase in ("countdown", "playing")
        was_seated = next((one for one in before.seats if one.key == self.context.client.key), None)
        was_playing = was_on and was_seated and not was_seated.is_watching
        if self._games.is_playing and not was_playing:
            self._close_panel()
        elif party.phase == "idle" and was_on and not party.mistake:
            self._close_panel()
            if was_seated:
                self.context.notices.tell(_("The match has ended."))
        elif party.mistake and before.phase != "idle":
            self.context.notices.tell(
                _("A mistake in its script has ended the game: {mistake}", mistake=party.mistake)
            )
        elif self.panel not in self._panels and (mode := self._games.mode):
            values = {"game": written(mode.title), "key": self._key}
            if party.phase == "lobby" and is_seated and (is_new or not was_seated):
                text = _("You are in the next game: {game}  ·  {key} for its lobby", **values)
                self.context.notices.tell(text)
            elif party.phase == "lobby" and is_new:
                self.context.notices.tell(_("{game} is about to begin  ·  {key} to join", **values))
            elif is_on and not was_on:
                self.context.notices.tell(_("{game} is on  ·  {key} to take a look", **values))
