"""The guides that are near the player: where they stand, and how they look this frame."""

import cmath
import math
from collections.abc import Sequence
from concurrent.futures import Executor, Future

from panda3d.core import NodePath

from engine.body.miming import Mime
from engine.body.sitting import sitting
from engine.body.wardrobe import Wardrobe
from engine.city import City
from engine.core.plane import clamp
from engine.dialogue.escort import Escort, Event
from engine.dialogue.posts import Post, posts_near
from engine.face.acting import AT_REST, Actor, Delivery
from engine.face.figure import Figure, FigureFactory
from engine.navigation.geometry import turn_between
from engine.render.figures import GUIDES_EYES_M, FigureNode
from engine.render.instances import BEFORE_THE_CITY
from engine.sim.position import Position

_SIGHT_M = 120.0
_FACE_SIGHT_M = 10.0  # further off, a face is under twenty pixels wide
_NOTICE_M = 14.0  # a guide who stands turns to a player who comes this near
_EARSHOT_M = 8.0
_SEATED_EYES_M = 0.55
_SCOUT_EVERY_M = 40.0
_MOST_POSTS = 4
_WIDEST_POINT_DEG, _TURN_S = 70.0, 0.18  # she turns, to point at what is further round

Found = list[tuple[Post, Figure]]


class Guide:
    def __init__(self, post: Post, figure: Figure, scene: NodePath, wardrobe: Wardrobe) -> None:
        self.post = post
        self.escort = Escort(post.position, post.heading_deg)
        self.node = FigureNode(figure, post.key, wardrobe)
        self.mime = Mime(self.node.body.animator)
        self.node.path.reparent_to(scene, BEFORE_THE_CITY)
        self._actor, self._was_speaking = Actor(post.key), False
        self._turned_deg = 0.0
        self.is_seated = False  # in a vehicle; her escort's position is then that of her hips
        self.road: tuple[complex, ...] = ()  # that she directs its driver along

    def change_into(self, figure: Figure, wardrobe: Wardrobe) -> None:
        before, self.node = self.node.path, FigureNode(figure, self.post.key, wardrobe)
        self.mime = Mime(self.node.body.animator)
        self.node.path.reparent_to(before.parent, BEFORE_THE_CITY)
        before.remove_node()

    def sit(self, hips: Position, heading_deg: float, cell: complex) -> None:
        """The vehicle may have moved since she was shown, so this moves her node too."""
        escort, at, self.is_seated = self.escort, hips.metres_from(cell), True
        escort.position, escort.heading_deg, escort.speed_m_s = hips, heading_deg, 0.0
        self.node.path.set_pos(at.real, at.imag, hips.height_m)

    def stand_up(self, feet: Position) -> None:
        self.escort.position, self.is_seated, self.road = feet, False, ()

    def offset_from(self, place: Position) -> complex:
        return self.escort.position.metres_from(place.cell) - place.offset

    def eye_height_m(self) -> float:
        return self.escort.position.height_m + (_SEATED_EYES_M if self.is_seated else GUIDES_EYES_M)

    def walk(self, elapsed_s: float, player: Position) -> list[Event]:
        is_idle = self.escort.mode == "stand" and abs(self.offset_from(player)) > _NOTICE_M
        return [] if is_idle or self.is_seated else self.escort.advance(elapsed_s, player)

    def show(
        self,
        elapsed_s: float,
        eye: Position,
        delivery: Delivery,
        *,
        is_close_up: bool,
        listener: Position | None = None,
    ) -> None:
        """Draw the guide, looking at the `listener`'s eye, or with none, into the camera."""
        escort, node, offset = self.escort, self.node, self.offset_from(eye)
        distance_m = abs(offset)
        node.path.show() if distance_m < _SIGHT_M else node.path.hide()
        if distance_m >= _SIGHT_M and not is_close_up:
            return
        node.set_distant(distance_m > _FACE_SIGHT_M)
        self._move_body(elapsed_s, delivery)
        at = escort.position.metres_from(eye.cell)  # the eye's cell is the scene's origin
        node.path.set_pos(at.real, at.imag, escort.position.height_m)
        is_speaking = delivery is not AT_REST
        if is_close_up or not node.is_distant or is_speaking or self._was_speaking:
            look = self._actor.advance(elapsed_s, self.towards_deg(listener or eye), delivery)
            node.show(look, is_close_up=is_close_up)
        self._was_speaking = is_speaking

    def _move_body(self, elapsed_s: float, delivery: Delivery) -> None:
        escort, body, feet = self.escort, self.node.body, self.escort.position
        body.animator.hold(sitting("seat") if self.is_seated else None)
        self.mime.advance(elapsed_s, delivery, feet.world_cm)
        wanted_deg = 0.0
        if (bearing := self.mime.pointing) and not (escort.speed_m_s or self.is_seated):
            round_deg = turn_between(escort.heading_deg, bearing.heading_deg)
            wanted_deg = round_deg - clamp(round_deg, -_WIDEST_POINT_DEG, _WIDEST_POINT_DEG)
        self._turned_deg += (wanted_deg - self._turned_deg) * min(elapsed_s / _TURN_S, 1.0)
        at_cm = feet.cell + 100 * feet.offset  # finer than `world_cm`
        body.animator.advance(elapsed_s, at_cm, feet.height_m, self._heading_deg)
        body.carry_head()

    @property
    def _heading_deg(self) -> float:
        return self.escort.heading_deg + self._turned_deg

    def towards_deg(self, eye: Position) -> complex:
        """Return the angles from the guide to an eye, left + i up, or 0 if she walks or rides."""
        offset = -self.offset_from(eye)
        if self.escort.speed_m_s or self.is_seated or not offset:
            return 0j
        left = cmath.phase(offset / cmath.rect(1.0, math.radians(90.0 - self._heading_deg)))
        up = math.atan2(eye.height_m - self.eye_height_m(), abs(offset))
        return complex(math.degrees(left), math.degrees(up))


