"""Reading guide/dialogue.toml and its scripts. docs/dialogue.md says what each key does."""

import functools
import logging
import posixpath
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from content.documents import Document, Key, locate
from content.files import PackError, folded_name, place_in
from content.layers import merged_data
from content.listing import SOUND_SUFFIXES
from content.mistakes import Mistakes
from content.packs import PackStack
from content.schema import Forms, Table, Word, Words, has_stem, lower_case
from content.validation import validated
from engine.core.performing import BODY_GESTURES, EXPRESSIONS, GESTURES, MAX_HEADS
from engine.core.sound_files import SoundError, duration_of
from engine.dialogue.affects import AFFECTS, folded
from engine.dialogue.graph import (
    FACTS,
    MAX_CHOICE_LETTERS,
    MAX_CHOICES,
    Dialogue,
    Enquiry,
    Graph,
    Node,
    Order,
    Step,
)
from engine.dialogue.script import (
    Group,
    Recording,
    Script,
    ScriptAction,
    ScriptError,
    Speech,
    leaves,
)
from engine.dialogue.smil import MAX_LETTERS, Warn, check_facts, read_smil
from engine.face.head import Head
from engine.grammar.syntax import suggestion

FOLDER = "guide"
DIALOGUE_FILE = f"{FOLDER}/dialogue.toml"
MAX_NODES = 500
MAX_WORDINGS = 32
MAX_RECORDING_S = 120.0
_GESTURE_S = 0.9
_log = logging.getLogger(__name__)


def _sentence(facts: Sequence[str]) -> AfterValidator:
    def check(text: str) -> str:
        check_facts(text, facts)
        return text

    return AfterValidator(check)


def _one_of(names: Sequence[str]) -> AfterValidator:
    def check(name: str) -> str:
        if name.lower() not in names:
            hint = suggestion(name, names) or f"; they are {', '.join(names)}"
            raise ValueError(f"there is no '{name}'{hint}")
        return name.lower()

    return AfterValidator(check)


def _expression(affect: Any) -> Any:
    return AFFECTS.get(folded(affect), affect) if isinstance(affect, str) else affect


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


_ONE_OR_MORE = BeforeValidator(_listed, json_schema_input_type=str | list[str])
Text = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_LETTERS)
]
Form = Annotated[Word, AfterValidator(has_stem)]
Choices = Annotated[
    tuple[Annotated[str, Field(min_length=1, max_length=MAX_CHOICE_LETTERS)], ...],
    Field(max_length=MAX_CHOICES),
]
Edges = dict[Annotated[str, StringConstraints(to_lower=True)], str]
_FEW = Field(max_length=MAX_WORDINGS)
Sayings = Annotated[list[Annotated[Text, _sentence(FACTS)]], _FEW, _ONE_OR_MORE]
Calls = Annotated[list[Annotated[Text, _sentence(["street"])]], Field(min_length=1), _ONE_OR_MORE]
_TAUGHT_KEYS = (
    "forward",
    "back",
    "left",
    "right",
    "run",
    "fly",
    "inspect",
    "map",
    "talk",
    "hunt",
    "help",
)
Lesson = Annotated[Text, _sentence(_TAUGHT_KEYS)]


class NodeTable(Table):
    say: Sayings = Field(default_factory=list)
    script: Annotated[list[Word], _FEW, _ONE_OR_MORE] = Field(default_factory=list)
    affect: Annotated[Annotated[str, _one_of(EXPRESSIONS)] | None, BeforeValidator(_expression)] = (
        None
    )
    gesture: Annotated[str, _one_of(GESTURES + BODY_GESTURES)] | None = None
    enquiry: Annotated[Enquiry, BeforeValidator(lower_case)] | None = None
    order: Annotated[Order, BeforeValidator(lower_case)] | None = None
    aside: bool = False
    choices: Choices = ()
    edges: Edges = Field(default_factory=dict)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.say or self.script):
            raise ValueError("should have 'say' or 'script'")
        if self.order == "lead" and not self.enquiry:
            raise ValueError("should have an enquiry, to say where to lead")
        return self


class GuideNames(Table):
    guide: Words
    park: Forms
    square: Forms
    tower: Forms
    building: Forms


class GuideWords(Table):
    ahead: Word
    behind: Word
    left: Word
    right: Word
    park: Word
    square: Word
    shop: Word
    tallest: Word
    building: Word
    postcard: Word
    metres: Form
    kilometres: Form
    shop_on: Form
    lost_for_words: Text


class Turns(Table):
    turn_left: Calls
    turn_right: Calls
    bear_left: Calls
    bear_right: Calls
    carry_on: Calls
    turn_back: Calls


class Lessons(Table):
    forward: Lesson
    run: Lesson
    inspect: Lesson
    map: Lesson
    talk: Lesson
    hunt: Lesson


class DialogueFile(Table):
    choices: Choices
    names: GuideNames
    words: GuideWords
    district_kinds: dict[str, Word]
    turns: Turns
    lessons: Lessons
    edges: Edges
    nodes: Annotated[dict[str, NodeTable], Field(max_length=MAX_NODES)]
    heads: Annotated[list[Text], Field(max_length=MAX_HEADS)] = Field(default=[])


def _recording(stack: PackStack, name: str) -> Recording:
    try:
        path = stack.path_of(f"{FOLDER}/{name}")
        duration_s = duration_of(path, MAX_RECORDING_S)
    except FileNotFoundError:
        raise ScriptError(f"there is no recording {FOLDER}/{name} in the pack") from None
    except SoundError as error:
        raise ScriptError(f"{FOLDER}/{name}{str(error).removeprefix(str(path))}") from None
    if path.suffix.lower() not in SOUND_SUFFIXES:  # or copies of the pack would lack it
        raise ScriptError(f"{FOLDER}/{name} should end in {' or '.join(SOUND_SUFFIXES)}")
    return Recording(path, duration_s)


