"""The hints that have been paid for, in words that stay true as the player walks on."""

from engine.city import City
from engine.navigation.geometry import heading_of
from engine.sim.places import address_of

_COMPASS = "north north-east east south-east south south-west west north-west"


def written_hint(city: City, number: int, asked_at: complex, postcard: complex) -> str:
    """Write hint 1, 2 or 3. This is slow in a new area."""
    if number == 1:
        way = _COMPASS.split()[round(heading_of(postcard - asked_at) / 45) % 8]
        distance_m = round(abs(postcard - asked_at) / 1000) * 10
        street = address_of(city, asked_at).street
        return f"It is {distance_m} m {way} of where you stood on {street}."
    if number == 2:
        return f"It is on {address_of(city, postcard).street}."
    return "Your guide knows the way."
