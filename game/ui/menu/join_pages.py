"""The pages that join a game: the list of those on the LAN, and an address or a password."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from game.core.language import N_, _, from_english, ngettext
from game.storage.player_file import Remembered
from game.ui.menu import style
from game.ui.menu.choices import Addresses, Choice, Join, ListedGame
from game.ui.menu.column import Column
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, Line, with_problem
from game.ui.menu.widgets import Button, ListEntry, paragraph, space
from game.ui.shapes import MUTED, WHITE
from netcode.protocol.limits import DEFAULT_PORT, LONGEST_PASSWORD
from netcode.transport.udp import parse_address

_LONGEST_ADDRESS = 260  # a name in the DNS, and a port
_LOOKING = N_(
    "A game appears here as soon as someone chooses Host. If your friend's does not, type the "
    "address that their pause menu shows."
)


class JoinForm:
    """This form asks for a password, and for an address too if it is given none."""

    def __init__(
        self,
        column: Column,
        choose: Callable[[Choice], None],
        remembered: Remembered,
        addresses: Addresses = (),
        label: str = "",
        about: str = "",
    ) -> None:
        self._passwords, self._offered, self._label = remembered.guest_passwords, "", label
        self._column, self._choose, self._addresses, self._about = column, choose, addresses, about
        self._address = Field(_("Address"), _LONGEST_ADDRESS, submit=self._join)
        self._address.placeholder = _(
            "{name}, or {address}", name="den.local", address=f"192.0.2.7:{DEFAULT_PORT}"
        )
        self._address.hint = _("The host's pause menu shows it.")
        self._password = Field(_("Password"), LONGEST_PASSWORD, is_secret=True, submit=self._join)
        self._password.placeholder = "" if addresses else _("If the game has one")
        self._failure = ""
        self._address.offer(remembered.last_address)
        self._address.change = self._recall
        self._recall(label or remembered.last_address)

    def _recall(self, label: str) -> None:
        if self._password.text == self._offered:  # so that one that was typed stays
            self._offered = self._passwords.get(label.strip().casefold(), "")
            self._password.offer(self._offered)

    def __call__(self) -> Contents:
        body: list[Line] = [
            *(paragraph(self._about, WHITE) if self._addresses else with_problem(self._address)),
            *with_problem(self._password),
            space(),
            Button(_("Join"), self._join, is_primary=True),
            space(),
            *paragraph(self._failure, style.WARNING),
        ]
        return Contents(_("Join"), body, [self._column.back_button()])

    def fail(self, message: str) -> None:
        self._failure = from_english(message)
        self._password.offer(self._password.text)
        is_password = self._addresses or "password" in message.lower()
        self._column.page.focus((self._password if is_password else self._address).identity)

    def _join(self) -> None:
        try:
            addresses = self._addresses or (parse_address(self._address.text),)
        except ValueError as error:
            self._address.problem = (
                f"{from_english(str(error))}." if self._address.text else _("Type an address.")
            )
            self._column.page.focus(self._address.identity)
        else:
            self._failure = ""
            label = self._label or self._address.text.strip()
            self._choose(Join(addresses, self._password.text, False, label, not self._label))


class GamesPage:
    def __init__(
        self,
        column: Column,
        games: Callable[[], Sequence[ListedGame]],
        choose: Callable[[Choice], None],
        remembered: Remembered,
    ) -> None:
        self._column, self._games, self._choose = column, games, choose
        self._remembered = remembered
        self._listed: dict[Hashable, ListedGame] = {}
        self._failure = ""
        self._by_address = JoinForm(column, choose, remembered)

    def __call__(self) -> Contents:
        self._look()
        body: list[Line] = [self._entry(key, game) for key, game in self._listed.items()]
        if self._failure:
            body = [
                *paragraph(
                    _("{error} You can still type an address.", error=self._failure), style.WARNING
                )
            ]
        elif not body:
            body = [*paragraph(_("Looking for games on your network…"), WHITE), space()]
            body += paragraph(_(_LOOKING), style.FAINT)
        typed = Button(_("Type an address"), partial(self._column.open, self._by_address))
        first = None if self._listed else typed.identity
        return Contents(_("Join"), body, [(self._column.back_button(), typed)], first)

    def _look(self) -> None:
        """List new games last, so that nothing moves from under the pointer."""
        try:
            games = () if self._failure else self._games()  # failing may be slow, so not again
        except RuntimeError as error:
            games, self._failure = (), from_english(str(error))
        found = {(game.host, game.world, tuple(game.addresses)): game for game in games}
        self._listed = {key: found[key] for key in (*self._listed, *found) if key in found}

    def _entry(self, key: Hashable, game: ListedGame) -> ListEntry:
        is_full = game.players >= game.most_players
        badge = ngettext(
            "{players} of {count} player",
            "{players} of {count} players",
            game.most_players,
            players=game.players,
        )
        hint = _("It has a password.") if game.has_password else ""
        if not game.is_compatible:
            badge, hint = (
                _("Another version"),
                _("To play together, you both need the same version."),
            )
        elif is_full:
            badge = _("Full: {players} of {most}", players=game.players, most=game.most_players)
        return ListEntry(
            game.world,
            partial(self._join, game),
            _("Hosted by {host}", host=game.host),
            badge=badge,
            badge_colour=style.WARNING if is_full or not game.is_compatible else MUTED,
            is_locked=game.has_password,
            is_dim=not game.is_compatible,
            key=key,
            hint=hint,
        )

    def _join(self, game: ListedGame) -> None:
        addresses, names = tuple(game.addresses), {"world": game.world, "host": game.host}
        if not game.is_compatible:
            self._column.tell(
                _(
                    "{world}, hosted by {host}, is another version of the game. "
                    "One of you must update.",
                    **names,
                )
            )
        elif game.has_password:
            label = f"{game.world}, hosted by {game.host}"  # kept in a file, so never translated
            about = _("{world}, hosted by {host}, has a password.", **names)
            form = JoinForm(self._column, self._choose, self._remembered, addresses, label, about)
            self._column.open(form)
        else:
            self._choose(Join(addresses))
