"""The emote wheel. In its middle, the player's body tries whichever is pointed at."""

import cmath
import math
from collections.abc import Callable
from itertools import pairwise

from game.core.language import _, pgettext
from game.features.emotes.body_preview import BodyPreview
from game.features.emotes.library import Emote, EmoteLibrary
from game.input.snapshot import Input
from game.ui.labels import CENTRE, Label
from game.ui.menu.style import WARNING
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, Colour, add_panel, add_polygon
from game.ui.text import wrapped

SECTORS = 8
INNER, OUTER = 150.0, 272.0  # the ring hides the corners of the square that the body is drawn in
RAISED = 64.0  # clear of the guide's subtitles
MIDDLE = (-INNER, INNER, RAISED - INNER, RAISED + INNER)
_DIGITS = "12345678"
_BACKING, _LIT, _RIM = (*PANEL[:3], 1.0), (0.3, 0.25, 0.13, 1.0), (0.33, 0.4, 0.52, 1.0)
_PIECES = 8  # of a sector's arc
_HOLD_S = 0.35  # a key that is held for longer chooses when it is let go
_FAULT_ROWS = 2


def way_of(sector: float) -> complex:
    """Return the direction of a sector, counted clockwise from the top."""
    return cmath.rect(1.0, math.pi / 2 - math.tau * sector / SECTORS)


class Wheel(Panel):
    def __init__(
        self,
        overlay: Overlay,
        library: EmoteLibrary,
        preview: BodyPreview,
        accept: Callable[[Emote], object],
    ) -> None:
        self.root = overlay.anchor(0, 0)
        self.is_open, self.chosen = True, 0  # counted through all its pages
        self._overlay = overlay
        self._library = library
        self._preview = preview
        self._accept = accept
        self._face = self.root.attach_new_node("face")
        self._face.set_z(RAISED)
        self._drawn: tuple[object, ...] = ()
        self._pointer: complex | None = None
        self._held_s: float | None = 0.0
        self._has_pointed = False

    def handle(self, given: Input) -> bool:
        count = len(self._library.emotes)
        pages = -(-count // SECTORS)
        turned = given.steps("arrow_up", "arrow_down") + given.pressed.count("tab")
        first = (self.chosen // SECTORS + turned) % pages * SECTORS
        self.chosen = min(first + self.chosen % SECTORS, count - 1)
        self.chosen += given.pressed.count("arrow_right") - given.pressed.count("arrow_left")
        self.chosen %= count
        under = self._sector_under(given.pointer)
        is_on_one = under is not None and first + under < count
        is_clicked = is_on_one and "mouse1" in given.pressed
        if under is not None and is_on_one and (is_clicked or given.pointer != self._pointer):
            self.chosen, self._has_pointed = first + under, self._pointer is not None
        self._pointer = given.pointer
        numbered = [first + _DIGITS.index(key) for key in given.pressed if key in tuple(_DIGITS)]
        numbered = [one for one in numbered if one < count]
        self.chosen = numbered[0] if numbered else self.chosen
        is_let_go = self._is_let_go(given)
        emote = self._library.emotes[self.chosen]
        if emote.animation and (is_clicked or numbered or is_let_go or "enter" in given.pressed):
            self._accept(emote)
            return False
        return "emote" not in given.actions

    def show(self) -> None:
        emotes = self._library.emotes
        self.chosen = min(self.chosen, len(emotes) - 1)
        emote, is_new = emotes[self.chosen], self._drawn[1:] != (self.chosen,)
        if is_new or self._preview.body.animator.animation is not emote.animation:
            self._preview.play(emote.animation)
        if is_new or self._drawn[0] is not emotes:
            self._drawn = emotes, self.chosen
            self._draw(emotes)

    def close(self) -> None:
        self.is_open = False
        super().close()

    def _is_let_go(self, given: Input) -> bool:
        if self._held_s is None:
            return False
        if "emote" in given.held_actions:
            self._held_s += given.elapsed_s
            return False
        held_s, self._held_s = self._held_s, None
        return held_s > _HOLD_S and self._has_pointed

    def _sector_under(self, pointer: complex | None) -> int | None:
        if pointer is None:
            return None
        at = self._overlay.point(self.root, pointer) - 1j * RAISED
        sector = round((math.pi / 2 - cmath.phase(at)) / math.tau * SECTORS) % SECTORS
        return sector if abs(at) > INNER / 2 else None

    def _arc(self, first: float, last: float, radii: tuple[float, float], colour: Colour) -> None:
        ways = [way_of(first + (last - first) * piece / _PIECES) for piece in range(_PIECES + 1)]
        for start, end in pairwise(ways):
            corners = start * radii[0], end * radii[0], end * radii[1], start * radii[1]
            add_polygon(self._face, corners, colour)

    def _draw(self, emotes: list[Emote]) -> None:
        self._face.node().remove_all_children()
        first, pages = self.chosen // SECTORS * SECTORS, -(-len(emotes) // SECTORS)
        for sector in range(SECTORS):
            is_chosen = first + sector == self.chosen
            self._arc(sector - 0.5, sector + 0.5, (INNER, OUTER), _LIT if is_chosen else _BACKING)
            rim = ACCENT if is_chosen else _RIM
            self._arc(sector - 0.5, sector + 0.5, (INNER, INNER + 4), rim)
        for sector, emote in enumerate(emotes[first : first + SECTORS]):
            at = way_of(sector) * (INNER + OUTER + 4) / 2
            ink = ACCENT if first + sector == self.chosen else WHITE
            ink = ink if emote.animation else WARNING if emote.fault else (*MUTED[:3], 0.45)
            rows = wrapped(pgettext("emote", emote.name.capitalize()), 5.6)[:2]
            for row, text in enumerate(rows):
                level = at.imag - 16 - 20 * row + 8 * (len(rows) - 1)
                Label(self._face, (at.real, level), 19, ink, CENTRE).set(text, widest=108)
            level = at.imag + 8 + 8 * (len(rows) - 1)
            Label(self._face, (at.real, level), 14, MUTED, CENTRE, _DIGITS[sector])
        self._draw_hint(emotes[self.chosen], first // SECTORS + 1, pages)

    def _draw_hint(self, emote: Emote, page: int, pages: int) -> None:
        more = [_("scroll for more ({page} of {pages})", page=page, pages=pages)] * (pages > 1)
        hint = "  ·  ".join([_("Click one, or press its number"), *more, _("Esc to leave")])
        rows = wrapped(emote.fault or (hint if emote.animation else _("Reading it…")), 52)[
            :_FAULT_ROWS
        ]
        panel = add_panel(
            self._face, (-0.5, 0.5, -OUTER - 18 - 20 * len(rows), -OUTER - 8), _BACKING
        )
        ink = WARNING if emote.fault else MUTED
        labels = [
            Label(self._face, (0, -OUTER - 28 - 20 * row), 15, ink, CENTRE, text)
            for row, text in enumerate(rows)
        ]
        panel.set_sx(max(one.width for one in labels) + 24)
