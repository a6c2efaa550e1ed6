"""The endless Delaunay triangulation that divides the plane into fragments.

Each grid cell has one hashed node. Nodes lie on a lattice of 1/1024 of a cell, so the in-circle
test is exact in 64-bit integers, and no float has a say in which triangles exist.
"""

from engine.core.hashing import chance, mix, mix_cell, text_key
from engine.core.jit import helper, short_kernel
from engine.core.plane import snap
from engine.core.structs import Array, Struct, array
from engine.world.rules import Rules

Node = tuple[int, int]  # in lattice steps from the origin

STEPS_PER_CELL = 1024
# Nodes keep to the middle 60% of their cell, which rules out slivers.
_INSET_STEPS = 205
# An empty circle then has a radius under 0.8 sqrt(2) cells, so no edge reaches a third cell.
NEIGHBOUR_CELLS = 2
MAX_FAN = (2 * NEIGHBOUR_CELLS + 1) ** 2
_NODE = text_key("node")


class Fan(Struct):
    """A fan is a node and its neighbours, anticlockwise. Two in a row make a triangle with it."""

    centre: complex
    count: int
    neighbours: Array[complex] = array(MAX_FAN)
    beyond: Array[complex] = array(MAX_FAN)  # the apex across each triangle's outer edge


@helper
def node_of_cell(seed: int, i: int, j: int) -> Node:
    key = mix_cell(mix(seed, _NODE), i, j)
    room = STEPS_PER_CELL - 2 * _INSET_STEPS
    return (
        i * STEPS_PER_CELL + _INSET_STEPS + int(chance(key, 0) * room),
        j * STEPS_PER_CELL + _INSET_STEPS + int(chance(key, 1) * room),
    )


@helper
def _turn(a: Node, b: Node, c: Node) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


@helper
def _squared_distance(a: Node, b: Node) -> int:
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])


@helper
def _is_after(a: Node, b: Node) -> bool:
    return a[0] > b[0] or (a[0] == b[0] and a[1] > b[1])


@helper
def in_circle(a: Node, b: Node, c: Node, probe: Node) -> bool:
    """Return whether `probe` is inside the circle through the anticlockwise a, b and c.

    Of four nodes on one circle, the last in order counts as a hair outside it. Every triangle that
    asks gets the same answer, so the triangulation is unique.
    """
    weight_a, weight_b, weight_c = _turn(probe, b, c), _turn(a, probe, c), _turn(a, b, probe)
    power = (
        _squared_distance(a, probe) * weight_a
        + _squared_distance(b, probe) * weight_b
        + _squared_distance(c, probe) * weight_c
    )
    if power != 0:
        return power > 0
    last, weight = probe, 0
    if _is_after(a, last):
        last, weight = a, weight_a
    if _is_after(b, last):
        last, weight = b, weight_b
    if _is_after(c, last):
        weight = weight_c
    return weight > 0


@helper
def _next_node(seed: int, start: Node, end: Node) -> Node:
    """Return the apex of the triangle left of an edge, or with no edge yet the nearest node."""
    column, row = start[0] // STEPS_PER_CELL, start[1] // STEPS_PER_CELL
    best = start
    for i in range(column - NEIGHBOUR_CELLS, column + NEIGHBOUR_CELLS + 1):
        for j in range(row - NEIGHBOUR_CELLS, row + NEIGHBOUR_CELLS + 1):
            node = node_of_cell(seed, i, j)
            if start == end:
                nearer = best == start or (
                    _squared_distance(start, node) < _squared_distance(start, best)
                )
                if node != start and nearer:
                    best = node
            elif _turn(start, end, node) > 0 and (
                best == start or in_circle(start, end, best, node)
            ):
                best = node
    return best


@helper
def node_position(rules: Rules, node: Node) -> complex:
    size = rules.main.cell_cm
    cell = complex(node[0] // STEPS_PER_CELL, node[1] // STEPS_PER_CELL)
    within = complex(node[0] % STEPS_PER_CELL, node[1] % STEPS_PER_CELL)
    return cell * size + snap(within * (size / STEPS_PER_CELL))


@short_kernel
def find_fan(rules: Rules, i: int, j: int, fan: Fan) -> None:
    """Wrap round a cell's node, starting from its nearest neighbour: that is always an edge."""
    centre = node_of_cell(rules.seed, i, j)
    first = _next_node(rules.seed, centre, centre)
    fan.centre = node_position(rules, centre)
    current = first
    for k in range(MAX_FAN):
        following = _next_node(rules.seed, centre, current)
        fan.neighbours[k] = node_position(rules, current)
        fan.beyond[k] = node_position(rules, _next_node(rules.seed, following, current))
        fan.count = k + 1
        current = following
        if current == first:
            break
