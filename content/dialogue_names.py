"""The names that dialogue has beside the engine's. They are for the modes of the shipped packs."""

from typing import Literal

from engine.dialogue import graph

Enquiry = Literal[graph.Enquiry, "hunt"]
BUTTON_ENQUIRIES = {"hunt": "hint"}  # the button of a script's card that each looks for
EVENTS = (
    *graph.EVENTS,
    *(graph.LACKING + enquiry for enquiry in BUTTON_ENQUIRIES),
    *("hint_1", "hint_2", "hint_3", "postcard_found", "postcard_missed", "hunt_over"),
)
FACTS = (*graph.FACTS, graph.KEY_FACT + "hunt")
