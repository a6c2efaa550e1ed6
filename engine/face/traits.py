"""What a face is made of: a byte for each trait. docs/faces.md has the format.

Players store and send these bytes, so traits and their choices may be added, at the end, but
never moved or given another meaning.
"""

import base64
import zlib
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from engine.core.hashing import chance

MOST_BYTES = 64  # the most that the network carries
_VERSION = 1
_MIDDLE, _MOST = 128, 255


class Trait(NamedTuple):
    group: str
    label: str
    choices: tuple[str, ...] = ()  # A trait with none is a slider.
    range_mm: tuple[float, float, float] | None = None  # at 0, 128 and 255
    usual: int = _MIDDLE


def _size(group: str, label: str, *range_mm: float) -> Trait:
    least, middle, most = range_mm
    return Trait(group, label, (), (least, middle, most))


def _choice(group: str, label: str, *choices: str) -> Trait:
    return Trait(group, label, choices, usual=0)


HAIR_COLOURS = {
    **{"Chestnut": "#6b3320", "Black": "#2a2024", "Brown": "#43301f", "Honey": "#c9964a"},
    **{"Copper": "#a8481f", "Grey": "#8f8b8e", "White": "#d8d4d2", "Flaxen": "#e2c587"},
    **{"Plum": "#6a2f5c", "Teal": "#2a6f78", "Pink": "#de7f9f"},
}
IRISES = {
    **{"Green": "#3f8f7c", "Blue": "#4a7fb5", "Hazel": "#7d8a45", "Grey": "#7b8b96"},
    **{"Amber": "#9a6426", "Brown": "#6b4022", "Dark": "#3f2a1c"},
}
_SKINS = ("#f9dcc6", "#f5d0b5", "#efbb98", "#d9a172", "#b57a50", "#8d5a3c", "#68422f")
_LIPS = ("#e08a8a", "#d9777a", "#cf6a62", "#b85c52", "#9a4c46", "#7c3e3a", "#5e3231")
_LIPSTICK = "#a81f38"
_STYLES = (
    *("Bun", "Bob", "Long", "Ponytail", "Plaits", "Curls", "Two buns", "Fringe"),
    *("Short", "Short curls", "Quiff", "Cropped", "Bald"),
)
TRAITS = {
    "face_width": _size("Face", "Width", 126, 136, 147),
    "jaw_width": _size("Face", "Jaw", 88, 101, 121),
    "nose_length": _size("Nose", "Length", 31.5, 36, 44),
    "nose_to_mouth": _size("Mouth", "Below the nose", 15.5, 18, 22),
    "eye_gap": _size("Eyes", "Apart", 24, 30, 39),
    "eye_width": _size("Eyes", "Width", 32, 37, 40),
    "eye_height": _size("Eyes", "Opening", 14, 20.5, 24),
    "eye_slant": _size("Eyes", "Slant", -1.5, 3.8, 8.5),
    "brow_height": _size("Eyes", "Brow height", 24.5, 28.5, 32.5),
    "nose_width": _size("Nose", "Width", 19.5, 22.5, 28.5),
    "nose_depth": _size("Nose", "Depth", 8, 11, 17.5),
    "nose_tilt": _size("Nose", "Tilt", 6.8, 9.7, 12.8),
    "nose_bridge": _size("Nose", "Bridge", 10, 12.5, 18.5),
    "mouth_width": _size("Mouth", "Width", 41, 47, 55),
    "upper_lip": _size("Mouth", "Upper lip", 3, 4.8, 7),
    "lower_lip": _size("Mouth", "Lower lip", 5.2, 8.2, 11.4),
    "chin_height": _size("Face", "Chin height", 27.5, 33, 43),
    "chin_width": _size("Face", "Chin width", 50, 58, 71),
    "chin_depth": _size("Face", "Chin forward", -19, -15, -8),
    "skin": Trait("Colours", "Skin", usual=85),
    "lips": Trait("Colours", "Lips"),
    "iris": _choice("Colours", "Eyes", *IRISES),
    "hair_colour": _choice("Colours", "Hair", *HAIR_COLOURS),
    "hair": _choice("Style", "Hair", *_STYLES),
    "beard": _choice("Style", "Beard", "None", "Stubble", "Moustache", "Goatee", "Full"),
    "glasses": _choice("Style", "Glasses", "None", "Round", "Square"),
    "earrings": _choice("Style", "Earrings", "Studs", "Hoops", "None"),
    "brows": Trait("Style", "Brows"),
    "lashes": Trait("Style", "Lashes", usual=200),
    "age": Trait("Face", "Age", usual=0),
}
_PLACES = {name: place for place, name in enumerate(TRAITS)}


def _along(colours: tuple[str, ...], byte: float) -> str:
    rows = np.array([list(bytes.fromhex(one[1:])) for one in colours])
    stops = np.linspace(0, _MOST, len(rows))
    return "#" + bytes(round(np.interp(byte, stops, channel)) for channel in rows.T).hex()


