"""Arrays while rules run, and the operators, which can work on each of their items."""

import math

from engine.core.jit import helper
from engine.grammar.maths import binary
from engine.grammar.program import (
    EMPTY_TEXT,
    FIRST_ARRAY,
    ArrayFunction,
    Instruction,
    Maths,
    Program,
)
from engine.grammar.stack import array_of, as_number, count_of, is_array, item_of, pop, pop_vector
from engine.grammar.state import MAX_ARRAYS, MAX_ITEMS, Fault, Machine, fail, spend
from engine.grammar.texts import is_text, joined


@helper
def new_array(machine: Machine, count: int, rows: int, blank: float) -> float:
    """Make an array of blanks; past the limits, an empty one."""
    if machine.array_count == MAX_ARRAYS or machine.item_count + count > MAX_ITEMS:
        fail(machine, Fault.ARRAYS)
    else:
        machine.array_count += 1
    array = machine.arrays[machine.array_count - 1]
    array.first, array.count = machine.item_count, count if spend(machine, count) else 0
    array.row_count, array.blank = rows if array.count > 0 else 0, blank
    for index in range(array.first, array.first + array.count):
        machine.items[index] = blank
    machine.item_count += array.count
    return FIRST_ARRAY - (machine.array_count - 1)


@helper
def put(machine: Machine, value: float, index: int, item: float) -> None:
    """Fill in an array that is being made. Its first text makes it an array of texts."""
    array = array_of(machine, value)
    if is_array(item):
        fail(machine, Fault.ARRAY)
    elif 0 <= index < array.count:
        if is_text(item) and not is_text(array.blank):
            array.blank = EMPTY_TEXT
            for other in range(array.first, array.first + array.count):
                machine.items[other] = machine.items[other] or EMPTY_TEXT
        machine.items[array.first + index] = item


@helper
def _are_equal(machine: Machine, first: float, second: float) -> bool:
    if first == second or not (is_array(first) and is_array(second)):
        return first == second
    count = count_of(machine, first)
    is_equal = count == count_of(machine, second) and spend(machine, count)
    for index in range(count if is_equal else 0):
        is_equal &= item_of(machine, first, index) == item_of(machine, second, index)
    return is_equal


@helper
def apply(
    machine: Machine, program: Program, maths: int, operands: tuple[float, float], truths: int
) -> float:
    first, second = operands
    if maths == Maths.EQUAL:
        return 1.0 if _are_equal(machine, first, second) else 0.0
    if maths == Maths.ADD and (is_text(first) or is_text(second)):
        return joined(machine, program, operands, truths)
    return as_number(machine, binary(maths, as_number(machine, first), as_number(machine, second)))


@helper
def _join(machine: Machine, arguments: int, as_rows: bool) -> float:
    machine.stack_count -= arguments
    first, count, blank = machine.stack_count, 0, 0.0
    for k in range(first, first + arguments):
        count += count_of(machine, machine.stack[k])
        blank = EMPTY_TEXT if is_text(item_of(machine, machine.stack[k], -1)) else blank
    if as_rows and count % arguments != 0:
        fail(machine, Fault.ARRAY)
    result, done = new_array(machine, count, arguments if as_rows else 1, blank), 0
    for k in range(first, first + arguments if machine.fault == Fault.NONE else first):
        for index in range(count_of(machine, machine.stack[k])):
            put(machine, result, done, item_of(machine, machine.stack[k], index))
            done += 1
    return result


@helper
def _range(machine: Machine) -> float:
    first, step, last = pop_vector(machine)
    steps = min((last - first) / step, float(MAX_ITEMS)) if step != 0.0 else -1.0
    result = new_array(machine, math.floor(max(steps, -1.0) + 1e-9) + 1, 1, 0.0)
    for index in range(count_of(machine, result)):
        put(machine, result, index, first + index * step)
    return result


@helper
def _index_at(machine: Machine, indexes: float, k: int) -> int:
    return math.floor(as_number(machine, item_of(machine, indexes, k)))


@helper
def _pick(machine: Machine, has_rows: bool) -> float:
    """Without rows, all items count as one row. An array of indexes picks an array."""
    columns = pop(machine)
    rows = pop(machine) if has_rows else 0.0
    value = pop(machine)
    array, across = array_of(machine, value), count_of(machine, columns)
    width = array.count // max(array.row_count, 1) if has_rows else array.count
    count, is_several = count_of(machine, rows) * across, is_array(rows) or is_array(columns)
    result = new_array(machine, count, count_of(machine, rows), array.blank) if is_several else 0.0
    for k in range(count_of(machine, result)):
        row, column = _index_at(machine, rows, k // across), _index_at(machine, columns, k % across)
        item = item_of(machine, value, row * width + column if 0 <= column < width else -1)
        if not is_several:
            return item
        put(machine, result, k, item)
    return result


@helper
def _masked(machine: Machine) -> float:
    truths, value, count = pop(machine), pop(machine), 0
    array = array_of(machine, value)
    result = new_array(machine, array.count, 1, array.blank)
    for index in range(count_of(machine, result)):
        if item_of(machine, truths, index) != 0.0:
            put(machine, result, count, item_of(machine, value, index))
            count += 1
    array_of(machine, result).count = count
    return result


@helper
def _each(machine: Machine, program: Program, maths: int) -> float:
    second, first = pop(machine), pop(machine)
    model = array_of(machine, first if is_array(first) else second)
    count = max(model.count, count_of(machine, second)) if is_array(second) else model.count
    result = new_array(machine, count, model.row_count if count == model.count else 1, 0.0)
    for index in range(count_of(machine, result)):
        operands = item_of(machine, first, index), item_of(machine, second, index)
        put(machine, result, index, apply(machine, program, maths, operands, 0))
    return result


@helper
def array_function(machine: Machine, program: Program, instruction: Instruction) -> float:
    function = instruction.a
    if function <= ArrayFunction.STACK:
        value = _join(machine, instruction.b, function == ArrayFunction.STACK)
    elif function == ArrayFunction.RANGE:
        value = _range(machine)
    elif function <= ArrayFunction.ITEM:
        value = _pick(machine, function == ArrayFunction.CELL)
    elif function == ArrayFunction.MASKED:
        value = _masked(machine)
    elif function == ArrayFunction.EACH:
        value = _each(machine, program, instruction.b)
    elif function == ArrayFunction.IS_ARRAY:
        value = 1.0 if is_array(pop(machine)) else 0.0
    else:
        array = array_of(machine, pop(machine))
        value = float(array.count if function == ArrayFunction.SIZE else array.row_count)
    return value
