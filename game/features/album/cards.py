"""Drawing one card of the album."""

from panda3d.core import NodePath
from PIL import Image

from engine.world.kinds import Kind
from game.core.language import _
from game.core.map_icons import GROUPS
from game.core.place_texts import kind_label
from game.storage.notebook import Card
from game.ui.icons import Disc, add_icons
from game.ui.labels import CENTRE, Label
from game.ui.shapes import FAINT, add_panel, add_texture, colour_from, texture_of

WIDTH, HEIGHT = 158.0, 148.0
_BORDER = 4.0
_PICTURE = _BORDER, WIDTH - _BORDER, HEIGHT - _BORDER - 100.0, HEIGHT - _BORDER
_MIDDLE = complex(WIDTH / 2, (_PICTURE[2] + _PICTURE[3]) / 2)
_PAPER, _INK, _SOFT_INK = (0.97, 0.95, 0.9, 1.0), (0.1, 0.1, 0.13, 1.0), (0.33, 0.32, 0.34, 1.0)
_EMPTY, _HOLLOW = (0.13, 0.15, 0.2, 1.0), (0.09, 0.11, 0.15, 1.0)


def add_card(parent: NodePath, corner: complex, kind: Kind, card: Card | None) -> NodePath:
    """Add a card with no picture yet, by its bottom left corner."""
    node: NodePath = parent.attach_new_node("card")
    node.set_pos(corner.real, 0.0, corner.imag)
    add_panel(node, (0, WIDTH, 0, HEIGHT), _PAPER if card else _EMPTY)
    add_panel(node, _PICTURE, colour_from(GROUPS[kind.group].colour) if card else _HOLLOW)
    icon = node.attach_new_node("icon")
    add_icons(icon, [Disc(kind.group, _MIDDLE, 26.0)])
    icon.set_alpha_scale(1.0 if card else 0.22)
    title = Label(node, (WIDTH / 2, 25), 16, _INK if card else FAINT, CENTRE)
    title.set(kind_label(kind), widest=WIDTH - 12)
    name = Label(node, (WIDTH / 2, 8), 13, _SOFT_INK if card else (*FAINT[:3], 0.4), CENTRE)
    name.set(card.name if card else _(GROUPS[kind.group].label), widest=WIDTH - 12)
    return node


def add_picture(node: NodePath, kind: Kind, picture: Image.Image) -> None:
    add_texture(node, _PICTURE, texture_of(picture))
    add_icons(node, [Disc(kind.group, complex(_PICTURE[0] + 14, _PICTURE[3] - 14), 11.0)])
