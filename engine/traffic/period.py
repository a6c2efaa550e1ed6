"""The timetable's clock. A period has 64 steps, so a set of steps is one integer: a mask."""

from engine.core.jit import helper
from engine.traffic.movers import PERIOD_S

STEPS = 64
STEP_S = PERIOD_S / STEPS
ALWAYS, NEVER = -1, 0


@helper
def only(step: int) -> int:
    return 1 << (step % STEPS)


@helper
def has(mask: int, step: int) -> bool:
    return mask & only(step) != 0


@helper
def during(first: int, count: int) -> int:
    mask = NEVER
    for step in range(first, first + count):
        mask |= only(step)
    return mask


@helper
def earlier(mask: int, steps: int) -> int:
    """Return the steps that come `steps`, from 1 to 63, before those of a mask."""
    return (mask >> steps) & ~(ALWAYS << (STEPS - steps)) | mask << (STEPS - steps)


@helper
def by_waiting(goal: int, free: int) -> int:
    """Return the steps from which a goal is reached by waiting only through free steps."""
    for power in range(6):
        goal |= free & earlier(goal, 1 << power)
        free &= earlier(free, 1 << power)
    return goal
