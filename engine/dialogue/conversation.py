"""A player's talk with one guide: words in, and lines, choices and orders out."""

import contextlib
import logging
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from engine.city import City
from engine.core.hashing import text_key
from engine.dialogue.facts import Facts
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.gesturing import POINTED_FACTS, pointing, waving
from engine.dialogue.graph import BODY_ORDERS, ENQUIRIES, REACHED, Dialogue, Order, Step
from engine.dialogue.interpreter import Interpreter
from engine.dialogue.knowledge import Knowledge
from engine.dialogue.remote import RemoteGraph, ServerError
from engine.dialogue.script import Line, ScriptError, perform
from engine.dialogue.situation import BUILDING, COUNTER, OUT, POSTCARD, Destination, Situation
from engine.dialogue.variables import Variables
from engine.dialogue.walks import Walks
from engine.dialogue.wording import capitalised, put
from engine.listening.intents import TOPIC_MARK, Phrasebook, Understanding
from engine.listening.templates import PLACE_SLOT
from engine.navigation.routing import Passage, Route
from engine.places.finder import PlaceRecord
from engine.world.names import STEM_MARK

__all__ = ["Conversation", "Reply", "Situation"]

_MAX_DETOURS = 5  # how often an enquiry may divert to another node
_NAMES_TO_HEAR = 40
# After these enquiries, the place that she has in mind is not one that the player asked about.
_UNASKED = ("instead", "refusal", "whereabouts")
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Reply:
    heard: str = ""
    intent: str | None = None
    lines: tuple[Line, ...] = ()
    choices: tuple[str, ...] = ()
    route: Route | None = None  # there is one just when the order is "lead"
    order: Order | None = None
    place: PlaceRecord | None = None  # the one that was meant
    approach: Passage | None = None  # her way to a player whom she is to follow indoors
    sets: Variables = field(default_factory=dict)

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines if line.text)


