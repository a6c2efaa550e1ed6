"""Lines of text, in whichever fonts have their letters."""

import functools
import math
from pathlib import Path

from panda3d.core import DynamicTextFont, Filename, NodePath, SamplerState, TextNode

from game.core.errors import printable
from game.core.fonts import runs
from game.ui.shapes import WHITE, Colour

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_LARGE_FROM = 40.0  # a title, which the usual glyphs would blur


@functools.cache
def _font(path: Path, *, is_large: bool = False) -> DynamicTextFont:
    font = DynamicTextFont(Filename.from_os_specific(str(path)))
    font.pixels_per_unit, font.texture_margin = 168 if is_large else 56, 4
    font.set_page_size(512, 512)
    font.minfilter = SamplerState.FT_linear_mipmap_linear
    font.space_advance = 0.24
    return font


@functools.lru_cache(maxsize=4096)
def letter_width(letter: str) -> float:
    """Return a letter's width as a `Label` of size 1 draws it."""
    ((font, shown),) = runs(printable(letter).replace("\n", " "))
    node = TextNode("")
    node.font = _font(font)
    return float(node.calc_width(shown))


class Label:
    """A label is one line of text, in which nothing is taken as markup."""

    def __init__(
        self,
        parent: NodePath,
        at: tuple[float, float],
        size: float,
        colour: Colour = WHITE,
        align: float = LEFT,
        text: str = "",
    ) -> None:
        self.path = parent.attach_new_node("label")
        self.path.set_pos(at[0], 0.0, at[1])
        self.path.set_scale(size)
        self.text, self.width = "", 0.0
        self._size, self._colour, self._align = size, colour, align
        self.set(text)

    def set(self, text: str, widest: float = math.inf) -> None:
        """Show a text, made smaller if it would be too wide."""
        if text == self.text:
            return
        self.text, reached = text, 0.0
        self.path.node().remove_all_children()
        line = self.path.attach_new_node("line")
        for font, stretch in runs(printable(text).replace("\n", " ")):
            node = TextNode("")
            node.font = _font(font, is_large=self._size >= _LARGE_FROM)
            node.text_color = self._colour
            node.set_wtext(stretch)
            line.attach_new_node(node.generate()).set_x(reached)
            reached += node.calc_width(stretch)
            for page in node.font.pages:  # in a core profile, Panda3D's clear border is opaque
                page.wrap_u = page.wrap_v = SamplerState.WM_clamp
        line.set_x(-reached * self._align)
        self.width = min(reached * self._size, widest)
        self.path.set_scale(self.width / reached if reached else self._size)
