"""What all running scripts of a world share."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field

from game.modes.geography import Geography
from game.modes.progress import Progresses
from netcode.host.directing import Orders


def _today() -> int:
    return datetime.datetime.now().astimezone().toordinal()


@dataclass
class Services:
    geography: Geography
    progress: Progresses = field(default_factory=Progresses)
    orders: Orders = field(default_factory=Orders)  # of the step that is under way
    known_places: dict[bytes, list[complex]] = field(default_factory=dict)  # by players' keys
    clock_ms: int = 0
    today: Callable[[], int] = _today  # the day's number on the host's calendar
