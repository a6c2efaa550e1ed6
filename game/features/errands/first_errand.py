"""Offering an errand, unasked, to a player who has never had one."""

from engine.dialogue.script import Line
from game.core.language import _
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.errands.feature import Errands
from game.features.guide.feature import Guides
from game.features.tutorial import Tutorial
from game.ui.hint_line import HintLine

_QUIET_S, _LATEST_S = 1.5, 40.0  # She waits for her lessons to end, but not for long.
_HINT_S = 25.0


class FirstErrand(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._errands, self._talk = context.get(Errands), context.get(Guides).talk
        self._tutorial, self.hint = context.get(Tutorial), HintLine(context.screen.overlay)
        self._is_due = not self._tutorial.is_done
        self._played_s = self._quiet_s = self._hint_s = 0.0

    def advance(self, frame: Frame) -> None:
        if not (self._is_due or self._hint_s > 0.0):
            return
        context, talk, offering = self.context, self._talk, self._errands.guides_offering
        errand = next((k for k in offering.errands if k.is_first and not k.times_done), None)
        bag = self._errands.belongings.bag
        is_covered = bool(context.screen.panels.top)
        if not self._is_due:
            is_open = not (is_covered or bag.followed)
            self._hint_s = self._hint_s - frame.elapsed_s if errand and is_open else 0.0
            if self._hint_s <= 0.0:
                self.hint.show("")
            return
        self._played_s += frame.elapsed_s * (not frame.is_paused)
        is_busy = is_covered or talk.is_busy or not talk.cast
        self._quiet_s = 0.0 if is_busy else self._quiet_s + frame.elapsed_s
        if self._quiet_s < _QUIET_S or not (self._tutorial.is_done or self._played_s > _LATEST_S):
            return
        self._is_due = False
        if errand and not any(k.times_done or k.status == "under_way" for k in bag.errands):
            key, title = context.keys.name("bag"), written(errand.title)
            talk.performer.say([Line(offering.offer(errand), affect="smile")])
            self.hint.show(_("{key} to take on an errand: {title}", key=key, title=title))
            self._errands.first_page, self._hint_s = errand.name, _HINT_S


def first_errand(context: Context) -> FirstErrand | None:
    """It is the last of the lessons, so a game without those goes without it."""
    has_lessons = any(isinstance(one, Tutorial) for one in context.features)
    return FirstErrand(context) if has_lessons else None
