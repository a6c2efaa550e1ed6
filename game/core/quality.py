"""The three qualities, and which suits a machine."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.render.display import Driver

_MB = 1 << 20
_MODEST_GPUS = ("intel", "mali", "adreno", "v3d", "radeon graphics", "radeon(tm) graphics", "vega")


@dataclass(frozen=True)
class Quality:
    name: str
    reaches_m: tuple[float, ...]  # one for each level of tiles, finest first
    samples: int  # for anti-aliasing
    cache_bytes: int  # the limit for arrays; Panda3D and the driver each hold a copy too
    shadows: tuple[int, float, float] | None = None  # a ShadowDetail, which would import Panda3D
    visemes: int = 15  # how many a near head has
    friends_heads: int = 12  # how many of the nearest players show their own faces

    @property
    def fine_m(self) -> float:
        """Within this distance trees have leaves and twigs, and people have hands."""
        return 0.4 * self.reaches_m[0]

    @property
    def reach_m(self) -> float:
        return self.reaches_m[-1]


QUALITIES = {
    quality.name: quality
    for quality in (
        Quality("low", (70, 240, 1000), 0, 40 * _MB, visemes=10, friends_heads=3),
        Quality("medium", (150, 450, 900, 1600), 4, 100 * _MB, (1536, 60, 450)),
        Quality("high", (260, 800, 1400, 2400), 4, 240 * _MB, (2560, 85, 800)),
    )
}


def choose_quality(name: str | None, driver: "Driver") -> Quality:
    """Return the named quality, or else the one that suits the driver."""
    if name or driver.is_software:
        return QUALITIES[name or "low"]
    is_modest = any(maker in driver.renderer.lower() for maker in _MODEST_GPUS)
    return QUALITIES["medium" if is_modest else "high"]
