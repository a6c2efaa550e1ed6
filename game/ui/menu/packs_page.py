"""Choosing a new world's packs: perhaps a real town, one whole city, and any mods over it."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from content.files import PackError
from content.finding import SHIPPED, Pack, default_pack, known_packs, mods_folder
from content.listing import is_read
from content.mistakes import Mistakes
from game.core.language import _, ngettext, pgettext
from game.ui.menu import style
from game.ui.menu.column import Column
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Chooser
from game.ui.menu.widgets import Button, ListEntry, Text, paragraph, space
from game.ui.shapes import ACCENT

_LONGEST_HINT = 300
_MOST_ITEMS = 4
_OFFERED_CITY = "estuary"


def _title(pack: Pack) -> str:
    return pgettext("pack", pack.title)


def _description(pack: Pack) -> str:
    return pgettext("pack", pack.description)


def _in_words(item: str) -> str:
    """Word a key for a player, and leave a file's path as it is."""
    words = item.removesuffix("_m").replace("_", " ").replace(".", ": ")
    return item if is_read(item) else words


def _listed(items: Sequence[str]) -> str:
    lines = [f"\N{BULLET} {_in_words(item)}" for item in items[:_MOST_ITEMS]]
    if (unlisted := len(items) - _MOST_ITEMS) > 0:
        lines.append(ngettext("and {count} more", "and {count} more", unlisted))
    return "\n".join(lines)


def _overrides_among(packs: Sequence[str]) -> str:
    """This reads the packs, so it is too slow for the frame thread."""
    from content.overrides import overrides_in  # These load the engine.
    from content.packs import PackStack

    try:
        overrides = overrides_in(PackStack(packs, Mistakes()))
    except (PackError, RuntimeError, OSError):
        return ""  # The backdrop reports it.
    return "\n\n".join(
        _("{pack} overrides {other} in:", pack=_title(one.pack), other=_title(one.other))
        + f"\n{_listed(one.items)}"
        for one in overrides
    )


class PacksPage:
    def __init__(self, column: Column) -> None:
        self._column = column
        self._picked: Pack | None = None
        self._offered, self._mods = Pack.at(SHIPPED / _OFFERED_CITY), list[Pack]()
        self.town: Pack | None = None
        self._known: Sequence[Pack] = ()
        self._troubles = Mistakes()
        self._worker = ThreadPoolExecutor(1, "overrides")
        self._overrides: Future[str] | None = None
        column.backdrop = self.chosen

    @property
    def _city(self) -> Pack:
        """Until the player picks a city, a real town is left as it is."""
        return self._picked or (default_pack() if self.town else self._offered)

    @property
    def chosen(self) -> tuple[str, ...]:
        """Return paths and not names, since a folder beside the game would shadow a pack's name."""
        packs = (*filter(None, [self.town]), self._city, *self._mods)  # a style wins over its town
        return tuple(str(pack.source) for pack in packs if pack != default_pack())

    def summary(self) -> ListEntry:
        is_styled = self.town and self._city != default_pack()
        mods = ", ".join(map(_title, [self._city, *self._mods] if is_styled else self._mods))
        first = self.town or self._city
        detail = _("With {mods}", mods=mods) if mods else _description(first)
        hint = _("The kind of city, and mods to lay over it.")
        return ListEntry(
            _title(first), self._open, detail, badge=_("Change"), key="Packs", hint=hint
        )

    def choose_town(self, town: Pack) -> None:
        self.town = town
        self._list()

    def style_chooser(self) -> Chooser[Pack]:
        names = {one: _title(one) for one in self._known if one.is_whole_city and not one.is_town}
        names[default_pack()] = _("As it is")
        hint = _("Another kind of city dresses your town's buildings, and goes on beyond it.")
        return Chooser(_("Style"), self._city, names, self._click, hint=hint)

    def __call__(self) -> Contents:
        others = [pack for pack in self._known if not pack.is_town]
        towns = [self._entry(pack) for pack in self._known if pack.is_town]
        cities = [self._entry(pack) for pack in others if pack.is_whole_city]
        mods = [self._entry(pack) for pack in others if not pack.is_whole_city]
        heading = space(2), Text(_("A real town, in that style"), ACCENT, height=20)
        where = _("None yet. Put a mod's zip or folder in {folder}", folder=mods_folder())
        body: list[Line] = [
            *cities,
            *((*heading, *towns) if towns else ()),
            space(2),
            Text(_("Mods, of which later ones win"), ACCENT, height=20),
            *(mods or paragraph(where)),
            *(line for one in self._troubles for line in paragraph(one, style.WARNING)),
        ]
        done = Button(_("Done"), self._column.back, is_primary=True)
        note = self._overrides.result() if self._overrides and self._overrides.done() else ""
        return Contents(_("Packs"), body, [done], first=self._city.source, note=note)

    def _open(self) -> None:
        self._list()
        self._column.open(self)

    def _list(self) -> None:
        """List the packs again, so that a mod that has just been installed is there."""
        self._troubles, offered = Mistakes(), self._offered
        packs = (pack for pack in known_packs(self._troubles) if not pack.is_translation)
        self._known = sorted(packs, key=lambda pack: (pack != offered, pack != default_pack()))
        self._mods = [pack for pack in self._mods if pack in self._known]
        self._picked = self._picked if self._picked in self._known else None
        self.town = self.town if self.town in self._known else None
        self._follow_choice()

    def _entry(self, pack: Pack) -> ListEntry:
        about = _description(pack)[:_LONGEST_HINT]
        entry = ListEntry(
            _title(pack), partial(self._click, pack), about, key=pack.source, hint=about
        )
        entry.badge = "" if pack.is_shipped else pack.version[:12]
        if pack in (self.town, self._city, *self._mods):
            is_ranked = pack in self._mods and len(self._mods) > 1
            entry.badge = (
                _("Chosen: {rank}", rank=self._mods.index(pack) + 1) if is_ranked else _("Chosen")
            )
            entry.badge_colour, entry.is_primary = ACCENT, True
        return entry

    def _click(self, pack: Pack) -> None:
        if pack.is_town:
            self.town = None if pack == self.town else pack
        elif pack.is_whole_city:
            self._picked = pack
        elif pack in self._mods:
            self._mods.remove(pack)
        else:
            self._mods.append(pack)
        self._follow_choice()

    def _follow_choice(self) -> None:
        self._column.backdrop = self.chosen
        if self._overrides:
            self._overrides.cancel()
        self._overrides = self._worker.submit(_overrides_among, self.chosen) if self._mods else None
