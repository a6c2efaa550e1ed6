"""What the player is told that a floor, a room and the place that they are in, are called."""

from engine.interiors.shell import Shell
from engine.sim.indoors import Whereabouts
from game.core.language import _, pgettext


def floor_name(shell: Shell, level: int) -> str:
    if shell.is_roof(level):
        return _("Roof")
    return _("Floor {number}", number=level) if level else _("Ground floor")


def room_name(here: Whereabouts) -> str:
    return pgettext("room", here.room.kind.label)


def place_name(here: Whereabouts) -> str:
    """Return nothing for a room that belongs to no place, as in a block of flats."""
    tenants = here.floor.shell.tenants
    if here.room.tenant >= 0:
        return tenants[here.room.tenant].name
    return next((one.name for one in tenants if one.is_whole), "")