class Cast:
    """One guide is the player's `companion`. The others stay at their posts, and come and go."""

    def __init__(
        self,
        city: City,
        names: Sequence[str],
        scene: NodePath,
        worker: Executor,
        factory: FigureFactory,
        first: Found,
    ) -> None:
        self._city, self._names, self._scene, self._worker = city, names, scene, worker
        self.companion = self.greeter = Guide(*first[0], scene, city.design.wardrobe)
        self.taken: set[int] = set()  # the keys of those who are with other players
        self.guides = {self.companion.post.key: self.companion}
        self._scouted_at: complex | None = None
        self._scouting: Future[Found] | None = None
        self.factory = factory
        self._changing: Future[dict[int, Figure]] | None = None

    def use_factory(self, factory: FigureFactory) -> None:
        self.factory, keys = factory, list(self.guides)
        self._scouted_at = self._scouting = None
        self._changing = self._worker.submit(lambda: {key: factory.figure(key) for key in keys})

    def move_to(self, city: City, names: Sequence[str]) -> None:
        """Replace the guides with those of another city's squares."""
        self._city, self._names = city, names
        self._scouted_at = self._scouting = None
        for key in self.guides.keys() - {self.companion.post.key, self.greeter.post.key}:
            self.guides.pop(key).node.path.remove_node()
        for guide in self.guides.values():
            guide.node.dress(city.design.wardrobe)

    def stranger_near(self, player: Position) -> Guide | None:
        """Find another guide who is within earshot, and nearer than the companion is."""
        free = (one for key, one in self.guides.items() if key not in self.taken)
        guide = min(free, default=self.companion, key=lambda one: abs(one.offset_from(player)))
        is_stranger = guide is not self.companion and abs(guide.offset_from(player)) < _EARSHOT_M
        return guide if is_stranger else None

    def show_others(self, elapsed_s: float, eye: Position) -> None:
        self._scout(eye)
        if self._changing and self._changing.done():
            figures, self._changing = self._changing.result(), None
            for key in figures.keys() & self.guides.keys():
                self.guides[key].change_into(figures[key], self._city.design.wardrobe)
        for guide in self.guides.values():
            if guide.post.key in self.taken:
                guide.node.path.hide()
            elif guide is not self.companion:
                guide.walk(elapsed_s, eye)
                guide.show(elapsed_s, eye, AT_REST, is_close_up=False)

    def _find(self, point: complex) -> Found:
        posts = posts_near(self._city, point, _SIGHT_M + _SCOUT_EVERY_M, self._names)
        return [(post, self.factory.figure(post.key)) for post in posts[:_MOST_POSTS]]

    def _scout(self, eye: Position) -> None:
        if self._scouting is None:
            last = self._scouted_at
            is_due = last is None or abs(eye.metres_from(last)) > _SCOUT_EVERY_M
            if is_due and eye.height_m - self.companion.eye_height_m() < _SIGHT_M:
                self._scouted_at = eye.world_cm
                self._scouting = self._worker.submit(self._find, eye.world_cm)
        elif self._scouting.done():
            found, self._scouting = self._scouting.result(), None
            kept = {self.companion.post.key, self.greeter.post.key} | {one.key for one, _ in found}
            for key in self.guides.keys() - kept:
                if abs(self.guides[key].offset_from(eye)) > _SIGHT_M:
                    self.guides.pop(key).node.path.remove_node()
            for post, figure in found:
                if post.key not in self.guides:
                    self.guides[post.key] = Guide(
                        post, figure, self._scene, self._city.design.wardrobe
                    )
