"""The pause menu's page for a host: letting others in, and what they may do."""

import dataclasses
import logging
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from game.core.errors import EXPLAINED
from game.core.language import N_, _, from_english
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause
from game.network.lan_access import LanAccess
from game.ui.menu import style
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Toggle
from game.ui.menu.widgets import Action, Button, Text, paragraph, space
from game.ui.shapes import ACCENT, WHITE
from netcode.protocol.games import Ability
from netcode.protocol.limits import LONGEST_PASSWORD
from netcode.transport.hosting import Hosting

_MOST_ADDRESSES = 3
_PERMISSIONS: dict[Ability, str] = {
    "time": N_("Set the time"),
    "paint": N_("Paint buildings"),
    "fly": N_("Fly about"),
}
_log = logging.getLogger(__name__)


def offer_to_host(context: Context) -> Feature | None:
    game = context.game
    return OpenToLan(context, game.hosting, game.lan) if game.hosting and game.lan else None


class OpenToLan(Feature):
    def __init__(self, context: Context, hosting: Hosting, lan: LanAccess) -> None:
        super().__init__(context)
        self._hosting, self._lan, self._menu = hosting, lan, context.get(Pause).menu
        self._forbidden = frozenset(lan.usual.forbidden)
        self._opening: Future[Sequence[str]] | None = None
        self._password = Field("", LONGEST_PASSWORD, is_secret=True, submit=self._open)
        self._problem = ""
        self._menu.items.append(self._item)

    def advance(self, frame: Frame) -> None:
        if not (self._opening and self._opening.done()):
            return
        game, opening, self._opening = self.context.game, self._opening, None
        try:
            game.addresses = opening.result()
        except EXPLAINED as error:
            _log.warning("%s", error)
            self._problem = from_english(str(error))
        else:
            game.mods = game.mods and self._lan.mods
            self.context.notices.tell(_("Your world is open. Friends choose Join in their menu."))

    def _item(self) -> tuple[str, Action, str]:
        addresses, show = self.context.game.addresses, partial(self._menu.open, self._page)
        return (_("Hosting"), show, addresses[0]) if addresses else (_("Open to LAN"), show, "")

    def _open(self) -> None:
        if not (self._opening or self.context.game.addresses):
            options = dataclasses.replace(
                self._lan.usual,
                password=self._password.text,
                takes_any_port=True,
                forbidden=tuple(self._forbidden),
            )
            thread = ThreadPoolExecutor(1, "opening to the LAN")
            self._opening, self._problem = thread.submit(self._lan.open, options), ""
            thread.shutdown(wait=False)

    def _allow(self, ability: Ability, may: bool) -> None:
        self._forbidden = forbidden = (
            self._forbidden - {ability} if may else self._forbidden | {ability}
        )
        self._hosting.post(lambda host: host.games.forbid_guests(forbidden))

    def _page(self) -> Contents:
        hint = _("A game that needs it still allows it to its players.")
        permissions: list[Line] = [space(), Text(_("Guests may"), ACCENT, height=24)]
        permissions += [
            Toggle(
                _(caption),
                one not in self._forbidden,
                partial(self._allow, one),
                hint=hint * (one != "time"),
            )
            for one, caption in _PERMISSIONS.items()
        ]
        back = Button(_("Back"), self._menu.back)
        if addresses := self.context.game.addresses[:_MOST_ADDRESSES]:
            body: list[Line] = [*paragraph(_("Friends choose Join, or type this address:"), WHITE)]
            body += [
                Button(one, partial(self.context.copy, one), hint=_("Copy it")) for one in addresses
            ]
            return Contents(_("Hosting"), body + permissions, [back], back.identity)
        password = self._password
        password.caption = _("Password")
        password.placeholder = _("None: anyone on your network may join")
        body = [*paragraph(_("Friends on your network will see the game under Join."), WHITE)]
        caption = _("Opening…") if self._opening else _("Open the world")
        go = Button(caption, self._open, key="open", is_primary=True)
        foot: list[Line] = [*paragraph(self._problem, style.WARNING), (back, go)]
        return Contents(_("Open to LAN"), [*body, password, *permissions], foot, password.identity)
