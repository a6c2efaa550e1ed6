"""A guide's own head and colours."""

import functools
from dataclasses import dataclass, replace

from engine.core.hashing import mix
from engine.core.performing import VISEMES
from engine.face.appearance import Appearance, appearance_of
from engine.face.bust import build_bust
from engine.face.fewer_visemes import with_fewer_visemes
from engine.face.head import Head, Model
from engine.face.key_shapes import VISEME_PREFIX
from engine.face.making import build_head

_DISTANT_CELL_M = 0.016
DISTANT_VISEMES = 5


@dataclass(frozen=True, eq=False)
class Figure:
    """A figure's models are in the head's coordinates."""

    head: Head
    distant_head: Head  # for when it is a few pixels wide: it speaks, and does nothing else
    bust: Model
    appearance: Appearance


def _seen_from_afar(head: Head) -> Head:
    coarse = head.coarsened(_DISTANT_CELL_M, VISEME_PREFIX + "aa")
    mouths = {name: one for name, one in coarse.targets.items() if name.startswith(VISEME_PREFIX)}
    return with_fewer_visemes(replace(coarse, targets=mouths), DISTANT_VISEMES)


@functools.lru_cache(maxsize=8)
def build_figure(
    appearance: Appearance, head: Head | None = None, visemes: int = len(VISEMES)
) -> Figure:
    """A given `head` takes the place of the appearance's face."""
    head = head or build_head(appearance.face)
    bust = Model.of(build_bust(appearance, head.complexion))
    return Figure(with_fewer_visemes(head, visemes), _seen_from_afar(head), bust, appearance)


@dataclass(frozen=True)
class FigureFactory:
    heads: tuple[Head, ...] = ()  # a pack's; with none, each guide has a face of her own
    visemes: int = len(VISEMES)

    def figure(self, key: int, coat: str | None = None) -> Figure:
        appearance = appearance_of(key)
        head = self.heads[mix(key, 4) % len(self.heads)] if self.heads else None
        return build_figure(replace(appearance, coat=coat or appearance.coat), head, self.visemes)