def _with_topic(event: str, asked: Understanding | None) -> list[str]:
    """Return the names of the edges to try, as "find/food" and then "find"."""
    topic = asked and asked.slots.get(PLACE_SLOT, asked.topic)
    return [f"{event}{TOPIC_MARK}{topic}", event] if topic else [event]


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
        self._dialogue, self._name, self._notify = dialogue, guide_name, notify
        self._gazetteer, self._walks = Gazetteer(city, dialogue), Walks(city, dialogue.turns)
        self._facts = Facts(city, dialogue, self._gazetteer, self._walks)
        self._interpreter = Interpreter(phrasebook, self._gazetteer)
        self._remote = None
        if server:
            enquiries = (*ENQUIRIES, *dialogue.button_enquiries)
            self._remote = RemoteGraph(server, facts=dialogue.facts, enquiries=enquiries)
        self._first_turn = text_key(guide_name) % 1000  # so that guides do not all talk alike
        self._reported: set[str] = set()
        self.forget()

    def forget(self) -> None:
        """Go on as if nothing had been said, but keep what has been worked out about the city."""
        self._knowledge = Knowledge(self._gazetteer, self._walks, self._dialogue)
        self._turns: Counter[str] = Counter()
        self._node, self._choices = "", self._dialogue.choices
        self._said: tuple[Line, ...] = ()
        self._guess: Understanding | None = None  # what "yes" would confirm
        self._is_touring = False
        self._stage: Route | None = None  # that she last set off on

    def prepare(self, at: complex) -> None:
        """Do the slow work that a free question would wait for. Any thread may call this."""
        with contextlib.suppress(Exception):  # The question will meet the fault, and report it.
            self._interpreter.prepare(at)

    def names_to_hear(self, situation: Situation) -> Sequence[str]:
        """Return the names that a recogniser should expect here."""
        with contextlib.suppress(Exception):  # as above
            return self._gazetteer.audible_names(situation, _NAMES_TO_HEAR)
        return []

    def greet(self, situation: Situation, *, has_met: bool = False) -> Reply:
        """Start. If that tells her name to a player who `has_met` her, she only says hello."""
        reply = self._guarded(lambda: self._respond(["start"], situation))
        if has_met and self._name in reply.text and reply.choices == self._dialogue.choices:
            reply = self._guarded(lambda: self._respond(["greet"], situation))
        return replace(reply, lines=waving(reply.lines))

    def describe_building(self, situation: Situation) -> Reply:
        return self._guarded(lambda: self._respond(["what_building"], situation))

    def announce(self, event: str, postcard: complex | None, situation: Situation) -> Reply:
        """Follow a script's event, and forget its place, or asking would give that away."""

        def respond() -> Reply:
            if postcard is not None:
                self._knowledge.think_of_postcard(postcard)
            reply = self._respond([event], situation, is_optional=True)
            self._knowledge.recall(None)
            return reply

        return self._guarded(respond)

    def hear(self, text: str, situation: Situation) -> Reply:
        return replace(self._guarded(lambda: self._answer(text, situation)), heard=text)

    def arrive(self, situation: Situation) -> Reply:
        """Return what to say at a route's end. On a tour, the reply leads to the next sight."""
        return self._guarded(lambda: self._present(situation))

    def resume(self, situation: Situation) -> Reply:
        """Lead on without a word, from wherever a lift or a leap has put them both."""
        return self._guarded(lambda: self._lead_on(situation))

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
        asked = self._interpreter.interpret(text, situation, self._knowledge.told)
        if asked and asked.is_sure and asked.intent == "repeat" and self._said:
            return Reply(intent=asked.intent, lines=self._said, choices=self._choices)
        guess, self._guess = self._guess, None
        if asked and not asked.is_sure and self._put_as_a_guess(asked):
            self._guess = replace(asked, is_sure=True)
            return self._respond(["unsure"], situation)
        if not (asked and asked.is_sure):
            return self._respond(["unknown"], situation)
        if guess and asked.intent == "yes":
            asked = guess
        reply = self._respond(_with_topic(asked.intent, asked), situation, asked)
        return replace(reply, intent=asked.intent)

    def _put_as_a_guess(self, asked: Understanding | None) -> str:
        """Return "" for a meaning that the pack does not think worth asking about."""
        if asked is None:
            return ""
        labels = _with_topic(asked.intent, asked)
        form = next(filter(None, map(self._dialogue.guesses.get, labels)), "")
        return put(form, asked.place_words) if asked.slots or STEM_MARK not in form else ""

    def _present(self, situation: Situation) -> Reply:
        knowledge, stage = self._knowledge, self._stage
        if (place := knowledge.goal) is None:
            return Reply(choices=self._choices)
        knowledge.recall(place)  # another may have been spoken of on the way
        if stage and stage.passage and stage.passage.lift_to is not None:
            knowledge.route = stage
            return self._remark("in_lift", situation)
        if stage and not knowledge.stages.is_last(stage, place):
            if stage.passage:
                return self._lead_on(situation)
            onwards = self._lead_on(situation, is_at_door=True)
            return replace(onwards, lines=self._remark("going_in", situation).lines)
        knowledge.goal, knowledge.reached, was_touring = None, place, self._is_touring
        reply = self._respond(self._arrivals_at(place), situation)
        if not (was_touring or reply.order) and self._may_go_into(place, situation):
            offer = self._remark("at_door", situation)
            reply = replace(reply, lines=reply.lines + offer.lines, choices=offer.choices)
            reply = replace(reply, sets={**reply.sets, **offer.sets})
            self._said = reply.lines
        if was_touring:
            self._is_touring = False
            onwards = self._respond(
                ["tour_goes_on" if knowledge.sights else "tour_ends"], situation
            )
            sets = {**reply.sets, **onwards.sets}
            reply = replace(onwards, lines=reply.lines + onwards.lines, sets=sets)
            self._said = reply.lines
        return reply

    def _arrivals_at(self, place: Destination) -> list[str]:
        kind = self._gazetteer.kind_of(place)
        events = [REACHED + one for one in (place.kind, *([kind.group] if kind else []), BUILDING)]
        if place.part == COUNTER:
            return [
                "at_counter" if self._gazetteer.insides.has_counter(place) else "in_room",
                *events,
            ]
        return ["in_street", *events] if place.part == OUT else events

    def _may_go_into(self, place: Destination, situation: Situation) -> bool:
        kind = self._gazetteer.kind_of(place)
        is_open = kind is not None and kind.hours.is_open(situation.hour)
        return is_open and not place.part and self._gazetteer.insides.can_enter(place)

    def _lead_on(self, situation: Situation, *, is_at_door: bool = False) -> Reply:
        knowledge = self._knowledge
        if (goal := knowledge.goal) is None:
            return Reply(choices=self._choices, order="stop")
        name = knowledge.name_of(goal)
        self._stage = knowledge.stages.next(situation, goal, name, is_at_door=is_at_door)
        if self._stage is None or (is_at_door and not self._stage.passage):
            knowledge.recall(goal)
            knowledge.goal = None
            return replace(self._respond(["no_route"], situation), order="stop")
        return Reply(choices=self._choices, route=self._stage, order="lead")

    def _remark(self, event: str, situation: Situation) -> Reply:
        """Say nothing if there is no such edge, as in a dialogue from before there were rooms."""
        step = self._step(self._node, event, situation)
        return self._visit(step, situation) if step else Reply(choices=self._choices)

    def _step(self, node: str, event: str, situation: Situation) -> Step | None:
        turn = self._first_turn + self._turns[event]
        self._turns[event] += 1
        if self._remote:
            try:
                return self._remote.step(node, event, turn)
            except ServerError as error:
                self._remote = None
                self._report(f"{error}. The guide goes on with the pack's own dialogue.")
        return self._dialogue.graph.step(node, event, turn, situation.variables)

    def _respond(
        self,
        events: Sequence[str],
        situation: Situation,
        asked: Understanding | None = None,
        *,
        is_optional: bool = False,
    ) -> Reply:
        """Follow the first of `events` that has an edge, and then any diversions."""
        node, is_meant = self._node, False
        for detour in range(_MAX_DETOURS):
            steps = (self._step(node, event, situation) for event in events)
            step = next(filter(None, steps), None)
            if step is None and is_optional and not detour:
                return Reply(choices=self._choices)
            if (step := step or self._step(node, "unknown", situation)) is None:
                break
            diversion = None
            if step.enquiry:
                is_meant = step.enquiry not in (*_UNASKED, *self._dialogue.button_enquiries)
                diversion = self._knowledge.enquire(
                    step.enquiry, None if detour else asked, situation
                )
            if not diversion:
                reply, place = self._visit(step, situation), self._knowledge.place
                if is_meant and place and place.place:
                    reply = replace(reply, place=self._gazetteer.finder.record(place.place))
                return reply
            node, events = step.node, _with_topic(diversion, asked)
        self._report(f"The dialogue leads to nothing to say after '{events[-1]}'.")
        return Reply(lines=self._apology(), choices=self._choices)

    def _perform(self, step: Step, situation: Situation) -> tuple[Line, ...]:
        told = {"guide": self._name, "guess": self._put_as_a_guess(self._guess)}

        def fact(name: str) -> str:
            if name not in told:
                told[name] = self._facts.tell(name, self._knowledge, situation)
            return told[name]

        lines = perform(step.script, fact, self._dialogue.recording, self._dialogue.animation)
        place = self._knowledge.place
        # A hint gives a rough way, and her finger would give the exact one. Indoors it would
        # point at a wall.
        if place and place.kind != POSTCARD and not self._gazetteer.insides.round(situation.feet):
            lines = pointing(lines, [told[name] for name in POINTED_FACTS if name in told], place)
        return tuple(replace(one, text=capitalised(one.text, told.values())) for one in lines)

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
        if order in BODY_ORDERS:
            knowledge.goal = knowledge.place if route else None
            self._is_touring = bool(route) and step.enquiry in ("tour", "next_sight")
            self._stage = route
        approach = None
        if order == "follow" and situation.guide and situation.feet:
            approach = self._gazetteer.insides.way_to(situation.guide, situation.feet)
        return Reply(
            lines=lines,
            choices=self._choices,
            route=route,
            order=order,
            approach=approach,
            sets=step.sets,
        )
