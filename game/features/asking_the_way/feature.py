"""Stopping a passer-by, and asking the way."""

import logging
import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np

from engine.city import City
from engine.core.plane import CM_PER_M, unit
from engine.dialogue.directions import Directions, LocalKnowledge, Outcome
from engine.dialogue.situation import Situation
from engine.navigation.geometry import ahead_of
from engine.render.passers_by import PassersBy
from engine.traffic.flow import Flow, Rows
from engine.traffic.halts import Cue, Halt
from game.core.interval import Interval
from game.core.language import N_, _, kind_names
from game.features.asking_the_way.panel import WayPanel
from game.features.asking_the_way.sentences import sentence_for
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.guide.words import Words
from game.features.indoors.feature import Indoors
from game.ui.labels import CENTRE, Label
from game.ui.shapes import BACKING, WHITE, add_panel

_EARSHOT_M, _ABOVE_OR_BELOW_M = 4.5, 1.5
_IN_FRONT = 0.6  # the cosine of the angle from where the player looks
_LOOK_EVERY_S, _HURRYING_M_S = 0.25, 4.0
_LEAD_S = 0.5  # people are placed this far ahead of the clock, so a sooner cue would be a jump
_POINTING_S, _TALKING_S = 3.0, 2.0
_MOST_HALTS = 4
_PICKS = {
    "food": N_("Something to eat"),
    "shop": N_("A shop"),
    "park": N_("A park"),
    "square": N_("A square"),
}
_log = logging.getLogger(__name__)


