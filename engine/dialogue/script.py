"""A script as a tree of speeches and actions, and the lines that performing it comes to.

The real times of speech are not known until a voice says it. So an act that is tied to a speech
is timed by its place in the text, at `LETTERS_PER_S`, or by the length of a recording.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from engine.core.performing import EXPRESSIONS, Act
from engine.face.animation import FaceAnimation
from engine.face.fap.streams import SUFFIX

LETTERS_PER_S = 15.0
DEFAULT_ACT_S = 1.0
FACT = re.compile(r"\{([a-z_]+)\}")

Facts = Callable[[str], str]
Animations = Callable[[str], FaceAnimation]  # by the name of its file; raises `ScriptError`


class ScriptError(ValueError):
    """A script cannot be read or performed. The message names the place and the cause."""


@dataclass(frozen=True)
class Line:
    """A line with no text and no recording lasts as long as its acts."""

    text: str
    recording: Path | None = None
    acts: tuple[Act, ...] = ()
    affect: str | None = None  # one of EXPRESSIONS, held throughout
    animations: Mapping[str, FaceAnimation] = field(default_factory=dict)  # by the acts' names


class Recording(NamedTuple):
    path: Path
    duration_s: float


@dataclass(frozen=True)
class Speech:
    text: str
    id: str = ""
    marks: dict[str, int] = field(default_factory=dict)  # where each stands in the text
    affect: str | None = None
    file: str = ""
    begin_s: float = 0.0


@dataclass(frozen=True)
class ScriptAction:
    """An action plays in its turn, or during the speech that `content` names."""

    name: str  # of an expression, a gesture, or an animation's file
    intensity: float = 1.0
    begin_s: float = 0.0
    duration_s: float | None = None
    content: str = ""
    from_mark: str = ""
    to_mark: str = ""


@dataclass(frozen=True)
class Group:
    is_parallel: bool
    parts: tuple["Script", ...]
    begin_s: float = 0.0


Script = Speech | ScriptAction | Group


def is_animation(name: str) -> bool:
    return name.lower().endswith(SUFFIX)


def leaves(script: Script) -> Iterator[Speech | ScriptAction]:
    if isinstance(script, Group):
        for part in script.parts:
            yield from leaves(part)
    else:
        yield script


def fill(text: str, facts: Facts) -> str:
    """Fill in facts in one pass after parsing, so that none is read as markup or as a fact."""
    return FACT.sub(lambda found: facts(found[1]), text)


@dataclass
class _Draft:
    start_s: float
    duration_s: float
    speech: Speech = field(default_factory=lambda: Speech(""))
    text: str = ""
    recording: Path | None = None
    marks_s: dict[str, float] = field(default_factory=dict)
    acts: list[Act] = field(default_factory=list)
    affect: str | None = None

    def line(self) -> Line:
        acts = tuple(sorted(self.acts, key=lambda act: act.start_s))
        has_expressions = any(act.name in EXPRESSIONS for act in acts)
        affect = self.affect or (None if has_expressions else self.speech.affect)
        return Line(self.text, self.recording, acts, affect)


class _Performance:
    def __init__(self, facts: Facts, recordings: Callable[[str], Recording]) -> None:
        self._facts, self._recordings = facts, recordings
        self._drafts: list[_Draft] = []
        self._free: list[Act] = []
        self._tied: list[ScriptAction] = []

    def schedule(self, script: Script, start_s: float) -> float:
        """Schedule a script, and return when it ends."""
        if isinstance(script, ScriptAction) and script.content:
            self._tied.append(script)
            return start_s
        start_s += script.begin_s
        if isinstance(script, Speech):
            self._drafts.append(self._draft(script, start_s))
            return start_s + self._drafts[-1].duration_s
        if isinstance(script, ScriptAction):
            duration_s = script.duration_s or DEFAULT_ACT_S
            self._free.append(Act(script.name, start_s, duration_s, script.intensity))
            return start_s + duration_s
        end_s = start_s
        for part in script.parts:
            end_s = max(end_s, self.schedule(part, start_s if script.is_parallel else end_s))
        return end_s

    def lines(self) -> tuple[Line, ...]:
        by_id = {draft.speech.id: draft for draft in self._drafts}
        for action in self._tied:
            _tie(action, by_id[action.content])
        self._drafts.sort(key=lambda draft: draft.start_s)
        for act in sorted(self._free, key=lambda act: act.start_s):
            self._place(act)
        drafts = sorted(self._drafts, key=lambda draft: draft.start_s)
        return tuple(one.line() for one in drafts if one.text or one.recording or one.acts)

    def _draft(self, speech: Speech, start_s: float) -> _Draft:
        def filled(text: str) -> str:
            return " ".join(fill(text, self._facts).split())

        text = filled(speech.text)
        draft = _Draft(start_s, len(text) / LETTERS_PER_S, speech, text)
        if speech.file:
            draft.recording, draft.duration_s = self._recordings(speech.file)
        for mark, index in speech.marks.items():
            share = len(filled(speech.text[:index])) / max(len(text), 1)
            draft.marks_s[mark] = min(share, 1.0) * draft.duration_s
        return draft

    def _place(self, act: Act) -> None:
        """Put an act in the line that is playing at its start, or else in a new silent line."""
        for draft in self._drafts:
            if 0.0 <= (into_s := act.start_s - draft.start_s) < draft.duration_s:
                break
        else:
            draft, into_s = _Draft(act.start_s, 0.0), 0.0
            self._drafts.append(draft)
        draft.acts.append(Act(act.name, into_s, act.duration_s, act.intensity))
        if not (draft.text or draft.recording):
            draft.duration_s = max(draft.duration_s, into_s + act.duration_s)


def _tie(action: ScriptAction, draft: _Draft) -> None:
    start_s = draft.marks_s.get(action.from_mark, 0.0) + action.begin_s
    duration_s = action.duration_s or draft.marks_s.get(action.to_mark, draft.duration_s) - start_s
    is_throughout = (start_s, duration_s, action.intensity) == (0.0, draft.duration_s, 1.0)
    if action.name in EXPRESSIONS and is_throughout:
        draft.affect = action.name
    elif duration_s > 0.0:
        draft.acts.append(Act(action.name, start_s, duration_s, action.intensity))


def _no_animation(name: str) -> FaceAnimation:
    raise ScriptError(f"there is no animation {name}")


def _timed(script: Script, animations: Animations) -> Script:
    """An animation plays to its end, unless it has a duration or a mark to end at."""
    if isinstance(script, Group):
        return replace(script, parts=tuple(_timed(one, animations) for one in script.parts))
    if isinstance(script, Speech) or script.duration_s or script.to_mark:
        return script
    if not is_animation(script.name):
        return script
    return replace(script, duration_s=animations(script.name).duration_s)


def _with_animations(line: Line, animations: Animations) -> Line:
    names = (act.name for act in line.acts if is_animation(act.name))
    return replace(line, animations={name: animations(name) for name in names})


def perform(
    script: Script,
    facts: Facts,
    recordings: Callable[[str], Recording],
    animations: Animations = _no_animation,
) -> tuple[Line, ...]:
    performance = _Performance(facts, recordings)
    performance.schedule(_timed(script, animations), 0.0)
    return tuple(_with_animations(line, animations) for line in performance.lines())
