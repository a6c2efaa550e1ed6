"""Texts while rules run. Each is stored once, so equal texts are equal values."""

import math

from engine.core.jit import helper
from engine.grammar.program import (
    EMPTY_TEXT,
    FALSE_TEXT,
    FIRST_MADE_TEXT,
    FIRST_TEXT,
    TRUE_TEXT,
    WHITE,
    Program,
    Text,
)
from engine.grammar.stack import count_of, is_array, item_of
from engine.grammar.state import MAX_MADE_CHARACTERS, MAX_MADE_TEXTS, Fault, Machine, fail, spend

_MINUS, _POINT, _ZERO, _HASH = map(ord, "-.0#")
_SLASH, _BACKSLASH, _CAPITAL_A, _CAPITAL_Z, _SMALL_A = map(ord, "/\\AZa")
_OPEN, _CLOSE, _OPEN_SQUARE, _CLOSE_SQUARE, _COMMA = map(ord, "()[],")
_DECIMALS = 1_000_000
_KEY_MASK = (1 << 48) - 1
_TEXTS_PER_STEP = 32  # that a search goes over


@helper
def is_text(value: float) -> bool:
    return value >= FIRST_TEXT


@helper
def folded(code: int) -> int:
    if _CAPITAL_A <= code <= _CAPITAL_Z:
        return code - _CAPITAL_A + _SMALL_A
    return _SLASH if code == _BACKSLASH else code


@helper
def next_path_key(key: int, code: int) -> int:
    return (key * 8191 + folded(code)) & _KEY_MASK


@helper
def text_of(machine: Machine, program: Program, value: float) -> Text:
    if value >= FIRST_MADE_TEXT:
        return machine.texts[int(value - FIRST_MADE_TEXT)]
    if not is_text(value):
        fail(machine, Fault.TEXT)
    return program.texts[int(max(value, EMPTY_TEXT) - FIRST_TEXT)]


@helper
def letter_at(machine: Machine, program: Program, text: Text, k: int) -> int:
    index = text.first + k
    return int(machine.characters[index] if text.is_made else program.characters[index])


@helper
def stands_at(machine: Machine, program: Program, text: Text, part: Text, start: int) -> bool:
    for k in range(part.length):
        if letter_at(machine, program, text, start + k) != letter_at(machine, program, part, k):
            spend(machine, k)
            return False
    return spend(machine, part.length)


@helper
def append_letter(machine: Machine, code: int) -> None:
    if machine.character_count == MAX_MADE_CHARACTERS:
        fail(machine, Fault.TEXTS)
    else:
        machine.characters[machine.character_count] = code
        machine.character_count += 1


@helper
def append_part(machine: Machine, program: Program, text: Text, start: int, end: int) -> None:
    for k in range(max(start, 0), min(end, text.length)):
        append_letter(machine, letter_at(machine, program, text, k))


@helper
def _append_number(machine: Machine, number: float) -> None:
    """Append a number, with up to six decimals."""
    digits, unit = int(abs(number) * _DECIMALS + 0.5), _DECIMALS
    if number < 0.0 and digits > 0:
        append_letter(machine, _MINUS)
    while unit <= digits // 10:
        unit *= 10
    while unit >= _DECIMALS or digits > 0:
        if unit == _DECIMALS // 10:
            append_letter(machine, _POINT)
        append_letter(machine, _ZERO + digits // unit)
        digits, unit = digits % unit, unit // 10


@helper
def finish_text(machine: Machine, program: Program, first: int) -> float:
    """The value of the characters added since there were `first`."""
    if machine.text_count == MAX_MADE_TEXTS:
        fail(machine, Fault.TEXTS)
        return EMPTY_TEXT
    text, known = machine.texts[machine.text_count], program.text_count + machine.text_count
    text.first, text.length, text.is_made = first, machine.character_count - first, True
    text.path_key, text.meaning = 0, program.texts[0].meaning
    text.meaning.material = -1
    for k in range(text.length):
        text.path_key = next_path_key(text.path_key, letter_at(machine, program, text, k))
    for k in range(known if spend(machine, text.length + known // _TEXTS_PER_STEP) else 0):
        value = FIRST_TEXT + k if k < program.text_count else FIRST_MADE_TEXT + known - 1 - k
        other = text_of(machine, program, value)
        if other.path_key == text.path_key and other.length == text.length:
            if stands_at(machine, program, text, other, 0):
                machine.character_count = first
                return value
            if other.meaning.is_file or other.meaning.has_namesakes:
                text.meaning = other.meaning
    machine.text_count += 1
    return FIRST_MADE_TEXT + machine.text_count - 1


@helper
def _append_item(machine: Machine, program: Program, value: float, is_truth: bool) -> None:
    if is_truth and not is_text(value):
        value = TRUE_TEXT if value != 0.0 else FALSE_TEXT
    if is_text(value):
        text = text_of(machine, program, value)
        append_part(machine, program, text, 0, text.length)
    else:
        _append_number(machine, value)


@helper
def joined(machine: Machine, program: Program, values: tuple[float, float], truths: int) -> float:
    """An array is written as CityEngine writes it: (3)[a,b,c]."""
    first = machine.character_count
    for k in range(2):
        value, count = values[k], count_of(machine, values[k])
        if is_array(value):
            append_letter(machine, _OPEN)
            _append_number(machine, float(count))
            append_letter(machine, _CLOSE)
            append_letter(machine, _OPEN_SQUARE)
        for index in range(count):
            if index > 0:
                append_letter(machine, _COMMA)
            _append_item(machine, program, item_of(machine, value, index), truths >> k & 1 == 1)
        if is_array(value):
            append_letter(machine, _CLOSE_SQUARE)
    return finish_text(machine, program, first)


@helper
def number_in(machine: Machine, program: Program, text: Text) -> float:
    total, divisor, sign, digits, is_past_point = 0.0, 1.0, 1.0, 0, False
    for k in range(text.length if spend(machine, text.length) else 0):
        code = letter_at(machine, program, text, k)
        if code == _MINUS and k == 0:
            sign = -1.0
        elif code == _POINT and not is_past_point:
            is_past_point = True
        elif _ZERO <= code < _ZERO + 10:
            total, digits = total * 10.0 + (code - _ZERO), digits + 1
            divisor *= 10.0 if is_past_point else 1.0
        else:
            return math.inf
    return sign * total / divisor if digits > 0 else math.inf


@helper
def colour_in(machine: Machine, program: Program, text: Text) -> tuple[int, float]:
    """Read #rrggbb, or #rrggbboo with an opacity. Without one, that is returned as -1."""
    is_colour = text.length in (7, 9) and letter_at(machine, program, text, 0) == _HASH
    digits = 0
    for k in range(1, text.length if is_colour else 0):
        code = folded(letter_at(machine, program, text, k))
        is_colour &= _ZERO <= code < _ZERO + 10 or _SMALL_A <= code < _SMALL_A + 6
        digits = digits * 16 + (code - _SMALL_A + 10 if code >= _SMALL_A else code - _ZERO)
    if not is_colour:
        fail(machine, Fault.TEXT)
        return WHITE, -1.0
    return (digits, -1.0) if text.length == 7 else (digits >> 8, (digits & 255) / 255.0)
