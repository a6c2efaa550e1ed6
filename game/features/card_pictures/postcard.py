"""A picture with a postcard's white border."""

from panda3d.core import NodePath
from PIL import Image

from game.ui.shapes import Frame, add_panel, add_texture, texture_of

PAPER = (0.97, 0.95, 0.9, 1.0)


def add_postcard(parent: NodePath, frame: Frame, picture: Image.Image, border: float) -> None:
    left, right, bottom, top = frame
    add_panel(parent, (left - border, right + border, bottom - border, top + border), PAPER)
    add_texture(parent, frame, texture_of(picture))
