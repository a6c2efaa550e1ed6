"""The three qualities, and which suits a machine."""

from dataclasses import dataclass

_MB = 1 << 20
_MODEST_GPUS = ("intel", "mali", "adreno", "v3d", "radeon graphics", "radeon(tm) graphics", "vega")


@dataclass(frozen=True)
class Quality:
    name: str
    reaches_m: tuple[float, ...]  # of each level of tiles, finest first
    samples: int  # for anti-aliasing
    cache_bytes: int

    @property
    def reach_m(self) -> float:
        return self.reaches_m[-1]


QUALITIES = {
    quality.name: quality
    for quality in (
        Quality("low", (70, 240, 1000), 0, 64 * _MB),
        Quality("medium", (150, 450, 900, 1600), 4, 160 * _MB),
        Quality("high", (260, 800, 1400, 2400), 4, 400 * _MB),
    )
}


def pick_quality(renderer: str, *, is_software: bool) -> Quality:
    if is_software:
        return QUALITIES["low"]
    return QUALITIES["medium" if any(name in renderer.lower() for name in _MODEST_GPUS) else "high"]
