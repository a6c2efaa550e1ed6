"""What the Games panel offers in each phase of the party."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

from game.core.language import _
from game.core.script_texts import written
from game.features.party.lobby_page import LobbyPage
from game.features.party.rows import TotalRow
from game.ui.menu import style
from game.ui.menu.page import Contents, Line, in_pairs
from game.ui.menu.widgets import Action, Button, ListEntry, Text, paragraph, space
from game.ui.shapes import ACCENT, WHITE
from netcode.client.client import Client
from netcode.protocol.games import Act, Choose, GameRequest, ModeInfo, Sit, Steer

Extra = tuple[str, Action]  # a caption, and what it does
PageName = Literal["list", "lobby", "match", "podium"]
_PAGES: dict[str, PageName] = {"idle": "list", "lobby": "lobby", "podium": "podium"}


class Pages:
    def __init__(
        self,
        client: Client,
        extras: Callable[[], Sequence[Extra]],
        close_for: Callable[[Action], None],
        watch: Callable[[int], None],
    ) -> None:
        """`close_for` closes the panel, and then runs an action. `watch` takes a slot."""
        self._client, self._games, self._extras = client, client.games, extras
        self._close_for, self._watch = close_for, watch
        self._lobby = LobbyPage(client, self._browse, partial(close_for, lambda: None))
        self._browsing_from: tuple[str, str] | None = None  # a phase and a mode

    @property
    def name(self) -> PageName:
        party = self._games.party
        if self._browsing_from != (party.phase, party.mode):
            self._browsing_from = None
        is_listing = self._browsing_from or self._games.mode is None
        return "list" if is_listing else _PAGES.get(party.phase, "match")

    def step_back(self) -> bool:
        was_browsing, self._browsing_from = self._browsing_from is not None, None
        return was_browsing

    def contents(self) -> Contents:
        if self.name == "list" or (mode := self._games.mode) is None:
            return self._list()
        pages = {"lobby": self._lobby.contents, "match": self._match, "podium": self._podium}
        return pages[self.name](mode)

    def _browse(self) -> None:
        self._browsing_from = self._games.party.phase, self._games.party.mode

    def _asking(self, request: GameRequest, *, closes: bool = False) -> Action:
        ask = partial(self._client.play, request)
        return partial(self._close_for, ask) if closes else ask

    def _choose(self, mode: ModeInfo) -> None:
        party = self._games.party
        if party.mode == mode.name:
            self._browsing_from = None
        choices = party.choices if party.mode == mode.name else ()
        self._client.play(Choose(mode.name, choices, party.bots))

    def _close_button(self) -> Button:
        return Button(_("Close"), partial(self._close_for, lambda: None))

    def _extra_buttons(self) -> list[Button]:
        return [Button(name, partial(self._close_for, act)) for name, act in self._extras()]

    def _list(self) -> Contents:
        modes, party = self._games.modes, self._games.party
        body: list[Line] = [
            ListEntry(
                written(one.title),
                partial(self._choose, one),
                written(one.summary),
                key=("mode", one.name),
                hint=written(one.summary),  # which the row may have cut short
                badge=_("Teams") * bool(one.teams),
            )
            for one in modes.modes
        ]
        body = body or [*paragraph(_("This world's packs have no games."))]
        # The first goes on top, since the games alone fill the page.
        mistakes = dict.fromkeys(filter(None, (party.mistake, *modes.mistakes)))
        warnings = [[*paragraph(one, style.WARNING), space(2)] for one in mistakes]
        body = [*itertools.chain(*warnings[:1], body, *warnings[1:])]
        buttons = self._extra_buttons()
        if party.totals and self._games.is_in_charge:
            hint = _("Start the evening's score afresh.")
            buttons.append(Button(_("Clear the score"), self._asking(Steer("clear")), hint=hint))
        last = Button(_("Back"), self.step_back) if self._browsing_from else self._close_button()
        return Contents(_("Games"), body, in_pairs([*buttons, last]))

    def _match(self, mode: ModeInfo) -> Contents:
        games = self._games
        body = self._card() if games.is_playing else self._ways_in(mode)
        buttons = [self._close_button()]
        if games.seat:
            buttons.append(Button(_("Leave"), self._asking(Steer("leave"), closes=True)))
        foot: list[Line] = [*in_pairs(self._extra_buttons()), tuple(buttons)]
        if games.is_in_charge and len(games.humans) > bool(games.seat):
            foot.append(Button(_("End it for everybody"), self._asking(Steer("end"))))
        elif games.is_in_charge and not games.seat:
            foot.append(Button(_("End it"), self._asking(Steer("end"))))
        return Contents(written(mode.title), body, foot)

    def _card(self) -> list[Line]:
        body: list[Line] = []
        for card in (one for one in self._games.cards.cards if one.script.startswith("modes/")):
            for line in card.lines:
                body += paragraph(written(line), WHITE)
            body.append(space())
            for button in card.buttons:
                press = self._asking(Act("press", button.name, card.script), closes=True)
                body.append(Button(written(button.label), press, key=("press", button.name)))
        return body

    def _ways_in(self, mode: ModeInfo) -> list[Line]:
        games, client = self._games, self._client
        body: list[Line] = [*paragraph(written(mode.summary), WHITE), space()]
        if mode.is_joinable or any(one.key == client.key for one in games.scores.players):
            body.append(Button(_("Join now"), self._asking(Sit()), is_primary=True))
        if games.seat is None:
            hint = _("You get a seat in the next round.")
            return [*body, Button(_("Watch"), self._asking(Sit(is_watching=True)), hint=hint)]
        body += [*paragraph(_("You are watching until the next round."), ACCENT), space()]
        slots = {one.key: one.slot for one in client.players.values()}
        return body + in_pairs(
            [
                Button(
                    _("Go to {name}", name=one.name),
                    partial(self._close_for, partial(self._watch, slots[one.key])),
                    key=one.key,
                )
                for one in games.scores.players
                if one.key in slots and one.key != client.key and not one.is_hidden
            ]
        )

    def _podium(self, mode: ModeInfo) -> Contents:
        games, seat = self._games, self._games.seat
        body: list[Line] = []
        waited_for = [one.name for one in games.humans if not (one.is_ready or one.is_watching)]
        if games.party.is_rotating:
            body += self._lobby.time_left(_("The next game opens in {seconds} s"))
        elif seat and seat.is_ready:
            body += paragraph(_("Waiting for {names}", names=", ".join(waited_for)), ACCENT)
            if games.is_in_charge:
                body.append(Button(_("Begin without them"), self._asking(Steer("begin")), key="go"))
            body.append(Button(_("No rematch after all"), self._asking(Sit()), key="rematch"))
        else:
            again = self._asking(Sit(is_ready=True))
            caption = _("Rematch") if seat and not seat.is_watching else _("Play in a rematch")
            body.append(Button(caption, again, key="rematch", is_primary=True))
        if games.is_in_charge:
            body.append(Button(_("Another game"), self._browse))
        if games.party.totals:
            body += [space(), Text(_("This evening"), ACCENT, height=22), *self._totals()]
        buttons = [*self._extra_buttons(), self._close_button()]
        if seat:
            buttons.append(Button(_("Leave"), self._asking(Steer("leave"), closes=True)))
        return Contents(written(mode.title), body, [tuple(buttons)])

    def _totals(self) -> list[Line]:
        return [
            TotalRow(one.name, place, one, one.key == self._client.key)
            for place, one in enumerate(self._games.party.totals, start=1)
        ]
