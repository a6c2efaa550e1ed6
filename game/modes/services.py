"""What all running scripts of a world share."""

from dataclasses import dataclass, field

from game.modes.geography import Geography
from game.modes.progress import Progresses
from netcode.host.directing import Orders


@dataclass
class Services:
    geography: Geography
    progress: Progresses = field(default_factory=Progresses)
    orders: Orders = field(default_factory=Orders)  # of the step that is under way
    known_places: dict[bytes, list[complex]] = field(default_factory=dict)  # by players' keys
    clock_ms: int = 0
