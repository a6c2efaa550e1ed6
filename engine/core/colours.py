"""The game's colours are as a screen shows them (sRGB), and glTF's are amounts of light."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def to_light(shown: ArrayLike) -> NDArray[np.float64]:
    shares = np.clip(np.asarray(shown, float), 0.0, 1.0)
    return np.asarray(np.where(shares < 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4))


def to_shown(light: ArrayLike) -> NDArray[np.float64]:
    """Convert light to sRGB, rounded to 255ths since powers differ between platforms."""
    shares = np.clip(np.asarray(light, float), 0.0, 1.0)
    shown = np.where(shares < 0.0031308, shares * 12.92, 1.055 * shares ** (1 / 2.4) - 0.055)
    return np.asarray(np.rint(shown * 255.0) / 255.0)
