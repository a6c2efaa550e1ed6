"""Choosing a new world's packs: one whole city, and any mods over it."""

from collections.abc import Sequence
from functools import partial

from content.finding import Pack, default_pack, known_packs, mods_folder
from content.mistakes import Mistakes
from game.ui.menu import style
from game.ui.menu.column import Column
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Button, ListEntry, Text, paragraph, space
from game.ui.shapes import ACCENT

_LONGEST_HINT = 300


def _title(pack: Pack) -> str:
    return (
        pack.name.replace("_", " ").replace("-", " ").capitalize() if pack.is_shipped else pack.name
    )


def _is_whole_city(pack: Pack) -> bool:
    """A whole city replaces every district, so only one can be chosen."""
    replaces = pack.manifest.data.get("replaces")
    return pack == default_pack() or (isinstance(replaces, list) and "districts" in replaces)


class PacksPage:
    def __init__(self, column: Column) -> None:
        self._column = column
        self._city, self._mods = default_pack(), list[Pack]()
        self._known: Sequence[Pack] = ()
        self._troubles = Mistakes()
        column.backdrop = self.chosen

    @property
    def chosen(self) -> tuple[str, ...]:
        """Return paths and not names, since a folder beside the game would shadow a pack's name."""
        packs = (self._city, *self._mods)
        return tuple(str(pack.source) for pack in packs if pack != default_pack())

    def summary(self) -> ListEntry:
        mods = ", ".join(map(_title, self._mods))
        detail = f"With {mods}" if mods else self._city.description
        hint = "The kind of city, and mods to lay over it."
        return ListEntry(
            _title(self._city), self._open, detail, badge="Change", key="Packs", hint=hint
        )

    def __call__(self) -> Contents:
        cities = [self._entry(pack) for pack in self._known if _is_whole_city(pack)]
        mods = [self._entry(pack) for pack in self._known if not _is_whole_city(pack)]
        where = f"None yet. Put a mod's zip or folder in {mods_folder()}"
        body: list[Line] = [
            *cities,
            space(2),
            Text("Mods, of which later ones win", ACCENT, height=20),
            *(mods or paragraph(where)),
            *(line for one in self._troubles for line in paragraph(one, style.WARNING)),
        ]
        done = Button("Done", self._column.back, is_primary=True)
        return Contents("Packs", body, [done], first=self._city.source)

    def _open(self) -> None:
        """List the packs again, so that a mod that has just been installed is there."""
        self._troubles = Mistakes()
        self._known = sorted(known_packs(self._troubles), key=lambda pack: pack != default_pack())
        self._mods = [pack for pack in self._mods if pack in self._known]
        self._city = self._city if self._city in self._known else default_pack()
        self._column.open(self)

    def _entry(self, pack: Pack) -> ListEntry:
        about = pack.description[:_LONGEST_HINT]
        entry = ListEntry(
            _title(pack), partial(self._click, pack), about, key=pack.source, hint=about
        )
        entry.badge = "" if pack.is_shipped else pack.version[:12]
        if pack == self._city or pack in self._mods:
            is_ranked = pack != self._city and len(self._mods) > 1
            entry.badge = f"Chosen: {self._mods.index(pack) + 1}" if is_ranked else "Chosen"
            entry.badge_colour, entry.is_primary = ACCENT, True
        return entry

    def _click(self, pack: Pack) -> None:
        if _is_whole_city(pack):
            self._city = pack
        elif pack in self._mods:
            self._mods.remove(pack)
        else:
            self._mods.append(pack)
        self._column.backdrop = self.chosen
