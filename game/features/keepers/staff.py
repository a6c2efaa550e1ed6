"""The keepers who are near enough to have faces of their own. Further off, the scene draws them."""

from concurrent.futures import Executor, Future

from engine.body.keepers import KeepersLooks, keepers_looks
from engine.body.wardrobe import Wardrobe
from engine.dialogue.keepers import Premises
from engine.dialogue.posts import Post
from engine.face.acting import Delivery
from engine.face.figure import Figure, build_figure
from engine.navigation.geometry import heading_of
from engine.render.bodies import prebuild_bodies
from engine.render.instances import BEFORE_THE_CITY
from engine.render.occupants import Seen
from engine.sim.position import Position
from game.core.language import kind_names
from game.features.guide.cast import Guide
from game.scene.viewer import Viewer

_FACE_M, _SLACK_M = 9.0, 2.0  # a face comes within the first, and goes beyond their sum
_FROM_OUTSIDE_M = 5.0  # so that a walk past shops makes few faces
_MOST_FACES = 2
_NOTICE_M = 7.0


class Keeper:
    """A keeper acts as a guide does at her post."""

    def __init__(self, seen: Seen, looks: KeepersLooks, figure: Figure, viewer: Viewer) -> None:
        self.seen, self.key, self.pitch, root = seen, seen.who.key, looks.pitch, viewer.scene.root
        self._tenant = seen.where.floor.shell.tenants[seen.where.room.tenant]
        self.kind = viewer.city.design.places.kinds[self._tenant.kind]
        post = Post(self.key, self._tenant.name, seen.feet, heading_of(seen.facing))
        self.actor = Guide(post, figure, root, Wardrobe(guides=(looks.garment,)))
        self.actor.node.path.reparent_to(root, BEFORE_THE_CITY)

    @property
    def premises(self) -> Premises:
        kind = self.kind
        return Premises(kind, self._tenant.name, kind_names({kind.name: kind})[kind.name].label)

    @property
    def title(self) -> str:
        name = self._tenant.name or self.premises.label
        return name[:1].upper() + name[1:]

    def show(
        self, elapsed_s: float, camera: Position, eye: Position, delivery: Delivery, *, talks: bool
    ) -> None:
        """Turn to a player who is near, and otherwise back to the room."""
        seen, actor = self.seen, self.actor
        is_near = talks or abs(actor.offset_from(eye)) < _NOTICE_M
        actor.escort.advance(elapsed_s, eye if is_near else seen.feet.moved(seen.facing))
        actor.show(elapsed_s, camera, delivery, is_close_up=talks, listener=eye)


class Staff:
    def __init__(self, viewer: Viewer, worker: Executor) -> None:
        self.keepers: dict[int, Keeper] = {}
        self._viewer, self._worker = viewer, worker
        self._coming: dict[int, Future[tuple[KeepersLooks, Figure]]] = {}

    def follow(self, eye: Position, kept: Keeper | None) -> None:
        """Make faces for the nearest keepers, and let go of all others but one that is `kept`."""
        wanted = self._nearest(eye) | ({kept.key: kept.seen} if kept else {})
        for key in self.keepers.keys() - wanted.keys():
            self.keepers.pop(key).actor.node.path.remove_node()
        for key in self._coming.keys() - wanted.keys():
            self._coming.pop(key).cancel()
        for key in wanted.keys() - self.keepers.keys():
            if key not in self._coming:
                self._coming[key] = self._worker.submit(self._make, key)
            elif self._coming[key].done():
                made = self._coming.pop(key).result()
                self.keepers[key] = Keeper(wanted[key], *made, self._viewer)
        self._viewer.occupants.hidden = set(self.keepers)

    def dismiss(self) -> None:
        for keeper in self.keepers.values():
            keeper.actor.node.path.remove_node()
        self.keepers, self._coming = {}, {}

    def _nearest(self, eye: Position) -> dict[int, Seen]:
        here, found = self._viewer.rooms.eye_in, []
        for one in (one for one in self._viewer.occupants.people if one.who.is_keeper):
            gap_m = abs(one.feet.metres_from(eye.cell) - eye.offset)
            reach_m = _FACE_M if one.where == here else _FROM_OUTSIDE_M
            if gap_m < (_FACE_M + _SLACK_M if one.who.key in self.keepers else reach_m):
                found.append((gap_m, one))
        found.sort(key=lambda pair: pair[0])
        return {one.who.key: one for _, one in found[:_MOST_FACES]}

    def _make(self, key: int) -> tuple[KeepersLooks, Figure]:
        looks = keepers_looks(key, self._viewer.city.design.wardrobe.people)
        prebuild_bodies(looks.garment.cut)
        return looks, build_figure(looks.appearance, None, self._viewer.quality.visemes)
