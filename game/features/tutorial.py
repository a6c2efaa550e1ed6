"""The guide's lessons in the controls, for a player who is new to a world."""

from collections.abc import Iterable

from engine.dialogue.script import Line, fill
from game.features.guide.talk import Talk
from game.input.keys import Keys

_PAUSE_S = 2.5  # of silence before each


class Tutor:
    """Each lesson is named for an action, and is left out if the player has found that alone."""

    def __init__(self, talk: Talk) -> None:
        self.is_done = False
        self._talk, self._known, self._quiet_s = talk, set[str](), 0.0

    def advance(
        self, elapsed_s: float, actions: Iterable[str], keys: Keys, *, is_free: bool
    ) -> None:
        talk = self._talk
        self._known.update(actions)
        is_quiet = is_free and talk.cast and not talk.is_busy
        self._quiet_s = self._quiet_s + elapsed_s if is_quiet else 0.0
        if self._quiet_s < _PAUSE_S:
            return
        for action, lesson in talk.lessons.items():
            if action not in self._known:
                self._known.add(action)
                talk.performer.say([Line(fill(lesson, keys.name), affect="smile")])
                return
        self.is_done = True
