"""Which rule gets a lot."""

import re
from typing import NamedTuple

from content import schema
from content.documents import Key
from engine.grammar.compiler import RuleBook
from engine.world.rules import Use

START_RULES = {
    Use.BUILDING: "Lot",
    Use.YARD: "Yard",
    Use.PARK: "Park",
    Use.SQUARE: "Square",
    Use.PARKING: "Parking",
}
LOT, KERBSIDE, STAND_BY, SIGNBOARD = START_RULES[Use.BUILDING], "Kerbside", "StandBy", "Signboard"
GARAGE, BENCH = "StreetGarage", "PublicBench"
WATERFRONT_RULES = {Use.QUAY: "RiverQuay", Use.PIER: "HarbourPier", Use.BRIDGE: "RiverBridge"}
TOWN_RULES = "Footprint", "FootprintStandBy", "MappedTree", "MappedLamp"
MONUMENT_RULES = "MappedStatue", "MappedFountain"
TOWN_FILE, MONUMENT_FILE = "rules/real_town.cga", "rules/real_town/monuments.cga"

# A city that knows nothing of places still shows their names, and has somewhere for its cars to go.
_DEFAULTS = {
    SIGNBOARD: "rules/signs.cga",
    GARAGE: "rules/garages.cga",
    **dict.fromkeys(WATERFRONT_RULES.values(), "rules/waterfront.cga"),
    **dict.fromkeys(TOWN_RULES, TOWN_FILE),
    **dict.fromkeys(MONUMENT_RULES, MONUMENT_FILE),
}


def is_for_rivers_or_towns(path: str) -> bool:
    """Return whether a file of the default pack is one that its own city has no use for."""
    return bool({"waterfront", "real_town"} & set(re.split(r"[/.]", path)))


class Candidate(NamedTuple):
    """A candidate is one place to look for a start rule."""

    setting: Key  # that names the file
    file: str
    rule: str | None  # none for whichever is marked @StartRule

    def rule_in(self, book: RuleBook) -> str | None:
        """Return the rule's name if the file has it. This compiles the file, which may raise."""
        module = book.module(self.file)
        names = module.start_rules if self.rule is None else [self.rule]
        return next((name for name in names if module.find(name, 0, rules=True)), None)


def for_district(settings: schema.Settings, name: str, rule: str) -> list[Candidate]:
    """Look in the district's own file, and then in the common one."""
    own = Candidate(("districts", name, "rules"), settings.districts[name].rules, rule)
    common = Candidate(("common", "rules"), settings.common.rules, rule)
    if rule in _DEFAULTS:
        return [own, common, common._replace(file=_DEFAULTS[rule])]
    return [own, common, own._replace(rule=None)] if rule == LOT else [own, common]


def for_landmark(settings: schema.Settings, name: str) -> list[Candidate]:
    landmark = settings.landmarks[name]
    rules = [landmark.start] if landmark.start else [LOT, None]
    return [Candidate(("landmarks", name, "rules"), landmark.rules, rule) for rule in rules]
