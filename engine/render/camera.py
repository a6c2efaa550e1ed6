"""A perspective camera, with the region of an output that it draws into."""

import math

from panda3d.core import BitMask32, Camera, GraphicsOutput, NodePath, PerspectiveLens

WORLD_CAMERA, CLOSE_UP_CAMERA = BitMask32.bit(0), BitMask32.bit(1)


class RegionCamera:
    def __init__(self, output: GraphicsOutput, root: NodePath, mask: BitMask32) -> None:
        self.lens = PerspectiveLens()
        self.path = root.attach_new_node(Camera("eye", self.lens))
        self.path.node().camera_mask = mask
        self.region = output.make_display_region()
        self.region.camera = self.path

    def set_extent(self, *halves: float) -> None:
        """Set the picture's half width and half height, at one metre from the eye."""
        self.lens.set_fov(*(2.0 * math.degrees(math.atan(half)) for half in halves))

    def close(self) -> None:
        self.region.window.remove_display_region(self.region)
