"""What makes one head differ from another."""

from dataclasses import dataclass

from engine.core.hashing import mix

COMPLEXIONS = (  # skin, lips
    ("#f5d0b5", "#d9777a"),
    ("#efbb98", "#cf6a62"),
    ("#d9a172", "#b85c52"),
    ("#b57a50", "#9a4c46"),
    ("#84533a", "#743a38"),
)
_IRISES = ("#3f8f7c", "#4a7fb5", "#7a4d26", "#5a3a22", "#7d8a45")
HAIRS = ("#6b3320", "#2a2024", "#c9964a", "#a8481f", "#43301f", "#b9b6b8")
_COATS = ("#c96a2a", "#b8403a", "#3d56a6", "#4c7d3f", "#7a4390")


@dataclass(frozen=True)
class Looks:
    """Sizes are centimetres."""

    jaw_width: float = 12.2
    nose_length: float = 1.0  # how far it stands out
    eye_spacing: float = 6.7
    eye_width: float = 3.75
    mouth_width: float = 4.7
    skin: str = "#efbb98"
    lips: str = "#cf6a62"
    iris: str = "#3f8f7c"
    hair: str = "#6b3320"
    coat: str = "#1f7f8c"
    scarf: str = "#f2b63c"


def looks_of(key: int) -> Looks:
    """The colouring of a guide. All wear the same scarf, so that players know them."""
    skin, lips = COMPLEXIONS[mix(key, 0) % len(COMPLEXIONS)]
    iris, hair, coat = (
        colours[mix(key, draw) % len(colours)]
        for draw, colours in enumerate((_IRISES, HAIRS, _COATS), start=1)
    )
    return Looks(skin=skin, lips=lips, iris=iris, hair=hair, coat=coat)
