"""The city's name and its past, drawn from the seed, so that every guide tells the same tales."""

from collections.abc import Mapping, Sequence

from engine.city import City
from engine.core.hashing import mix, text_key
from engine.dialogue.graph import Dialogue
from engine.dialogue.script import fill
from engine.dialogue.situation import BUILDING, DISTRICT, STREET, Destination
from engine.world.rules import Use

_CITY, _PAST = text_key("city name"), text_key("history")
_YEAR, _FOUNDER, _ORIGIN, _ANECDOTE = range(4)  # the draws
# Of the pack's span of years. So a neighbourhood is older than all that stands in it.
_DISTRICT_ERA, _PUBLIC_ERA, _BUILDING_ERA = (0.0, 0.45), (0.45, 0.8), (0.8, 1.0)


def _drawn(choices: Sequence[str], key: int, draw: int) -> str:
    return choices[mix(key, draw) % len(choices)]


def _real(city: City, at: complex) -> tuple[str, ...]:
    """An invented past would be a lie about a real place, so those have lines of their own."""
    return ("real",) if city.design.town and city.design.town.covers(at) else ()


def city_name(city: City, dialogue: Dialogue) -> str:
    if city.design.town:
        return city.design.town.name
    return _drawn(dialogue.names["city"], int(city.layout.rules.seed), _CITY)


def neighbourhood_history(city: City, dialogue: Dialogue, at: complex) -> str:
    zone, around = city.layout.zone_at(at), city.names.neighbourhood_at(at)
    subjects: tuple[str, ...] = city.design.district_names[zone.district], DISTRICT
    subjects = *_real(city, at), *subjects
    return _tale(dialogue, subjects, around.key, around.name, _DISTRICT_ERA)


def history_of(city: City, dialogue: Dialogue, destination: Destination, name: str) -> str:
    """Anything that has no past of its own, such as a marker, has its neighbourhood's."""
    kind = city.design.places.kinds.get(destination.kind)
    if kind:
        subjects: tuple[str, ...] = kind.name, kind.group, BUILDING
        era = _BUILDING_ERA if kind.land == Use.BUILDING else _PUBLIC_ERA
    elif destination.kind == STREET:
        subjects, era = (STREET,), _PUBLIC_ERA
    elif destination.block:
        subjects, era = (BUILDING,), _BUILDING_ERA
    else:
        return neighbourhood_history(city, dialogue, destination.point)
    subjects = *_real(city, destination.point), *subjects
    return _tale(dialogue, subjects, mix(destination.key, int(city.layout.rules.seed)), name, era)


def _tale(
    dialogue: Dialogue, subjects: Sequence[str], key: int, name: str, era: tuple[float, float]
) -> str:
    history, key = dialogue.history, mix(key, _PAST)
    earliest, latest = (
        round(history.years[0] + share * (history.years[1] - history.years[0])) for share in era
    )
    facts = {
        "name": name,
        "year": str(earliest + mix(key, _YEAR) % max(latest - earliest, 1)),
        "founder": _drawn(dialogue.names["founder"], key, _FOUNDER),
    }

    def sentence(table: Mapping[str, Sequence[str]], draw: int) -> str:
        choices = next(table[subject] for subject in subjects if subject in table)
        return fill(_drawn(choices, key, draw), facts.__getitem__)

    return f"{sentence(history.origins, _ORIGIN)} {sentence(history.anecdotes, _ANECDOTE)}"
