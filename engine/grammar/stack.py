"""The machine's stack of values."""

from engine.core.jit import helper
from engine.core.space import Vec
from engine.grammar.program import FIRST_ARRAY, LARGEST_NUMBER
from engine.grammar.state import MAX_STACK, Fault, Machine, ValueArray, fail


@helper
def push(machine: Machine, value: float) -> None:
    if machine.stack_count == MAX_STACK:
        fail(machine, Fault.DEPTH)
    else:
        machine.stack[machine.stack_count] = value
        machine.stack_count += 1


@helper
def pop(machine: Machine) -> float:
    machine.stack_count -= 1
    return machine.stack[machine.stack_count]


@helper
def as_number(machine: Machine, value: float) -> float:
    if abs(value) <= LARGEST_NUMBER:
        return value
    fail(machine, Fault.NUMBER)
    return 0.0


@helper
def pop_number(machine: Machine) -> float:
    return as_number(machine, pop(machine))


@helper
def pop_pair(machine: Machine) -> complex:
    second = pop_number(machine)
    return complex(pop_number(machine), second)


@helper
def pop_vector(machine: Machine) -> Vec:
    z = pop_number(machine)
    y = pop_number(machine)
    return pop_number(machine), y, z


@helper
def pop_numbers(machine: Machine, count: int) -> int:
    """Take numbers off the stack, and return where the first of them lies."""
    for _ in range(count):
        pop_number(machine)
    return machine.stack_count


@helper
def is_array(value: float) -> bool:
    return value <= FIRST_ARRAY


@helper
def array_of(machine: Machine, value: float) -> ValueArray:
    if not is_array(value):
        fail(machine, Fault.ARRAY)
    return machine.arrays[int(FIRST_ARRAY - min(value, FIRST_ARRAY))]


@helper
def count_of(machine: Machine, value: float) -> int:
    """What is not an array counts as one item."""
    return array_of(machine, value).count if is_array(value) else 1


@helper
def item_of(machine: Machine, value: float, index: int) -> float:
    """What is not an array is the same at every index."""
    if not is_array(value):
        return value
    array = array_of(machine, value)
    return machine.items[array.first + index] if 0 <= index < array.count else array.blank
