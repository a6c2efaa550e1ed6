"""The dialogue graph: nodes are scripts, and edges are intents or things that happen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from engine.dialogue.gazetteer import RADIUS_M, Forms
from engine.dialogue.script import Recording, Script

MAX_CHOICES = 6
MAX_CHOICE_LETTERS = 80

Order = Literal["lead", "follow", "stop", "leave"]
Enquiry = Literal["place", "building", "tour", "next_sight"]
ORDERS, ENQUIRIES = get_args(Order), get_args(Enquiry)

# The edges that the game itself follows. Any other is an intent.
EVENTS = (
    *("start", "unknown", "nothing_meant", "none_known", "already_there", "no_route"),
    *(f"reached_{kind}" for kind in (*RADIUS_M, "building", "postcard")),
    *("tour_goes_on", "tour_ends", "what_building", "hint_1", "hint_2", "hint_3"),
    *("postcard_found", "postcard_missed", "hunt_over"),
)

FACTS = (
    *("guide", "street", "district", "district_kind", "kind", "radius"),
    *("place", "place_street", "distance", "direction", "height"),
)


@dataclass(frozen=True)
class Step:
    node: str
    script: Script
    choices: tuple[str, ...] = ()
    enquiry: Enquiry | None = None
    order: Order | None = None
    is_aside: bool = False  # the conversation stays where it was, with the same choices
    complaint: str = ""  # why this is a stand-in for the node's own script


@dataclass(frozen=True)
class Node:
    steps: Sequence[Step]  # one for each wording
    edges: Mapping[str, str]


@dataclass(frozen=True)
class Graph:
    nodes: Mapping[str, Node]
    edges: Mapping[str, str]  # from any node that has no edge of its own by that name

    def step(self, node: str, event: str, turn: int) -> Step | None:
        """Return where an edge leads from a node, if anywhere. `turn` picks one of the wordings."""
        own = self.nodes[node].edges if node in self.nodes else {}
        target = own.get(event, self.edges.get(event))
        if target is None:
            return None
        steps = self.nodes[target].steps
        return steps[turn % len(steps)]


@dataclass(frozen=True)
class Dialogue:
    graph: Graph
    guide_names: Sequence[str]
    place_forms: Forms
    words: Mapping[str, str]
    district_kinds: Mapping[str, str]
    lessons: Mapping[str, str]  # by the action that each teaches, in order
    turns: Mapping[str, Sequence[str]]  # wordings for each manoeuvre, such as "bear_left"
    choices: tuple[str, ...]  # for a node with none of its own
    recording: Callable[[str], Recording]  # by its path in the pack; raises `ScriptError`
    heads: Sequence[str] = ()  # the heads' paths in the pack
