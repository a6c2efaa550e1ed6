"""What the host's scripts show to one player."""

from netcode.protocol import games
from netcode.protocol.games import Ability, GameState, ModeInfo, Seat
from netcode.protocol.quests import Bag


class GameView:
    """Each part is a new object after a change, and the same object otherwise."""

    def __init__(self, key: bytes) -> None:
        self._key = key
        self.is_owner = False  # of the world, who may overrule a lobby's leader
        self.whereabouts = games.Whereabouts()
        self.modes, self.party, self.scores = games.Modes(), games.Party(), games.Scores()
        self.cards, self.entities = games.Cards(), games.Entities()
        self.bag = Bag()
        self.colours, self.rules = games.Colours(), games.Rules()

    def take(self, state: GameState) -> None:
        setattr(self, type(state).__name__.lower(), state)

    @property
    def mode(self) -> ModeInfo | None:
        return next((one for one in self.modes.modes if one.name == self.party.mode), None)

    @property
    def seat(self) -> Seat | None:
        return next((one for one in self.party.seats if one.key == self._key), None)

    @property
    def humans(self) -> list[Seat]:
        """List those who have a seat and are here."""
        return [one for one in self.party.seats if not (one.is_bot or one.is_away)]

    @property
    def is_in_charge(self) -> bool:
        party = self.party
        return not party.is_rotating and (
            self.is_owner or party.leader == self._key or not self.humans
        )

    @property
    def is_under_way(self) -> bool:
        return self.party.phase in ("countdown", "playing")

    @property
    def is_playing(self) -> bool:
        seat = self.seat if self.is_under_way else None
        return seat is not None and not seat.is_watching

    def hides(self, key: bytes) -> bool:
        """Say whether a player's whereabouts are kept from this one."""
        players = self.scores.players if self.is_under_way and key != self._key else ()
        own_team = next((one.team for one in players if one.key == self._key), 0) or None
        return any(one.key == key and one.is_hidden and one.team != own_team for one in players)

    def may(self, ability: Ability) -> bool:
        return ability not in self.rules.forbidden
