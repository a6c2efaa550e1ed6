"""The instructions that compute values."""

from engine.core.hashing import chance, mix, text_key
from engine.core.jit import helper
from engine.grammar.arrays import apply, array_function
from engine.grammar.gathering import enter, keep, next_component
from engine.grammar.maths import unary
from engine.grammar.occlusion import answer
from engine.grammar.places import part_fact, place_fact
from engine.grammar.program import EMPTY_TEXT, Instruction, Op, Program
from engine.grammar.queries import convert, query
from engine.grammar.stack import as_number, is_array, pop, pop_number, push
from engine.grammar.state import CURRENT, MAX_DEPTH, MAX_LOG, Fault, Machine, fail, spend
from engine.grammar.text_functions import text_function
from engine.grammar.texts import joined, text_of

_DRAW = text_key("draw")  # keeps a shape's draws apart from the keys of its children


@helper
def _recall(machine: Machine, slot: int) -> bool:
    """Push an attribute's value, if it has been set or worked out."""
    link = 0 if machine.in_attribute else machine.shapes[CURRENT].last_override
    while link > 0 and spend(machine, 1):
        if machine.overrides[link].slot == slot:
            push(machine, machine.overrides[link].value)
            return True
        link = machine.overrides[link].previous
    is_known = machine.attribute_building[slot] == machine.building
    if is_known:
        push(machine, machine.attributes[slot])
    return is_known


@helper
def _call(machine: Machine, instruction: Instruction, return_address: int) -> int:
    """An attribute is worked out once, on the initial shape, from a random stream of its own.

    So it is the same at every level of detail, whichever rule happens to ask first.
    """
    is_attribute = instruction.op == Op.ATTRIBUTE
    if is_attribute and _recall(machine, instruction.b):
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
def _log(machine: Machine, program: Program) -> float:
    value = pop(machine)
    key = pop(machine)
    if machine.plot.is_study:
        if machine.log_count < MAX_LOG:
            entry = machine.log[machine.log_count]
            entry.key = key
            entry.value = (
                joined(machine, program, (value, EMPTY_TEXT), 0) if is_array(value) else value
            )
        machine.log_count += 1
    return value


@helper
def _seldom_value(machine: Machine, program: Program, instruction: Instruction) -> float:
    op = instruction.op
    if op == Op.TEXT:
        return text_function(machine, program, instruction)
    if op == Op.ARRAY:
        return array_function(machine, program, instruction)
    if op == Op.PLACE:
        return place_fact(machine, program, instruction.a)
    if op == Op.CONVERT:
        return convert(machine, instruction)
    if op == Op.OCCLUSION:
        label = text_of(machine, program, pop(machine)).path_key
        return answer(machine, instruction.a, label)
    return _log(machine, program)


@helper
def _value(machine: Machine, program: Program, instruction: Instruction) -> float:
    op = instruction.op
    if op == Op.PUSH:
        value = instruction.number
    elif op == Op.PARAMETER:
        value = machine.shapes[CURRENT].parameters[instruction.a]
    elif op == Op.ARGUMENT:
        value = machine.stack[machine.calls[machine.call_count - 1].stack_base + instruction.a]
    elif op == Op.QUERY:
        value = query(machine, instruction.a, instruction.b)
    elif op == Op.MAPPED:
        value = part_fact(machine, program, instruction.a)
    elif op == Op.BINARY:
        second = pop(machine)
        value = apply(machine, program, instruction.a, (pop(machine), second), instruction.b)
    elif op == Op.UNARY:
        value = as_number(machine, unary(instruction.a, pop_number(machine)))
    elif op == Op.RANDOM:
        machine.random = mix(machine.random, _DRAW)
        high = pop_number(machine)
        low = pop_number(machine)
        value = low + (high - low) * chance(machine.random, 0)
    else:
        value = _seldom_value(machine, program, instruction)
    return value


@helper
def _gather(machine: Machine, instruction: Instruction, next_address: int) -> int:
    if instruction.op == Op.ENTER:
        enter(machine)
        return next_address
    if instruction.op == Op.KEEP:
        keep(machine)
        return instruction.a
    return next_component(machine, next_address)


@helper
def compute(machine: Machine, program: Program, instruction: Instruction, next_address: int) -> int:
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
    if op >= Op.ENTER:
        return _gather(machine, instruction, next_address)
    if op == Op.POP or op == Op.PICK:
        pop(machine)
    elif op != Op.JUMP_UNLESS:
        push(machine, _value(machine, program, instruction))
    return next_address