class _Builder:
    def __init__(
        self,
        stack: PackStack,
        documents: Sequence[Document],
        file: DialogueFile,
        mistakes: Mistakes,
        warn: Warn,
    ) -> None:
        self._mistakes, self._warn = mistakes, warn
        self.complaints: list[str] = []  # what is wrong with scripts
        self._stack, self._documents, self._file = stack, documents, file
        self._written = merged_data(documents)
        self._script = functools.cache(self._read_script)

    def edges(self, key: Key, edges: Mapping[str, str]) -> Mapping[str, str]:
        for event, target in edges.items():
            if target not in self._file.nodes:
                cause = f"no node '{target}'{suggestion(target, self._file.nodes)}"
                written = self._written
                for part in key:
                    written = written[str(part)]
                *_, spelling = (one for one in written if one.lower() == event)
                self._mistakes.add(f"{locate(self._documents, (*key, spelling))}: {cause}")
        return edges

    def node(self, name: str, table: NodeTable) -> Node:
        """A broken script is replaced by the node's plain lines, or else by an apology."""
        plain = [self._plain(table, text) for text in table.say]
        spares = plain or [Speech(self._file.words.lost_for_words)]
        wordings: list[tuple[Script, str]] = []
        for index, file in enumerate(table.script):
            try:
                wordings.append((self._script(file), ""))
            except FileNotFoundError:
                place = locate(self._documents, ("nodes", name, "script", index))
                complaint = f"{place}: {self._stack.lack_of(f'{FOLDER}/{file}')}"
                wordings.append((spares[index % len(spares)], complaint))
            except (ScriptError, PackError) as error:
                wordings.append((spares[index % len(spares)], str(error)))
        self.complaints += [complaint for _, complaint in wordings]
        steps = [
            Step(name, script, table.choices, table.enquiry, table.order, table.aside, complaint)
            for script, complaint in wordings or [(one, "") for one in plain]
        ]
        return Node(steps, self.edges(("nodes", name, "edges"), table.edges))

    def head(self, index: int, name: str) -> str | None:
        path, place = f"{FOLDER}/{name}", ("heads", index)
        if not name.lower().endswith((".glb", ".gltf")):
            cause = "should be a .glb or .gltf file; a .vrm needs only to be renamed .glb"
        elif not self._stack.versions_of(path):
            cause = self._stack.lack_of(path)
        else:
            return path
        self._mistakes.add(f"{locate(self._documents, place)}: {cause}")
        return None

    def _plain(self, table: NodeTable, text: str) -> Script:
        speech = Speech(text, affect=table.affect)
        if table.gesture is None:
            return speech
        return Group(True, (speech, ScriptAction(table.gesture, duration_s=_GESTURE_S)))

    def _read_script(self, file: str) -> Script:
        path, text = self._stack.read(f"{FOLDER}/{file}")
        script = read_smil(text, path, FACTS, self._warn)
        for speech in leaves(script):
            if isinstance(speech, Speech) and speech.file:
                try:
                    _recording(self._stack, speech.file)
                except ScriptError as error:
                    place = place_in(path, text, max(text.find(speech.file), 0))
                    raise ScriptError(f"{place}: {error}") from None
        return script


def dialogue_documents(stack: PackStack, mistakes: Mistakes) -> list[Document]:
    documents = [pack.document(path, mistakes) for pack, path in stack.versions_of(DIALOGUE_FILE)]
    # Keys merge, so a later pack's plain lines would otherwise lie unheard under an earlier script.
    for document in documents:
        nodes = document.data.get("nodes")
        for node in nodes.values() if isinstance(nodes, dict) else ():
            if isinstance(node, dict) and "say" in node:
                node.setdefault("script", [])
    return documents


def load_dialogue(
    stack: PackStack, *, is_strict: bool = False, warn: Warn = _log.warning
) -> Dialogue:
    """Raise `PackError` if it is bad. Unless strict, a conversation reports broken scripts."""
    mistakes = Mistakes()
    documents = dialogue_documents(stack, mistakes)
    file = validated(DialogueFile, documents, mistakes)
    builder, names = _Builder(stack, documents, file, mistakes, warn), dict(file.names)
    nodes = {name: builder.node(name, table) for name, table in file.nodes.items()}
    graph = Graph(nodes, builder.edges(("edges",), file.edges))
    heads = [builder.head(index, name) for index, name in enumerate(file.heads)]
    for complaint in builder.complaints if is_strict else ():
        mistakes.add(complaint)
    mistakes.raise_any()
    return Dialogue(
        graph=graph,
        guide_names=names.pop("guide"),
        place_forms=names,
        words=dict(file.words),
        district_kinds=file.district_kinds,
        turns=dict(file.turns),
        lessons=dict(file.lessons),
        choices=file.choices,
        recording=functools.partial(_recording, stack),
        heads=[path for path in heads if path],
    )


def heads_of(stack: PackStack, dialogue: Dialogue) -> tuple[Head, ...]:
    """Read the heads that the packs give their guides, or raise `PackError`."""
    if not dialogue.heads:
        return ()
    from content.heads.reading import HeadFile  # which takes half a second, for SciPy

    return tuple(
        HeadFile(*stack.read_bytes(path), stack, posixpath.dirname(folded_name(path))).head()
        for path in dialogue.heads
    )
