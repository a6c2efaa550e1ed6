"""A player's talk with one guide: words in, and lines, choices and orders out."""

import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.city import City
from engine.core.hashing import text_key
from engine.dialogue.gazetteer import Place
from engine.dialogue.gesturing import POINTED_FACTS, pointing, waving
from engine.dialogue.graph import Dialogue, Order, Step
from engine.dialogue.knowledge import Knowledge, Situation
from engine.dialogue.remote import RemoteGraph, ServerError
from engine.dialogue.script import Line, ScriptError, perform
from engine.listening.intents import Phrasebook
from engine.navigation.routing import Route

__all__ = ["Conversation", "Reply", "Situation"]

_MAX_DETOURS = 4  # how often a failed enquiry may lead on to another node
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Reply:
    heard: str = ""
    intent: str | None = None
    lines: tuple[Line, ...] = ()
    choices: tuple[str, ...] = ()
    route: Route | None = None  # there is one just when the order is "lead"
    order: Order | None = None

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines if line.text)


class Conversation:
    """These methods block and never raise. Call them from one thread, not the frame's."""

    def __init__(
        self,
        city: City,
        dialogue: Dialogue,
        phrasebook: Phrasebook,
        guide_name: str,
        server: str | None = None,
        notify: Callable[[str], object] = _log.warning,
    ) -> None:
        self._dialogue, self._phrasebook, self._notify = dialogue, phrasebook, notify
        self._name, self._knowledge = guide_name, Knowledge(city, dialogue, guide_name)
        self._remote = RemoteGraph(server) if server else None
        self._first_turn = text_key(guide_name) % 1000  # so that guides do not all talk alike
        self._turns: Counter[str] = Counter()
        self._reported: set[str] = set()
        self._node, self._choices = "", dialogue.choices
        self._said: tuple[Line, ...] = ()
        self._goal: Place | None = None
        self._is_touring = False

    def greet(self, situation: Situation, *, has_met: bool = False) -> Reply:
        """Start. If that tells her name to a player who `has_met` her, she only says hello."""
        reply = self._guarded(lambda: self._respond("start", None, situation))
        if has_met and self._name in reply.text and reply.choices == self._dialogue.choices:
            reply = self._guarded(lambda: self._respond("greet", None, situation))
        return replace(reply, lines=waving(reply.lines))

    def describe_building(self, situation: Situation) -> Reply:
        return self._guarded(lambda: self._respond("what_building", None, situation))

    def announce(self, event: str, postcard: complex | None, situation: Situation) -> Reply:
        """Announce a hunt's event, and forget the place, or asking would be a free hint."""

        def respond() -> Reply:
            if postcard is not None:
                self._knowledge.think_of_postcard(postcard)
            reply = self._respond(event, None, situation)
            self._knowledge.place = None
            return reply

        return self._guarded(respond)

    def hear(self, text: str, situation: Situation) -> Reply:
        return replace(self._guarded(lambda: self._answer(text, situation)), heard=text)

    def arrive(self, situation: Situation) -> Reply:
        """Return what to say at a route's end. On a tour, the reply leads to the next sight."""
        return self._guarded(lambda: self._present(situation))

    def _guarded(self, work: Callable[[], Reply]) -> Reply:
        try:
            return work()
        except Exception as error:  # noqa: BLE001 - the game goes on, whatever the guide's fault
            _log.debug("the guide cannot answer", exc_info=True)
            self._report(f"The guide cannot answer: {error!r}")
            return Reply(lines=self._apology(), choices=self._choices)

    def _apology(self) -> tuple[Line, ...]:
        return (Line(self._dialogue.words["lost_for_words"]),)

    def _report(self, message: str) -> None:
        if message not in self._reported:
            self._reported.add(message)
            self._notify(message)

    def _answer(self, text: str, situation: Situation) -> Reply:
        meaning = self._phrasebook.understand(text)
        if meaning is None:
            return self._respond("unknown", None, situation)
        if meaning.intent == "repeat" and self._said:
            return Reply(intent=meaning.intent, lines=self._said, choices=self._choices)
        reply = self._respond(meaning.intent, meaning.slots.get("kind"), situation)
        return replace(reply, intent=meaning.intent)

    def _present(self, situation: Situation) -> Reply:
        place, self._goal = self._goal, None
        if place is None:
            return Reply(choices=self._choices)
        self._knowledge.recall(place)  # another may have been spoken of on the way
        was_touring = self._is_touring
        reply = self._respond(f"reached_{place.kind}", None, situation)
        if was_touring:
            self._is_touring = False
            event = "tour_goes_on" if self._knowledge.sights else "tour_ends"
            onwards = self._respond(event, None, situation)
            reply = replace(onwards, lines=reply.lines + onwards.lines)
            self._said = reply.lines
        return reply

    def _step(self, node: str, event: str) -> Step | None:
        turn = self._first_turn + self._turns[event]
        self._turns[event] += 1
        if self._remote:
            try:
                return self._remote.step(node, event, turn)
            except ServerError as error:
                self._remote = None
                self._report(f"{error}. The guide goes on with the pack's own dialogue.")
        return self._dialogue.graph.step(node, event, turn)

    def _respond(self, event: str, kind: str | None, situation: Situation) -> Reply:
        node = self._node
        for _ in range(_MAX_DETOURS):
            step = self._step(node, event) or self._step(node, "unknown")
            if step is None:
                break
            failure = step.enquiry and self._knowledge.enquire(step.enquiry, kind, situation)
            if not failure:
                return self._visit(step, situation)
            node, event = step.node, failure
        self._report(f"The dialogue leads to nothing to say after '{event}'.")
        return Reply(lines=self._apology(), choices=self._choices)

    def _perform(self, step: Step, situation: Situation) -> tuple[Line, ...]:
        told: dict[str, str] = {}

        def fact(name: str) -> str:
            told[name] = self._knowledge.fact(name, situation)
            return told[name]

        lines, place = perform(step.script, fact, self._dialogue.recording), self._knowledge.place
        # A hint gives a rough way, and her finger would give the exact one.
        if place is None or place.kind == "postcard":
            return lines
        return pointing(lines, [told[name] for name in POINTED_FACTS if name in told], place)

    def _visit(self, step: Step, situation: Situation) -> Reply:
        knowledge, order = self._knowledge, step.order
        if step.complaint:
            self._report(step.complaint)
        try:
            lines = self._perform(step, situation)
        except ScriptError as error:
            self._report(f"Dialogue node '{step.node}': {error}")
            lines = self._apology()
        if not step.is_aside:
            self._node, self._said = step.node, lines
            self._choices = step.choices or self._dialogue.choices
        route = knowledge.route if order == "lead" and step.enquiry else None
        if order == "lead" and route is None:
            order = None
        if order:
            self._goal = knowledge.place if route else None
            self._is_touring = bool(route) and step.enquiry in ("tour", "next_sight")
        return Reply(lines=lines, choices=self._choices, route=route, order=order)
