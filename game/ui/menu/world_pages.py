"""The pages that start a game here: the saved worlds, a new one, and hosting."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from game.core.errors import InputError
from game.core.language import _, from_english, ngettext
from game.core.seeds import LONGEST_SEED, normal_seed, random_seed
from game.storage.found_files import is_map
from game.storage.place_codes import LONGEST_CODE, packs_of, viewpoint_of
from game.storage.worlds import names
from game.ui.menu.choices import Choice, ListedWorld, Play
from game.ui.menu.column import Column
from game.ui.menu.field import Field
from game.ui.menu.file_page import FileKind, FilePage
from game.ui.menu.packs_page import PacksPage
from game.ui.menu.page import Contents, Line, with_problem
from game.ui.menu.town_page import TownPage
from game.ui.menu.widgets import Button, ListEntry, paragraph, space
from game.ui.shapes import ACCENT
from netcode.protocol.limits import LONGEST_PASSWORD
from netcode.protocol.values import folded

Choose = Callable[[Choice], None]
_MINUTE_S, _HOUR_S, _DAY_S = 60, 3600, 86_400


def ago(age_s: float) -> str:
    if (years := int(age_s // (365 * _DAY_S))) > 0:
        return ngettext("{count} year ago", "{count} years ago", years)
    if (months := int(age_s // (30 * _DAY_S))) > 0:
        return ngettext("{count} month ago", "{count} months ago", months)
    if (days := int(age_s // _DAY_S)) > 0:
        return ngettext("{count} day ago", "{count} days ago", days)
    if (hours := int(age_s // _HOUR_S)) > 0:
        return ngettext("{count} hour ago", "{count} hours ago", hours)
    if (minutes := int(age_s // _MINUTE_S)) > 0:
        return ngettext("{count} minute ago", "{count} minutes ago", minutes)
    return _("just now")


def _as_sentence(error: Exception) -> str:
    cause = from_english(str(error))
    return f"{cause[:1].upper()}{cause[1:]}."


def _entry(world: ListedWorld, action: Callable[[], None]) -> ListEntry:
    age = ago(time.time() - world.played_at)
    return ListEntry(
        world.name, action, _("Seed: {seed}", seed=world.seed), badge=age, key=("world", world.name)
    )


def worlds_page(
    column: Column, worlds: Sequence[ListedWorld], choose: Choose
) -> Callable[[], Contents]:
    entries = [_entry(world, partial(choose, Play(world.name))) for world in worlds]
    new = Button(_("New world"), lambda: column.open(NewWorldPage(column, worlds, choose)))
    empty = paragraph(_("No worlds yet. Each one that you play is saved, and listed here."))
    first = None if entries else new.identity
    code = Button(_("Place code"), lambda: column.open(PlacePage(column, choose)))
    code.hint = _("Go to a place that someone has shared, in any city.")
    return lambda: Contents(
        _("Worlds"), entries or empty, [(column.back_button(), code, new)], first
    )


class PlacePage:
    def __init__(self, column: Column, choose: Choose) -> None:
        self._column, self._choose = column, choose
        self._code = Field(_("Code"), LONGEST_CODE, submit=self._go)
        self._code.hint = _("The map shows a player's code. Ctrl+V pastes one here.")

    def __call__(self) -> Contents:
        body = [
            *with_problem(self._code),
            space(),
            Button(_("Go there"), self._go, is_primary=True),
        ]
        return Contents(_("Place code"), body, [self._column.back_button()])

    def _go(self) -> None:
        try:
            place = viewpoint_of(self._code.text)
            self._choose(Play(None, place.seed, packs=tuple(packs_of(place)), place=place))
        except (ValueError, InputError) as error:
            self._code.problem = _as_sentence(error)
            self._column.page.focus(self._code.identity)


class NewWorldPage:
    def __init__(
        self,
        column: Column,
        worlds: Sequence[ListedWorld],
        choose: Choose,
        password: str | None = None,
    ) -> None:
        """With a `password`, even an empty one, the world is hosted."""
        self._column, self._choose, self._password = column, choose, password
        self._taken = {folded(world.name) for world in worlds}
        self._name = Field(_("Name"), names.LONGEST_NAME, submit=self._create)
        self._name.hint = _("What it is called in your list. Left empty, it is named for its seed.")
        self._seed = Field(_("Seed"), LONGEST_SEED, submit=self._create)
        self._seed.hint = _("Any words or number. One seed gives the same city on every machine.")
        self._packs = PacksPage(column)
        self._suggest()

    def __call__(self) -> Contents:
        self._name.placeholder = self._free_name() if self._seed.text.strip() else ""
        caption = _("Create") if self._password is None else _("Create and host")
        body: list[Line] = [
            *with_problem(self._name),
            *with_problem(self._seed),
            space(),
            self._packs.summary(),
            ListEntry(
                _("Your own town…"),
                self._choose_map,
                _("Walk real streets, from an OpenStreetMap file"),
            ),
            space(),
            (
                Button(caption, self._create, is_primary=True),
                Button(_("Another seed"), self._suggest),
            ),
        ]
        return Contents(_("New world"), body, [self._column.back_button()])

    def _choose_map(self) -> None:
        kind = FileKind(
            is_map,
            _("Your own town"),
            _("On openstreetmap.org, zoom in to a part of your town, and choose Export."),
            _("Its file will be listed here, once it is in your Downloads folder."),
            _("An .osm, .pbf or Overpass .json file. Ctrl+V pastes its path."),
        )
        self._column.open(FilePage(self._column, kind, self._import_town))

    def _import_town(self, path: Path) -> None:
        self._column.open(TownPage(self._column, self._packs, path, self._create))

    def _suggest(self) -> None:
        self._seed.offer(random_seed())
        self._seed.problem = ""

    def _free_name(self) -> str:
        town = self._packs.town
        candidates = names.names_for((town.name if town else self._seed.text).title(), ())
        return next((name for name in candidates if folded(name) not in self._taken), "")

    def _create(self) -> None:
        if not (seed := self._seed.text.strip()):
            self._refuse(self._seed, _("A world needs a seed: any words, or a number."))
            return
        try:
            name = names.checked_name(self._name.text.strip() or self._free_name())
        except InputError as error:
            self._refuse(self._name, _as_sentence(error))
            return
        if folded(name) in self._taken:
            self._refuse(self._name, _("You have a world of that name. Choose another."))
            return
        hosting = self._password is not None, self._password or ""
        self._choose(Play(name, normal_seed(seed), True, *hosting, self._packs.chosen))

    def _refuse(self, field: Field, problem: str) -> None:
        field.problem = problem
        self._column.page.focus(field.identity)


class HostPage:
    def __init__(
        self,
        column: Column,
        worlds: Sequence[ListedWorld],
        choose: Choose,
        passwords: Mapping[str, str],
    ) -> None:
        """`passwords` are those that the worlds were last hosted with."""
        self._column, self._worlds, self._choose = column, worlds, choose
        self._passwords, self._offered = passwords, ""
        self._password = Field(_("Password"), LONGEST_PASSWORD, is_secret=True, submit=self._start)
        self._password.placeholder = _("None: anyone on your network may join")
        self._password.hint = _("Friends on your network will see the game under Join.")
        self._pick(worlds[0].name if worlds else None)

    def __call__(self) -> Contents:
        caption = _("Next") if self._worlds and self._world is None else _("Start hosting")
        start = Button(caption, self._start, is_primary=True, hint=self._password.hint)
        foot = [*with_problem(self._password), space(2), (self._column.back_button(), start)]
        empty = paragraph(_("You have no world yet, so one is made for you."))
        return Contents(
            _("Host"), self._entries if self._worlds else empty, foot, self._password.identity
        )

    def _pick(self, name: str | None) -> None:
        self._world = name
        if self._password.text == self._offered:  # so that one that was typed stays
            self._offered = self._passwords.get(name or "", "")
            self._password.offer(self._offered)
        self._entries = [_entry(one, partial(self._click, one.name)) for one in self._worlds]
        self._entries.append(
            ListEntry(_("A new world"), partial(self._click, None), _("With any seed"))
        )
        for entry, own in zip(
            self._entries, [*(one.name for one in self._worlds), None], strict=True
        ):
            if own == name:
                entry.badge, entry.badge_colour, entry.is_primary = _("Chosen"), ACCENT, True

    def _click(self, name: str | None) -> None:
        self._pick(name)
        self._column.page.focus(self._password.identity)

    def _start(self) -> None:
        password = self._password.text
        if self._worlds and self._world is None:
            self._column.open(NewWorldPage(self._column, self._worlds, self._choose, password))
        else:
            self._choose(Play(self._world, is_hosted=True, password=password))
