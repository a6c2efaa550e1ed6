"""Distances and times, put into the pack's words."""

from collections.abc import Iterable, Mapping

from engine.dialogue.graph import Clock
from engine.dialogue.script import fill
from engine.navigation.geometry import turn_between
from engine.world.names import STEM_MARK

_AHEAD_DEG, _BEHIND_DEG = 35.0, 135.0
_HOURS = 24


def put(form: str, value: object) -> str:
    return form.replace(STEM_MARK, str(value))


def capitalised(line: str, facts: Iterable[str]) -> str:
    """Give a line a capital if it begins with a fact, such as "the Ash Building"."""
    return line[:1].upper() + line[1:] if line.startswith(tuple(filter(None, facts))) else line


def distance_in(words: Mapping[str, str], length_m: float) -> str:
    """Round a distance as a person would."""
    step_m = 5 if length_m < 50 else 10 if length_m < 300 else 50
    rounded_m = max(round(length_m / step_m), 1) * step_m
    if rounded_m <= 1000:
        return put(words["metres"], rounded_m)
    whole, tenths = divmod((rounded_m + 50) // 100, 10)
    fraction = f"{words['decimal_mark']}{tenths}" if tenths and whole < 10 else ""
    return put(words["kilometres"], f"{whole}{fraction}")


def direction_in(words: Mapping[str, str], facing_deg: float, bearing_deg: float) -> str:
    turn_deg = turn_between(facing_deg, bearing_deg)
    if _AHEAD_DEG < abs(turn_deg) < _BEHIND_DEG:
        return words["right" if turn_deg > 0 else "left"]
    return words["ahead" if abs(turn_deg) < 90 else "behind"]


def time_in(clock: Clock, hour: float) -> str:
    """Give the nearest time that the pack has a form for."""
    whole, part = divmod(round(hour * len(clock.minutes)), len(clock.minutes))
    hours = {"hour": whole, "next_hour": whole + 1}
    return fill(clock.minutes[part], lambda name: clock.hours[hours[name] % _HOURS])
