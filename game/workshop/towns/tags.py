"""Reading the values of tags as mappers really write them."""

import re
import unicodedata

from PIL import ImageColor

from engine.world.town_records import MOST_OTHER_NAMES, NO_ADDRESS
from game.workshop.towns.elements import Tags

LONGEST_NAME = 80
_NUMBER = r"(\d{1,6}(?:[.,]\d{1,9})?)"
_LENGTH = re.compile(rf"\s*~?{_NUMBER}\s*(?:('|ft|feet)\s*(?:{_NUMBER}\s*\")?|m|met\w+)?\s*", re.I)
_OTHER_NAMES = "name:en", "name:de", "int_name", "alt_name", "short_name", "loc_name"
_FOOT_M = 0.3048


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def metres(text: str | None) -> float | None:
    """Of several values, as in "3;4" or "3-4", the largest counts. One below zero does not."""
    found, values = [], re.split(r";|(?<=\d)\s*-", (text or "")[:80])
    for match in filter(None, map(_LENGTH.fullmatch, values)):
        value, feet, inches = match.groups()
        found.append((_float(value) + _float(inches or "0") / 12) * (_FOOT_M if feet else 1.0))
    return max(found, default=None)


def colour(text: str | None) -> str:
    plain = re.sub(r"[\s_-]", "", (text or "").partition(";")[0])[:40]
    for written in (plain, f"#{plain}"):
        try:
            return f"#{bytes(ImageColor.getrgb(written)[:3]).hex()}"
        except ValueError:
            continue
    return ""


def name(tags: Tags, key: str = "name") -> str:
    text = unicodedata.normalize("NFC", tags.get(key, "")[: 4 * LONGEST_NAME])
    return " ".join("".join(one if one.isprintable() else " " for one in text).split())[
        :LONGEST_NAME
    ]


def other_names(tags: Tags) -> list[str]:
    names = dict.fromkeys(one.strip() for key in _OTHER_NAMES for one in name(tags, key).split(";"))
    return [one for one in names if one not in ("", name(tags))][:MOST_OTHER_NAMES]


def address(tags: Tags) -> tuple[str, str]:
    street, number = name(tags, "addr:street"), name(tags, "addr:housenumber")
    return (street, number) if street and number else NO_ADDRESS


def word(text: str | None) -> str:
    return re.sub(r"[^a-z0-9_]", "_", (text or "").partition(";")[0].strip().lower())[:40]


def is_set(tags: Tags, key: str) -> bool:
    return word(tags.get(key)) not in ("", "no", "false", "0")


def is_underground(tags: Tags) -> bool:
    is_below = tags.get("location") == "underground" or tags.get("level", "").startswith("-")
    return is_set(tags, "tunnel") or is_below
