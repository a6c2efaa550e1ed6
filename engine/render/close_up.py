"""A camera on a face, drawing into a part of the picture."""

import cmath
import math

from panda3d.core import Camera, GraphicsOutput, LPoint3, NodePath, PerspectiveLens

from engine.render.scene import CLOSE_UP_CAMERA, Lighting

BACKDROP = (0.16, 0.21, 0.29, 1.0)
_DISTANCE_M = 0.95
_HOURS = 13.0


class CloseUp:
    def __init__(
        self,
        output: GraphicsOutput,
    ) -> None:
        root = NodePath("close-up")
        self._holder = root.attach_new_node("subject")
        self._lighting = Lighting(root, _HOURS)
        self._lens = PerspectiveLens()
        self._lens.set_near_far(0.4, 2.0)
        self._camera = root.attach_new_node(Camera("close-up", self._lens))
        self._camera.node().camera_mask = CLOSE_UP_CAMERA
        self.region = output.make_display_region()
        # This is drawn before the overlay, since offscreen only the last region's samples resolve.
        self.region.sort, self.region.camera = 5, self._camera
        self.region.set_clear_color(BACKDROP)
        self.region.set_clear_color_active(True)
        self.region.set_clear_depth_active(True)

    def watch(self, subject: NodePath) -> None:
        self._holder.node().remove_all_children()
        subject.instance_to(self._holder)

    def aim(self, left_deg: float, level_m: float, height_m: float, aspect: float = 1.0) -> None:
        """Aim from `left_deg` to the subject's left, taking in `height_m` about a level."""
        at = cmath.rect(_DISTANCE_M, math.radians(90.0 + left_deg))
        self._camera.set_pos(at.real, at.imag + 0.03, 0.0)
        self._camera.look_at(0.0, 0.03, level_m)
        half = height_m / 2 / _DISTANCE_M
        self._lens.set_fov(*(2 * math.degrees(math.atan(half * side)) for side in (aspect, 1.0)))

    def ray(self, film: complex, node: NodePath) -> tuple[LPoint3, LPoint3]:
        """Return a ray's ends in the coordinates of `node`. The picture's sides are at -1 and 1."""
        near, far = LPoint3(), LPoint3()
        self._lens.extrude((film.real, film.imag), near, far)
        # The subject's own root is taken to be where its holder is.
        into = self._camera.get_mat() * node.get_top().get_mat(node)
        return into.xform_point(near), into.xform_point(far)

    def close(self) -> None:
        self.region.window.remove_display_region(self.region)
