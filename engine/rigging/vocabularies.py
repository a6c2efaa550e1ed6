"""Making the game's key shapes from whatever morph targets a head has.

Each is the target of its own name if there is one, or else a mix of ARKit's blend shapes, or
else a mix of the vowels.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict

from engine.core.performing import VISEMES
from engine.face.key_shapes import GAZES, KEY_SHAPES, VISEME_PREFIX
from engine.face.muscles import MuscleControls
from engine.rigging.sculpt import Mix

_PREFIX = re.compile(r"^(?:visemes?|v|(?:.*_)?fcl_(?:mth(?=_[aiueo]$)|all))[_ -]")
# These are the names used by Oculus, by both versions of VRM, by VRoid and by MikuMikuDance.
_OTHER_NAMES = {
    "viseme_sil": ("silence",),
    "viseme_aa": ("a", "ah", "あ"),
    "viseme_E": ("ee", "eh", "え"),
    "viseme_I": ("ih", "い"),
    "viseme_O": ("oh", "お"),
    "viseme_U": ("ou", "う"),
    "anger": ("angry",),
    "sadness": ("sad", "sorrow"),
    "smile": ("fun", "relaxed", "happy", "joy"),
    "surprise": ("surprised",),
    "blink": ("eyesclosed", "fcleyeclose"),
}
_OPEN_MOUTHS = ("mouthopen", "openmouth", "openjaw", "open")  # all that a plain avatar may have
# Each muscle control and its opposite has a mix. Left and right go together.
_ARKIT: dict[str, Mix] = {
    "jaw": {"jawopen": 0.6},
    "stretch": {"mouthstretch": 0.5, "mouthdimple": 0.2},
    "pucker": {"mouthpucker": 0.8},
    "funnel": {"mouthfunnel": 0.6},
    "press": {"mouthpress": 0.6, "mouthrollupper": 0.25, "mouthrolllower": 0.25},
    "tuck": {"mouthrolllower": 0.7},
    "upper_lip": {"mouthupperup": 0.4},
    "lower_lip": {"mouthlowerdown": 0.4},
    "smile": {"mouthsmile": 0.75, "cheeksquint": 0.3},
    "-smile": {"mouthfrown": 0.8},
    "sneer": {"nosesneer": 0.8},
    "tongue_out": {"tongueout": 0.25},
    "inner_brows": {"browinnerup": 0.8},
    "-inner_brows": {"browdown": 0.9},
    "outer_brows": {"browouterup": 0.8},
    "upper_lids": {"eyeblink": 0.98},
    "-upper_lids": {"eyewide": 3.0},
    "lower_lids": {"eyesquint": 0.25},
}
_ARKIT_GAZES = {
    "look_left": ("eyelookoutl", "eyelookoutleft", "eyelookinr", "eyelookinright"),
    "look_right": ("eyelookoutr", "eyelookoutright", "eyelookinl", "eyelookinleft"),
    "look_up": ("eyelookup",),
    "look_down": ("eyelookdown",),
}
_SIDES = (("left", "right"), ("l", "r"), ("",))
_FROM_VOWELS: dict[str, Mix] = {
    "E": {"aa": 0.6},
    "I": {"aa": 0.3},
    "O": {"aa": 0.7},
    "U": {"aa": 0.3},
    "FF": {"I": 0.3},
    "TH": {"aa": 0.2, "I": 0.3},
    "DD": {"E": 0.25, "I": 0.35},
    "kk": {"aa": 0.25, "E": 0.3},
    "CH": {"I": 0.4, "U": 0.5},
    "SS": {"I": 0.65},
    "nn": {"aa": 0.2, "I": 0.15},
    "RR": {"U": 0.55, "E": 0.15},
}


def _plain(name: str) -> str:
    """Simplify a name, without the mesh's or deformer's name that programs put in front."""
    return re.sub(r"[\W_]", "", _PREFIX.sub("", name.casefold().rpartition(".")[2]))


def _spellings(key_shape: str) -> tuple[str, ...]:
    return _plain(key_shape), *_OTHER_NAMES.get(key_shape, ())


def viseme_named(name: str) -> str | None:
    return next((one for one in VISEMES if _plain(name) in _spellings(VISEME_PREFIX + one)), None)


def _summed(terms: Iterable[tuple[Mix, float]]) -> Mix:
    total: dict[str, float] = defaultdict(float)
    for mix, factor in terms:
        for name, weight in mix.items():
            total[name] += weight * factor
    return dict(total)


def _both_sides(known: Mapping[str, Mix], stem: str) -> Mix:
    for sides in _SIDES:
        if found := [(known[stem + side], 1.0) for side in sides if stem + side in known]:
            return _summed(found)
    return {}


def _from_arkit(known: Mapping[str, Mix], pose: MuscleControls) -> Mix:
    return _summed(
        (_both_sides(known, stem), share * abs(strength))
        for control, strength in asdict(pose).items()
        if strength
        for stem, share in _ARKIT.get("-" * (strength < 0) + control, {}).items()
    )


def recipes(targets: Collection[str], mixes: Mapping[str, Mix]) -> dict[str, Mix]:
    """Return a mix for each key shape that can be made, except visemes that are the rest pose."""
    known: dict[str, Mix] = {_plain(name): {name: 1.0} for name in targets}
    known |= {_plain(name): mix for name, mix in mixes.items()}
    found = {
        name: known[spelling]
        for name in (*KEY_SHAPES, *GAZES)
        for spelling in reversed(_spellings(name))
        if spelling in known
    }
    is_arkit = "jawopen" in known and ("mouthpucker" in known or "viseme_aa" not in found)
    for name, pose in KEY_SHAPES.items():
        is_met = name.partition("_")[0] in found or name in found
        if not is_met and (is_arkit or not name.startswith(VISEME_PREFIX)):
            found[name] = _from_arkit(known, pose) if "blink" not in name else {}
    if not found.get(aa := VISEME_PREFIX + "aa"):
        found[aa] = next((known[one] for one in _OPEN_MOUTHS if one in known), {})
    found["blink"] = found["blink"] or _both_sides(known, "eyeblink") or _both_sides(known, "blink")
    for name, stems in _ARKIT_GAZES.items():
        found.setdefault(name, _summed((_both_sides(known, stem), 1.0) for stem in stems))
    for viseme, mix in _FROM_VOWELS.items():
        vowels = ((found.get(VISEME_PREFIX + one, {}), share) for one, share in mix.items())
        found[VISEME_PREFIX + viseme] = found.get(VISEME_PREFIX + viseme) or _summed(vowels)
    return {name: mix for name, mix in found.items() if mix}
