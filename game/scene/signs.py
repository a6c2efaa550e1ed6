"""Text that hangs in the city: name tags, speech bubbles and the notes of markers."""

from collections.abc import Sequence

from panda3d.core import BoundingSphere, DepthTestAttrib, NodePath, TransparencyAttrib

from engine.render.shader_programs import load_shader
from game.ui.labels import CENTRE, Label
from game.ui.shapes import OVER_PANELS, Colour, add_panel

HUD_TAG = "hud"  # on a child of the scene that informs the player, and is no part of a photo
_AFTER_THE_SKY = 2
_PAD, _LEADING = 7.0, 1.22
_REACH_M = 2.0  # a sign is drawn while its place is this near the picture


def sign_layer(scene: NodePath) -> NodePath:
    """Buildings and nearer signs hide a sign. Its letters are exactly as deep as its panel."""
    layer: NodePath = scene.attach_new_node("signs", _AFTER_THE_SKY)
    layer.set_tag(HUD_TAG, "")
    layer.set_shader(load_shader("sign"), OVER_PANELS)
    layer.set_transparency(TransparencyAttrib.M_alpha)
    layer.set_attrib(DepthTestAttrib.make(DepthTestAttrib.M_less_equal))
    return layer


def add_sign(
    parent: NodePath, rows: Sequence[tuple[str, Colour]], size: float, paper: Colour, lift: float
) -> NodePath:
    """Add a sign `lift` above its place. That and `size` are in the overlay's units."""
    sign, words = parent.attach_new_node("sign"), NodePath("words")
    top = lift + len(rows) * size * _LEADING + _PAD
    labels = [
        Label(words, (0.0, top - (row + 0.88) * size * _LEADING), size, ink, CENTRE, text)
        for row, (text, ink) in enumerate(rows)
    ]
    half = max(label.width for label in labels) / 2 + _PAD
    add_panel(sign, (-half, half, lift, top), paper)
    words.reparent_to(sign)
    words.flatten_strong()  # the shader takes a node's origin for the sign's place
    words.set_depth_write(False)
    sign.node().set_bounds(BoundingSphere((0.0, 0.0, 0.0), _REACH_M))
    sign.node().set_final(True)
    return sign
