"""Photo mode: entering and leaving it, and keeping the HUD out of the picture."""

from collections.abc import Callable

from PIL import Image

from engine.core.space import Vec
from engine.render.camera import WORLD_CAMERA
from engine.sim.indoors import room_round
from engine.sim.picking import Hit
from engine.sim.position import Position
from engine.sim.room_rays import way_between
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.daytime import minute_now
from game.features.multiplayer.feature import Players
from game.features.pause import Pause
from game.features.photo.viewfinder import Viewfinder
from game.features.screenshots import Screenshots
from game.scene.free_camera import FreeCamera
from game.scene.signs import HUD_TAG

_STEP_BACK_M = 2.2  # as it opens, so that the player sees at once that the camera is free
_INSIDE_THE_HEAD_M = 0.45


class PhotoMode(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"photo": self.open}
        # Other features add to this, to forbid photo mode or end it. Each gives a sentence, or "".
        self.objections: list[Callable[[], str]] = []
        # And to this, to be handed each photo. Each gives a line to show, or "".
        self.watchers: list[Callable[[Image.Image], str]] = []
        self.viewfinder: Viewfinder | None = None
        pause, self._players = context.get(Pause), context.get(Players)
        self._screenshots = context.get(Screenshots)
        pause.extras.append(lambda: [(_("Photo mode"), pause.resuming(self.open))])
        self._screenshots.watchers.append(self._hand_on)
        self._is_hud_hidden = False
        self._notice = ""
        self._remarks: list[str] = []  # on the last photo

    def open(self) -> None:
        context, player, panels = self.context, self.context.player, self.context.screen.panels
        if objection := self._objection():
            context.notices.tell(objection)
            return
        if self.viewfinder:
            return
        look = player.heading_deg, player.pitch_deg
        camera = FreeCamera(player.camera or player.eye, *look, self._pick, self._is_indoors)
        if not player.camera:
            camera.fly(-_STEP_BACK_M, 0.5, 0.0, player.eye)
        player.free_camera, self._notice = camera, context.notices.latest
        self.viewfinder = Viewfinder(context, camera, self._screenshots.take)
        self._screenshots.unseen.append(self.viewfinder.root)
        panels.open(self.viewfinder)

    def advance(self, frame: Frame) -> None:
        if not (viewfinder := self.viewfinder):
            return
        context, player = self.context, self.context.player
        if objection := self._objection():
            context.screen.panels.close(viewfinder)
            context.notices.tell(objection)
        if viewfinder not in context.screen.panels:
            self._screenshots.unseen.remove(viewfinder.root)
            self.viewfinder = player.free_camera = None
            return
        player.camera = eye = viewfinder.camera.eye
        self._players.shows_own_body = way_between(eye, player.eye)[1] > _INSIDE_THE_HEAD_M
        if viewfinder.hours_later:  # `Daytime` sets the world's own hour again in each frame
            hours = minute_now(context, context.client.world.minute) / 60 + viewfinder.hours_later
            context.viewer.scene.lighting.set_time(hours % 24.0)

    def show(self, frame: Frame) -> None:
        viewfinder, screen = self.viewfinder, self.context.screen
        if viewfinder and screen.panels.top is viewfinder:
            self._show_hud(viewfinder)  # in each frame, since other features may add to it
            if self._notice != screen.notices.latest:
                self._notice = screen.notices.latest
                viewfinder.say(self._notice, *self._remarks)
                self._remarks = []
        elif self._is_hud_hidden:
            self._show_hud(None)

    def _pick(self, eye: Position, way: Vec, reach_m: float) -> Hit | None:
        """In a doorway, the door that is drawn on the building's outside is not in the way."""
        viewer = self.context.viewer
        here = room_round(floors := viewer.interiors.floors, eye)
        if here and not here.floor.plan.storey.is_court:
            return viewer.room_picker.pick(floors, eye, way, reach_m)
        return viewer.pick(eye, way, reach_m)

    def _is_indoors(self, place: Position) -> bool:
        return room_round(self.context.viewer.interiors.floors, place) is not None

    def _objection(self) -> str:
        return next((text for objection in self.objections if (text := objection())), "")

    def _hand_on(self, picture: Image.Image) -> None:
        if self.viewfinder and self._is_hud_hidden:
            self._remarks = [text for watcher in self.watchers if (text := watcher(picture))]
            self.viewfinder.say(_("Saving the photo…"), *self._remarks)

    def _show_hud(self, only: Viewfinder | None) -> None:
        self._is_hud_hidden = only is not None
        self.context.screen.overlay.show_only(only.root if only else None)
        for node in self.context.viewer.scene.root.find_all_matches(f"={HUD_TAG}"):
            node.hide(WORLD_CAMERA) if only else node.show(WORLD_CAMERA)
