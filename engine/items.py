"""What the packs say of the things that a player can own."""

from typing import Literal, NamedTuple

from engine.body.wardrobe import Garment
from engine.core.materials import Colour

Shape = Literal["parcel", "coin", "letter", "key", "clothes", "vehicle"]
EARNED = "earned/"  # begins the name of a kind of vehicle that only an item calls


class Item(NamedTuple):
    label: str
    description: str = ""
    shape: Shape = "parcel"
    colour: Colour = (0.78, 0.63, 0.42)
    garment: Garment | None = None
    vehicle: str | None = None  # the name of a kind in the city's traffic

    @classmethod
    def named(cls, name: str) -> "Item":
        """Stand in for an item that the packs say nothing of."""
        return cls(name.replace("_", " ").capitalize())
