"""Taking a picture of another place while the game goes on."""

from panda3d.core import GraphicsOutput, Texture
from PIL import Image

from engine.render.display import image_of
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.position import Position
from game.core.quality import Quality
from game.scene.viewer import Viewer
from netcode.protocol.poses import Pose

SIZE = (840, 560)
_HOURS, _FIELD_OF_VIEW_DEG = 14.0, 84.0
_QUALITY = Quality("postcard", (90, 220, 900), 0, 40 << 20)


class PostcardCamera:
    """A second viewer loads the place a little in each frame, and then draws it once."""

    def __init__(self, game: Viewer, pose: Pose) -> None:
        self._texture = Texture("postcard")
        self._buffer: GraphicsOutput = game.display.output.make_texture_buffer(
            "postcard", *SIZE, self._texture, True
        )
        self._buffer.active = False
        self._viewer = viewer = Viewer(game.display, game.city, _QUALITY, _HOURS, self._buffer)
        viewer.field_of_view_deg = _FIELD_OF_VIEW_DEG
        eye = Position.at(pose.at_cm, pose.height_m + EYE_HEIGHT_M)
        self._view = viewer.view(eye, pose.heading_deg, pose.pitch_deg)

    def advance(self) -> Image.Image | None:
        """Load a little more of the place, and return the picture once it is drawn."""
        if self._buffer.active:
            return image_of(self._texture)
        self._viewer.update(self._view)
        self._buffer.active = self._viewer.is_complete
        return None

    def close(self) -> None:
        self._viewer.close()
        self._buffer.engine.remove_window(self._buffer)
