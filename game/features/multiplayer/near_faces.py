"""Which players show their own faces: the nearest few, since each costs as much as a guide."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor

from engine.body.wardrobe import Wardrobe
from engine.face.fewer_visemes import with_fewer_visemes
from engine.face.head import Head
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.walkers import WalkerNode, prebuild_player_bodies
from game.core.quality import Quality
from netcode.protocol.messages import Presence

_SIGHT_M = 12.0
_LOYALTY_M = 1.5  # one who has a head counts as this much nearer, so that heads do not flicker


def face_of(player: Presence) -> Face:
    return Face(player.face) if player.face else Face()


class NearFaces:
    def __init__(self, quality: Quality) -> None:
        self._quality, self._worker = quality, ThreadPoolExecutor(1, "faces")
        self._building: tuple[WalkerNode, Future[tuple[Face, Head]]] | None = None
        self._bodies: tuple[Wardrobe, Future[None]] | None = None

    def has_bodies(self, wardrobe: Wardrobe) -> bool:
        """Say whether the players' body meshes are built. The first call starts building them."""
        if not self._bodies or self._bodies[0] is not wardrobe:
            self._bodies = wardrobe, self._worker.submit(prebuild_player_bodies, wardrobe)
        return self._bodies[1].done()

    def share_among(self, distances_m: Mapping[WalkerNode, float]) -> None:
        ranks = {
            body: distance_m - _LOYALTY_M * (body.worn_face is not None)
            for body, distance_m in distances_m.items()
        }
        in_sight = sorted((body for body in ranks if ranks[body] < _SIGHT_M), key=ranks.__getitem__)
        chosen = in_sight[: self._quality.friends_heads]
        if self._building and self._building[1].done():
            (body, built), self._building = self._building, None
            if body in chosen:
                body.wear(built.result())
        for body in ranks:
            if body.worn_face is not None and body not in chosen:
                body.wear(None)
        waiting = next((body for body in chosen if body.worn_face != body.face), None)
        if waiting and not self._building:
            self._building = waiting, self._worker.submit(self._build, waiting.face)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)

    def _build(self, face: Face) -> tuple[Face, Head]:
        return face, with_fewer_visemes(build_head(face), self._quality.visemes)
