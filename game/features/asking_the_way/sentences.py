"""A passer-by's answer, in the player's language."""

from engine.dialogue.directions import Directions, Outcome
from engine.dialogue.wording import direction_in
from engine.navigation.geometry import heading_of
from game.core.language import N_, _
from game.core.place_texts import distance_text

_ANSWERS = {
    Outcome.FOUND: N_("{place}? That's {direction}, about {distance} from here, on {street}."),
    Outcome.HERE: N_("{place}? You're there already."),
    Outcome.UNKNOWN_PLACE: N_("Sorry, I don't know of that round here."),
    Outcome.NOT_UNDERSTOOD: N_("Sorry, where is it that you want to go?"),
}
_WITH_NO_STREET = N_("{place}? That's {direction}, about {distance} from here.")


def sentence_for(found: Directions, at_cm: complex, heading_deg: float) -> str:
    ways = {
        "ahead": _("straight ahead"),
        "behind": _("behind you"),
        "left": _("to your left"),
        "right": _("to your right"),
    }
    has_no_street = found.outcome == Outcome.FOUND and not found.street
    return _(
        _WITH_NO_STREET if has_no_street else _ANSWERS[found.outcome],
        place=found.place[:1].upper() + found.place[1:],
        direction=direction_in(ways, heading_deg, heading_of(found.point - at_cm)),
        distance=distance_text(max(round(found.length_m, -1), 10.0)),
        street=found.street,
    )
