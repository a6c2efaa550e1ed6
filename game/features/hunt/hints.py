"""The hints that have been paid for, in words that stay true as the player walks on."""

from engine.city import City
from engine.navigation.geometry import heading_of
from engine.sim.places import address_of
from game.core.language import N_, _

_WAYS = (
    N_("It is {distance} m north of where you stood on {street}."),
    N_("It is {distance} m north-east of where you stood on {street}."),
    N_("It is {distance} m east of where you stood on {street}."),
    N_("It is {distance} m south-east of where you stood on {street}."),
    N_("It is {distance} m south of where you stood on {street}."),
    N_("It is {distance} m south-west of where you stood on {street}."),
    N_("It is {distance} m west of where you stood on {street}."),
    N_("It is {distance} m north-west of where you stood on {street}."),
)


def written_hint(city: City, number: int, asked_at: complex, postcard: complex) -> str:
    """Write hint 1, 2 or 3. This is slow in a new area."""
    if number == 1:
        way = _WAYS[round(heading_of(postcard - asked_at) / 45) % len(_WAYS)]
        distance_m = round(abs(postcard - asked_at) / 1000) * 10
        street = address_of(city, asked_at).street
        return _(way, distance=distance_m, street=street)
    if number == 2:
        return _("It is on {street}.", street=address_of(city, postcard).street)
    return _("Your guide knows the way.")
