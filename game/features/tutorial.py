"""The guide's lessons in the controls, for a player who is new to a world."""

from engine.dialogue.script import Line, fill
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.inspect.card import BuildingCard

_PAUSE_S = 2.5  # of silence before each lesson
# A lesson is needless if any of these has been used.
_ALIKE = {"forward": {"back", "left", "right"}, "run": {"fly"}, "talk": {"ask_aloud"}}


class Tutorial(Feature):
    """Each lesson is named for an action, and is left out if the player has ever used that."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.is_done = not (context.client.offer and context.client.offer.is_newcomer)
        self._talk, self._quiet_s = context.get(Guides).talk, 0.0
        self._known = set(context.player_file.remembered.known_actions)

    def advance(self, frame: Frame) -> None:
        context, talk = self.context, self._talk
        self._learn(*frame.input.actions, *frame.input.held_actions)
        if context.player.stick:
            self._learn("forward")
        if isinstance(context.screen.panels.top, BuildingCard):  # which a click opens too
            self._learn("inspect")
        if self.is_done or frame.is_paused or context.client.games.is_playing:
            return
        is_busy = context.screen.panels.top or context.player.is_flying or talk.is_busy
        self._quiet_s = self._quiet_s + frame.elapsed_s if talk.cast and not is_busy else 0.0
        if self._quiet_s < _PAUSE_S:
            return
        for action, lesson in talk.lessons.items():
            if self._known.isdisjoint({action, *_ALIKE.get(action, ())}):
                self._learn(action)
                talk.performer.say([Line(fill(lesson, context.keys.name), affect="smile")])
                return
        self.is_done = True

    def _learn(self, *actions: str) -> None:
        if not self._known.issuperset(actions):
            self._known.update(actions)
            change = self.context.player_file.change
            self.context.worker.submit(change, lambda one: one.known_actions.update(actions))
