"""Asking a player before anything is downloaded."""

from collections.abc import Sequence
from functools import partial

from game.core.language import N_, _, ngettext
from game.input.devices import Devices
from game.ui.menu import style
from game.ui.menu.column import Column
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Button, paragraph, space
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, WHITE

_TERMS = (
    N_(
        "Packs are rules, pictures and sounds, never programs. They go into the game's cache, "
        "and your own worlds stay as they are."
    ),
    N_(
        "While you play here, you also get the host's edits, "
        "and pass the packs on to other players."
    ),
)


class ConsentMenu:
    def __init__(
        self, overlay: Overlay, devices: Devices, world: str, packs: Sequence[str], size: str
    ) -> None:
        self._world, self._packs, self._size = world, packs, size
        self._answer: bool | None = None
        self._column = Column(overlay, devices, self._page, is_titled_large=False)

    def frame(self, pressed: Sequence[str], elapsed_s: float) -> bool | None:
        self._column.handle(pressed, elapsed_s, lambda: self._answer is not None)
        self._column.draw()
        return False if "escape" in pressed else self._answer

    def close(self) -> None:
        self._column.close()

    def _choose(self, *, agrees: bool) -> None:
        self._answer = agrees

    def _page(self) -> Contents:
        lack = ngettext(
            "{world} is made with a pack that you lack:",
            "{world} is made with packs that you lack:",
            len(self._packs),
            world=self._world,
        )
        body: list[Line] = [*paragraph(lack, WHITE)]
        for name in self._packs:
            body += [space(2), *paragraph(name, ACCENT, style.PAD)]
        for term in _TERMS:
            body += [space(), *paragraph(_(term))]
        no = Button(_("Not now"), partial(self._choose, agrees=False))
        caption = _("Download {size}", size=self._size)
        yes = Button(caption, partial(self._choose, agrees=True), is_primary=True, weight=2)
        return Contents(_("Download?"), body, [(no, yes)], yes.identity)
