"""The GLSL of every shader, in each of the forms that the game uses."""

import itertools
from enum import IntEnum
from importlib import resources
from typing import NamedTuple

from engine.core.mesh import Pass

_VERSION = "#version 330 core\n"
PASS_SHADERS = tuple(one.name.lower() for one in Pass)
_COPIED = ("passer_by", "roadside", "vehicle")


class Row(IntEnum):
    """These are the rows of one material. Roads, windows and pictures never mix, so they share."""

    JOINTS = 0
    GRAIN = 1
    RECESS = 2
    WINDOW = LINES = PICTURE = 3
    PANES = 4
    FRAME = PAINT = 5
    GLASS = CENTRE_LINE = 6
    INSIDE = 7
    SHINE = 8


class Variant(NamedTuple):
    name: str
    switches: frozenset[str] = frozenset()  # each becomes a macro, in capitals

    def __str__(self) -> str:
        return "+".join([self.name, *sorted(self.switches)])

    def sources(self) -> tuple[str, str]:
        """Return the vertex shader and the fragment shader."""
        name = self.name
        defines = [f"#define {word} {int(number)}" for word, number in Row.__members__.items()]
        defines += [f"#define {switch.upper()}" for switch in sorted(self.switches)]
        shared = "heavens.glsl" if name in ("sky", "sun") else "shadows.glsl"
        head = "\n".join([*defines, _read("common.glsl"), _read(shared)])
        surface = _read("surface.glsl") if name in PASS_SHADERS else ""
        copies = _read("copies.glsl") if name in _COPIED else ""
        vertex = f"{_VERSION}#define VERTEX\n{head}{surface}{copies}{_read(f'{name}.vert')}"
        return vertex, f"{_VERSION}{head}{_read(f'{name}.frag')}"


def _read(name: str) -> str:
    return (resources.files(__package__) / "shaders" / name).read_text("utf-8")


def _variants(names: str, *switches: str) -> list[Variant]:
    pairs = itertools.product(names.split(), switches or [""])
    return [Variant(name, frozenset(words.split())) for name, words in pairs]


_PASSES = " ".join(PASS_SHADERS)
BASIC_VARIANTS = (
    *_variants(_PASSES, "", "near"),
    *_variants("beacon blank body panel passer_by plaque roadside sign sun tree upscale"),
    *_variants("passer_by", "indoors"),
    *_variants("boundary glow portal"),
    *_variants("room", "", "pictured"),
    *_variants("figure", "", "textured"),
    *_variants("sky", "", "clouds", "clouds stars"),
    *_variants("vehicle", "", "moving"),
)
SHADOW_VARIANTS = (
    *_variants(_PASSES, "shadows", "shadows near", "shadows fading", "shadows near fading"),
    *_variants("caster"),
    *_variants("tree", "shadows"),
    *_variants("passer_by roadside", "shadows merged"),
    *_variants("vehicle", "shadows moving", "shadows merged moving", "merged moving"),
)
SKYLINE_VARIANTS = tuple(_variants(_PASSES, "skyline", "skyline fading"))
VARIANTS = (*BASIC_VARIANTS, *SHADOW_VARIANTS, *SKYLINE_VARIANTS)
