"""A token bucket."""


class TokenBucket:
    def __init__(self, per_s: float, burst: float, now_s: float) -> None:
        self._per_s, self._burst = per_s, burst
        self._left, self._counted_s = burst, now_s

    def left(self, now_s: float) -> float:
        return min(self._left + (now_s - self._counted_s) * self._per_s, self._burst)

    def spend(self, now_s: float) -> bool:
        left = self.left(now_s)
        if left >= 1.0:
            self._left, self._counted_s = left - 1.0, now_s
        return left >= 1.0
