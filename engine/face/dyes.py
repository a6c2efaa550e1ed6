"""Heads are built white, with their shading, and each point is marked with its dye."""

from enum import IntEnum

WHITE = "#ffffff"


class Dye(IntEnum):
    NONE = 0
    SKIN = 1
    LIPS = 2
    HAIR = 3
    BROW = 4
