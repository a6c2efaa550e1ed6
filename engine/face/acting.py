"""What makes a head look alive: gaze, blinks, expressions, and the nods and brows of speech."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from engine.core.performing import EXPRESSIONS, VISEMES, Act
from engine.core.plane import clamp
from engine.face.animation import FAINTEST, HeadState, Playing, mixed
from engine.face.cloning import Controls, weights_of
from engine.face.key_shapes import SPEAKING_SUFFIX, VISEME_PREFIX

SILENCE = np.eye(len(VISEMES), dtype=np.float32)[0]
_VISEME_TARGETS = [VISEME_PREFIX + name for name in VISEMES]
_OPEN_VOWELS = [VISEMES.index(name) for name in ("aa", "E", "O")]
_RESTING_SMILE = 0.45
_BLINK_S = 0.2
_BEHIND_DEG = 110.0
_HEADS_SHARE = 0.7  # the head's part in a turn to someone; the eyes do the rest
# Turns are degrees to the left + i up.
_FURTHEST_HEAD, _FURTHEST_EYES = 55 + 22j, 24 + 13j
_GAZES = {"look_left": 22, "look_right": -22, "look_up": 13j, "look_down": -13j}
_TURNS = {"turn_left": 30, "turn_right": -30, "turn_up": 16j, "turn_down": -16j}
_WAGS = {"nod": -9j, "shake": 12}
_TILTS = {"tilt_left": -12.0, "tilt_right": 12.0}
_WAGS_PER_S = 2.0
_PLAYING_LAG_S = 0.1
_CLONING_LAG_S, _HANDOVER_LAG_S = 0.04, 0.2


@dataclass(frozen=True)
class Delivery:
    visemes: NDArray[np.float32] = field(default_factory=lambda: SILENCE)
    time_s: float = 0.0
    acts: Sequence[Act] = ()
    affect: str | None = None
    controls: Controls | None = None  # from a camera or a recording, in place of the acting
    playing: Playing | None = None


AT_REST = Delivery()


def _within(turn: complex, furthest: complex) -> complex:
    left, up = furthest.real, furthest.imag
    return complex(clamp(turn.real, -left, left), clamp(turn.imag, -up, up))


def _easing(elapsed_s: float, lag_s: float) -> float:
    """Return the share of the remaining way to go in this frame, whatever the frame rate."""
    return 1.0 - math.exp(-elapsed_s / lag_s)


class Actor:
    def __init__(self, seed: int) -> None:
        self._rng = np.random.default_rng(seed % 2**64)
        self._now_s = 0.0
        self._blink_at_s, self._glance_at_s = 1.0, 0.0
        self._glance = self._head = self._eyes = 0j
        self._tilt = self._stress = self._energy = 0.0
        self._expressions = dict.fromkeys(EXPRESSIONS, 0.0) | {"smile": _RESTING_SMILE}
        self._controls, self._cloned = Controls(), 0.0  # and the share that they have of the face
        self._playing, self._played = Playing(HeadState(), 0.0, False), 0.0  # likewise

    def advance(self, elapsed_s: float, towards_deg: complex, delivery: Delivery) -> HeadState:
        """`towards_deg` is where the listener is, from the way that the body faces."""
        self._now_s += elapsed_s
        acts = {
            act.name: act.intensity
            for act in delivery.acts
            if act.start_s <= delivery.time_s < act.start_s + act.duration_s
        }
        openness = float(delivery.visemes[_OPEN_VOWELS].sum())
        self._stress += (openness - self._stress) * _easing(elapsed_s, 0.22)
        self._energy += (1.0 - float(delivery.visemes[0]) - self._energy) * _easing(elapsed_s, 0.5)
        self._turn(elapsed_s, towards_deg, acts)
        weights = dict(zip(_VISEME_TARGETS, delivery.visemes.tolist(), strict=True))
        weights |= self._express(elapsed_s, delivery, acts)
        weights["brows_up"] = min(1.1 * self._stress + acts.get("raise_brows", 0.0), 1.0)
        # Lids follow eyes that look down.
        weights["blink"] = max(self._blink("blink" in acts), -self._eyes.imag / 60.0)
        head, tilt = self._head, self._tilt
        if delivery.controls or self._cloned > FAINTEST:
            weights, head, tilt = self._clone(elapsed_s, delivery, weights)
        shown = {name: round(weight, 3) for name, weight in weights.items() if weight > FAINTEST}
        state = HeadState(shown, head, tilt, self._eyes)
        if delivery.playing or self._played > FAINTEST:
            return self._play(elapsed_s, delivery, state)
        return state

    def _play(self, elapsed_s: float, delivery: Delivery, acted: HeadState) -> HeadState:
        self._playing, wanted = delivery.playing or self._playing, float(bool(delivery.playing))
        self._played += (wanted - self._played) * _easing(elapsed_s, _PLAYING_LAG_S)
        state = mixed(acted, self._playing, self._played, float(delivery.visemes[0]))
        head, eyes = (
            _within(state.head_deg, _FURTHEST_HEAD),
            _within(state.eyes_deg, _FURTHEST_EYES),
        )
        return HeadState(state.weights, head, state.tilt_deg, eyes)

    def _clone(
        self, elapsed_s: float, delivery: Delivery, acted: dict[str, float]
    ) -> tuple[dict[str, float], complex, float]:
        """The controls take all but the lips of speech, and the face eases back when they stop."""
        if delivery.controls:
            self._controls = self._controls.towards(
                delivery.controls, _easing(elapsed_s, _CLONING_LAG_S)
            )
        wanted = float(delivery.controls is not None)
        self._cloned += (wanted - self._cloned) * _easing(elapsed_s, _HANDOVER_LAG_S)
        share, own = self._cloned, self._controls
        weights = {
            name: weight * (1.0 if name.startswith(VISEME_PREFIX) else 1.0 - share)
            for name, weight in acted.items()
        }
        for name, weight in weights_of(own, float(delivery.visemes[0])).items():
            weights[name] = weights.get(name, 0.0) + weight * share
        head = _within(complex(own.turn_deg, own.nod_deg), _FURTHEST_HEAD)
        tilt = self._tilt + (own.tilt_deg - self._tilt) * share
        return weights, self._head + (head - self._head) * share, tilt

    def _turn(self, elapsed_s: float, towards_deg: complex, acts: dict[str, float]) -> None:
        def total(amounts: Mapping[str, complex]) -> complex:
            return complex(sum(amounts.get(name, 0.0) * share for name, share in acts.items()))

        now_s = self._now_s
        if abs(towards_deg.real) > _BEHIND_DEG:
            towards_deg = 0j
        if now_s > self._glance_at_s:  # eyes go between the other's eyes and mouth
            self._glance = complex(*self._rng.normal(0.0, (1.6, 0.8)))
            self._glance_at_s = now_s + self._rng.uniform(0.5, 2.2)
        sway = (1.0 + 2.5 * self._energy) * math.sin(0.9 * now_s)
        nod = 1j * (2.5 * self._energy - 11.0 * self._stress)
        wag = total(_WAGS) * math.sin(2 * math.pi * _WAGS_PER_S * now_s)
        head = _HEADS_SHARE * towards_deg + total(_TURNS) + sway + nod + wag
        self._head += (_within(head, _FURTHEST_HEAD) - self._head) * _easing(elapsed_s, 0.13)
        tilt = total(_TILTS).real + (1.5 + 2.5 * self._energy) * math.sin(0.63 * now_s + 1.0)
        self._tilt += (tilt - self._tilt) * _easing(elapsed_s, 0.2)
        eyes = total(_GAZES) or towards_deg + total(_TURNS) - self._head + self._glance
        self._eyes += (_within(eyes, _FURTHEST_EYES) - self._eyes) * _easing(elapsed_s, 0.035)

    def _express(
        self, elapsed_s: float, delivery: Delivery, acts: dict[str, float]
    ) -> dict[str, float]:
        usual = {delivery.affect: 0.85} if delivery.affect else {"smile": _RESTING_SMILE}
        wanted = {name: share for name, share in acts.items() if name in self._expressions} or usual
        weights, silence = {}, float(delivery.visemes[0])
        for name, before in self._expressions.items():
            weight = before + (min(wanted.get(name, 0.0), 1.0) - before) * _easing(elapsed_s, 0.16)
            self._expressions[name] = weight
            weights[name] = weight * silence
            weights[name + SPEAKING_SUFFIX] = weight * (1 - silence)
        return weights

    def _blink(self, is_asked: bool) -> float:
        """The lids fall in a third of the time, and rise in the rest."""
        share = (self._now_s - self._blink_at_s) / _BLINK_S
        if share >= 1.0:
            self._blink_at_s = self._now_s + self._rng.uniform(1.8, 5.0)
        elif is_asked and share < 0.0:
            self._blink_at_s = self._now_s
        return clamp(min(share * 3.3, (1.0 - share) * 1.8), 0.0, 1.0)
