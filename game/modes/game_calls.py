"""`game` in a script: commands. Each docstring is that call's reference."""

import logging
from collections.abc import Collection
from typing import Annotated, Literal

from msgspec import Meta, msgpack
from msgspec.structs import replace

from game.modes import values
from game.modes.bots import Bots, Travel
from game.modes.services import Services
from game.modes.state import OwnedEntity, Player, RunState, Shown, Variable
from game.modes.values import Colour, Name, Number, PlayerRef, Point, Seconds, Words, text_of
from netcode.protocol import games, limits
from netcode.protocol.games import Ability, Button, Entity, Notice, Text
from netcode.protocol.quests import Premises
from netcode.protocol.values import plain

MOST_TIMERS, MOST_KEPT, MOST_OF_AN_ITEM = 256, 500, 1_000_000
_LARGEST_ENTITY_BYTES = 900  # so that all of a player's fit in one message
Sound = Literal["", "good", "bad", "tick"]
Points = Annotated[int, Meta(ge=0, le=1_000_000_000)]
_log = logging.getLogger(__name__)


def _check_room(kept: Collection[str], name: str, most: int) -> None:
    if name not in kept and len(kept) >= most:
        raise ValueError(f"there are {most} already, which is the limit")


class GameCalls:
    """Where `player` may be nil, nil means everybody."""

    def __init__(self, state: RunState, services: Services, bots: Bots) -> None:
        self._state, self._services, self._bots = state, services, bots
        self.meetings: list[tuple[Player, Premises, str | None]] = []  # of bots, with keepers

    def finish(self) -> None:
        """End the match or the quest. The best score wins, and of equal ones, the earliest."""
        self._state.is_over = True

    def fail(self) -> None:
        """End a quest with no reward. It is on offer again. A match just ends."""
        self._state.is_over = self._state.has_failed = True

    def countdown(self, seconds: Seconds | None = None) -> None:
        """Run a clock down to `on.timeout`, or without that, to the end. Nil stops it."""
        self._state.deadline_s = None if seconds is None else self._state.time_s + seconds

    def after(self, seconds: Seconds | None, name: Name) -> None:
        """Call `on.timer(name)` later. A name has one timer, which nil seconds cancel."""
        self._state.timers.pop(name, None)
        if seconds is not None:
            _check_room(self._state.timers, name, MOST_TIMERS)
            self._state.timers[name] = self._state.time_s + seconds

    def put(self, name: Name, thing: values.Thing) -> None:
        """Make an entity, or move or change the one of that name."""
        _check_room(self._state.entities, name, games.MOST_ENTITIES)
        spot, label = self._services.geography.spot_of(thing.at), text_of(thing.label)
        looks = round(100 * thing.radius), values.rgb_of(thing.colour), label
        follows = self._player(thing.follows).key if thing.follows else None
        entity = Entity(name, thing.shape, spot, *looks, thing.is_on_map, thing.is_goal, follows)
        if len(msgpack.encode(entity)) > _LARGEST_ENTITY_BYTES:
            raise ValueError("its label is too long")
        if name not in self._state.entities:
            for one in self._state.players.values():
                one.entered = [other for other in one.entered if other != name]
        owner = self._player(thing.player).id if thing.player else None
        self._state.entities[name] = OwnedEntity(entity, owner, thing.team)

    def remove(self, name: Name) -> None:
        """Take an entity away, if there is one."""
        self._state.entities.pop(name, None)

    def add_score(self, player: PlayerRef, points: Number) -> None:
        """Add to a player's score. A team's score is the sum of its players'."""
        self._score(own := self._player(player), own.score + points)

    def set_score(self, player: PlayerRef, score: Number, note: Words | None = None) -> None:
        """Set a player's score. A note, such as a time, is shown in its place."""
        self._score(own := self._player(player), score)
        own.note = None if note is None else text_of(note)

    def set_team(self, player: PlayerRef, team: values.Team) -> None:
        """Move a player to a team, by its number in the mode's list, or to none with 0."""
        self._player(player).team = team

    def mark(self, player: PlayerRef, colour: Colour | None = None) -> None:
        """Show a coloured mark over a player, or none."""
        self._player(player).colour = None if colour is None else values.rgb_of(colour)

    def hide(self, player: PlayerRef | None, is_hidden: bool = True) -> None:
        """Keep a player's name tag, and their place on the map, from all but their team."""
        for one in self._players(player):
            one.is_hidden = is_hidden

    def allow(self, player: PlayerRef | None, abilities: dict[Ability, bool]) -> None:
        """Allow or forbid some abilities, such as `{ fly = false }`.

        A mode that allows `fly` overrules a host who forbids it to guests.
        """
        (self._player(player) if player else self._state).allowed.update(abilities)
        for one in () if player else self._state.players.values():
            one.allowed = {name: may for name, may in one.allowed.items() if name not in abilities}

    def teleport(self, player: PlayerRef, to: Point, is_flying: bool = False) -> None:
        """Put a player at a point, facing its heading."""
        own = self._player(player)
        own.spot = replace(self._services.geography.spot_of(to), is_flying=is_flying)
        self._place(own)

    def drive(self, player: PlayerRef, at: Point, kind: str | None = None) -> None:
        """Put a player at the wheel at a point: of one of `city.vehicles`, by default the first."""
        own, geography = self._player(player), self._services.geography
        kinds = [one.name for one in geography.vehicles]
        if not kinds or (kind and kind not in kinds):
            raise ValueError(f"this city has {', '.join(kinds) or 'nothing'} to drive")
        own.spot = geography.spot_of(at)
        self._place(own, kind or kinds[0])

    def show(self, player: PlayerRef | None, panel: values.Panel) -> None:
        """Set what a player's card shows. A button calls `on.press`."""
        shown = Shown(
            None if panel.title is None else text_of(panel.title),
            tuple(map(text_of, panel.lines)),
            self._services.geography.spot_of(panel.picture) if panel.picture else None,
            tuple(Button(one.name, text_of(one.label)) for one in panel.buttons),
            self._services.geography.spot_of(panel.map) if panel.map else None,
        )
        for one in self._players(player):
            one.shown = shown if player else None
        if not player:
            self._state.shown = shown

    def tell(self, player: PlayerRef | None, words: Words, sound: Sound = "") -> None:
        """Show a short notice."""
        self._notify(player, Notice("notice", text_of(words), None, sound))

    def banner(self, player: PlayerRef | None, words: Words, sound: Sound = "") -> None:
        """Show a few large words in the middle of the screen."""
        self._notify(player, Notice("banner", text_of(words), None, sound))

    def guide_says(self, player: PlayerRef | None, words: Words) -> None:
        """Have a player's guide say a line."""
        self._notify(player, Notice("line", text_of(words)))

    def keeper_says(self, player: PlayerRef, words: Words) -> None:
        """Have the keeper whom a player is talking to say a line. With none, it is a notice."""
        self._notify(player, Notice("keeper", text_of(words)))

    def guide_event(
        self, player: PlayerRef | None, event: Name, about: Point | None = None
    ) -> None:
        """Have a player's guide follow an edge of her dialogue, with a point as the place meant."""
        spot = self._services.geography.spot_of(about) if about else None
        self._notify(player, Notice("event", Text(event), spot))

    def paint(self, building: Point, colour: Colour | None = None) -> None:
        """Colour a building until the match ends, or with nil, stop doing so."""
        x_cm, y_cm = int(building.at_cm.real), int(building.at_cm.imag)
        self._state.colours.pop(name := f"{x_cm},{y_cm}", None)
        if colour is not None:
            _check_room(self._state.colours, name, games.MOST_COLOURED)
            self._state.colours[name] = x_cm, y_cm, values.rgb_of(colour)

    def set_hour(self, hour: Annotated[float, Meta(ge=0, le=24)]) -> None:
        """Set the world's time of day."""
        services = self._services
        day = services.geography.city.design.day
        services.orders.first_minute = day.first_minute(60 * hour, services.clock_ms / 1000)

    def give(
        self,
        player: PlayerRef,
        item: Name,
        count: Annotated[int, Meta(ge=-MOST_OF_AN_ITEM, le=MOST_OF_AN_ITEM)] = 1,
    ) -> None:
        """Add to a player's inventory, which lasts. A negative count takes away."""
        items = self._services.progress.change(self._player(player).key).items
        _check_room(items, item, MOST_KEPT)
        items[item] = min(items.get(item, 0) + count, MOST_OF_AN_ITEM)
        if items[item] <= 0:
            del items[item]

    def remember(self, player: PlayerRef, name: Name, value: Variable | None = None) -> None:
        """Set one of `player.variables`, which last, such as a personal best. Nil forgets it."""
        variables = self._services.progress.change(self._player(player).key).variables
        variables.pop(name, None)
        if isinstance(value, float) and not abs(value) <= games.LARGEST_SCORE:
            raise ValueError(f"{value} cannot be kept")
        if value is not None:
            _check_room(variables, name, MOST_KEPT)
            variables[name] = plain(value, limits.LONGEST_NOTE) if isinstance(value, str) else value

    def note_find(self, player: PlayerRef, view: Point, points: Points = 0) -> None:
        """Put the view from a point in a player's journal, with its street and its place code."""
        self._notify(player, games.JournalFind(self._services.geography.spot_of(view), points))

    def note_score(self, player: PlayerRef, title: Words, points: Points) -> None:
        """Give a final score to a player's journal, which keeps the best under each title."""
        self._notify(player, games.JournalScore(text_of(title), points))

    def aim(self, bot: PlayerRef, goal: Point | None, travel: Travel | None = None) -> None:
        """Send a bot on its way to a point, or with nil, stop it."""
        if not (own := self._player(bot)).is_bot:
            raise ValueError(f"{own.name} is no bot")
        if goal is None:
            self._bots.stop(own)
        else:
            self._bots.aim(own, self._services.geography.spot_of(goal), travel or Travel())

    def talk(self, bot: PlayerRef, place: values.Place, item: Name | None = None) -> None:
        """Have a bot talk to the keeper of a place that it has come to, or hand them an item."""
        if not (own := self._player(bot)).is_bot:
            raise ValueError(f"{own.name} is no bot")
        self.meetings.append((own, Premises(place.kind, place.name), item))

    def log(self, line: str) -> None:
        """Write to the host's log, as `print` does."""
        _log.info("script: %s", plain(line, limits.LONGEST_LINE))

    def _player(self, player: PlayerRef) -> Player:
        if player.id not in self._state.players:
            raise ValueError("there is no such player")
        return self._state.players[player.id]

    def _players(self, player: PlayerRef | None) -> list[Player]:
        return [self._player(player)] if player else list(self._state.players.values())

    def _place(self, player: Player, vehicle: str = "") -> None:
        self._bots.stop(player)
        player.vehicle, player.is_riding = vehicle if player.is_bot else "", bool(vehicle)
        self._services.orders.placings.append((player.key, player.spot, vehicle))

    def _score(self, player: Player, score: float) -> None:
        score = min(max(score, -1e9), 1e9)
        if score != player.score:
            player.score, player.scored_s = score, self._state.time_s

    def _notify(self, player: PlayerRef | None, notice: Notice | games.JournalEntry) -> None:
        humans = (one for one in self._players(player) if not one.is_bot)
        self._services.orders.notes += [(one.key, notice) for one in humans]
