"""Reading SMIL-Agent, the scripting language of the Xface talking head. docs/dialogue.md lists
the part of it that is understood."""

import contextlib
import logging
import math
import re
from collections.abc import Callable, Collection, Iterator
from difflib import get_close_matches
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from engine.core.performing import BODY_GESTURES, EXPRESSIONS, GESTURES
from engine.dialogue.affects import AFFECTS, folded
from engine.dialogue.script import (
    FACT,
    Group,
    Script,
    ScriptAction,
    ScriptError,
    Speech,
    is_animation,
    leaves,
)
from engine.grammar.syntax import suggestion

MAX_ELEMENTS = 500
MAX_DEPTH = 16
MAX_LETTERS = 1000  # in one speech
MAX_SECONDS = 60.0
_ELEMENTS = ("par", "seq", "speech", "speech-animation", "action")
_WRAPPERS = ("smil", "smil-agent", "body", "excl")  # Their parts play in turn.
_PERFORMED = (*_ELEMENTS, *_WRAPPERS, "speak")
_ATTRIBUTES = (
    *("id", "affect", "file", "begin", "dur", "intensity", "channel", "action-type", "type"),
    *("content-id", "content-begin", "content-end", "fill", "system-language"),
)
_CLOCK = re.compile(r"(?:(\d{1,2}):)?(\d\d?):(\d\d(?:\.\d+)?)")
_PER_S = {"ms": 1000.0, "s": 1.0, "min": 1 / 60}
_GESTURES = {name.replace("_", ""): name for name in GESTURES + BODY_GESTURES}
_DECLARATION = re.compile(r"\A\s*(<\?xml[^>]*\?>)?", re.IGNORECASE)
_PLACE = " place"  # no attribute in a file can have this name
_log = logging.getLogger(__name__)

Warn = Callable[[str], object]