class AskingTheWay(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"ask_way": self._stop_somebody}
        self.panel: WayPanel | None = None
        self.invitation, self._indoors = "", context.get(Indoors)
        self._talk, self._worker = context.get(Guides).talk, ThreadPoolExecutor(1, "passer-by")
        self._knowledge: tuple[Words, Future[LocalKnowledge]] | None = None
        self._answer: Future[Directions] | None = None
        self._looking, self._corner = Interval(_LOOK_EVERY_S), context.screen.overlay.anchor(0, 0)

    @property
    def _people(self) -> PassersBy:
        return self.context.viewer.street_life.movers.people

    def advance(self, frame: Frame) -> None:
        context, panels = self.context, self.context.screen.panels
        if self.panel and not (self.panel in panels and self._people.halts):
            self._let_go()
        if self.panel and self._answer and self._answer.done():
            answer, self._answer = self._answer, None
            self._tell(self.panel, answer)
        if panels.top:
            self._invite("")
        elif self._looking.tick(frame.elapsed_s):
            is_wanted = abs(context.player.state.velocity) < _HURRYING_M_S and self._nearest()
            key = context.keys.name("ask_way")
            self._invite(_("{key} to ask the way", key=key) if is_wanted else "")

    def change_city(self, before: City) -> None:
        self._knowledge = None
        self._let_go()

    def change_language(self) -> None:
        self._knowledge = None

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)

    def _invite(self, text: str) -> None:
        if text != self.invitation:
            self.invitation = text
            self._corner.node().remove_all_children()
            if text:
                backing = add_panel(self._corner, (-0.5, 0.5, 64, 90), BACKING)
                backing.set_sx(Label(self._corner, (0, 72), 15, WHITE, CENTRE, text).width + 20)

    def _nearest(self) -> tuple[Flow, Rows] | None:
        """Find the nearest person who is in front of the player."""
        player, latest = self.context.player, self._people.latest
        if not (latest and self._talk.cast) or self._indoors.whereabouts:
            return None
        (flow, people), feet = latest, player.feet
        ways = (people["at"] - feet.metres_from(flow.origin)) / ahead_of(player.heading_deg)
        gaps_m = np.abs(ways)
        is_near = (gaps_m < _EARSHOT_M) & (ways.real > _IN_FRONT * gaps_m)
        is_near &= np.abs(people["height_m"] - feet.height_m) < _ABOVE_OR_BELOW_M
        if not is_near.any():
            return None
        return flow, people[[np.where(is_near, gaps_m, math.inf).argmin()]]

    def _stop_somebody(self) -> None:
        context, people = self.context, self._people
        if not (found := self._nearest()):
            context.notices.tell(_("Nobody is near enough to ask."))
            return
        (flow, person), stop_s = found, context.viewer.clock_s + _LEAD_S
        others, delay_s = [], 0.0
        for halt in people.halts:
            if halt.key == person["key"][0]:
                flow, person, delay_s = halt.flow, halt.person, halt.delay_at(stop_s)
            else:
                others.append(halt)
        people.halts = *others[1 - _MOST_HALTS :], Halt.of(flow, person, stop_s, delay_s)
        self._turn_to(context.player.feet.world_cm)
        choices = {_(caption): partial(self._pick, kind) for kind, caption in _PICKS.items()}
        self.panel = WayPanel(context.screen.overlay, choices, self._hear)
        self.panel.say(_("Hello. Where would you like to go?"))
        context.screen.panels.open(self.panel)
        knowledge, at = self._local_knowledge(), context.player.feet.world_cm
        self._worker.submit(lambda: knowledge.result().prepare(at))

    def _local_knowledge(self) -> Future[LocalKnowledge]:
        words, city = self._talk.words, self.context.city
        if not self._knowledge or self._knowledge[0] is not words:
            kinds = kind_names(city.design.places.kinds)
            own = {name: (kind.label, *kind.words) for name, kind in kinds.items()}
            coming = self._worker.submit(
                LocalKnowledge, city, words.dialogue, words.phrasebook, own
            )
            self._knowledge = words, coming
        return self._knowledge[1]

    def _pick(self, kind: str) -> None:
        self._think(lambda knowledge, now: knowledge.nearest(kind, now))

    def _hear(self, text: str) -> None:
        self._think(lambda knowledge, now: knowledge.answer(text, now))

    def _think(self, about: Callable[[LocalKnowledge, Situation], Directions]) -> None:
        player, knowledge = self.context.player, self._local_knowledge()
        plain = self._talk.situate(Situation(player.feet.world_cm, player.heading_deg))
        now = Situation(plain.at, plain.heading_deg, hour=plain.hour)  # with no friends or markers
        if self._answer:
            self._answer.cancel()
        self._answer = self._worker.submit(lambda: about(knowledge.result(), now))
        if self.panel:
            self.panel.say(_("Let me think…"))

    def _tell(self, panel: WayPanel, answer: Future[Directions]) -> None:
        if error := answer.exception():
            _log.warning("a passer-by cannot answer", exc_info=error)
        player = self.context.player
        found = Directions(Outcome.UNKNOWN_PLACE) if error else answer.result()
        panel.say(sentence_for(found, player.feet.world_cm, player.heading_deg))
        player_cm, pointing_s = player.feet.world_cm, 0.0
        if found.outcome == Outcome.FOUND:
            self._turn_to(found.point, pointing=1.0)
            pointing_s = _POINTING_S
        self._turn_to(player_cm, pointing_s, talking=1.0)
        self._turn_to(player_cm, pointing_s + _TALKING_S)

    def _turn_to(
        self, point_cm: complex, after_s: float = 0.0, talking: float = 0.0, pointing: float = 0.0
    ) -> None:
        *others, halt = self._people.halts
        facing = unit((point_cm - halt.at_cm) / CM_PER_M) or halt.cues[0].facing
        at_s = self.context.viewer.clock_s + _LEAD_S + after_s
        self._people.halts = *others, halt.cued(Cue(at_s, facing, talking, pointing))

    def _let_go(self) -> None:
        if self.panel:
            self.context.screen.panels.close(self.panel)
            clock_s, halts = self.context.viewer.clock_s + _LEAD_S, self._people.halts
            self._people.halts = *halts[:-1], *(one.ended(clock_s) for one in halts[-1:])
        self.panel = self._answer = None
