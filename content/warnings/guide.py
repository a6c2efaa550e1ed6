"""Names in a mod's dialogue and templates that lead nowhere, or that nothing leads to."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from content.dialogue_files import DIALOGUE_FILE
from content.documents import ADD, Document, Key, locate
from content.files import find_file
from content.finding import Pack
from content.intents import INTENTS_FILE, intents_documents
from content.merging import is_list_edit
from content.mistakes import Mistakes, hint
from content.packs import PackStack
from engine.dialogue.gazetteer import RADIUS_M
from engine.dialogue.graph import EVENTS, FACTS, Dialogue, Graph
from engine.dialogue.smil import unfilled
from engine.listening.intents import Phrasebook

_KIND = "kind"  # the slot that says what to look for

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


def _edges_and_choices(
    key: Key, table: Mapping[str, Any], edges: Mapping[str, str], phrasebook: Phrasebook
) -> Doubts:
    known = (*phrasebook.intents, *EVENTS)
    for event in table.get("edges", ()):
        if event.lower() not in known:
            advice = hint(event, known) or f"; add the intent to {INTENTS_FILE}"
            yield (*key, "edges", event), f"no intent or event is called '{event}'{advice}"
    choices = table.get("choices", ())
    for place, choice in _texts({ADD: choices.get(ADD)} if is_list_edit(choices) else choices):
        if (meaning := phrasebook.understand(choice)) is None:
            cause = f"the guide does not understand '{choice}'; add it to an intent in"
            yield (*key, "choices", *place), f"{cause} {INTENTS_FILE}"
        elif meaning.intent not in (*edges, "repeat"):
            cause = f"'{choice}' means '{meaning.intent}', which has no edge from here"
            yield (*key, "choices", *place), cause


def _in_dialogue(
    own: Mapping[str, Any], stack: PackStack, graph: Graph, phrasebook: Phrasebook
) -> Doubts:
    yield from _edges_and_choices((), own, graph.edges, phrasebook)
    reached = _reachable(graph)
    for name, table in own.get("nodes", {}).items():
        key, node = ("nodes", name), graph.nodes[name]
        if name not in reached:
            yield key, f"no edge leads to this node{hint(name, sorted(reached))}"
        if node.steps[0].is_aside and table.get("choices"):
            yield (*key, "choices"), "are never shown, since an aside keeps the choices before it"
        yield from _edges_and_choices(key, table, {**graph.edges, **node.edges}, phrasebook)
        for place, text in _texts(table.get("say"), (*key, "say")):
            yield from ((place, cause) for cause in unfilled(text, FACTS))
    districts = stack.settings.districts
    for name in own.get("district_kinds", ()):
        if name not in districts:
            yield ("district_kinds", name), f"there is no district '{name}'{hint(name, districts)}"


def _in_intents(own: Mapping[str, Any], stack: PackStack, graph: Graph) -> Doubts:
    edges = {*graph.edges, *(event for node in graph.nodes.values() for event in node.edges)}
    intents = {name.casefold() for name in own.get("intents", ())}
    for name in own.get("intents", ()):
        if name.casefold() not in (*edges, "repeat"):
            advice = hint(name, sorted(edges - intents)) or f"; add one to {DIALOGUE_FILE}"
            yield ("intents", name), f"no edge has this intent's name{advice}"
    kinds = (one for name, one in own.get("slots", {}).items() if name.casefold() == _KIND)
    for name in (name for one in kinds for name in one if name.casefold() not in RADIUS_M):
        known = hint(name, RADIUS_M) or f"; she knows only {', '.join(RADIUS_M)}"
        yield ("slots", _KIND, name), f"the guide cannot find a place of the kind '{name}'{known}"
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
    for document in _own(pack, DIALOGUE_FILE):
        for key, cause in _in_dialogue(document.data, stack, dialogue.graph, phrasebook):
            yield f"{locate([document], key, is_name_at_fault=True)}: {cause}"
    for document in _own(pack, INTENTS_FILE):
        for key, cause in _in_intents(document.data, stack, dialogue.graph):
            yield f"{locate([document], key, is_name_at_fault=True)}: {cause}"
