"""A pack's clothes, as the engine takes them."""

from collections.abc import Callable

from content import schema
from engine.body.wardrobe import Garment, Wardrobe


def wardrobe_of(settings: schema.Settings) -> Wardrobe:
    """Wearers for whom no clothes have a share get the game's own."""
    coats = settings.traffic.coat_colours

    def worn(share_of: Callable[[schema.Clothes], float]) -> tuple[Garment, ...]:
        return tuple(
            Garment(
                one.cut,
                share_of(one),
                one.head,
                one.colours or coats,
                one.lower_colours,
                one.trim_colours,
            )
            for _, one in sorted(settings.clothes.items())
            if share_of(one) > 0
        )

    usual = Wardrobe()
    people = tuple(one._replace(colours=coats) for one in usual.people)
    return Wardrobe(
        worn(lambda one: one.share) or people,
        worn(lambda one: one.guide_share) or usual.guides,
        worn(lambda one: one.player_share) or usual.players,
    )
