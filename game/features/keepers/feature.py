"""Talking with the keeper of a place."""

import cmath
import logging
import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from engine.city import City
from engine.core.plane import unit
from engine.dialogue.keepers import Answer, KeeperTalk, Premises
from engine.dialogue.script import Line
from engine.dialogue.situation import Situation
from engine.face.acting import AT_REST, Delivery
from engine.navigation.geometry import ahead_of
from engine.render.audio import Loudspeaker
from engine.world.kinds import Kind
from game.core.interval import Interval
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.guide.performer import Performer
from game.features.guide.side_talk import SideTalk
from game.features.guide.variables import remember
from game.features.guide.words import Words
from game.features.indoors.feature import Indoors
from game.features.keepers.marks import Marks
from game.features.keepers.memory import Memory
from game.features.keepers.panel import KeeperPanel
from game.features.keepers.staff import Keeper, Staff
from game.ui.labels import CENTRE, Label
from game.ui.shapes import BACKING, WHITE, add_panel
from game.ui.subtitle import Subtitle

_EARSHOT_M, _IN_FRONT = 6.0, math.radians(40.0)
_LOOK_EVERY_S = 0.2
_VOICE_M = 2.0  # it keeps its direction, but is never faint
_log = logging.getLogger(__name__)


class Keepers(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._guides, self._indoors = context.get(Guides), context.get(Indoors)
        self._guides.talk_to_another = self._begin
        self._worker = ThreadPoolExecutor(1, "keepers")
        self._preparer = ThreadPoolExecutor(1, "keepers prepare")  # so that no click waits for it
        self.staff, self.panel = (
            Staff(context.viewer, context.worker),
            KeeperPanel(context, self.ask),
        )
        self._loudspeaker = Loudspeaker(lambda _: None)  # the guide has said if there is no sound
        self.performer = Performer(self._guides.talk.speaker, self._loudspeaker)
        self.keeper: Keeper | None = None  # who is spoken with, or is still speaking
        self.invitation, self.subtitle = "", Subtitle(context.screen.overlay, is_at_top=True)
        self._memory: tuple[Words, Future[Memory]] | None = None
        self._talk: Future[KeeperTalk] | None = None
        self._answer: Future[Answer] | None = None
        self._hearing: Future[str] | None = None
        self._is_listening = False
        # The feature that has errands sets these two.
        self.begin_side_talk: Callable[[Premises], SideTalk] = lambda _: SideTalk()
        self.has_errand: Callable[[Kind], bool] = lambda _: False
        self.marks, self._side_talk = Marks(context.viewer.scene.root), SideTalk()
        self._choices: list[str] = []
        self._to_say: list[str] = []  # once the answer that is on its way has been given
        self._looking, self._prompt = Interval(_LOOK_EVERY_S), context.screen.overlay.anchor(0, 0)

    @property
    def is_busy(self) -> bool:
        return bool(self._answer or self._hearing or self._to_say or self.performer.is_busy)

    def show(self, frame: Frame) -> None:
        context, player = self.context, self.context.player
        if not (context.viewer.occupants.people or self.staff.keepers or self.invitation):
            return
        self.staff.follow(player.eye, self.keeper)
        elapsed_s = 0.0 if frame.is_paused else frame.elapsed_s
        if frame.is_paused:
            self._let_go()
        delivery = self._converse(self.keeper, elapsed_s) if self.keeper else AT_REST
        for keeper in self.staff.keepers.values():
            talks = keeper is self.keeper
            own = delivery if talks else AT_REST
            keeper.show(elapsed_s, frame.view.eye, player.eye, own, talks=talks)
        idle = (one for one in self.staff.keepers.values() if one is not self.keeper)
        self.marks.show(one for one in idle if self.has_errand(one.kind))
        if context.screen.panels.top or not self.staff.keepers:
            self._invite("")
        elif self._looking.tick(frame.elapsed_s):
            key = context.keys.name("talk")
            self._invite(_("{key} to talk to the keeper", key=key) if self.faced() else "")

    def ask(self, text: str) -> None:
        self.performer.transcript.add(text, is_players=True)
        if (lines := self._side_talk.hear(text)) is None:
            self._think(lambda talk, now: talk.hear(text, now))
            return
        self.performer.interrupt()
        self._to_say += lines
        if self._side_talk.take_settled():
            self.context.screen.panels.close(self.panel)

    def say(self, line: str) -> bool:
        """Return whether anybody is there to say it."""
        self._to_say += [line] * bool(self.keeper)
        return bool(self.keeper)

    def change_city(self, before: City) -> None:
        self._let_go()
        self.staff.dismiss()
        self.marks.show(())
        self._memory = None

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self._preparer.shutdown(cancel_futures=True)
        self._loudspeaker.close()
        self.panel.view.close()

    def faced(self) -> Keeper | None:
        """Find a keeper of the player's room, who is more nearly ahead than the guide is."""
        player, cast = self.context.player, self._guides.talk.cast
        eye, ahead = player.eye, ahead_of(player.heading_deg)
        if cast is None:
            return None
        guide = cast.companion.offset_from(eye) / ahead
        widest = abs(cmath.phase(guide)) if abs(guide) < _EARSHOT_M else math.pi
        for keeper in self.staff.keepers.values():
            offset = keeper.actor.offset_from(eye) / ahead
            is_near = keeper.seen.where == self._indoors.whereabouts and abs(offset) < _EARSHOT_M
            if is_near and abs(cmath.phase(offset)) < min(_IN_FRONT, widest):
                return keeper
        return None

    def _invite(self, text: str) -> None:
        if text != self.invitation:
            self.invitation = text
            self._prompt.node().remove_all_children()
            if text:
                backing = add_panel(self._prompt, (-0.5, 0.5, 94, 120), BACKING)
                backing.set_sx(Label(self._prompt, (0, 102), 15, WHITE, CENTRE, text).width + 20)

    def _begin(self) -> bool:
        if (keeper := self.faced()) is None:
            return False
        memory, at = self._remember(), self.context.player.feet.world_cm
        self._guides.talk.performer.interrupt()
        self.keeper, self.performer.pitch = keeper, keeper.pitch
        self._talk = self._worker.submit(lambda: memory.result().talk(keeper.premises, keeper.key))
        self.performer.transcript = self.panel.begin()
        self._side_talk, self._choices = self.begin_side_talk(keeper.premises), []
        self.context.screen.panels.open(self.panel)
        self._think(lambda talk, now: talk.answer("greeting", now))
        self._preparer.submit(lambda: memory.result().knowledge.prepare(at))
        return True

    def _remember(self) -> Future[Memory]:
        """The guide has new words after an edit to the packs, or in another language."""
        context, words = self.context, self._guides.talk.words
        if not self._memory or self._memory[0] is not words:
            setup = context.city, words, context.game.folders, context.notices.post
            self._memory = words, self._worker.submit(Memory, *setup)
        return self._memory[1]

    def _think(self, about: Callable[[KeeperTalk, Situation], Answer]) -> None:
        player, talk = self.context.player, self._talk
        plain = self._guides.talk.situate(Situation(player.feet.world_cm, player.heading_deg))
        # A keeper knows of no friends or markers.
        now = Situation(plain.at, plain.heading_deg, hour=plain.hour, variables=plain.variables)
        self.performer.interrupt()
        if self._answer:
            self._answer.cancel()
        self._answer = self._worker.submit(lambda: about(talk.result(), now)) if talk else None

    def _converse(self, keeper: Keeper, elapsed_s: float) -> Delivery:
        panels, player, performer = self.context.screen.panels, self.context.player, self.performer
        self._listen(panels.top is self.panel and self.panel.wants_to_listen)
        if self._hearing and self._hearing.done():
            heard, self._hearing = self._hearing.result(), None
            self.ask(heard)
        if self._answer and self._answer.done():
            answer, self._answer = self._answer, None
            self._say(answer)
        if self._to_say and not self._answer:
            lines, self._to_say = self._to_say, []
            performer.say([Line(one, affect="smile") for one in lines])
        if self._choices:
            choices = self._side_talk.choices(self._choices, is_at_rest=True)
            self.panel.offer(choices) if choices != self.panel.choices else None
        way = unit(keeper.actor.offset_from(player.eye)) * _VOICE_M
        self._loudspeaker.place((way.real, way.imag, 0.0), player.heading_deg)
        delivery, is_open = performer.advance(elapsed_s), self.panel in panels
        self.subtitle.set(keeper.title, "" if is_open else performer.subtitle)
        if is_open:
            listener = self._guides.talk.listener if self._is_listening else None
            self.panel.show(elapsed_s, keeper, performer.transcript, listener)
        elif not (performer.is_busy or self._to_say):
            self._let_go()
        return delivery

    def _say(self, answer: Future[Answer]) -> None:
        if error := answer.exception():
            _log.warning("a keeper cannot answer", exc_info=error)
            self.performer.say([Line(self._guides.talk.words.dialogue.words["lost_for_words"])])
            return
        self.performer.say(answer.result().lines)
        remember(self.context.client, answer.result().sets)
        self._choices = list(self._talk.result().choices) if self._talk else []
        if answer.result().topic == "goodbye":
            self.context.screen.panels.close(self.panel)

    def _listen(self, is_listening: bool) -> None:
        if is_listening != self._is_listening and (listener := self._guides.talk.listener):
            self._is_listening = is_listening
            if is_listening:
                self.performer.interrupt()
                listener.start()
            else:
                self._hearing = listener.stop()

    def _let_go(self) -> None:
        self._listen(False)
        if self.performer.is_busy:
            self.performer.interrupt()
        self.context.screen.panels.close(self.panel)
        self.subtitle.set("", "")
        self._to_say = []
        self.keeper = self._talk = self._answer = self._hearing = None
