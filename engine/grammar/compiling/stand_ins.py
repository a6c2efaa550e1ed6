"""Stand-ins for the rule files of Esri's library, which come with CityEngine alone.

Any other rule of theirs draws its shape, and any other value is guessed from its name.
"""

import re
from collections.abc import Collection

_LIBRARY = re.compile(r"(^|/)(esri|ce)\.lib/", re.IGNORECASE)
_WALLS = """
Facade --> case geometry.isOriented(world.side): Wall else: Roof
Wall --> color("#d8cfc0") {walls} tileUV(0, ~3, ~3.2)
Roof --> color("#75716e")
"""
# The first whose word is in the path is taken.
_RULES = {
    "plant": """
attr Height = rand(7, 11)
Generate --> alignScopeToAxes(y) s(0, 0, 0) center(xz) Trunk Crown
Trunk --> color("#5d4a38") primitiveCylinder(5, Height * 0.025, Height * 0.4)
Crown --> color("#5c8a3c") t(0, Height * 0.3, 0) primitiveSphere(7, 4, Height * 0.35)
""",
    "roof": 'Generate --> color("#75716e")',
    "facade": "Generate --> comp(f) {{ all: Facade }}" + _WALLS,
    "building": "attr Eave_Ht = 10\n"
    "Generate --> extrude(world.up, Eave_Ht) comp(f) {{ all: Facade }}" + _WALLS,
    "": "",
}
_WINDOWS = "flats"
_GUESSES = (
    (re.compile(r"colou?r", re.IGNORECASE), "#d8d4cc"),
    (
        re.compile(
            r"texture|file|asset|path|folder|name|type|usage|form|representation", re.IGNORECASE
        ),
        "",
    ),
)


def stand_in_for(path: str, materials: Collection[str]) -> str | None:
    if not _LIBRARY.search(path):
        return None
    text = next(text for word, text in _RULES.items() if word in path.lower())
    return text.format(walls=f'texture("{_WINDOWS}")' * (_WINDOWS in materials))


def guessed_value(name: str) -> float | str:
    own = name.rpartition(".")[2]
    return next((value for words, value in _GUESSES if words.search(own)), 1.0)
