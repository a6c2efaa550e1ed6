"""What a real town's junctions are like. Several close together often make one."""

from engine.core.jit import helper
from engine.core.plane import dot
from engine.traffic.network import Arc, Network, is_open, next_arm

SAME_ROAD_COSINE = 0.7
_LINK_M = 14.0  # between the mouths of two junctions: too short for a queue


@helper
def is_link(arc: Arc) -> bool:
    """Return whether a street only joins two parts of one junction."""
    return arc.is_mapped and arc.since_m + arc.until_m < _LINK_M


@helper
def brings_traffic(network: Network, arm: int) -> bool:
    return is_open(network.arcs[network.arcs[arm].twin])


@helper
def has_cross_traffic(network: Network, own: int) -> bool:
    """Return whether others come to a junction from the side of one of its arms."""
    arm = own
    for _ in range(network.arcs[own].arms - 1):
        arm = next_arm(network, arm)
        cosine = dot(network.arcs[arm].heading, network.arcs[own].heading)
        if brings_traffic(network, arm) and abs(cosine) < SAME_ROAD_COSINE:
            return True
    return False
