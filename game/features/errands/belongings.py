"""A player's errands and items, as this city has them."""

from collections.abc import Callable, Iterable

from engine.city import City
from engine.items import Item
from engine.world.kinds import Kind
from game.core.language import _, pgettext
from netcode.client.client import Client
from netcode.protocol.quests import GUIDE, Bag, Errand


class Belongings:
    def __init__(self, client: Client, city: Callable[[], City]) -> None:
        self.client, self._city = client, city

    @property
    def bag(self) -> Bag:
        return self.client.games.bag

    def with_status(self, status: str) -> list[Errand]:
        """Leave out offers that need a kind of place which the city lacks."""
        errands = [one for one in self.bag.errands if one.status == status]
        return [one for one in errands if status != "on_offer" or self._is_possible(one)]

    def offered_by(self, keeper: Kind | None) -> list[Errand]:
        """With no keeper, it is the guide. Errands that have never been done come first."""
        names = {keeper.name, keeper.group} if keeper else {GUIDE}
        on_offer = () if self.client.games.is_playing else self.with_status("on_offer")
        own = (one for one in on_offer if names.intersection(one.givers))
        return sorted(own, key=lambda one: (not one.is_first, one.times_done > 0))

    def to_hand_over(self) -> list[str]:
        under_way = () if self.client.games.is_playing else self.with_status("under_way")
        carried = dict.fromkeys(name for one in under_way for name in one.carries)
        return [name for name in carried if name in self.bag.items]

    def kinds_among(self, names: Iterable[str]) -> list[Kind]:
        wanted = set(names)
        kinds = self._city().design.places.kinds.values()
        return [one for one in kinds if one.name in wanted or one.group in wanted]

    def item(self, name: str) -> Item:
        """Its words are in the player's language."""
        item = self._city().design.items.get(name) or Item.named(name)
        description = item.description and pgettext("item", item.description)
        return item._replace(label=pgettext("item", item.label), description=description)

    def counted(self, name: str, count: int) -> str:
        label = self.item(name).label
        return (
            label
            if count == 1
            else _("{item} \N{MULTIPLICATION SIGN} {count}", item=label, count=count)
        )

    def _is_possible(self, errand: Errand) -> bool:
        has_giver = GUIDE in errand.givers or bool(self.kinds_among(errand.givers))
        return has_giver and all(self.kinds_among([name]) for name in errand.places)
