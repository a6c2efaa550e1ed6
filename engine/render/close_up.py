"""A camera on a face, drawing into a part of the picture."""

import cmath
import math

from panda3d.core import GraphicsOutput, LPoint3, NodePath

from engine.render.camera import CLOSE_UP_CAMERA, RegionCamera
from engine.render.scene import Lighting

BACKDROP = (0.16, 0.21, 0.29, 1.0)
_DISTANCE_M = 0.95
_HOURS = 13.0


class Inset(RegionCamera):
    """A small scene of its own, in daylight, over a part of the picture."""

    def __init__(self, output: GraphicsOutput, sort: int) -> None:
        """`sort` must be below the overlay's: offscreen, only the last region's samples resolve."""
        self.root = NodePath("inset")
        super().__init__(output, self.root, CLOSE_UP_CAMERA)
        self.lighting, self.region.sort = Lighting(self.root, _HOURS), sort
        self.region.set_clear_color(BACKDROP)
        self.region.set_clear_color_active(True)
        self.region.set_clear_depth_active(True)


class CloseUp(Inset):
    def __init__(self, output: GraphicsOutput) -> None:
        super().__init__(output, sort=5)
        self._holder = self.root.attach_new_node("subject")
        self.lens.set_near_far(0.4, 2.0)

    def watch(self, subject: NodePath) -> None:
        self._holder.node().remove_all_children()
        subject.instance_to(self._holder)

    def aim(self, left_deg: float, level_m: float, height_m: float, aspect: float = 1.0) -> None:
        """Aim from `left_deg` to the subject's left, taking in `height_m` about a level."""
        at = cmath.rect(_DISTANCE_M, math.radians(90.0 + left_deg))
        self.path.set_pos(at.real, at.imag + 0.03, 0.0)
        self.path.look_at(0.0, 0.03, level_m)
        half = height_m / 2 / _DISTANCE_M
        self.set_extent(half * aspect, half)

    def ray(self, film: complex, node: NodePath) -> tuple[LPoint3, LPoint3]:
        """Return a ray's ends in the coordinates of `node`. The picture's sides are at -1 and 1."""
        near, far = LPoint3(), LPoint3()
        self.lens.extrude((film.real, film.imag), near, far)
        # The subject's own root is taken to be where its holder is.
        into = self.path.get_mat() * node.get_top().get_mat(node)
        return into.xform_point(near), into.xform_point(far)
