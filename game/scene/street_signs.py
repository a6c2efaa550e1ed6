"""The street signs near the eye."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from panda3d.core import NodePath, TransparencyAttrib

from engine.core.materials import Colour
from engine.core.plane import CM_PER_M
from engine.navigation.signposts import Signpost
from engine.render.shader_programs import load_shader
from engine.sim.position import Position
from game.ui.labels import CENTRE, Label
from game.ui.shapes import OVER_PANELS, WHITE, add_panel

_AFTER_THE_SKY = 2
_REACH_M, _STRIDE_M = 60.0, 6.0
_IRON = (0.2, 0.22, 0.24, 1.0)
_POLE_M, _BLADE_M, _LETTER_M, _WIDEST_M = 2.55, 0.28, 0.2, 1.9


def _build(post: Signpost, colour: Colour) -> NodePath:
    sign, words = NodePath("signpost"), NodePath("words")
    for side in range(4):
        face = add_panel(sign, (-0.035, 0.035, -0.1, _POLE_M), _IRON)
        face.set_h(90 * side)
        face.set_y(face, -0.035)
    for row, (name, heading) in enumerate(zip(post.names, post.headings, strict=True)):
        bottom_m = _POLE_M + row * _BLADE_M
        for turn_deg in (0, 180):
            blade, letters = sign.attach_new_node("blade"), words.attach_new_node("letters")
            for node, proud_m in ((blade, 0.0), (letters, 0.02)):
                node.set_h(math.degrees(cmath.phase(heading)) + turn_deg)
                node.set_y(node, -proud_m)
            label = Label(letters, (0.0, bottom_m + 0.08), _LETTER_M, WHITE, CENTRE)
            label.set(name, widest=_WIDEST_M)
            half_m = label.width / 2 + 0.09
            add_panel(
                blade, (-half_m, half_m, bottom_m, bottom_m + _BLADE_M - 0.01), (*colour, 1.0)
            )
    for part in (sign, words):
        part.flatten_strong()
    words.reparent_to(sign)
    words.set_depth_write(False)
    return sign


class StreetSigns:
    def __init__(self, scene: NodePath, colour: Colour) -> None:
        self.shown: dict[Signpost, NodePath] = {}
        self._root, self._colour = scene.attach_new_node("street signs", _AFTER_THE_SKY), colour
        self._root.set_shader(load_shader("plaque"), OVER_PANELS)
        self._root.set_transparency(TransparencyAttrib.M_alpha)
        self._posts: Sequence[Signpost] = ()
        self._feet = np.zeros(0, complex)  # of those posts, in world centimetres
        self._wanted: list[Signpost] = []
        self._chosen_from = Position.at(0j)

    @property
    def is_complete(self) -> bool:
        return not self._wanted

    def show(self, posts: Sequence[Signpost], eye: Position, *, waits: bool = False) -> None:
        """Show the signs near the eye. Unless it `waits`, it makes one new sign in a frame."""
        last = self._chosen_from
        if (
            posts is not self._posts
            or eye.cell != last.cell
            or math.hypot(abs(eye.offset - last.offset), eye.height_m - last.height_m) > _STRIDE_M
        ):
            if posts is not self._posts:
                self._feet = np.array([one.foot.world_cm for one in posts], complex)
            self._posts, self._chosen_from = posts, eye
            round_about = (abs(self._feet - eye.world_cm) < _REACH_M * CM_PER_M).nonzero()[0]
            near = [posts[k] for k in round_about.tolist()]
            near = [one for one in near if abs(eye.height_m - one.foot.height_m) < _REACH_M]
            for post in self.shown.keys() - (near if eye.cell == last.cell else ()):
                self.shown.pop(post).detach_node()
            self._wanted = [post for post in near if post not in self.shown]
        while self._wanted:
            post = self._wanted.pop()
            self.shown[post] = sign = _build(post, self._colour)
            at = post.foot.metres_from(eye.cell)
            sign.set_pos(at.real, at.imag, post.foot.height_m)
            sign.reparent_to(self._root)
            if not waits:
                return

    def close(self) -> None:
        self._root.detach_node()
