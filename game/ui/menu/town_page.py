"""Importing a real town: its progress, and then what came of it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from game.core.language import N_, _
from game.storage.town_import import InstalledTown, TownImport
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.column import Column
from game.ui.menu.packs_page import PacksPage
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Action, Button, State, Text, Widget, paragraph, space
from game.ui.shapes import ACCENT, WHITE

# These are the importer's reasons, marked for translation. Any other is shown as it is.
REASONS = (
    N_("broken outlines"),
    N_("buildings under 1 m²"),
    N_("buildings with no outline"),
    N_("outlines cut off by the extract's edge"),
    N_("outlines of buildings within others"),
    N_("parts of buildings"),
    N_("places beyond the edge"),
    N_("shores with no side for the water"),
    N_("tunnels"),
    N_("underground buildings"),
)


@dataclass(eq=False)
class _Bar(Widget):
    share: float

    takes_focus = False

    def draw(self, canvas: Canvas, box: Box, _: State) -> None:
        canvas.fill(box, style.RESTING)
        canvas.fill(box._replace(width=max(box.width * self.share, 4)), ACCENT)


class TownPage:
    def __init__(self, column: Column, packs: PacksPage, path: Path, create: Action) -> None:
        """It lies over the page that chose the file, which lies over the new world's."""
        self._column, self._packs, self._create = column, packs, create
        self.work = TownImport(path)
        self._is_chosen = False

    def __call__(self) -> Contents:
        work, back = self.work, self._column.back
        if work.town:
            return self._outcome(work.town)
        if work.failure:
            return self._failure()
        doing = _("Making a town of {file}: {share:.0%}", file=work.path.name, share=work.share)
        wait = _("A town centre takes about half a minute.")
        minutes, seconds = divmod(int(time.monotonic() - work.started_s), 60)
        clock = Text(f"{minutes}:{seconds:02}", height=18)  # since some steps report nothing
        lines = [*paragraph(doing, WHITE), _Bar("", work.share, height=12), clock, *paragraph(wait)]
        return Contents(_("Your own town"), lines, [Button(_("Cancel"), back)], leave=work.cancel)

    def _failure(self) -> Contents:
        advice = _("Choose another file, or export the area again.")
        buttons = [self._column.back_button()]
        if self.work.advised_crop:
            advice = _("Export a smaller area, or take only the middle of this one.")
            buttons.append(Button(_("Take its middle"), self._crop, is_primary=True))
        body = [*paragraph(self.work.failure, WHITE), space(), *paragraph(advice)]
        return Contents(_("That did not work"), body, [tuple(buttons)], buttons[-1].identity)

    def _crop(self) -> None:
        self.work = TownImport(self.work.path, self.work.advised_crop)

    def _outcome(self, town: InstalledTown) -> Contents:
        if not self._is_chosen:
            self._is_chosen = True
            self._packs.choose_town(town.pack)
        counts = _(
            "Streets: {streets:,}. Buildings: {buildings:,}. Places: {places:,}.",
            streets=town.streets,
            buildings=town.buildings,
            places=town.places,
        )
        body: list[Line] = [*paragraph(counts, WHITE), *paragraph(town.pack.description), space(2)]
        if town.made_up_buildings:
            made_up = _("The map has few buildings, so some are made up.")
            body += [*paragraph(made_up, WHITE), space(2)]
        body.append(self._packs.style_chooser())
        reasons = [f"\N{BULLET} {_(why)}: {count}" for why, count in town.left_out.items()]
        note = "\n".join([_("Left out of the town:"), *reasons]) if reasons else ""
        start = Button(_("Walk there"), self._closing(self._create), is_primary=True)
        more = Button(_("Name and seed"), self._closing(lambda: None))
        contents = Contents(_("Your town is ready"), body, [(more, start)], start.identity)
        return replace(contents, note=note, leave=self._column.back)

    def _closing(self, action: Action) -> Callable[[], None]:
        def close() -> None:
            self._column.back()
            action()

        return close
