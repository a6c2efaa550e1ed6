"""Every key of guide/dialogue.toml, with its limits. docs/dialogue.md says what each one does."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from content.dialogue_names import FACTS, Enquiry
from content.schema import Forms, Table, Word, Words, has_stem, lower_case
from engine.core.performing import BODY_GESTURES, EXPRESSIONS, GESTURES, MAX_HEADS
from engine.dialogue.affects import AFFECTS, folded
from engine.dialogue.graph import (
    MAX_CHOICE_LETTERS,
    MAX_CHOICES,
    ROUTE_ENQUIRIES,
    Order,
)
from engine.dialogue.script import is_animation
from engine.dialogue.smil import MAX_LETTERS, check_facts
from engine.dialogue.variables import SAID
from engine.grammar.syntax import suggestion

MAX_NODES = 500
MAX_WORDINGS = 32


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


def _stream(name: str) -> str:
    if not is_animation(name):
        raise ValueError("should be the name of a .fap file")
    return name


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
Name = Annotated[str, StringConstraints(to_lower=True)]
Names = Annotated[list[Name], _ONE_OR_MORE]
Edges = dict[Name, str]
Year = Annotated[int, Field(ge=0, le=99_999, strict=True)]
Tales = Annotated[
    list[Annotated[Text, _sentence(["name", "year", "founder"])]], Field(min_length=1), _ONE_OR_MORE
]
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


def _settable(name: str) -> str:
    if not name.startswith(SAID):
        raise ValueError(f"should begin with {SAID}, since only scripts set other variables")
    return name


VariableName = Annotated[str, Field(pattern=r"^[\w.:-]{1,24}$")]
Value = (
    Annotated[bool, Field(strict=True)]
    | Annotated[int, Field(gt=-(10**9), lt=10**9, strict=True)]
    | Annotated[str, Field(max_length=120)]
)
Tests = Annotated[dict[VariableName, Value], Field(max_length=8)]
Sets = Annotated[
    dict[Annotated[VariableName, AfterValidator(_settable)], Value], Field(max_length=8)
]


class NodeTable(Table):
    say: Sayings = Field(default_factory=list)
    script: Annotated[list[Word], _FEW, _ONE_OR_MORE] = Field(default_factory=list)
    affect: Annotated[Annotated[str, _one_of(EXPRESSIONS)] | None, BeforeValidator(_expression)] = (
        None
    )
    gesture: Annotated[str, _one_of(GESTURES + BODY_GESTURES)] | None = None
    animation: Annotated[Word, AfterValidator(_stream)] | None = None
    enquiry: Annotated[Enquiry, BeforeValidator(lower_case)] | None = None
    order: Annotated[Order, BeforeValidator(lower_case)] | None = None
    aside: bool = False
    choices: Choices = ()
    edges: Edges = Field(default_factory=dict)
    when: Tests = Field(default_factory=dict)
    otherwise: str | None = None
    set: Sets = Field(default_factory=dict)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.say or self.script):
            raise ValueError("should have 'say' or 'script'")
        if self.order == "lead" and self.enquiry not in ROUTE_ENQUIRIES:
            raise ValueError("should have an enquiry that says where to lead")
        return self


class GuideNames(Table):
    guide: Words
    city: Words
    founder: Words
    tower: Forms
    building: Forms
    park: Forms | None = None  # Older packs have these two, which content/places.py reads.
    square: Forms | None = None


class GuideWords(Table):
    ahead: Word
    behind: Word
    left: Word
    right: Word
    postcard: Word
    metres: Form
    kilometres: Form
    decimal_mark: Word
    shop_on: Form
    marker_on: Form
    lost_for_words: Text
    # Older packs lack these three.
    ground_floor: Word = "the ground floor"
    floor: Form = "floor {}"
    roof: Word = "the roof"
    # Older packs give these labels here, and not in `kinds`.
    park: Word | None = None
    square: Word | None = None
    shop: Word | None = None
    tallest: Word | None = None
    building: Word | None = None


class KindTable(Table):
    label: Word | None = None
    includes: Names = Field(default_factory=list)
    instead: Names = Field(default_factory=list)


class ClockTable(Table):
    hours: Annotated[list[Word], Field(min_length=24, max_length=24)]
    minutes: Annotated[
        list[Annotated[Text, _sentence(["hour", "next_hour"])]], Field(min_length=1, max_length=60)
    ]


class HistoryTable(Table):
    years: tuple[Year, Year]
    origins: dict[Name, Tales]
    anecdotes: dict[Name, Tales]

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.years[0] > self.years[1]:
            raise ValueError("should have the earlier of its years first")
        return self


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
    kinds: dict[Name, KindTable]
    guesses: dict[Name, Text]
    clock: ClockTable
    history: HistoryTable
    district_kinds: dict[str, Word]
    turns: Turns
    lessons: Lessons
    edges: Edges
    nodes: Annotated[dict[str, NodeTable], Field(max_length=MAX_NODES)]
    heads: Annotated[list[Text], Field(max_length=MAX_HEADS)] = Field(default=[])
