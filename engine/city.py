"""A city: a seed and a design, and everything that can be asked of the two."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from engine.body.wardrobe import Wardrobe
from engine.core.day import Day
from engine.core.hashing import text_key
from engine.core.materials import Surface
from engine.items import Item
from engine.meshing.mesher import Dressing, Mesher
from engine.traffic.design import Traffic
from engine.world.fixed_streets import FixedStreet
from engine.world.kinds import PlaceDesign
from engine.world.layout import Layout
from engine.world.names import Names, Vocabulary
from engine.world.room_kinds import InteriorDesign
from engine.world.rules import Rules
from engine.world.towns.town import Town


@dataclass(frozen=True)
class Design:
    rules: Rules
    district_names: tuple[str, ...]
    district_uses: tuple[str, ...]  # what their buildings are for, in words
    landmark_names: tuple[str, ...]  # the names of the kinds of landmark
    vocabulary: Vocabulary
    surfaces: tuple[Surface, ...]
    dressing: Dressing
    day: Day
    traffic: Traffic
    places: PlaceDesign
    wardrobe: Wardrobe
    interiors: InteriorDesign
    items: Mapping[str, Item]
    town: Town | None = None
    fixed_streets: tuple[FixedStreet, ...] = ()
    # Where a mod fixes each street or landmark, by its collection and name, for warnings.
    fixed_in: Mapping[tuple[str, str], str] = field(default_factory=dict)


class City:
    """A city's only state is cached results, so any thread may ask anything in any order."""

    def __init__(self, seed: int | str, design: Design) -> None:
        self.seed = str(seed)
        self.design = design
        rules = cast("Rules", cast("np.void", design.rules).copy())
        rules.seed = text_key(self.seed)
        self.layout = Layout(
            rules, reserves=[design.town] if design.town else [], fixed_streets=design.fixed_streets
        )
        self.names = Names(self.layout, design.vocabulary, design.town)
        self.mesher = Mesher(self.layout, design.dressing)
