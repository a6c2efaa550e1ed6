"""The instructions that compute values."""

import math

from engine.core.hashing import chance, mix, text_key
from engine.core.jit import helper
from engine.core.trig import direction, tan_deg
from engine.grammar.geometry import area_of
from engine.grammar.program import LARGEST_NUMBER, Instruction, Maths, Op, Query
from engine.grammar.shapes import ORIGIN, face_span, scope_vector
from engine.grammar.state import CURRENT, INITIAL, MAX_DEPTH, MAX_STACK, Fault, Machine, fail, spend

_DRAW = text_key("draw")  # keeps a shape's draws apart from the keys of its children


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
def _unary(function: int, x: float) -> float:  # noqa: PLR0911 - a jump table
    if function == Maths.NEGATE:
        return -x
    if function == Maths.NOT:
        return 1.0 if x == 0.0 else 0.0
    if function == Maths.ABS:
        return abs(x)
    if function == Maths.CEIL:
        return float(math.ceil(x))
    if function <= Maths.RINT:
        return float(math.floor(x if function == Maths.FLOOR else x + 0.5))
    if function == Maths.SQRT:
        return math.sqrt(x) if x >= 0.0 else math.inf
    if function == Maths.TAN:
        return tan_deg(x)
    return direction(x).imag if function == Maths.SIN else direction(x).real


@helper
def _binary(function: int, x: float, y: float) -> float:  # noqa: PLR0911 - a jump table
    if function <= Maths.GREATER:
        return 1.0 if (x < y if function == Maths.LESS else x > y) else 0.0
    if function == Maths.ADD:
        return x + y
    if function == Maths.SUBTRACT:
        return x - y
    if function == Maths.MULTIPLY:
        return x * y
    if function >= Maths.MIN:
        return min(x, y) if function == Maths.MIN else max(x, y)
    if abs(x) >= abs(y) * LARGEST_NUMBER:
        return math.inf
    return x / y if function == Maths.DIVIDE else x - y * int(x / y)


@helper
def _query(machine: Machine, query: int) -> float:
    shape, plot = machine.shapes[INITIAL if machine.in_attribute else CURRENT], machine.plot
    if query <= Query.SIZE_Z:
        return shape.sizes[query]
    if query == Query.ELEVATION:
        return scope_vector(shape, ORIGIN)[2] + plot.anchor[2]
    if query <= Query.VERTICES:
        total = 0.0
        spend(machine, shape.face_count)
        for k in range(shape.face_count):
            span = face_span(machine.geometry, shape, k)
            total += area_of(machine.geometry, span) if query == Query.AREA else span[1]
        return total
    if query <= Query.LOD:
        counts = (
            shape.split_index,
            shape.split_total,
            shape.comp_index,
            shape.comp_total,
            machine.lod,
        )
        return float(counts[query - Query.SPLIT_INDEX.value])
    inputs = plot.intensity, plot.block_random, 1.0 if plot.on_main_street else 0.0
    return inputs[query - Query.INTENSITY.value]


@helper
def _call(machine: Machine, instruction: Instruction, return_address: int) -> int:
    """An attribute is worked out once, on the initial shape, from a random stream of its own.

    So it is the same at every level of detail, whichever rule happens to ask first.
    """
    is_attribute = instruction.op == Op.ATTRIBUTE
    if is_attribute and machine.attribute_building[instruction.b] == machine.building:
        push(machine, machine.attributes[instruction.b])
        return return_address
    if machine.call_count == MAX_DEPTH:
        fail(machine, Fault.DEPTH)
        return return_address
    call = machine.calls[machine.call_count]
    machine.call_count += 1
    call.return_address, call.attribute = return_address, instruction.b if is_attribute else -1
    call.stack_base = machine.stack_count - (0 if is_attribute else instruction.b)
    if is_attribute:
        call.outer_random, call.outer_in_attribute = machine.random, machine.in_attribute
        machine.random, machine.in_attribute = mix(machine.plot.key, instruction.key), True
    return instruction.a


@helper
def _return(machine: Machine) -> int:
    machine.call_count -= 1
    call, value = machine.calls[machine.call_count], pop(machine)
    machine.stack_count = call.stack_base
    push(machine, value)
    if call.attribute >= 0:
        machine.attributes[call.attribute] = value
        machine.attribute_building[call.attribute] = machine.building
        machine.random, machine.in_attribute = call.outer_random, call.outer_in_attribute
    return call.return_address


@helper
def _value(machine: Machine, instruction: Instruction) -> float:  # noqa: PLR0911 - a jump table
    op = instruction.op
    if op == Op.PUSH:
        return instruction.number
    if op == Op.PARAMETER:
        return machine.shapes[CURRENT].parameters[instruction.a]
    if op == Op.ARGUMENT:
        return machine.stack[machine.calls[machine.call_count - 1].stack_base + instruction.a]
    if op == Op.QUERY:
        return as_number(machine, _query(machine, instruction.a))  # or it could pass for a text
    if op == Op.RANDOM:
        machine.random = mix(machine.random, _DRAW)
        high = pop_number(machine)
        low = pop_number(machine)
        return low + (high - low) * chance(machine.random, 0)
    if op == Op.UNARY:
        return as_number(machine, _unary(instruction.a, pop_number(machine)))
    if instruction.a == Maths.EQUAL:  # the one operator that takes text
        return 1.0 if pop(machine) == pop(machine) else 0.0
    second = pop_number(machine)
    return as_number(machine, _binary(instruction.a, pop_number(machine), second))


@helper
def compute(machine: Machine, instruction: Instruction, next_address: int) -> int:
    """Run one instruction and return the address of the one after."""
    op = instruction.op
    if op == Op.ATTRIBUTE or op == Op.CALL:
        return _call(machine, instruction, next_address)
    if op == Op.RETURN:
        return _return(machine)
    if op == Op.JUMP or (op == Op.JUMP_UNLESS and pop(machine) == 0.0):
        return instruction.a
    if op == Op.PICK and machine.stack[machine.stack_count - 1] >= instruction.number:
        return instruction.a
    if op == Op.POP or op == Op.PICK:
        pop(machine)
    elif op != Op.JUMP_UNLESS:
        push(machine, _value(machine, instruction))
    return next_address
