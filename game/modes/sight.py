"""Whether one body can see another. Walls and floors hide it; doorways do not, and windows do."""

from engine.interiors.doorways import OUTSIDE
from engine.interiors.plans import meets_a_wall
from engine.sim.indoors import in_frame
from game.modes.geography import Geography, Location
from netcode.protocol.values import Spot

_EYE_M = 1.6
_SAME_FLOOR_M = 2.2  # more than a jump or a flight of stairs, and less than any storey


def _is_walled_off(here: Location, there: Location) -> bool:
    """Look only at the building on whose lot the first is."""
    if not (here.building and here.within):
        return False
    at, height_m = in_frame(here.building.shell, there.feet)
    if here.within.room != OUTSIDE and abs(height_m - here.within.height_m) > _SAME_FLOOR_M:
        return True
    plan = here.building.plan(here.within.level)
    is_above = here.within.height_m > max(one.ceiling_m for one in plan.storey.masses)
    return (here.is_in_a_room or not is_above) and meets_a_wall(plan, here.within.at, at)


def can_see(geography: Geography, one: Spot, other: Spot) -> bool:
    """Both spots are where the feet are."""
    here, there = geography.locate(one), geography.locate(other)
    if _is_walled_off(here, there) or _is_walled_off(there, here):
        return False
    # A footprint covers its courtyards too, so on a lot it is the building's own walls that count.
    own = {end.building.shell.anchor_cm for end in (here, there) if end.building}
    start, end = here.feet, there.feet
    between = geography.barriers.buildings_on(
        start.world_cm, start.height_m + _EYE_M, end.world_cm, end.height_m + _EYE_M
    )
    return all(anchor in own for anchor in between)
