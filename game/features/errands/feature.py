"""Errands: who offers them, the bag, and what the player has earned."""

from concurrent.futures import Future

from engine.city import City
from engine.dialogue.keepers import Premises
from engine.navigation.waypoints import Waypoint
from engine.places.listing import Place
from game.core.language import _
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.driving.feature import Driving
from game.features.errands.belongings import Belongings
from game.features.errands.offering import Offering, premises_of
from game.features.errands.pages import Deeds, Pages
from game.features.errands.panel import BagPanel
from game.features.guide.feature import Guides
from game.features.keepers.feature import Keepers
from game.features.pause import Pause
from game.features.places.feature import Places
from game.features.waypoint.feature import Waypoints
from netcode.client.client import News
from netcode.protocol.games import Notice
from netcode.protocol.quests import Bag, Errand, Meet

_SEARCH_M = 3000


class Errands(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"bag": self.open}
        self.belongings = Belongings(context.client, lambda: context.city)
        self.panel: BagPanel | None = None
        self._keepers, self._driving = context.get(Keepers), context.get(Driving)
        self._places, self._waypoints = context.get(Places), context.get(Waypoints)
        context.get(Guides).talk.side_talk = self.guides_offering = Offering(self.belongings)
        self._keepers.begin_side_talk = self._meet
        self._keepers.has_errand = lambda kind: bool(self.belongings.offered_by(kind))
        pause = context.get(Pause)
        pause.menu.items.append(
            lambda: (_("Bag and errands"), pause.resuming(self.open), context.keys.name("bag"))
        )
        self.first_page = ""  # the errand that the bag opens at, while that is on offer
        self._bag: Bag | None = None
        self._search: Future[Place | None] | None = None

    def open(self) -> None:
        panels = self.context.screen.panels
        if self.panel not in panels:
            deeds = Deeds(self._offerings, self._find_giver, self._call)
            self.panel = BagPanel(self.context, Pages(self.belongings, deeds, self.first_page))
            self.first_page = ""
            panels.open(self.panel)

    def receive(self, news: News) -> None:
        if isinstance(news, Notice) and news.style == "keeper":
            line = written(news.text)
            if not self._keepers.say(line):
                self.context.notices.tell(line)

    def advance(self, frame: Frame) -> None:
        if (bag := self.belongings.bag) is not self._bag and (bag.errands or bag.items):
            before, self._bag = self._bag, bag
            if before:
                self._tell_of_gains(before, bag)
        if self._search and self._search.done():
            place, self._search = self._search.result(), None
            if place:
                self._waypoints.set(Waypoint(place.front, place.name, place))
            self.context.notices.tell(
                _("Your waypoint is at {name}.", name=place.name)
                if place
                else _("Nobody near here has that errand. Try another part of the city.")
            )

    def change_city(self, before: City) -> None:
        self._search = None

    def _meet(self, keeper: Premises) -> Offering:
        self.context.client.play(Meet(premises_of(keeper)))
        return Offering(self.belongings, keeper)

    def _offerings(self) -> list[Offering]:
        """A gamepad cannot choose in a conversation, so the bag stands in for those at hand."""
        keeper = self._keepers.faced()
        own = [Offering(self.belongings, keeper.premises)] if keeper else []
        return [*own, self.guides_offering]

    def _find_giver(self, errand: Errand) -> None:
        kinds = [one.name for one in self.belongings.kinds_among(errand.givers)]
        self._search = self._places.queries.nearest(
            kinds, self.context.player.feet.world_cm, _SEARCH_M
        )

    def _call(self, vehicle: str) -> None:
        if self._driving.is_indoors or self._driving.inside:
            self.context.notices.tell(_("Call it when you are on foot in the street."))
        else:
            self._driving.call_kind(vehicle)

    def _tell_of_gains(self, before: Bag, bag: Bag) -> None:
        gains = ((name, count - before.items.get(name, 0)) for name, count in bag.items.items())
        if words := [self.belongings.counted(name, count) for name, count in gains if count > 0]:
            key = self.context.keys.name("bag")
            self.context.notices.tell(
                _("In your bag: {items}  ·  {key} to look", items=", ".join(words), key=key)
            )
