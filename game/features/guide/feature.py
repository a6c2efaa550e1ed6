"""The guides, as a feature of the game."""

from collections.abc import Callable

from engine.city import City
from game.core.interval import Interval
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.guide.controls import TalkControls
from game.features.guide.panel import TalkPanel
from game.features.guide.talk import Talk
from game.ui import prompt

_INVITE_EVERY_S = 0.4


class Guides(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.talk, self.panel = Talk(context), TalkPanel(context.screen.overlay)
        self.conversation = TalkControls(context, self.talk, self.panel)
        # Another feature may take the talk key for somebody else, and says whether it has.
        self.talk_to_another: Callable[[], bool] = lambda: False
        self.actions = {"talk": self._talk_to_somebody}
        self._is_paused = False
        self._invitation, self._inviting = "", Interval(_INVITE_EVERY_S)

    def advance(self, frame: Frame) -> None:
        if frame.is_paused != self._is_paused:
            self._is_paused = frame.is_paused
            self.talk.loudspeaker.pause(paused=frame.is_paused)
            self.conversation.suspend()
        if not frame.is_paused:
            self.conversation.advance(frame)
        left, top = (self.panel.frame or (0, 0, 0, 0))[::3]
        self.context.screen.floor = top if left < prompt.LEFT + prompt.WIDTH else 0.0
        if self._inviting.tick(frame.elapsed_s):
            self._invite()

    def change_city(self, before: City) -> None:
        has_new_streets = before.layout.rules != self.context.city.layout.rules
        self.talk.follow_city(has_new_streets=bool(has_new_streets))

    def change_language(self) -> None:
        self.talk.read_words_again()

    def close(self) -> None:
        self.panel.close()
        self.talk.close()

    def _talk_to_somebody(self) -> None:
        if not self.talk_to_another():
            self.conversation.open()

    def _invite(self) -> None:
        """Say once how to talk to a guide who has come within earshot."""
        cast, keys, before = self.talk.cast, self.context.keys, self._invitation
        guide = cast and cast.stranger_near(self.context.player.state.position)
        self._invitation = (
            _("{key} to talk to {name}", key=keys.name("talk"), name=guide.post.name)
            if guide
            else ""
        )
        if self._invitation not in ("", before):
            self.context.notices.tell(self._invitation)
