"""The lobby's page: the options, which the leader sets, and the player's own seat."""

import math
from functools import partial

from msgspec.structs import replace

from game.core.language import _
from game.core.script_texts import written
from game.features.party.rows import Setting
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Chooser
from game.ui.menu.widgets import Action, Button, paragraph, space
from game.ui.shapes import ACCENT, WHITE
from netcode.client.client import Client
from netcode.protocol.games import MOST_SEATS, Choose, ModeInfo, Seat, Sit, Steer
from netcode.transport.mailbox import now_s

_MOST_BOTS = 15
_ANSWER_S = 1.5  # A change is shown at once, and for this long, so that quick presses add up.
_WATCHING = -1  # in place of a team


class LobbyPage:
    def __init__(self, client: Client, browse: Action, close: Action) -> None:
        self._client, self._games, self._browse, self._close = client, client.games, browse, close
        self._wish, self._wished_s = Choose(""), -math.inf

    def contents(self, mode: ModeInfo) -> Contents:
        games, seat = self._games, self._games.seat
        body: list[Line] = [*paragraph(written(mode.summary), WHITE), space(4)]
        body += self._options(mode)
        if seat:
            body.append(self._side(mode, seat))
        buttons = [Button(_("Another game"), self._browse)] if games.is_in_charge else []
        if seat:
            leave = _("Count me out") if games.party.is_rotating else _("Leave")
            buttons.append(Button(leave, self._leave))
        buttons.append(Button(_("Close"), self._close))
        foot = [*self.time_left(_("It begins in {seconds} s")), *self._go(seat), tuple(buttons)]
        return Contents(written(mode.title), body, foot, first="go")

    def time_left(self, wording: str) -> list[Line]:
        if (due_ms := self._games.party.due_ms) is None:
            return []
        seconds = max(math.ceil(due_ms / 1000 - self._client.clock_s(now_s())), 0)
        return [*paragraph(wording.replace("{seconds}", str(seconds)), ACCENT), space(2)]

    def _go(self, seat: Seat | None) -> list[Line]:
        def button(caption: str, request: Sit | Steer, *, is_primary: bool = True) -> list[Line]:
            ask = partial(self._client.play, request)
            return [Button(caption, ask, key="go", is_primary=is_primary, height=48)]

        if seat is None:
            return button(_("Join"), Sit(is_ready=True))
        if self._games.party.leader == seat.key:
            return button(_("Begin"), Steer("begin"))
        if seat.is_watching:
            return button(_("Play after all"), Sit(is_ready=True))
        if seat.is_ready:
            return button(_("Not ready after all"), Sit(), is_primary=False)
        return button(_("Ready"), Sit(is_ready=True))

    def _leave(self) -> None:
        self._client.play(Steer("leave"))
        self._close()

    def _side(self, mode: ModeInfo, seat: Seat) -> Line:
        def change(side: int) -> None:
            self._client.play(Sit(seat.is_ready, max(side, 0), side == _WATCHING))

        sides = {team: written(one.name) for team, one in enumerate(mode.teams, start=1)}
        sides = (sides or {0: _("Playing")}) | {_WATCHING: _("Watching")}
        side = seat.team if seat.team in sides and not seat.is_watching else _WATCHING
        return Chooser(_("Your team") if mode.teams else _("You are"), side, sides, change)

    def _options(self, mode: ModeInfo) -> list[Line]:
        party, humans = self._games.party, self._games.humans
        chosen = Choose(party.mode, party.choices, party.bots)
        if self._wish.mode == party.mode and now_s() - self._wished_s < _ANSWER_S:
            chosen = self._wish

        def choose(index: int, choice: int) -> None:
            choices = (*chosen.choices[:index], choice, *chosen.choices[index + 1 :])
            self._send(replace(chosen, choices=choices))

        rows: list[Chooser[int]] = []
        for index, (option, choice) in enumerate(zip(mode.options, chosen.choices, strict=False)):
            names = dict(enumerate(map(written, option.choices)))
            shown, change = min(choice, len(names) - 1), partial(choose, index)
            label = written(option.label)  # The hint has it whole, if the row cuts it short.
            hint = f"{label}: {names[shown]}"
            rows.append(Chooser(label, shown, names, change, key=index, hint=hint))
        least = max(mode.least_players - sum(not one.is_watching for one in humans), 0)
        most = max(min(max(_MOST_BOTS, chosen.bots), MOST_SEATS - len(humans)), least)
        counts = {count: str(count) for count in range(least, most + 1)}
        bots = min(max(chosen.bots, least), most)
        rows.append(Chooser(_("Bots"), bots, counts, lambda k: self._send(replace(chosen, bots=k))))
        if self._games.is_in_charge:
            return list(rows)
        return [Setting(one.caption, one.names[one.value]) for one in rows]

    def _send(self, wish: Choose) -> None:
        self._wish, self._wished_s = wish, now_s()
        self._client.play(wish)
