"""Making the guide's graph of the packs' dialogue and scripts."""

import functools
import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from content.dialogue_files import as_meant, dialogue_files, key_in_guide, merged_dialogue
from content.dialogue_names import BUTTON_ENQUIRIES, FACTS
from content.dialogue_schema import DialogueFile, NodeTable
from content.documents import Document, Key, locate
from content.face_animations import MissingAnimationError, PackAnimations
from content.files import PackError, place_in
from content.language_file import read_language_file
from content.listing import SOUND_SUFFIXES
from content.merging import merged_data
from content.mistakes import Mistakes
from content.packs import PackStack
from content.validation import validated
from engine.core.sound_files import SoundError, duration_of
from engine.dialogue.graph import (
    Clock,
    Dialogue,
    Graph,
    History,
    Node,
    Step,
    Wish,
)
from engine.dialogue.script import (
    Group,
    Recording,
    Script,
    ScriptAction,
    ScriptError,
    Speech,
    is_animation,
)
from engine.dialogue.smil import Warn, read_smil
from engine.face.head import Head
from engine.grammar.keys import path_in
from engine.grammar.syntax import suggestion

MAX_RECORDING_S = 120.0
_GESTURE_S = 0.9
_log = logging.getLogger(__name__)


def _recording(stack: PackStack, name: str) -> Recording:
    shown = path_in(key := key_in_guide(name))
    try:
        path = stack.path_of(key)
        duration_s = duration_of(path, MAX_RECORDING_S)
    except FileNotFoundError:
        raise ScriptError(f"there is no recording {shown} in the pack") from None
    except SoundError as error:
        raise ScriptError(f"{shown}{str(error).removeprefix(str(path))}") from None
    if path.suffix.lower() not in SOUND_SUFFIXES:  # or copies of the pack would lack it
        raise ScriptError(f"{shown} should end in {' or '.join(SOUND_SUFFIXES)}")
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
        self.animations = PackAnimations(stack)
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
        animation, fault = self._animation(name, table)
        plain = [self._plain(table, text, animation) for text in table.say]
        spares = plain or [Speech(self._file.words.lost_for_words)]
        wordings: list[tuple[Script, str]] = []
        for index, file in enumerate(table.script):
            try:
                wordings.append((self._script(key_in_guide(file)), ""))
            except FileNotFoundError:
                place = locate(self._documents, ("nodes", name, "script", index), item=file)
                complaint = f"{place}: {self._stack.lack_of(key_in_guide(file))}"
                wordings.append((spares[index % len(spares)], complaint))
            except (ScriptError, PackError) as error:
                wordings.append((spares[index % len(spares)], str(error)))
        self.complaints += [complaint for _, complaint in wordings] + [fault]
        steps = [
            Step(name, script, table.choices, table.enquiry, table.order, table.aside, complaint)
            for script, complaint in wordings or [(one, fault) for one in plain]
        ]
        steps = [replace(one, sets=table.set) for one in steps]
        if table.otherwise is not None:
            self.edges(("nodes", name), {"otherwise": table.otherwise})
        edges = self.edges(("nodes", name, "edges"), table.edges)
        return Node(steps, edges, table.when, table.otherwise)

    def head(self, index: int, name: str) -> str | None:
        key = key_in_guide(name)
        cause = "should be a .glb or .gltf file; a .vrm needs only to be renamed .glb"
        if name.lower().endswith((".glb", ".gltf")):
            try:
                self._stack.path_of(key)
            except FileNotFoundError:
                cause = self._stack.lack_of(key)
            else:
                return key
        self._mistakes.add(f"{locate(self._documents, ('heads', index), item=name)}: {cause}")
        return None

    def _animation(self, name: str, table: NodeTable) -> tuple[str | None, str]:
        """Return a node's animation, or else why its lines are said without it."""
        try:
            if table.animation:
                self.animations(table.animation)
        except MissingAnimationError as error:
            return None, f"{locate(self._documents, ('nodes', name, 'animation'))}: {error}"
        except ScriptError as error:
            return None, str(error)
        return table.animation, ""

    def _plain(self, table: NodeTable, text: str, animation: str | None) -> Script:
        speech = Speech(text, affect=table.affect)
        actions = [ScriptAction(table.gesture, duration_s=_GESTURE_S)] if table.gesture else []
        actions += [ScriptAction(animation)] if animation else []
        return Group(True, (speech, *actions)) if actions else speech

    def _read_script(self, key: str) -> Script:
        path, text = self._stack.read(key)

        def with_files(script: Script) -> Script:
            if isinstance(script, Group):
                return replace(script, parts=tuple(map(with_files, script.parts)))
            if isinstance(script, ScriptAction) and is_animation(script.name):
                try:
                    self.animations(name := as_meant(self._stack, script.name, key))
                except MissingAnimationError as error:
                    place = place_in(path, text, max(text.find(script.name), 0))
                    raise ScriptError(f"{place}: {error}") from None
                return replace(script, name=name)
            if not (isinstance(script, Speech) and script.file):
                return script
            try:
                _recording(self._stack, file := as_meant(self._stack, script.file, key))
            except ScriptError as error:
                place = place_in(path, text, max(text.find(script.file), 0))
                raise ScriptError(f"{place}: {error}") from None
            return replace(script, file=file)

        return with_files(read_smil(text, path, FACTS, self._warn))


def _wishes(stack: PackStack, file: DialogueFile) -> dict[str, Wish]:
    """A language's labels go over all others."""
    wishes = {
        name: Wish(kind.label or "", kind.includes, kind.instead)
        for name, kind in file.kinds.items()
    }
    for name, kind in read_language_file(stack.guide_packs()).kinds.items():
        wishes[name] = wishes.get(name, Wish())._replace(label=kind.label)
    return wishes


def load_dialogue(
    stack: PackStack, *, is_strict: bool = False, warn: Warn = _log.warning
) -> Dialogue:
    """Raise `PackError` if it is bad. Unless strict, a conversation reports broken scripts."""
    mistakes = Mistakes()
    documents = [one.document for one in dialogue_files(stack, mistakes)]
    file = validated(DialogueFile, documents, mistakes, merged_dialogue(documents))
    builder = _Builder(stack, documents, file, mistakes, warn)
    nodes = {name: builder.node(name, table) for name, table in file.nodes.items()}
    graph = Graph(nodes, builder.edges(("edges",), file.edges))
    heads = [builder.head(index, name) for index, name in enumerate(file.heads)]
    for complaint in builder.complaints if is_strict else ():
        mistakes.add(complaint)
    mistakes.raise_any()
    return Dialogue(
        graph=graph,
        guide_names=file.names.guide,
        names={key: names for key, names in file.names if names},
        words={key: word for key, word in file.words if word},
        kinds=_wishes(stack, file),
        guesses=file.guesses,
        clock=Clock(**dict(file.clock)),
        history=History(**dict(file.history)),
        district_kinds=file.district_kinds,
        turns=dict(file.turns),
        lessons=dict(file.lessons),
        choices=file.choices,
        recording=functools.partial(_recording, stack),
        animation=builder.animations,
        animations=builder.animations.read,
        heads=[key for key in heads if key],
        facts=FACTS,
        button_enquiries=BUTTON_ENQUIRIES,
    )


def heads_of(stack: PackStack, dialogue: Dialogue) -> tuple[Head, ...]:
    """Read the heads that the packs give their guides, or raise `PackError`."""
    if not dialogue.heads:
        return ()
    from content.heads.reading import HeadFile  # which takes half a second, for SciPy

    return tuple(HeadFile(*stack.read_bytes(key), stack, key).head() for key in dialogue.heads)
