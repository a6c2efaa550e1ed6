"""Doing something every so often, in a loop whose frames vary in length."""


class Interval:
    def __init__(self, period_s: float) -> None:
        self._period_s, self._passed_s = period_s, 0.0

    def tick(self, elapsed_s: float) -> float:
        """Return the seconds since it was last due if it is due now, and otherwise 0."""
        self._passed_s += elapsed_s
        if self._passed_s < self._period_s:
            return 0.0
        passed_s, self._passed_s = self._passed_s, 0.0
        return passed_s
