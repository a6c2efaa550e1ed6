"""The height of the ground: the one function that streets, lots and collision all ask."""

from engine.core.jit import helper
from engine.core.plane import CM_PER_M
from engine.world.rules import Rules

KERB_HEIGHT_M = 0.14


@helper
def ground_height_m(rules: Rules, _point: complex) -> float:
    """The height of the carriageway at a world point. The land is level."""
    return rules.land.ground_level_cm / CM_PER_M
