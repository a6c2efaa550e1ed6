"""The guide's part in scripts: she says their lines, and passes on what she is asked."""

from collections import deque

from engine.dialogue.script import Line
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from netcode.client.client import News
from netcode.protocol.games import Act, Notice
from netcode.protocol.limits import LONGEST_LINE
from netcode.protocol.poses import Pose

_HINT = "hint"  # the button that her order of that name presses
_MOST_WAITING = 8


class ScriptLines(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._client, self._talk = context.client, context.get(Guides).talk
        self._waiting: deque[Notice] = deque(maxlen=_MOST_WAITING)
        self._talk.errands["hint"] = self._press_for_a_hint
        self._talk.on_intent = self._pass_on

    def receive(self, news: News) -> None:
        if isinstance(news, Notice) and news.style in ("line", "event"):
            self._waiting.append(news)

    def advance(self, frame: Frame) -> None:
        """A line waits for her to finish. An event is news, so it waits only for her answer."""
        talk = self._talk
        if not (self._waiting and talk.cast) or talk.is_thinking:
            return
        if self._waiting[0].style == "event":
            event = self._waiting.popleft()
            talk.announce(event.text.wording, Pose.of(event.at).at_cm if event.at else None)
        elif not talk.is_busy:
            talk.performer.say([Line(written(self._waiting.popleft().text))])

    def _pass_on(self, intent: str) -> None:
        if self._client.games.cards.cards:
            self._client.play(Act("ask", intent[:LONGEST_LINE]))

    def _press_for_a_hint(self) -> None:
        for card in self._client.games.cards.cards:
            if any(one.name == _HINT for one in card.buttons):
                self._client.play(Act("press", _HINT, card.script))
                return