class _Builder(TreeBuilder):
    """This folds names to lower case, drops namespaces, notes places, and enforces the limits."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self.parser = DefusedXMLParser(target=self)
        self._source, self._count, self._depth = source, 0, 0

    def start(self, tag: Any, attrs: dict[Any, Any], /) -> Element:
        expat = self.parser.parser
        place = f"{expat.CurrentLineNumber}:{expat.CurrentColumnNumber + 1}"
        self._count, self._depth = self._count + 1, self._depth + 1
        if self._count > MAX_ELEMENTS or self._depth > MAX_DEPTH:
            cause = f"more than {MAX_ELEMENTS} elements, or nested more than {MAX_DEPTH} deep"
            raise ScriptError(f"{self._source}:{place}: {cause}")
        lowered = {name.lower(): value.strip() for name, value in attrs.items()}
        return super().start(tag.rpartition("}")[2].lower(), lowered | {_PLACE: place})

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag.rpartition("}")[2].lower())


def parse_xml(text: str, source: str) -> Element:
    # The text is already decoded, whatever its declaration says.
    text = _DECLARATION.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text, count=1)
    parser = _Builder(source).parser
    try:
        parser.feed(text)
        root: Element = parser.close()
    except ParseError as error:
        (line, column), cause = error.position, str(error).rpartition(": ")[0]
        raise ScriptError(f"{source}:{line}:{column + 1}: not valid XML: {cause}") from None
    except DefusedXmlException:
        raise ScriptError(f"{source}: a script may not declare entities") from None
    return root


def check_facts(text: str, facts: Collection[str]) -> None:
    for name in FACT.findall(text):
        if name not in facts:
            raise ValueError(f"there is no fact {{{name}}}{suggestion(name, facts)}")


def unfilled(text: str, facts: Collection[str]) -> Iterator[str]:
    """Yield a warning for what is in braces but is not written as a fact is."""
    for found in re.finditer(r"\{+([^{}]*)\}+", text):
        if not FACT.fullmatch(found[0]):
            yield f"{found[0]} is said with its braces{suggestion(found[1], facts)}"


class _Reader:
    def __init__(self, source: str, facts: Collection[str], warn: Warn) -> None:
        self._source, self._facts, self._notify = source, facts, warn
        self._speeches: dict[str, Speech] = {}
        self._tied: list[tuple[Element, ScriptAction]] = []

    def read(self, root: Element) -> Script:
        if root.tag not in (*_PERFORMED, "switch"):
            raise self._unknown(root)
        script = self._part(root)
        for element, action in self._tied:
            if action.content not in self._speeches:
                raise self._error(element, f"no speech has the id '{action.content}'")
            for mark in filter(None, (action.from_mark, action.to_mark)):
                if mark not in self._speeches[action.content].marks:
                    raise self._error(element, f"speech '{action.content}' has no mark '{mark}'")
        if not any(
            isinstance(one, ScriptAction) or one.text.strip() or one.file for one in leaves(script)
        ):
            raise self._error(root, "the script says and does nothing")
        return script

    def _error(self, element: Element, cause: str) -> ScriptError:
        return ScriptError(f"{self._source}:{element.get(_PLACE)}: {cause}")

    def _warn(self, element: Element, cause: str) -> None:
        self._notify(str(self._error(element, cause)))

    def _unknown(self, element: Element) -> ScriptError:
        hint = suggestion(element.tag, _ELEMENTS)
        return self._error(element, f"unknown element <{element.tag}>{hint}")

    def _foreign(self, element: Element) -> Script:
        """Read the rest of SMIL as far as a guide can perform it."""
        if element.tag == "switch":  # Its parts are alternatives, and the first is preferred.
            return Group(False, tuple(map(self._part, element[:1])))
        if element.tag != "head":  # It lays out a screen and declares channels.
            if suggestion(element.tag, _ELEMENTS):
                raise self._unknown(element)
            self._warn(element, f"unknown element <{element.tag}>, so it is left out")
        return Group(False, ())

    def _part(self, element: Element) -> Script:
        if element.tag not in _PERFORMED:
            return self._foreign(element)
        for name in sorted(element.attrib.keys() - {*_ATTRIBUTES, _PLACE}):
            if close := get_close_matches(name, _ATTRIBUTES, 1, 0.75):
                self._warn(element, f"unknown attribute '{name}'; did you mean '{close[0]}'?")
        if element.tag in ("speech", "speak"):
            return self._speech(element)
        if "".join([element.text or "", *(child.tail or "" for child in element)]).strip():
            raise self._error(element, f"<{element.tag}> holds text, which belongs in <speech>")
        if element.tag in ("par", "seq", *_WRAPPERS):
            parts = tuple(map(self._part, element))
            return Group(element.tag == "par", parts, self._seconds(element, "begin"))
        if element.tag == "action":
            moves = self._gestures(element)
        elif is_animation(file := element.get("file", "")):
            moves = iter([(file, 1.0)])
        else:
            if file:
                self._warn(element, f"'{file}' does not end in .fap, so it is left out")
            moves = iter([(affect, 1.0)] if (affect := self._affect(element)) else [])
        return Group(True, tuple(self._action(element, *move) for move in moves))

    def _number(self, element: Element, name: str, text: str, high: float, low: float = 0) -> float:
        with contextlib.suppress(ValueError):
            if low <= float(text) <= high:
                return float(text)
        raise self._error(element, f"{name} '{text}' is not a number from {low:g} to {high:g}")

    def _seconds(self, element: Element, name: str) -> float:
        text = element.get(name, "0").lower()
        if text in ("indefinite", "media"):
            return 0.0
        if re.match(r"[^\W\d][\w-]*\.(begin|end)", text):
            self._warn(element, f"{name} '{text}' is ignored; use <seq> or content-id")
            return 0.0
        if clock := _CLOCK.fullmatch(text):
            text = f"{3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3]):g}"
        unit = next((unit for unit in _PER_S if text.endswith(unit)), "")
        per_s = _PER_S.get(unit, 1.0)
        return self._number(element, name, text.removesuffix(unit), MAX_SECONDS * per_s) / per_s

    def _affect(self, element: Element) -> str | None:
        name = element.get("affect", "")
        if folded(name) not in AFFECTS:
            hint = suggestion(name, AFFECTS) or f"; try {', '.join(EXPRESSIONS)}"
            self._warn(element, f"unknown affect '{name}', so the face is at rest{hint}")
        return AFFECTS.get(folded(name))

    def _speech(self, element: Element) -> Speech:
        text, marks = element.text or "", {}
        for child in element:  # any other markup, such as SSML's, gives only its words
            if child.tag == "mark":
                marks[child.get("id", child.get("name", ""))] = len(text)
            text += ("".join(child.itertext()) or " " * (child.tag != "mark")) + (child.tail or "")
        if len(" ".join(text.split())) > MAX_LETTERS:
            raise self._error(element, f"a speech may have at most {MAX_LETTERS} characters")
        try:
            check_facts(text, self._facts)
        except ValueError as error:
            raise self._error(element, str(error)) from None
        for cause in unfilled(text, self._facts):
            self._warn(element, cause)
        name, file = element.get("id", ""), element.get("file", "")
        if name and name in self._speeches:
            raise self._error(element, f"another speech has the id '{name}'")
        begin_s = self._seconds(element, "begin")
        self._speeches[name] = Speech(text, name, marks, self._affect(element), file, begin_s)
        return self._speeches[name]

    def _gestures(self, element: Element) -> Iterator[tuple[str, float]]:
        words = ["".join(child.itertext()).strip() for child in element]
        verb = "look" if element.get("channel", "").lower().endswith("eyes") else "turn"
        action_type = element.get("action-type", "")
        if folded(action_type) == "pointing":
            if len(words) != 3:
                raise self._error(element, "pointing takes three parameters: x, y and z")
            x, y, z = (self._number(element, "parameter", word, 1e6, -1e6) for word in words)
            for across, names in (x, ("right", "left")), (y, ("down", "up")):
                if across:  # all the way at 45 degrees
                    share = math.sqrt(2.0 * across * across / (across * across + z * z))
                    yield f"{verb}_{names[across > 0]}", min(share, 1.0)
            return
        is_named = folded(action_type) in _GESTURES and not _GESTURES.keys() & map(folded, words)
        for word in [action_type] if is_named or not words else words:
            name = _GESTURES.get(folded(word)) or _GESTURES.get(verb + folded(word))
            if name is None:
                hint = suggestion(word, _GESTURES.values())
                self._warn(element, f"unknown action '{word}', so it is left out{hint}")
            else:
                yield name, 1.0

    def _action(self, element: Element, name: str, share: float) -> ScriptAction:
        action = ScriptAction(
            name,
            share * self._number(element, "intensity", element.get("intensity", "1"), 1.0),
            self._seconds(element, "begin"),
            self._seconds(element, "dur") or None,
            *(element.get(f"content-{part}", "") for part in ("id", "begin", "end")),
        )
        if action.content or action.from_mark or action.to_mark:
            self._tied.append((element, action))
        return action


def script_of(
    root: Element, source: str, facts: Collection[str] = (), warn: Warn = _log.warning
) -> Script:
    """`facts` are the names that a speech may have in braces. A bad script raises `ScriptError`."""
    return _Reader(source, facts, warn).read(root)


def read_smil(
    text: str, source: str, facts: Collection[str] = (), warn: Warn = _log.warning
) -> Script:
    return script_of(parse_xml(text, source), source, facts, warn)


def element_of(script: Script) -> Element:
    timing = {"begin": f"{script.begin_s}s"} if script.begin_s else {}
    if isinstance(script, Group):
        element = Element("par" if script.is_parallel else "seq", timing)
        element.extend(map(element_of, script.parts))
        return element
    if isinstance(script, Speech):
        given = {"id": script.id, "affect": script.affect, "file": script.file}
        element = Element("speech", timing | {name: one for name, one in given.items() if one})
        cuts = [*script.marks.values(), len(script.text)]
        element.text = script.text[: cuts[0]]
        for index, mark in enumerate(script.marks):
            element.append(Element("mark", id=mark))
            element[-1].tail = script.text[cuts[index] : cuts[index + 1]]
        return element
    kind = "affect" if script.name in EXPRESSIONS else "action-type"
    kind = "file" if is_animation(script.name) else kind
    given = {
        kind: script.name,
        "intensity": str(script.intensity),
        "dur": f"{script.duration_s}s" if script.duration_s else "",
        "content-id": script.content,
        "content-begin": script.from_mark,
        "content-end": script.to_mark,
    }
    tag = "action" if kind == "action-type" else "speech-animation"
    return Element(tag, timing | {name: one for name, one in given.items() if one})
