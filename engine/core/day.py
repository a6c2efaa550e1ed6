"""The time of day, from the world's clock. A world stores only the minute at which that read 0."""

from typing import NamedTuple

MINUTES = 24 * 60


class Day(NamedTuple):
    length_s: float  # or 0, for a sun that stands still

    def minute(self, first_minute: int, clock_s: float) -> float:
        return (first_minute + self._minutes_in(clock_s)) % MINUTES

    def first_minute(self, minute: float, clock_s: float) -> int:
        """Return the first minute that a world must store for it to be `minute` now."""
        return round(minute - self._minutes_in(clock_s)) % MINUTES

    def _minutes_in(self, clock_s: float) -> float:
        return MINUTES * clock_s / self.length_s if self.length_s else 0.0


def clock_face(minute: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minute) % MINUTES, 60))
