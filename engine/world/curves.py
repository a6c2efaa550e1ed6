"""Turn a chain of straight segments into a curved main street with places for side streets.

The quarters on both sides run this on the same chain in the same direction. So they agree on
every point, and the minor streets that they add meet in crossroads.
"""

import math

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.plane import length, segments_cross, snap, unit
from engine.core.structs import Array, Struct, array
from engine.core.trig import sin_deg
from engine.world.graph import NO_CROSSING
from engine.world.rules import Rules
from engine.world.zones import Zone, find_zone

MAX_BEADS = 512
_SMOOTHING_PASSES = 4
_LONGEST_LOOP = 8  # in beads
# Two neighbours that both stray this share of their clearance still leave half of it.
STRAY_SHARE = 0.25
_FLARE_SHARE = 0.22  # a share of the least angle: under half of what is left when that is halved


class Bead(Struct):
    """A bead is one point of a main street, and the segment that leaves it."""

    point: complex
    pinned: bool
    straight: bool
    takes_mouths: bool
    room_cm: float
    crossing_cm: float
    since_cm: float
    until_cm: float


class Chain(Struct):
    count: int
    beads: Array[Bead] = array(MAX_BEADS)


class Curver(Struct):
    rough: Chain
    curved: Chain
    zone: Zone
    samples: Array[complex] = array(MAX_BEADS)
    smoothed: Array[complex] = array(MAX_BEADS)


@helper
def add_bead(chain: Chain, point: complex) -> Bead:
    chain.count = min(chain.count + 1, MAX_BEADS)
    bead = chain.beads[chain.count - 1]
    bead.point, bead.crossing_cm, bead.room_cm = point, NO_CROSSING, 0.0
    bead.pinned = bead.straight = bead.takes_mouths = False
    return bead


@helper
def _step_cm(chain: Chain, index: int) -> float:
    return length(chain.beads[index + 1].point - chain.beads[index].point)


@helper
def _sample_evenly(curver: Curver, first: int, last: int, steps: int, total_cm: float) -> None:
    """Samples are relative to the first bead, where floats are fine-grained."""
    beads = curver.rough.beads
    index, passed_cm = first, 0.0
    for step in range(steps + 1):
        along_cm = total_cm * step / steps
        while index < last - 1 and passed_cm + _step_cm(curver.rough, index) < along_cm:
            passed_cm += _step_cm(curver.rough, index)
            index += 1
        heading = unit(beads[index + 1].point - beads[index].point)
        offset = beads[index].point - beads[first].point + heading * (along_cm - passed_cm)
        curver.samples[step] = curver.smoothed[step] = offset


@helper
def _smooth(curver: Curver, steps: int) -> None:
    points = curver.smoothed
    for _ in range(_SMOOTHING_PASSES):
        before = points[0]
        for step in range(1, steps):
            here = points[step]
            points[step] = (before + here * 2.0 + points[step + 1]) * 0.25
            before = here


@helper
def _drop_loop(chain: Chain, first: int, point: complex) -> None:
    """A street that strays far on the inside of a sharp bend may cross itself to reach a point."""
    last = chain.beads[chain.count - 1].point
    for index in range(max(first, chain.count - _LONGEST_LOOP), chain.count - 2):
        if segments_cross(chain.beads[index].point, chain.beads[index + 1].point, last, point):
            chain.count = index + 1
            return


@helper
def _add_stretch(rules: Rules, curver: Curver, first: int, last: int, key: int) -> None:
    """Add the beads between two pinned ones: mouths, and a shaping point between each two."""
    total_cm, stray_cm = 0.0, math.inf
    for index in range(first, last):
        total_cm += _step_cm(curver.rough, index)
        stray_cm = min(stray_cm, curver.rough.beads[index].room_cm * STRAY_SHARE)
    steps = 2 * min(int(total_cm / rules.main.mouth_spacing_cm + 0.5), MAX_BEADS // 4)
    if steps == 0:
        return
    _sample_evenly(curver, first, last, steps, total_cm)
    _smooth(curver, steps)
    # A sine of amplitude a and half-wavelength h is longer than its chord by (pi a / 2h)^2.
    half_waves = max(1, int(total_cm / rules.main.segment_cm + chance(key, first)))
    excess = rules.districts[curver.zone.district].tortuosity - 1.0
    amplitude_cm = 2.0 * total_cm / half_waves * math.sqrt(excess) / math.pi
    if chance(key, -1 - first) < 0.5:
        amplitude_cm = -amplitude_cm
    # Streets that share a junction are kept apart by their angle alone, so stray little near one.
    flare = sin_deg(rules.main.min_angle_deg * _FLARE_SHARE)
    first_bead = curver.curved.count - 1
    for step in range(1, steps):
        sample = curver.samples[step]
        room_cm = min(stray_cm, flare * min(length(sample), length(sample - curver.samples[steps])))
        left = unit(curver.smoothed[step + 1] - curver.smoothed[step - 1]) * 1j
        wave = left * (amplitude_cm * sin_deg(180.0 * half_waves * step / steps))
        shift = curver.smoothed[step] + wave - sample
        offset = sample + unit(shift) * min(length(shift), room_cm)
        point = curver.rough.beads[first].point + snap(offset)
        _drop_loop(curver.curved, first_bead, point)
        add_bead(curver.curved, point).takes_mouths = step % 2 == 0


@helper
def _measure_from_crossings(chain: Chain) -> None:
    since_cm = 0.0
    for index in range(chain.count - 1):
        bead = chain.beads[index]
        bead.since_cm = since_cm if bead.crossing_cm == NO_CROSSING else -bead.crossing_cm
        since_cm = bead.since_cm + _step_cm(chain, index)
    until_cm = 0.0
    for index in range(chain.count - 2, -1, -1):
        crossing_cm = chain.beads[index + 1].crossing_cm
        until_cm = _step_cm(chain, index) + (
            until_cm if crossing_cm == NO_CROSSING else -crossing_cm
        )
        chain.beads[index].until_cm = until_cm


@helper
def curve_chain(rules: Rules, curver: Curver, key: int) -> None:
    """Fill `curver.curved` from `curver.rough`, whose two ends are pinned."""
    rough = curver.rough
    find_zone(rules, rough.beads[rough.count // 2].point, curver.zone)
    curver.curved.count = 0
    first = 0
    for index in range(rough.count):
        bead = rough.beads[index]
        if bead.pinned:
            if index > 0 and not rough.beads[first].straight:
                _add_stretch(rules, curver, first, index, key)
            kept = add_bead(curver.curved, bead.point)
            kept.takes_mouths, kept.crossing_cm = bead.takes_mouths, bead.crossing_cm
            first = index
    _measure_from_crossings(curver.curved)
