"""A player's commands, kept until the host has answered for them, and sent at a steady pace."""

import itertools
from collections import deque
from collections.abc import Iterator

from netcode.protocol import limits
from netcode.protocol.commands import Command
from netcode.protocol.messages import Do
from netcode.protocol.token_bucket import TokenBucket


class Outbox:
    def __init__(self, now_s: float) -> None:
        self.waiting: deque[Do] = deque()
        self.count = 0  # how many commands there have been
        self._under_way = 0
        self._pace = TokenBucket(limits.COMMANDS_PER_S, limits.COMMAND_WINDOW, now_s)

    def add(self, command: Command) -> None:
        self.count += 1
        self.waiting.append(Do(self.count, command))

    def answer(self, number: int) -> None:
        while self.waiting and self.waiting[0].number <= number:
            self.waiting.popleft()
            self._under_way = max(self._under_way - 1, 0)

    def start_again(self) -> None:
        self._under_way = 0

    def due(self, now_s: float) -> Iterator[Do]:
        for request in list(itertools.islice(self.waiting, self._under_way, limits.COMMAND_WINDOW)):
            if not self._pace.spend(now_s):
                return
            self._under_way += 1
            yield request
