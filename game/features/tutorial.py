"""The guide's lessons in the controls, for a player who is new to a world."""

from engine.dialogue.script import Line, fill
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides

_PAUSE_S = 2.5  # of silence before each lesson


class Tutorial(Feature):
    """Each lesson is named for an action, and is left out if the player has found that alone."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.is_done = not (context.client.offer and context.client.offer.is_newcomer)
        self._talk, self._known, self._quiet_s = context.get(Guides).talk, set[str](), 0.0

    def advance(self, frame: Frame) -> None:
        if self.is_done or frame.is_paused:
            return
        context, talk = self.context, self._talk
        self._known.update(frame.input.actions, frame.input.held_actions)
        is_busy = context.screen.panels.top or context.player.is_flying or talk.is_busy
        self._quiet_s = self._quiet_s + frame.elapsed_s if talk.cast and not is_busy else 0.0
        if self._quiet_s < _PAUSE_S:
            return
        for action, lesson in talk.lessons.items():
            if action not in self._known:
                self._known.add(action)
                talk.performer.say([Line(fill(lesson, context.keys.name), affect="smile")])
                return
        self.is_done = True