@dataclass(frozen=True)
class Face:
    """Any bytes are a face: traits that they lack are usual, and choices wrap round."""

    data: bytes = bytes(one.usual for one in TRAITS.values())

    def __getitem__(self, name: str) -> int:
        trait, place = TRAITS[name], _PLACES[name]
        byte = self.data[place] if place < len(self.data) else trait.usual
        return byte % len(trait.choices) if trait.choices else byte

    def choice(self, name: str) -> str:
        return TRAITS[name].choices[self[name]]

    def share(self, name: str) -> float:
        return self[name] / _MOST

    def changed(self, **values: int | str) -> Self:
        """A choice may be given by its name."""
        data = bytearray(self[name] for name in TRAITS) + self.data[len(TRAITS) :]
        for name, value in values.items():
            choices = TRAITS[name].choices
            data[_PLACES[name]] = choices.index(value) if isinstance(value, str) else value
        return type(self)(bytes(data))

    def measurements_mm(self) -> dict[str, float]:
        return {
            name: float(np.interp(self[name], (0, _MIDDLE, _MOST), trait.range_mm))
            for name, trait in TRAITS.items()
            if trait.range_mm
        }

    @property
    def skin(self) -> str:
        return _along(_SKINS, self["skin"])

    @property
    def lips(self) -> str:
        """Return the lips' colour, from nearly the skin's, through their own red, to lipstick."""
        own = _along(_LIPS, self["skin"])
        return _along((_along((self.skin, own), 150), own, _LIPSTICK), self["lips"])

    @property
    def hair(self) -> str:
        return HAIR_COLOURS[self.choice("hair_colour")]

    @property
    def iris(self) -> str:
        return IRISES[self.choice("iris")]

    @property
    def code(self) -> str:
        data = bytes([_VERSION]) + self.data
        checked = data + zlib.crc32(data).to_bytes(4, "big")[:2]
        return base64.b32encode(checked).decode().rstrip("=")

    @classmethod
    def from_code(cls, code: str) -> Self:
        """Read a code, ignoring letter case, spaces and dashes. A bad one raises ValueError."""
        letters = "".join(code.replace("-", " ").split())
        try:
            data = base64.b32decode(letters + "=" * (-len(letters) % 8), casefold=True, map01="I")
        except ValueError:
            data = b""
        if len(data) < 4 or zlib.crc32(data[:-2]).to_bytes(4, "big")[:2] != data[-2:]:
            raise ValueError("is not the code of a face: a letter is wrong or missing")
        if data[0] != _VERSION or len(data[1:-2]) > MOST_BYTES:
            raise ValueError("is the code of a face from a newer Everstreet")
        return cls(data[1:-2])


class _Sampler:
    def __init__(self, key: int) -> None:
        self._key, self._draw = key, 0

    def share(self) -> float:
        self._draw += 1
        return chance(self._key, self._draw)

    def between(self, least: float, most: float) -> int:
        return round(least + (most - least) * self.share())

    def pick(self, odds: dict[str, float]) -> str:
        totals = np.cumsum(list(odds.values()))
        return list(odds)[int(np.searchsorted(totals, self.share() * totals[-1]))]


def random_face(key: int, *, may_be_bearded: bool = True) -> Face:
    """Draw traits that suit each other. A key gives the same face on every machine."""
    sampler = _Sampler(key)
    is_rugged = sampler.share() < 0.5 and may_be_bearded
    sizes = {name: sampler.between(10, 245) for name, one in TRAITS.items() if one.range_mm}
    for name in ("jaw_width", "chin_height", "chin_depth", "nose_length", "nose_bridge"):
        sizes[name] = sampler.between(100, 255) if is_rugged else sampler.between(10, 200)
    sizes["jaw_width"] = (3 * sizes["jaw_width"] + sizes["face_width"]) // 4
    sizes["chin_width"] = (3 * sizes["jaw_width"] + sampler.between(80, 255)) // 4
    skin, age = sampler.between(0, 255), round(255 * sampler.share() ** 2.2)
    fair = max(1.0 - skin / 160, 0.04)
    colours = {"Black": 4.0, "Brown": 3.0, "Chestnut": 2.5, "Plum": 0.4, "Teal": 0.3, "Pink": 0.3}
    colours |= {"Honey": 5 * fair, "Copper": 4 * fair, "Flaxen": 4 * fair}
    irises = dict.fromkeys(IRISES, 3 * fair) | {"Amber": 1.0, "Brown": 2.0, "Dark": 2.0}
    styles = dict.fromkeys(_STYLES[:8], 0.08 if is_rugged else 1.0) | {"Short": 1.0}
    styles |= dict.fromkeys(_STYLES[9:], 0.8) if is_rugged else {"Short curls": 0.6}
    beards = {"None": 3.0, "Stubble": 1.5, "Moustache": 1.0, "Goatee": 1.0, "Full": 2.0}
    return Face().changed(
        **sizes,
        skin=skin,
        age=age,
        lips=sampler.between(0, 70) if is_rugged else sampler.between(90, 215),
        iris=sampler.pick(irises),
        hair_colour=sampler.pick({"Grey": 1.0, "White": 1.0} if age > 185 else colours),
        hair=sampler.pick(styles),
        beard=sampler.pick(beards) if is_rugged else "None",
        glasses=sampler.pick({"None": 8.0 - age / 50, "Round": 1.0, "Square": 1.0}),
        earrings=sampler.pick({"None": 20.0 if is_rugged else 1.0, "Studs": 1.0, "Hoops": 1.0}),
        brows=sampler.between(150, 255) if is_rugged else sampler.between(30, 170),
        lashes=sampler.between(0, 50) if is_rugged else sampler.between(130, 255),
    )
