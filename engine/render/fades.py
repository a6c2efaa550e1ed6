"""Changes of detail without a pop: for a moment, old and new share the pixels of their place."""

from collections.abc import Iterator, Mapping

from panda3d.core import GeomNode, NodePath, PTA_LVecBase2f

from engine.core.plane import CM_PER_M
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey, quadrants_in
from engine.render.shading import near_and_far_states
from engine.render.tile_geoms import TileGeoms
from engine.streaming.selection import MAX_LEVELS
from engine.streaming.streamer import Masks

FADE_S = 0.35


def _with_ancestors(key: TileKey) -> Iterator[TileKey]:
    while key.level < MAX_LEVELS:
        yield key
        key = key.parent


def changes(before: Masks, seen: Masks, after: Masks) -> tuple[Masks, Masks]:
    """Return the pieces that were seen and have left, and those that have taken their places."""
    gone = ((key, before[key] & ~after.get(key, 0)) for key in seen)
    left = {key: mask for key, mask in gone if mask & seen[key]}
    vacated = {key.child(one) for key, mask in left.items() for one in quadrants_in(mask)}
    above = {one for square in vacated for one in _with_ancestors(square)}
    arrived: dict[TileKey, int] = {}
    for key, mask in after.items() if left else ():
        if new := mask & ~before.get(key, 0):
            for quadrant in quadrants_in(new):
                square = key.child(quadrant)
                if square in above or not vacated.isdisjoint(_with_ancestors(square)):
                    arrived[key] = arrived.get(key, 0) | 1 << quadrant
    return left, arrived


class _Fade:
    def __init__(self, path: NodePath, geoms: TileGeoms, mask: int, *, is_arriving: bool) -> None:
        self.path, self.geoms, self.mask, self.is_arriving = path, geoms, mask, is_arriving
        self.tile = geoms.tile
        self.share, self._kept = 0.0, PTA_LVecBase2f.empty_array(1)
        path.set_shader_input("kept", self._kept)

    def advance(self, step: float, cell: complex) -> None:
        self.share += step
        self._kept[0] = (0.0, self.share) if self.is_arriving else (self.share, 1.0)
        offset = (self.tile.origin - cell) / CM_PER_M
        self.path.set_pos(offset.real, offset.imag, 0.0)


class Fades:
    def __init__(self, root: NodePath, switches: Mapping[str, bool]) -> None:
        self._root, self._fades = root.attach_new_node("fades"), list[_Fade]()
        self._states = near_and_far_states(fading=True, **switches)

    def arriving(self) -> Masks:
        masks: dict[TileKey, int] = {}
        for fade in self._fades:
            masks[fade.tile.key] = masks.get(fade.tile.key, 0) | fade.mask * fade.is_arriving
        return masks

    def start(self, geoms: TileGeoms, mask: int, *, is_arriving: bool) -> None:
        for fade in self._fades:
            if fade.tile is geoms.tile and fade.mask & mask:  # overtaken
                fade.share = 1.0
        node, states = GeomNode("fade"), self._states[geoms.tile.key.detail == Detail.NEAR]
        for draw_pass, geom in geoms.of(mask).items():
            node.add_geom(geom, states[draw_pass])
        path = self._root.attach_new_node(node)
        self._fades.append(_Fade(path, geoms, mask, is_arriving=is_arriving))

    def advance(self, elapsed_s: float, cell: complex) -> bool:
        """Return whether any has ended."""
        for fade in self._fades:
            fade.advance(elapsed_s / FADE_S, cell)
        ended = [fade for fade in self._fades if fade.share >= 1.0]
        for fade in ended:
            fade.path.detach_node()
            self._fades.remove(fade)
        return bool(ended)
