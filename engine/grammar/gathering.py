"""The comp function: an expression worked out on each component, to make an array.

The current shape waits in the queue, under its components. The stack holds its place there,
whether an attribute is being worked out, the array, and the number of the current component.
"""

from engine.core.jit import helper
from engine.grammar.arrays import new_array, put
from engine.grammar.stack import pop, push
from engine.grammar.state import CURRENT, INITIAL, Machine, spawn


@helper
def enter(machine: Machine) -> None:
    place = machine.waiting_count
    push(machine, float(place))
    push(machine, 1.0 if machine.in_attribute else 0.0)
    children = machine.shapes[CURRENT].children
    spawn(machine, 0, 0)
    machine.shapes[CURRENT].children = children  # so that asking changes no child's randomness
    waiting = machine.waiting[machine.waiting_count - 1]
    waiting.form = machine.shapes[CURRENT]
    waiting.point_count, waiting.face_count = (
        machine.geometry.point_count,
        machine.geometry.face_count,
    )
    if machine.in_attribute:
        machine.shapes[CURRENT], machine.in_attribute = machine.shapes[INITIAL], False


@helper
def start_array(machine: Machine) -> None:
    push(machine, new_array(machine, machine.component_count, 1, 0.0))


@helper
def keep(machine: Machine) -> None:
    value, component = pop(machine), int(pop(machine))
    put(machine, machine.stack[machine.stack_count - 1], component, value)


@helper
def next_component(machine: Machine, next_address: int) -> int:
    """Return the address of the next component's expression; or go on, with the array alone."""
    machine.waiting_count -= 1
    waiting = machine.waiting[machine.waiting_count]
    machine.shapes[CURRENT] = waiting.form
    if machine.waiting_count > machine.stack[machine.stack_count - 3]:
        push(machine, float(waiting.component))
        return waiting.form.address
    array, machine.in_attribute = pop(machine), pop(machine) != 0.0
    machine.stack[machine.stack_count - 1] = array
    machine.geometry.point_count, machine.geometry.face_count = (
        waiting.point_count,
        waiting.face_count,
    )
    return next_address
