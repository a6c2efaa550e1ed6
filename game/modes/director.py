"""The director: it takes a host's report, runs the scripts, and answers with orders."""

import logging
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from content.packs import PackStack
from engine.city import City
from game.modes import views
from game.modes.catalogue import Catalogue
from game.modes.geography import Geography
from game.modes.party import PartyDirector
from game.modes.program import new_sandbox
from game.modes.quest_runs import PLAYER
from game.modes.quests import QuestDirector
from game.modes.rotation import Rotation
from game.modes.services import Services
from game.modes.values import text_of
from netcode.host.directing import PARTY_RECORD, Orders, Report, Sighting
from netcode.protocol import games
from netcode.protocol.games import Card, Cards, Colours, Entities, Entity, GameState, Rules, Timer

_LONGEST_STEP_S = 0.5  # Time that a slow step has lost does not count against the players.
_SCORES_EVERY_MS, _SAVE_EVERY_MS, _DRIFT_MS = 500, 5000, 300
_BEFORE_THE_START: tuple[games.Ability, ...] = ("move", "travel")
_log = logging.getLogger(__name__)


class Director:
    """One thread at a time uses it. It knows no clock but the reports'."""

    def __init__(self, seed: str, stack: PackStack, make_city: Callable[[], City]) -> None:
        self._sandbox, self.services = new_sandbox(), Services(Geography(make_city))
        self.party = PartyDirector(self._catalogue(stack), self._sandbox, self.services, seed)
        self.quests = QuestDirector(self.party.catalogue.quests, self.services, seed)
        self._rotation = Rotation(self.party)
        self._told: dict[bytes | None, dict[type, GameState]] = {}
        self._timer: Timer | None = None
        self._due_ms: int | None = None
        self._saved_ms = self._scored_ms = 0

    def use_packs(self, stack: PackStack, make_city: Callable[[], City] | None) -> None:
        """With no `make_city`, the city is as it was."""
        if make_city:
            self.services.geography = Geography(make_city)
        self.party.use(self._catalogue(stack))
        self.quests.use(self.party.catalogue.quests)

    def step(self, report: Report) -> Orders:
        services, party = self.services, self.party
        elapsed_s = min(max(report.clock_ms - services.clock_ms, 0) / 1000, _LONGEST_STEP_S)
        services.clock_ms, players = report.clock_ms, {one.key: one for one in report.players}
        if record := report.records.get(PARTY_RECORD):
            party.restore(record)
        for key in report.arrivals:
            services.progress.load(key, report.records)
        keep = (None, *(players.keys() - set(report.arrivals)))
        self._told = {key: self._told[key] for key in keep if key in self._told}
        party.lobby.follow(players)
        for key, heard in report.heard:
            if isinstance(heard, games.KnownPlaces):
                services.known_places[key] = [complex(*one) for one in heard.places]
            elif key in players:
                self._rotation.hear(key, heard)
                party.hear(players[key], heard, players)
        for key in services.known_places.keys() - players.keys():
            del services.known_places[key]
        party.lobby.follow(players)
        party.lobby.note_time(report.unix_s)
        self._rotation.step(report.rotation, players, elapsed_s)
        party.step(players, elapsed_s)
        self._step_quests(report, players, elapsed_s)
        self._share()
        for key in players:
            self._tell(key, *self._view_of(key))
        orders, services.orders = services.orders, Orders()
        orders.records |= services.progress.take_records()
        if run := party.run:
            orders.bots = [
                run.bots.pose_of(one) for one in run.state.players.values() if one.is_bot
            ]
            orders.flyers = views.flyers_of(run.state, party.lobby)
        orders.is_idle = not (party.needs_time or self.quests.is_running)
        return orders

    def close(self) -> None:
        self._sandbox.close()
        self.quests.close()

    def _step_quests(
        self, report: Report, players: dict[bytes, Sighting], elapsed_s: float
    ) -> None:
        lobby = self.party.lobby
        seats = lobby.seats.values() if lobby.is_under_way else ()
        self.quests.follow(players, {one.key for one in seats if not one.is_watching})
        for key, heard in report.heard:
            if key in players:
                self.quests.hear(players[key], heard)
        self.quests.step(players, elapsed_s)

    def _catalogue(self, stack: PackStack) -> Catalogue:
        catalogue = Catalogue(stack, self._sandbox)
        for mistake in catalogue.mistakes:
            _log.warning("%s", mistake)
        return catalogue

    def _tell(self, key: bytes | None, *states: GameState) -> bool:
        """Return whether any of them is news."""
        told = self._told.setdefault(key, {})
        news = [one for one in states if told.get(type(one)) != one]
        told.update((type(one), one) for one in news)
        self.services.orders.states += [(key, one) for one in news]
        return bool(news)

    def _share(self) -> None:
        """Nobody is told a score that has not been saved, so both happen twice a second at most."""
        party, clock_ms = self.party, self.services.clock_ms
        is_first, is_changed = None not in self._told, self._tell(None, self._party_message())
        if is_changed or not party.is_running or clock_ms - self._scored_ms >= _SCORES_EVERY_MS:
            self._scored_ms = clock_ms
            is_changed |= self._tell(None, self._scores())
        is_due = party.is_running and clock_ms - self._saved_ms >= _SAVE_EVERY_MS
        # An item that was saved without its match would be given again after a kill.
        is_due |= party.run is not None and self.services.progress.has_changed
        if (is_changed or is_due) and not is_first:
            self._saved_ms, self.services.orders.records[PARTY_RECORD] = clock_ms, party.save()
            self._tell(None, self._party_message(), self._scores())  # saving may find a mistake
        self._tell(None, party.catalogue.message)
        is_running = party.is_running and party.lobby.phase == "playing"
        if party.run:
            self._timer = views.timer_of(
                party.run.state, self._timer, clock_ms, is_running=is_running
            )

    def _scores(self) -> games.Scores:
        return views.scores_of(self.party.run.state) if self.party.run else self.party.scores

    def _party_message(self) -> games.Party:
        lobby = self.party.lobby
        if lobby.left_s is None:
            self._due_ms = None
        else:
            due_ms = self.services.clock_ms + round(1000 * lobby.left_s)
            is_close = self._due_ms is not None and abs(due_ms - self._due_ms) < _DRIFT_MS
            self._due_ms = self._due_ms if is_close else due_ms
        return lobby.message(self._due_ms, is_rotating=self.party.is_rotating)

    def _view_of(self, key: bytes) -> Iterator[GameState]:
        party, rules, colours = self.party, Rules(), Colours()
        cards: list[Card] = []
        entities: list[Entity] = []
        if (run := party.run) and (mode := party.mode) and (seat := party.lobby.seats.get(key)):
            player = None if seat.is_watching else run.state.with_key(key)
            cards.append(views.card_of(run, player, text_of(mode.header.title), self._timer))
            entities += views.entities_of(run, player)
            colours = Colours(tuple(run.state.colours.values()))
            rules = views.rules_of(run, player) if player else rules
            if player and party.lobby.phase == "countdown":
                forbidden = dict.fromkeys((*rules.forbidden, *_BEFORE_THE_START))
                rules = replace(rules, forbidden=tuple(forbidden))
        for own in self.quests.runs_of(key):
            cards.append(self.quests.card_of(key, own))
            entities += self.quests.entities_of(key, own)
            rules = views.joined(rules, views.rules_of(own, own.state.players[PLAYER]))
            colours = colours if colours.buildings else Colours(tuple(own.state.colours.values()))
        yield self.quests.bag_of(key)
        yield from (rules, Cards(tuple(cards)), Entities(tuple(entities)), colours)
