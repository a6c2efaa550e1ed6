"""Heads with fewer mouths, for when they are far off or the machine is slow."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.face.head import Head
from engine.face.key_shapes import VISEME_PREFIX
from engine.morphing.reduction import area_weights, gram_matrix, merged, reduce

# Each viseme shows for these thousandths of the time when eSpeak NG says the default lines.
USUAL_FREQUENCIES: Mapping[str, float] = {
    **{"sil": 253, "PP": 42, "FF": 22, "TH": 17, "DD": 80, "kk": 43, "CH": 9, "SS": 46},
    **{"nn": 62, "RR": 28, "aa": 130, "E": 69, "I": 100, "O": 54, "U": 46},
}
LIPS_SHUT = ("sil", "PP")  # an open mouth at rest, or in a "b", is what people notice first


def with_fewer_visemes(head: Head, keep: int) -> Head:
    own = [name for name in USUAL_FREQUENCIES if VISEME_PREFIX + name in head.targets]
    if len(own) <= keep:
        return head
    names, frequencies = [VISEME_PREFIX + name for name in own], np.zeros(len(own))
    for viseme, frequency in USUAL_FREQUENCIES.items():
        shown = head.stand_ins.get(VISEME_PREFIX + viseme, VISEME_PREFIX + viseme)
        frequencies[np.equal(names, shown)] += frequency
    targets = dict(head.targets)
    shapes = [targets.pop(name) for name in names]
    areas = area_weights(head.face.shape[:, :3], head.face.triangles)
    gram = gram_matrix(np.array(shapes)[..., :3], areas)
    apart = [own.index(name) for name in LIPS_SHUT if name in own]
    stand_ins: dict[str, str] = {}
    for group in reduce(gram, frequencies, keep, apart).groups:
        targets[names[group[0]]] = merged(shapes, frequencies, group)
        stand_ins |= {names[member]: names[group[0]] for member in group}
    stand_ins |= {name: stand_ins.get(first, first) for name, first in head.stand_ins.items()}
    return replace(head, targets=targets, stand_ins=stand_ins)
