"""Reading guide/keepers.toml: what the keepers of places say. docs/dialogue.md has its keys."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import BeforeValidator, Field

from content.dialogue_files import FOLDER
from content.dialogue_schema import MAX_WORDINGS, Name, Sets, Tests, Text
from content.documents import Key, locate
from content.finding import Pack
from content.mistakes import Mistakes, hint
from content.packs import PackStack
from content.schema import Table, Word
from content.validation import validated
from engine.dialogue.graph import MAX_CHOICE_LETTERS, MAX_CHOICES
from engine.dialogue.keepers import ANY, FACTS, FIND, WAY_FACTS, WAY_TOPICS, KeeperLines, Manner
from engine.dialogue.smil import check_facts
from engine.world.kinds import Kind

KEEPERS_FILE = f"{FOLDER}/keepers.toml"

Wordings = Annotated[
    list[Text],
    Field(min_length=1, max_length=MAX_WORDINGS),
    BeforeValidator(
        lambda one: [one] if isinstance(one, str) else one, json_schema_input_type=str | list[str]
    ),
]
Caption = Annotated[str, Field(min_length=1, max_length=MAX_CHOICE_LETTERS)]


class KeeperTable(Table):
    say: dict[Name, Wordings] = Field(default_factory=dict)
    choices: list[tuple[Caption, Name]] = Field(default_factory=list)
    when: dict[Name, Tests] = Field(default_factory=dict)
    set: dict[Name, Sets] = Field(default_factory=dict)


class KeepersFile(Table):
    cues: dict[Name, list[Word]]
    keepers: dict[Name, KeeperTable]


def _faults(file: KeepersFile) -> Iterator[tuple[Key, str]]:
    """A choice may have any keeper's topic, since this file does not say which kinds are where."""
    topics = {topic for table in file.keepers.values() for topic in table.say}
    for name, table in file.keepers.items():
        for topic, wordings in table.say.items():
            for text in wordings:
                try:
                    check_facts(text, FACTS + WAY_FACTS * (topic in WAY_TOPICS))
                except ValueError as error:
                    yield ("keepers", name, "say", topic), str(error)
        for key, topic in [*(("when", k) for k in table.when), *(("set", k) for k in table.set)]:
            if topic not in topics:
                yield ("keepers", name, key, topic), f"no topic '{topic}'{hint(topic, topics)}"
        for _, topic in table.choices:
            if not (topic in topics or topic.startswith(FIND)):
                yield ("keepers", name, "choices"), f"no topic '{topic}'{hint(topic, topics)}"


def load_keepers(stack: PackStack) -> KeeperLines:
    """Raise `PackError` if it is bad. The first choices give way to added ones."""
    mistakes = Mistakes()
    documents = [one.document for one in stack.guide_files(KEEPERS_FILE, mistakes)]
    file = validated(KeepersFile, documents, mistakes)
    for key, cause in _faults(file):
        mistakes.add(f"{locate(documents, key)}: {cause}")
    mistakes.raise_any()
    tables = file.keepers.items()
    manners = {
        name: Manner(one.say, one.choices[-MAX_CHOICES:], one.when, one.set) for name, one in tables
    }
    return KeeperLines(manners, file.cues)


def idle_keepers(stack: PackStack, pack: Pack, kinds: Mapping[str, Kind]) -> Iterator[str]:
    """Warn of a mod's lines for a kind that is neither the city's nor known to the default pack."""
    files = stack.guide_files(KEEPERS_FILE, Mistakes())
    known = {ANY, *kinds, *(one.group for one in kinds.values())}
    known.update(*(one.document.data.get("keepers", ()) for one in files if one.is_default))
    for file in (one for one in files if one.pack == pack):
        for name in file.document.data.get("keepers", ()):
            if name.lower() not in known:
                place = locate([file.document], ("keepers", name), is_name_at_fault=True)
                yield f"{place}: there is no such kind or group of place{hint(name, known)}"
