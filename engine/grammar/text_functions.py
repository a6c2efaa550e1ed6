"""The functions of texts, and of the files that texts name."""

from engine.core.jit import helper
from engine.grammar.arrays import new_array, put
from engine.grammar.program import (
    EMPTY_TEXT,
    FIRST_TEXT,
    LARGEST_NUMBER,
    Instruction,
    Meaning,
    Program,
    Text,
    TextFunction,
)
from engine.grammar.stack import as_number, pop, pop_number, push
from engine.grammar.state import Machine, spend
from engine.grammar.texts import (
    append_part,
    finish_text,
    folded,
    is_text,
    letter_at,
    number_in,
    stands_at,
    text_of,
)

_ANY_RUN, _ANY_LETTER = map(ord, "*?")
_TEXTS_PER_STEP = 8  # that a search for files goes over


@helper
def meaning_in(program: Program, text: Text, rule_file: int) -> Meaning:
    for k in range(program.namesake_count if text.meaning.has_namesakes else 0):
        namesake = program.namesakes[k]
        if namesake.rule_file == rule_file and namesake.path_key == text.path_key:
            return namesake.meaning
    return text.meaning


@helper
def _search(machine: Machine, program: Program, wanted: int) -> tuple[int, int]:
    """Where occurrence `wanted` is, or -1; and how many there are before it."""
    part = text_of(machine, program, pop(machine))
    text, count, start = text_of(machine, program, pop(machine)), 0, 0
    while part.length > 0 and start + part.length <= text.length and spend(machine, 1):
        if stands_at(machine, program, text, part, start):
            if count == wanted:
                return start, count
            count, start = count + 1, start + part.length
        else:
            start += 1
    return -1, count


@helper
def _fits(machine: Machine, program: Program, name: Text, pattern: Text) -> bool:
    """On a mismatch, the last * takes one more letter."""
    at, wanted, run_at, after_run = 0, 0, 0, -1
    while at < name.length:
        code = (
            folded(letter_at(machine, program, pattern, wanted)) if wanted < pattern.length else 0
        )
        if code == _ANY_RUN:
            wanted, run_at, after_run = wanted + 1, at, wanted + 1
        elif code == _ANY_LETTER or code == folded(letter_at(machine, program, name, at)):
            at, wanted = at + 1, wanted + 1
        elif after_run >= 0 and spend(machine, (at - run_at) // _TEXTS_PER_STEP):
            at, wanted, run_at = run_at + 1, after_run, run_at + 1
        else:
            return False
    while wanted < pattern.length and letter_at(machine, program, pattern, wanted) == _ANY_RUN:
        wanted += 1
    return wanted == pattern.length


@helper
def _files_like(machine: Machine, program: Program, pattern: Text) -> float:
    """Make an array of the files that were loaded with the rules, and fit a pattern."""
    first = machine.stack_count
    for k in range(
        program.text_count if spend(machine, program.text_count // _TEXTS_PER_STEP) else 0
    ):
        if program.texts[k].meaning.is_file and _fits(machine, program, program.texts[k], pattern):
            push(machine, FIRST_TEXT + k)
    files = new_array(machine, machine.stack_count - first, 1, EMPTY_TEXT)
    while machine.stack_count > first:
        put(machine, files, machine.stack_count - 1 - first, pop(machine))
    return files


@helper
def _of_one(machine: Machine, program: Program, instruction: Instruction, text: Text) -> float:
    function, meaning = instruction.a, meaning_in(program, text, instruction.key)
    if function == TextFunction.LENGTH:
        return float(text.length)
    if function == TextFunction.EXISTS:
        return 1.0 if meaning.is_file else 0.0
    if function == TextFunction.FILE_SIZE:  # a stand-in is one unit across
        return meaning.box[instruction.b] if meaning.is_file else 1.0 - instruction.b // 3
    if function == TextFunction.SEARCH:
        return _files_like(machine, program, text)
    number = number_in(machine, program, text)
    if function == TextFunction.NUMBER:
        return as_number(machine, number)
    return 1.0 if abs(number) <= LARGEST_NUMBER else 0.0


@helper
def text_function(machine: Machine, program: Program, instruction: Instruction) -> float:
    function = instruction.a
    if function >= TextFunction.FIND:
        wanted = int(pop_number(machine)) if function == TextFunction.FIND else -1
        start, count = _search(machine, program, wanted)
        return float(start if function == TextFunction.FIND else count)
    if function == TextFunction.SUBSTRING:
        end, first = int(pop_number(machine)), machine.character_count
        start = int(pop_number(machine))
        append_part(machine, program, text_of(machine, program, pop(machine)), start, end)
        return finish_text(machine, program, first)
    value = pop(machine)
    if TextFunction.NUMBER <= function <= TextFunction.IS_NUMBER and not is_text(value):
        return value if function == TextFunction.NUMBER else 1.0
    return _of_one(machine, program, instruction, text_of(machine, program, value))
