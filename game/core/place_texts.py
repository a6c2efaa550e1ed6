"""How places, their opening hours and their distances are worded for the player."""

from engine.core.day import clock_face
from engine.world.kinds import Hours, Kind
from game.core.language import _, kind_names

_EXACT_TO_M = 100  # and then to the nearest ten


def kind_label(kind: Kind) -> str:
    label = kind_names({kind.name: kind})[kind.name].label.replace("_", " ")
    return label[:1].upper() + label[1:]


def hours_span(hours: Hours) -> str:
    return f"{clock_face(60 * hours.opens)}\N{EN DASH}{clock_face(60 * hours.closes)}"


def opening_text(kind: Kind, hour: float) -> str:
    """Say whether it is open at an hour of the day, and when it is. A home has no hours."""
    if kind.hours.is_always:
        return "" if kind.group == "home" else _("Always open")
    if kind.hours.is_open(hour):
        return _("Open now, {hours}", hours=hours_span(kind.hours))
    return _("Closed now, open {hours}", hours=hours_span(kind.hours))


def distance_text(distance_m: float) -> str:
    shown_m = round(distance_m if distance_m < _EXACT_TO_M else round(distance_m, -1))
    if shown_m < 1000:
        return _("{distance:.0f} m", distance=shown_m)
    return _("{distance:.1f} km", distance=distance_m / 1000)
