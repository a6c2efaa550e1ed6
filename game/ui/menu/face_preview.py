"""An animated preview of the player's own face, beside the menu's column."""

import math
from typing import NamedTuple

from panda3d.core import NodePath

from engine.face.cloning import Controls
from engine.face.traits import Face
from game.ui.overlay import Overlay
from game.ui.portrait import Portrait

USUAL_VIEW_DEG = 12.0
_HEIGHT_M, _LEAST_WIDTH_M, _LEVEL_M = 0.4, 0.27, -0.02
_TURNING_S = 0.18
_FURTHEST_GAZE_DEG = 20.0


class PreviewedFace(NamedTuple):
    face: Face
    left_deg: float  # where it is seen from
    controls: Controls | None = None


class FacePreview:
    """The preview takes the window to the right of `left`, and costs nothing while it is empty."""

    def __init__(self, overlay: Overlay, column: NodePath, left: float) -> None:
        self._overlay, self._column, self._left = overlay, column, left
        self._portrait, self._left_deg = Portrait(overlay.output), 0.0

    @property
    def face(self) -> Face | None:
        """Return the face that is shown just now."""
        return self._portrait.face

    def advance(self, elapsed_s: float, wanted: PreviewedFace | None) -> None:
        if wanted is None:
            if self._portrait.camera:
                self._portrait.hide()
                self._overlay.show_only(None)
            return
        self._left_deg += (wanted.left_deg - self._left_deg) * (
            1 - math.exp(-elapsed_s / _TURNING_S)
        )
        gaze_deg = self._left_deg if abs(self._left_deg) < _FURTHEST_GAZE_DEG else 0.0
        camera = self._portrait.show(elapsed_s, wanted.face, wanted.controls, gaze_deg)
        width, height = self._overlay.width, self._overlay.height
        aspect = (width - self._left) / height
        camera.region.dimensions = self._left / width, 1.0, 0.0, 1.0
        self._overlay.show_only(self._column)
        camera.aim(self._left_deg, _LEVEL_M, max(_HEIGHT_M, _LEAST_WIDTH_M / aspect), aspect)

    def close(self) -> None:
        self.advance(0.0, None)
        self._portrait.close()
