"""Names in a mod's dialogue and templates that lead nowhere, or that nothing leads to."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from content.dialogue_files import DIALOGUE_FILE
from content.dialogue_names import EVENTS, FACTS
from content.documents import ADD, Document, Key, locate
from content.files import find_file
from content.finding import Pack, default_pack, shipped_cities
from content.intents import EXAMPLES_FILE, INTENTS_FILE, intents_documents
from content.merging import is_list_edit
from content.mistakes import Mistakes, hint
from content.packs import PackStack
from content.scripts import MODES, QUESTS, scripts_of
from engine.dialogue.graph import REACHED, Dialogue, Graph
from engine.dialogue.situation import PIN_KINDS
from engine.dialogue.smil import unfilled
from engine.listening.intents import UNRELATED, Phrasebook, intent_of
from engine.listening.templates import PLACE_SLOT
from engine.world.kinds import LANDMARK_GROUP

_ALWAYS_KNOWN = ("park", "square", "postcard", LANDMARK_GROUP, *PIN_KINDS)

Doubts = Iterator[tuple[Key, str]]


def _reachable(graph: Graph) -> set[str]:
    reached, pending = set(), list(graph.edges.values())
    while pending:
        if (name := pending.pop()) not in reached:
            reached.add(name)
            pending += graph.nodes[name].edges.values()
    return reached


def _texts(value: Any, key: Key = ()) -> Iterator[tuple[Key, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict | list):
        for part, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(inner, (*key, part))


def _known_kinds(stack: PackStack, dialogue: Dialogue) -> list[str]:
    places = stack.settings.places
    groups = (place.group for place in places.values())
    return sorted({*places, *groups, *stack.settings.landmarks, *dialogue.kinds, *_ALWAYS_KNOWN})


def _edges_and_choices(
    key: Key,
    table: Mapping[str, Any],
    edges: Mapping[str, str],
    phrasebook: Phrasebook,
    events: Sequence[str],
) -> Doubts:
    known = (*phrasebook.intents, *events)
    for event in table.get("edges", ()):
        if intent_of(event.lower()) not in known:
            advice = hint(event, known) or f"; add the intent to {INTENTS_FILE}"
            yield (*key, "edges", event), f"no intent or event is called '{event}'{advice}"
    choices = table.get("choices", ())
    for place, choice in _texts({ADD: choices.get(ADD)} if is_list_edit(choices) else choices):
        if (meaning := phrasebook.understand(choice)) is None:
            cause = f"the guide does not understand '{choice}'; add it to an intent in"
            yield (*key, "choices", *place), f"{cause} {INTENTS_FILE}"
        elif meaning.intent not in (*map(intent_of, edges), "repeat"):
            cause = f"'{choice}' means '{meaning.intent}', which has no edge from here"
            yield (*key, "choices", *place), cause


def _scripts_events(stack: PackStack) -> Iterator[str]:
    """Yield the names that are quoted after `game.guide_event`, on its line."""
    for folder in (MODES, QUESTS):
        for source in scripts_of(stack, folder, Mistakes()).values():
            for call in re.findall(r"guide_event.*", source.text):
                yield from re.findall(r"""["']([a-z][\w.:-]*)["']""", call)


def _cities_served(stack: PackStack, pack: Pack) -> list[PackStack]:
    """The default pack's guide, and a translation of her, speak in every shipped city."""
    if not (pack.is_translation or pack == default_pack()):
        return [stack]
    return [stack, *(PackStack([one]) for one in shipped_cities().values())]


def _in_dialogue(
    own: Mapping[str, Any], cities: Sequence[PackStack], dialogue: Dialogue, phrasebook: Phrasebook
) -> Doubts:
    graph = dialogue.graph
    kinds = sorted({kind for city in cities for kind in _known_kinds(city, dialogue)})
    events = [*EVENTS, *(REACHED + kind for kind in kinds), *_scripts_events(cities[0])]
    yield from _edges_and_choices((), own, graph.edges, phrasebook, events)
    reached = _reachable(graph)
    for name, table in own.get("nodes", {}).items():
        key, node = ("nodes", name), graph.nodes[name]
        if name not in reached:
            yield key, f"no edge leads to this node{hint(name, sorted(reached))}"
        if node.steps[0].is_aside and table.get("choices"):
            yield (*key, "choices"), "are never shown, since an aside keeps the choices before it"
        yield from _edges_and_choices(key, table, {**graph.edges, **node.edges}, phrasebook, events)
        for place, text in _texts(table.get("say"), (*key, "say")):
            yield from ((place, cause) for cause in unfilled(text, FACTS))
    for name, table in own.get("kinds", {}).items():
        for place, kind in _texts({key: table.get(key) for key in ("includes", "instead")}):
            if kind.lower() not in kinds:
                cause = f"no kind or group of places is called '{kind}'{hint(kind, kinds)}"
                yield ("kinds", name, *place), cause
    districts = sorted({name for city in cities for name in city.settings.districts})
    for name in own.get("district_kinds", ()):
        if name not in districts:
            yield ("district_kinds", name), f"there is no district '{name}'{hint(name, districts)}"


def _without_edges(own: Mapping[str, Any], table: str, graph: Graph) -> Doubts:
    edges = {*graph.edges, *(event for node in graph.nodes.values() for event in node.edges)}
    labels = {name.casefold() for name in own.get(table, ())}
    for name in own.get(table, ()):
        if {name.casefold(), intent_of(name.casefold())}.isdisjoint((*edges, "repeat", UNRELATED)):
            advice = hint(name, sorted(edges - labels)) or f"; add one to {DIALOGUE_FILE}"
            yield (table, name), f"no edge has this intent's name{advice}"


def _in_intents(own: Mapping[str, Any], stack: PackStack, dialogue: Dialogue) -> Doubts:
    yield from _without_edges(own, "intents", dialogue.graph)
    known = _known_kinds(stack, dialogue)
    kinds = (one for name, one in own.get("slots", {}).items() if name.casefold() == PLACE_SLOT)
    for name in (name for one in kinds for name in one if name.casefold() not in known):
        advice = hint(name, known) or f"; add [places.{name}] to the pack's settings"
        cause = f"the guide cannot find a place of the kind '{name}'{advice}"
        yield ("slots", PLACE_SLOT, name), cause
    every = [one.data for one in intents_documents(stack, Mistakes())]
    templates = "\n".join(text for _, text in _texts(every)).casefold()
    for table, opener in ("parts", "<"), ("slots", "{"):
        used = {one.strip() for one in re.findall(rf"\{opener}([^<>{{}}]*)", templates)}
        for name in own.get(table, ()):
            if name.casefold() not in used:
                yield (table, name), f"no template uses this{hint(name, sorted(used))}"


def _own(pack: Pack, file: str) -> list[Document]:
    path = find_file(pack.folder, file)
    return [pack.document(path, Mistakes())] if path else []


def loose_ends(
    stack: PackStack, pack: Pack, dialogue: Dialogue, phrasebook: Phrasebook
) -> Iterator[str]:
    checks: dict[str, Callable[[Mapping[str, Any]], Doubts]] = {
        DIALOGUE_FILE: lambda own: _in_dialogue(
            own, _cities_served(stack, pack), dialogue, phrasebook
        ),
        INTENTS_FILE: lambda own: _in_intents(own, stack, dialogue),
        EXAMPLES_FILE: lambda own: _without_edges(own, "examples", dialogue.graph),
    }
    for file, check in checks.items():
        for document in _own(pack, file):
            for key, cause in check(document.data):
                yield f"{locate([document], key, is_name_at_fault=True)}: {cause}"
