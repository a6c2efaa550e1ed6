"""All that the game keeps of one running script. It is saved as it is."""

from msgspec import Raw, Struct

from netcode.protocol.games import Ability, Button, Entity, Text
from netcode.protocol.values import Spot

Variable = str | int | float | bool


NOT_RUNNING = Raw(b"null")


class QuestRecord(Struct):
    times_done: int = 0
    day: int = 0  # on which it was last done
    run: Raw = NOT_RUNNING  # a `RunState`, read apart so that a bad one loses nothing else

    @property
    def is_under_way(self) -> bool:
        return self.run != NOT_RUNNING


class Progress(Struct):
    """It is what a player keeps from one script to the next, for the world's life."""

    items: dict[str, int] = {}
    variables: dict[str, Variable] = {}
    quests: dict[str, QuestRecord] = {}
    followed: str = ""  # the quest whose goal is shown
    worn: str = ""  # an item


class Shown(Struct, frozen=True):
    title: Text | None = None
    lines: tuple[Text, ...] = ()
    picture: Spot | None = None
    buttons: tuple[Button, ...] = ()
    map: Spot | None = None


class Player(Struct):
    id: int
    key: bytes
    name: str
    spot: Spot
    is_bot: bool = False
    team: int = 0
    is_riding: bool = False
    is_away: bool = False
    score: float = 0.0
    scored_s: float = 0.0  # Of two equal scores, the earlier wins.
    note: Text | None = None
    colour: int | None = None
    is_hidden: bool = False
    shown: Shown | None = None  # in place of everybody's
    allowed: dict[Ability, bool] = {}  # likewise
    entered: list[str] = []  # the entities that the player is in
    place: str = ""  # the id of the place that they are at
    building: str = ""  # and of the building that they are in
    vehicle: str = ""  # the kind that a bot drives

    @property
    def at_cm(self) -> complex:
        return complex(self.spot.x_cm, self.spot.y_cm)

    @property
    def ref(self) -> dict[str, int]:
        """In a script this becomes the player's own table."""
        return {"$player": self.id}


class OwnedEntity(Struct, frozen=True):
    entity: Entity
    player: int | None
    team: int

    def is_for(self, player: Player) -> bool:
        return self.player in (None, player.id) and self.team in (0, player.team)


class RunState(Struct):
    centre: Spot
    chance: int  # seeds the script's random numbers
    options: dict[str, Variable] = {}
    players: dict[int, Player] = {}
    time_s: float = 0.0
    deadline_s: float | None = None
    timers: dict[str, float] = {}  # when each is due
    entities: dict[str, OwnedEntity] = {}
    colours: dict[str, tuple[int, int, int]] = {}
    shown: Shown = Shown()
    allowed: dict[Ability, bool] = {}
    is_over: bool = False
    is_quest: bool = False
    has_failed: bool = False  # so a quest that is over is not done
    script: bytes = b""  # its `state`, as of the last `Run.save`

    @property
    def present(self) -> list[Player]:
        return [one for one in self.players.values() if not one.is_away]

    def with_key(self, key: bytes) -> Player | None:
        return next((one for one in self.players.values() if one.key == key), None)
