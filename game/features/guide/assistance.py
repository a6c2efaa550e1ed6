"""What the guide knows of the rest of the game, and what she does in it when she is asked."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from engine.core.plane import snap
from engine.dialogue.graph import Order
from engine.dialogue.situation import Pin, Situation
from game.features.base import Context, Feature, Frame
from game.features.daytime import minute_now
from game.features.guide.feature import Guides
from game.features.multiplayer.feature import Players
from game.input.keys import ACTIONS
from game.storage.notebook import MOST_BOOKMARKS, Bookmark
from game.storage.place_codes import viewpoint_of
from netcode.protocol.commands import Mark, SetTime

_HOURS: dict[Order, float] = {"morning": 6.5, "noon": 12.0, "evening": 18.5, "night": 23.0}


@functools.lru_cache(maxsize=2 * MOST_BOOKMARKS)
def _pin_of(bookmark: Bookmark) -> Pin | None:
    try:
        return Pin("bookmark", bookmark.name, viewpoint_of(bookmark.code).at_cm)
    except ValueError:  # the notebook may have been edited by hand
        return None


class GuideAssistance(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._talk, self._avatars = context.get(Guides).talk, context.get(Players).avatars
        self._talk.situate = self._situate
        for order, hour in _HOURS.items():
            self._talk.errands[order] = functools.partial(self._set_time, hour)

    def advance(self, frame: Frame) -> None:
        """A player who has asked her to hurry runs after her without holding a key."""
        escort = self._talk.cast.companion.escort if self._talk.cast else None
        self.context.player.is_hurried = bool(escort and escort.is_brisk and escort.mode == "lead")

    def _situate(self, plain: Situation) -> Situation:
        context = self.context
        return replace(
            plain,
            hour=minute_now(context, context.client.world.minute) / 60,
            variables=context.client.games.bag.variables,
            pins=list(self._pins()),
            keys={action: context.keys.name(action) for action in ACTIONS},
            buttons=[one.name for card in context.client.games.cards.cards for one in card.buttons],
        )

    def _pins(self) -> Iterator[Pin]:
        for friend in self._avatars.unhidden:
            yield Pin("friend", friend.player.name, snap(friend.pose.at_cm))
        for event in self.context.client.world.things.values():
            if isinstance(mark := event.command, Mark):
                yield Pin("marker", mark.note, complex(mark.x_cm, mark.y_cm))
        yield from filter(None, map(_pin_of, self.context.notebook.pages.bookmarks))

    def _set_time(self, hour: float) -> None:
        day, clock_s = self.context.city.design.day, self.context.viewer.clock_s
        self.context.send(SetTime(day.first_minute(60 * hour, clock_s)))
