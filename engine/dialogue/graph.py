"""The dialogue graph: nodes are scripts, and edges are intents or things that happen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from engine.dialogue.script import Animations, Recording, Script
from engine.dialogue.variables import Variables, are_met
from engine.face.animation import FaceAnimation

MAX_CHOICES = 6
MAX_CHOICE_LETTERS = 80

BodyOrder = Literal["lead", "follow", "stop", "leave"]
GameOrder = Literal["faster", "slower", "morning", "noon", "evening", "night", "hint"]
Order = Literal[BodyOrder, GameOrder]
RouteEnquiry = Literal[
    "place", "another", "instead", "building", "tour", "next_sight", "way_in", "way_out"
]
Enquiry = Literal[RouteEnquiry, "subject", "hours", "refusal", "whereabouts"]
ORDERS, BODY_ORDERS = get_args(Order), get_args(BodyOrder)
ENQUIRIES, ROUTE_ENQUIRIES = get_args(Enquiry), get_args(RouteEnquiry)

# The edges that the game itself follows, besides REACHED with a kind. Any other is an intent.
EVENTS = (
    *("start", "unknown", "unsure", "nothing_meant", "none_known", "no_other", "no_such_place"),
    *("name_guessed", "already_there", "no_route", "closed", "always_open", "goal_refused"),
    *("tour_goes_on", "tour_ends", "what_building"),
    *("at_door", "going_in", "in_lift", "at_counter", "in_room", "in_street", "no_way_in"),
    *("indoors", "on_roof", "outdoors"),
)
REACHED = "reached_"
LACKING = "no_"  # with an enquiry that looks for a button, it is the event when there is none

KEY_FACT = "key_"  # with an action, it is the name of the player's key for that
_KEYED_ACTIONS = (
    *("forward", "back", "left", "right", "run", "up", "down", "fly", "talk", "ask_aloud", "chat"),
    *("players", "emote", "mark", "inspect", "paint", "map", "bookmark", "later", "help"),
    "screenshot",
)
FACTS = (
    *("guide", "guess", "city", "street", "district", "district_kind", "district_history", "time"),
    *("kind", "radius", "place", "place_kind", "place_street", "distance", "direction", "height"),
    *("address", "opens", "closes", "history", "building", "floor", "floor_wanted"),
    *(KEY_FACT + action for action in _KEYED_ACTIONS),
)


@dataclass(frozen=True)
class Step:
    node: str
    script: Script
    choices: tuple[str, ...] = ()
    enquiry: str | None = None  # an `Enquiry`, or one of `Dialogue.button_enquiries`
    order: Order | None = None
    is_aside: bool = False  # the conversation stays where it was, with the same choices
    complaint: str = ""  # why this is a stand-in for the node's own script
    sets: Variables = field(default_factory=dict)


@dataclass(frozen=True)
class Node:
    steps: Sequence[Step]  # one for each wording
    edges: Mapping[str, str]
    when: Variables = field(default_factory=dict)
    otherwise: str | None = None  # the node that stands in for it, unless `when` is met


@dataclass(frozen=True)
class Graph:
    nodes: Mapping[str, Node]
    edges: Mapping[str, str]  # from any node that has no edge of its own by that name

    def step(
        self, node: str, event: str, turn: int, variables: Variables | None = None
    ) -> Step | None:
        """Return where an edge leads from a node, if anywhere. `turn` picks one of the wordings."""
        own = self.nodes[node].edges if node in self.nodes else {}
        target = own.get(event, self.edges.get(event))
        for _ in self.nodes:  # or else `otherwise` goes in a circle
            if target is None:
                break
            if are_met((found := self.nodes[target]).when, variables or {}):
                return found.steps[turn % len(found.steps)]
            target = found.otherwise
        return None

    def has_edge(self, event: str) -> bool:
        return event in self.edges or any(event in one.edges for one in self.nodes.values())


class Wish(NamedTuple):
    """What she makes of a kind of place that players ask for. It need not be one of the city's."""

    label: str = ""
    includes: Sequence[str] = ()  # the kinds and groups that will do
    instead: Sequence[str] = ()  # those to offer when there is none


class Clock(NamedTuple):
    hours: Sequence[str]  # from midnight
    minutes: Sequence[str]  # forms for equal parts of an hour, with {hour} or {next_hour}


class History(NamedTuple):
    years: tuple[int, int]
    origins: Mapping[str, Sequence[str]]  # by what they are about
    anecdotes: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Dialogue:
    graph: Graph
    guide_names: Sequence[str]
    names: Mapping[str, Sequence[str]]  # for a "city", a "founder", a "tower" and a "building"
    words: Mapping[str, str]
    kinds: Mapping[str, Wish]
    guesses: Mapping[str, str]  # how she puts a meaning that she is not sure of, by its label
    clock: Clock
    history: History
    district_kinds: Mapping[str, str]
    lessons: Mapping[str, str]  # by the action that each teaches, in order
    turns: Mapping[str, Sequence[str]]  # wordings for each manoeuvre, such as "bear_left"
    choices: tuple[str, ...]  # for a node with none of its own
    recording: Callable[[str], Recording]  # by its path in the pack; raises `ScriptError`
    animation: Animations
    animations: Mapping[str, FaceAnimation]  # those that have been read, by their keys
    heads: Sequence[str] = ()  # the heads' paths in the pack
    facts: Sequence[str] = FACTS
    button_enquiries: Mapping[str, str] = field(default_factory=dict)  # the button that each wants
