"""From a stream to the weights of the key shapes that every head has, and back."""

import numpy as np
from numpy.typing import NDArray

from engine.core.performing import VISEMES
from engine.face.animation import SHAPES, FaceAnimation
from engine.face.fap import parameters
from engine.face.fap.parameters import DEG_PER_UNIT, MOVEMENTS, movements_of
from engine.face.fap.streams import MOST_STRENGTH, VISEME, Stream
from engine.face.key_shapes import KEY_SHAPES, SPEAKING_SUFFIX, VISEME_PREFIX

Floats = NDArray[np.float64]

_EXPRESSIONS = ("smile", "sadness", "anger", "fear", "disgust", "surprise")  # from 1
_MOVED = np.array([movements_of(KEY_SHAPES[name]) for name in SHAPES])  # by shape and movement
_NOTICED = np.array([one.noticed for one in MOVEMENTS.values()])
_IS_VISEME = np.array([name.startswith(VISEME_PREFIX) for name in SHAPES])
_IS_EXPRESSION = np.array([name.startswith(_EXPRESSIONS) for name in SHAPES])
_SIZES = np.linalg.norm(_MOVED / _NOTICED, axis=1)
_VISEME_COLUMNS = np.array([SHAPES.index(VISEME_PREFIX + name) for name in VISEMES])
_SILENT = _VISEME_COLUMNS[0]
# How much it counts that a movement which a stream never gives stays at rest. Lips must be free
# to follow a jaw, but brows that moved by themselves would change the mood.
_UNGIVEN = [0.4 if name.endswith("brows") else 0.1 for name in MOVEMENTS]
_WHOLE = 30.0  # how much it counts that the visemes, with silence, add up to 1
_THRIFT = 0.001  # of mixtures that look alike, this picks the one whose shapes cancel least
# The less that any mixture is like a frame, the fewer shapes it gets. Otherwise fear and anger
# would be set against each other to come a little nearer.
_THRIFT_BY_MISS = 0.05
_CONTRARY = 15.0  # a factor on that, for a shape that moves the inner brows the other way
_BROWS = list(MOVEMENTS).index("raise_inner_brows")
_MOST_STEPS = 1000
# Each turn's parameters and their sign, in the order of `FaceAnimation.turns_deg`.
_TURNS = (
    ((parameters.HEAD_YAW,), 1),
    ((parameters.HEAD_PITCH,), -1),
    ((parameters.HEAD_ROLL,), 1),
    (parameters.EYES_YAW, 1),
    (parameters.EYES_PITCH, -1),
)
_FURTHEST_DEG = np.array([80, 50, 45, 35, 25])


def _mean(stream: Stream, numbers: tuple[int, ...]) -> Floats:
    given = [one for one in numbers if one in stream.given] or list(numbers)
    return np.asarray(stream.values[:, given].mean(axis=1))


def _low_level(stream: Stream) -> Floats:
    """Find each frame's mixture of key shapes, by non-negative least squares."""
    from scipy.optimize import nnls  # which takes half a second to import

    sources = [
        MOVEMENTS[one.stand_in] if one.stand_in and stream.given.isdisjoint(one.numbers) else one
        for one in MOVEMENTS.values()
    ]
    is_ungiven = [stream.given.isdisjoint(one.numbers) for one in sources]
    scales = np.where(is_ungiven, _UNGIVEN, 1.0) / _NOTICED
    system = np.vstack([(_MOVED * scales).T, _WHOLE * _IS_VISEME])

    def fit(moved: Floats) -> Floats:
        wanted = np.append(moved, _WHOLE)
        miss = nnls(system, wanted, maxiter=_MOST_STEPS)[1]
        is_contrary = _MOVED[:, _BROWS] * moved[_BROWS] < 0.0
        thrift = _THRIFT + _THRIFT_BY_MISS * miss * np.where(is_contrary, _CONTRARY, 1.0)
        rows = np.vstack([system, thrift * _SIZES])
        return np.asarray(nnls(rows, np.append(wanted, 0.0), maxiter=_MOST_STEPS)[0])

    frames = np.column_stack([_mean(stream, one.numbers) for one in sources])
    frames = np.maximum(frames, [one.least for one in MOVEMENTS.values()]) * scales
    weights = np.array([fit(one) for one in frames])
    # Expressions that are too strong for the head keep their proportions, and so their mood.
    strongest = weights[:, _IS_EXPRESSION].max(axis=1, keepdims=True)
    weights[:, _IS_EXPRESSION] /= np.maximum(strongest, 1.0)
    return weights


def _visemes(stream: Stream) -> Floats:
    weights, frames = np.zeros((len(stream.values), len(SHAPES))), np.arange(len(stream.values))
    first, second, blend, _ = stream.visemes.T
    weights[frames, _VISEME_COLUMNS[first]] += blend / MOST_STRENGTH
    weights[frames, _VISEME_COLUMNS[second]] += 1.0 - blend / MOST_STRENGTH
    return weights


def animation_of(stream: Stream) -> FaceAnimation:
    """The viseme takes the lips from the low-level parameters, and the expression adds to them."""
    weights = _low_level(stream)
    if VISEME in stream.given:
        named = _visemes(stream)
        weights[:, _IS_VISEME] *= named[:, [_SILENT]]
        named[:, _SILENT] = 0.0
        weights += named
    silence = weights[:, _SILENT].clip(0.0, 1.0)
    for chosen, strength in stream.expressions[:, :2].T, stream.expressions[:, 2:4].T:
        for number, name in enumerate(_EXPRESSIONS, 1):
            share = (chosen == number) * strength / MOST_STRENGTH
            weights[:, SHAPES.index(name)] += share * silence
            weights[:, SHAPES.index(name + SPEAKING_SUFFIX)] += share * (1.0 - silence)
    weights[:, _SILENT] = 0.0
    turns = np.column_stack([sign * _mean(stream, numbers) for numbers, sign in _TURNS])
    turns_deg = (turns * DEG_PER_UNIT).clip(-_FURTHEST_DEG, _FURTHEST_DEG)
    return FaceAnimation(stream.fps, weights.clip(0.0, 1.0), turns_deg)


def stream_of(animation: FaceAnimation) -> Stream:
    columns = [
        *zip(
            (one.numbers for one in MOVEMENTS.values()), (animation.weights @ _MOVED).T, strict=True
        ),
        *(
            (numbers, sign * turn_deg / DEG_PER_UNIT)
            for (numbers, sign), turn_deg in zip(_TURNS, animation.turns_deg.T, strict=True)
        ),
    ]
    given = frozenset(number for numbers, _ in columns for number in numbers)
    stream = Stream.at_rest(animation.fps, len(animation.weights), given)
    for numbers, column in columns:
        stream.values[:, list(numbers)] = column[:, None]
    return stream
