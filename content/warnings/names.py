"""Materials, rooms and rules that a mod defines and nothing uses, which are often misspelt."""

import itertools
from collections.abc import Iterator

from content.documents import EVERY, locate
from content.files import find_file
from content.finding import Pack
from content.interiors import USUAL
from content.layers import LIKE
from content.listing import paths_in
from content.merging import merged_data
from content.mistakes import MOST_MISTAKES, hint
from content.packs import PackStack
from content.start_rules import (
    BENCH,
    GARAGE,
    KERBSIDE,
    MONUMENT_RULES,
    SIGNBOARD,
    STAND_BY,
    START_RULES,
    TOWN_RULES,
)
from engine.grammar.compiler import RuleBook
from engine.grammar.compiling.loader import INPUTS
from engine.grammar.compiling.parser import parse

_STARTS = (
    *START_RULES.values(),
    *(KERBSIDE, STAND_BY, SIGNBOARD, GARAGE, BENCH),
    *TOWN_RULES,
    *MONUMENT_RULES,
)
_OF_THE_GAME = (*_STARTS, *INPUTS)
_MATERIAL_KEYS = (
    *("road", "kerb", "pavement", "ground", "park_ground", "square_ground"),
    *("water", "quay", "bridge", "terrace"),
    *("floor", "wall", "ceiling", "dado"),
    *("lawn", "path", "sand", "ballast", "rails", "hedge"),
)


def unused_materials(stack: PackStack, pack: Pack, book: RuleBook) -> Iterator[str]:
    settings, documents = stack.settings, stack.documents_in(pack)
    own = merged_data(documents).get("materials", {})
    tables = (settings.land, settings.main_streets, *settings.districts.values())
    tables += tuple(settings.rooms.values())
    tables += (settings.town,) if settings.town else ()
    used = {getattr(table, key, None) for table in tables for key in _MATERIAL_KEYS}
    used |= {table.get(LIKE) for table in own.values()}
    others = [name for name in settings.materials if name not in own]
    for name in () if pack.is_shipped else own:  # Those of the game are on offer to mods.
        if name != EVERY and name not in used and not book.may_name(name):
            place = locate(documents, ("materials", name), is_name_at_fault=True)
            yield f"{place}: no setting or rule uses this material{hint(name, others)}"


def unused_insides(stack: PackStack, pack: Pack) -> Iterator[str]:
    settings, documents = stack.settings, stack.documents_in(pack)
    interiors, rooms = settings.interiors, settings.rooms
    in_interiors = {
        room
        for one in interiors.values()
        for room in (
            *one.rooms,
            *one.ground_rooms,
            one.entrance,
            one.corridor,
            one.stairs,
            one.lift,
        )
    }
    uses = {
        "interiors": (
            {USUAL, *(name for name, one in interiors.items() if one.districts or one.places)},
            "no building has this interior; give it districts or places",
        ),
        "rooms": (
            in_interiors | {name for name, one in rooms.items() if one.places},
            "no building has this room; give it places, or add it to an interior's rooms",
        ),
        "furniture": (
            {piece for one in rooms.values() for piece in one.furniture},
            "no room has this piece; add it to a room's furniture",
        ),
    }
    for collection, (used, cause) in () if pack.is_shipped else uses.items():
        own = merged_data(documents).get(collection, {})
        used |= {table.get(LIKE) for table in own.values()}
        known = getattr(settings, collection)
        for name in (one for one in own if one in known and one not in used):
            if stack.pack_setting((collection, name)).folder == pack.folder:
                place = locate(documents, (collection, name), is_name_at_fault=True)
                yield f"{place}: {cause}{hint(name, known.keys() - own.keys())}"


def _inherited(stack: PackStack, pack: Pack, file: str) -> set[str]:
    """Return the names in other packs' versions of a file, which a copy of it still offers."""
    versions = (
        (one, find_file(one.folder, file)) for one in stack.packs if one.folder != pack.folder
    )
    parsed = (parse(str(one.shown(path)), one.text(path)) for one, path in versions if path)
    return {str(statement.children[0]) for one in parsed for statement in one.statements}


def unused_definitions(stack: PackStack, pack: Pack, book: RuleBook) -> Iterator[str]:
    own = {
        str(pack.shown(path)): _inherited(stack, pack, file)
        for file, path in paths_in(pack.folder).items()
        if file.endswith(".cga") and stack.own_key(pack, file) in stack.used
    }
    unused = (
        one for one in book.unused() if one.place.file in own and one.name not in _OF_THE_GAME
    )
    new = (one for one in unused if one.name not in own[one.place.file])
    for one in itertools.islice(new, MOST_MISTAKES):
        if any(warning.endswith(f"mean '{one.name}'?") for warning in book.warnings):
            continue  # Its misspelt use has a warning already.
        is_rule = one.kind == "rule"
        known = [*(_STARTS if is_rule else INPUTS), *sorted(own[one.place.file])]
        known += one.home.names(rules=is_rule)
        close = hint(one.name, (name for name in known if name != one.name))
        yield f"{one.place}: nothing uses the {one.kind} '{one.name}'{close}"
