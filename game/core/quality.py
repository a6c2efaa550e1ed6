"""The three qualities."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.render.display import Driver

_MB = 1 << 20


@dataclass(frozen=True)
class Quality:
    name: str
    reaches_m: tuple[float, ...]  # one for each level of tiles, finest first
    samples: int  # for anti-aliasing
    cache_bytes: int  # the limit for arrays; Panda3D and the driver each copy those in view
    shadows: tuple[int, float, float] | None = None  # a ShadowDetail, which would import Panda3D
    visemes: int = 15  # how many a near head has
    friends_heads: int = 12  # how many of the nearest players show their own faces
    skyline_m: float = 0.0  # how far a rougher city goes on beyond the reach, if it does

    @property
    def fine_m(self) -> float:
        """Within this distance trees have leaves and twigs, and people have hands."""
        return 0.4 * self.reaches_m[0]

    @property
    def reach_m(self) -> float:
        return self.reaches_m[-1]

    def seeing(self, distance_m: float | None) -> "Quality":
        """Return this quality with another view distance, if one is given."""
        if distance_m is None:
            return self
        reaches_m = tuple(min(one, distance_m) for one in self.reaches_m)
        return replace(
            self, reaches_m=reaches_m, skyline_m=distance_m * (distance_m > self.reach_m)
        )


# The third level looks as the fourth does, so it reaches no further than the second needs it to.
QUALITIES = {
    quality.name: quality
    for quality in (
        Quality("low", (70, 240, 1000), 0, 40 * _MB, visemes=10, friends_heads=3),
        Quality("medium", (150, 450, 450, 1600), 4, 70 * _MB, (1536, 60, 450), skyline_m=6000),
        Quality("high", (260, 800, 800, 2400), 4, 130 * _MB, (2560, 85, 800), skyline_m=10_000),
    )
}


def choose_quality(name: str | None, driver: "Driver") -> Quality:
    """Return the named quality, or else the most that the driver could be meant for."""
    return QUALITIES[name or ("low" if driver.is_software else "high")]
