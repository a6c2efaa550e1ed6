"""The menus' colours and type sizes, beyond those that the whole overlay shares."""

from game.ui.shapes import ACCENT, MUTED, PANEL

BACKING = (*PANEL[:3], 0.88)
SHADOW = (*PANEL[:3], 0.3)
INK = (*PANEL[:3], 1.0)  # for text on the accent colour
FAINT = (*MUTED[:3], 0.72)
GHOST = (*MUTED[:3], 0.4)
WARNING = (1.0, 0.56, 0.48, 1.0)
CLEAR = (0.0, 0.0, 0.0, 0.0)
RESTING = (0.16, 0.19, 0.25, 0.85)
HOVERED = (0.26, 0.3, 0.38, 0.9)
TRACK = (1.0, 1.0, 1.0, 0.24)
WELL = (0.0, 0.0, 0.0, 0.45)
GLOW = (*ACCENT[:3], 0.14)
SELECTION = (*ACCENT[:3], 0.35)

LARGE, USUAL, SMALL = 25.0, 19.0, 15.0
PAD = 14.0
COLUMN_WIDTH = 490.0  # of the window's left, which a menu takes
