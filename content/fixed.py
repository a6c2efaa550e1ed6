"""Reading the streets and landmarks that packs put at points of their own choice."""

from content import schema
from content.documents import locate
from content.packs import PackStack
from engine.core.hashing import text_key
from engine.core.plane import snap
from engine.core.trig import direction
from engine.world.fixed_streets import FixedStreet


def point_cm(at_m: tuple[float, float]) -> complex:
    return complex(*(round(part_m * 100) for part_m in at_m))


def facing(heading_deg: float) -> complex:
    """A heading is clockwise from north."""
    return direction(90.0 - heading_deg)


def fixed_streets_of(settings: schema.Settings) -> tuple[FixedStreet, ...]:
    streets = []
    for name, one in settings.fixed_streets.items():
        start, along = point_cm(one.at_m), snap(facing(one.heading_deg) * (one.length_m * 100))
        streets.append(FixedStreet(text_key(name), start, start + along))
    return tuple(streets)


def fixed_in(stack: PackStack) -> dict[tuple[str, str], str]:
    """Return the file, line and key of each. A shipped pack's landmarks give way without a word."""
    places = {
        ("fixed_streets", name): locate(stack.documents, ("fixed_streets", name, "at_m"))
        for name in stack.settings.fixed_streets
    }
    for name, landmark in stack.settings.landmarks.items():
        keys = [("landmarks", name, one) for one in ("at_m", "heading_deg")]
        if landmark.at_m and not stack.pack_setting(key := stack.last_set(*keys)).is_shipped:
            places["landmarks", name] = locate(stack.documents, key)
    return places
