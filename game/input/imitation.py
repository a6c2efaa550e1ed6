"""Taking a sample of the player's face for each key expression that they imitate."""

import numpy as np
from numpy.typing import ArrayLike

from engine.face.cloning import Controls
from engine.tracking.calibration import KEY_EXPRESSIONS, Calibration
from engine.tracking.reading import Reading

READY_S, HOLD_S = 2.2, 1.0  # to read and copy an expression, and then to be measured
_LONGEST_STEP_S = 0.25  # a frame that hangs must not use up the player's time


class Imitation:
    """Its time stands still while no face is seen."""

    def __init__(self) -> None:
        self.shown_s = 0.0
        self._samples: list[tuple[Controls, ArrayLike]] = []
        self._held: list[ArrayLike] = []

    @property
    def step(self) -> int:
        return len(self._samples)

    def advance(self, elapsed_s: float, reading: Reading) -> Calibration | None:
        """Return the calibration once the last expression is measured."""
        if reading.trouble or not reading.features or not elapsed_s:
            return None
        self.shown_s += min(elapsed_s, _LONGEST_STEP_S)
        if self.shown_s > READY_S:
            self._held.append(reading.features)
        if self.shown_s > READY_S + HOLD_S:
            # The median leaves out a blink.
            features = np.median(np.array(self._held), axis=0)
            self._samples.append((KEY_EXPRESSIONS[self.step][1], features))
            self.shown_s, self._held = 0.0, []
        return Calibration.fitted(self._samples) if self.step == len(KEY_EXPRESSIONS) else None
