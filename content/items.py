"""A pack's items, as the engine takes them."""

from content import schema
from content.mistakes import Mistakes, hint
from content.packs import PackStack
from engine.body.wardrobe import Garment
from engine.items import EARNED, Item


def vehicle_name(name: str, settings: schema.Settings) -> str:
    """Name a kind of vehicle for the engine. One that is in no street, but an item's, is earned."""
    own = settings.vehicles[name]
    is_an_items = any(one.vehicle == name for one in settings.items.values())
    return EARNED + name if is_an_items and not (own.share or own.parked_share) else name


def _garment(own: schema.Costume) -> Garment:
    colours = (own.colour, own.lower_colour, own.trim_colour)
    top, lower, trim = ((one,) if one else () for one in colours)
    return Garment(own.cut, colours=top, lower_colours=lower, trim_colours=trim)


def _vehicle(name: str, stack: PackStack, mistakes: Mistakes) -> str | None:
    """An item whose vehicle a later pack has dropped is only a keepsake."""
    vehicles, wanted = stack.settings.vehicles, stack.settings.items[name].vehicle
    if wanted and wanted in vehicles and vehicles[wanted].service == "private":
        return vehicle_name(wanted, stack.settings)
    if wanted and (wanted in vehicles or not stack.was_defined("vehicles", wanted)):
        cause = f"there is no private vehicle '{wanted}'{hint(wanted, vehicles.keys() - {wanted})}"
        mistakes.add(stack.error(("items", name, "vehicle"), cause))
    return None


def items_of(stack: PackStack, mistakes: Mistakes) -> dict[str, Item]:
    return {
        name: Item(
            own.label or Item.named(name).label,
            own.description,
            own.look.shape,
            own.look.colour,
            _garment(own.clothes) if own.clothes else None,
            _vehicle(name, stack, mistakes),
        )
        for name, own in stack.settings.items.items()
    }
