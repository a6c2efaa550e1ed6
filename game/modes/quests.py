"""Every player's quests: taking them on, stepping them, and what each player is shown."""

import hashlib
import math
from collections.abc import Collection, Iterator, Mapping

from msgspec.structs import replace

from engine.core.translatable import message
from engine.dialogue.variables import SAID
from game.modes import views
from game.modes.catalogue import Quest
from game.modes.geography import Record
from game.modes.program import new_sandbox
from game.modes.quest_runs import PLAYER, QuestRuns
from game.modes.run import Run
from game.modes.services import Services
from game.modes.state import Player, RunState, Variable
from game.modes.values import text_of
from netcode.host.directing import Heard, Sighting
from netcode.protocol.games import Card, Entity, Timer
from netcode.protocol.messages import Declined
from netcode.protocol.quests import (
    GUIDE,
    MOST_SAID,
    MOST_UNDER_WAY,
    Bag,
    Dress,
    Remember,
    Undertake,
)


class QuestDirector:
    def __init__(self, quests: Mapping[str, Quest], services: Services, seed: str) -> None:
        self.quests, self.players = quests, dict[bytes, QuestRuns]()
        self.resting: Collection[bytes] = ()  # who is playing a match
        self._services, self._seed = services, seed
        self._sandbox = new_sandbox()  # so that no quest's endless loop ends a match
        self._bags: dict[bytes, tuple[tuple[int, int], Bag]] = {}
        self._timers: dict[bytes, dict[str, Timer]] = {}

    @property
    def is_running(self) -> bool:
        return any(
            one.is_under_way and name in self.quests
            for key in self.players
            if key not in self.resting
            for name, one in self._services.progress.of(key).quests.items()
        )

    def use(self, quests: Mapping[str, Quest]) -> None:
        """Follow edited packs. A quest goes on with its new script and its old state."""
        for own in self.players.values():
            own.close()
        self.quests, self.players, self._bags = quests, {}, {}

    def follow(self, present: Collection[bytes], resting: Collection[bytes]) -> None:
        self.resting = resting
        for key in [key for key in self.players if key not in present]:
            self.players.pop(key).close()
            self._bags.pop(key, None)
            self._timers.pop(key, None)
        for key in present:
            self._runs_of(key).take_up()

    def hear(self, who: Sighting, heard: Heard) -> None:
        own = self._runs_of(who.key)
        if isinstance(heard, Undertake):
            if objection := self._undertake(who, heard):
                self._services.orders.notes.append((who.key, Declined(objection)))
        elif isinstance(heard, Dress):
            if heard.item is None or heard.item in self._services.progress.of(who.key).items:
                self._services.progress.change(who.key).worn = heard.item or ""
        elif isinstance(heard, Remember):
            if self._remember(who.key, heard):
                own.hear(heard)
        elif who.key not in self.resting:
            own.hear(heard)

    def step(self, players: Mapping[bytes, Sighting], elapsed_s: float) -> None:
        for key, own in self.players.items():
            if own.runs and key not in self.resting:
                own.step(players.get(key), elapsed_s)

    def begin(self, name: str, player: Player, giver: Record | None) -> QuestRuns:
        record = self._services.progress.of(player.key).quests.get(name)
        times, day = record.times_done if record else 0, self._services.today()
        digest = hashlib.sha256(f"{self._seed!a} {name} {times} {player.key.hex()}".encode())
        options: dict[str, Variable] = {"day": day, "times_done": times}
        state = RunState(player.spot, int.from_bytes(digest.digest()[:7]), options, is_quest=True)
        state.players[PLAYER] = player
        (own := self._runs_of(player.key)).begin(name, state, giver)
        return own

    def bag_of(self, key: bytes) -> Bag:
        progresses, today = self._services.progress, self._services.today()
        version = progresses.version_of(key), today
        if key not in self._bags or self._bags[key][0] != version:
            own = progresses.of(key)
            errands = (one.header.errand(name, own, today) for name, one in self.quests.items())
            worn = own.worn if own.worn in own.items else ""
            bag = Bag(tuple(errands), dict(own.items), dict(own.variables), own.followed, worn)
            self._bags[key] = version, bag
        return self._bags[key][1]

    def runs_of(self, key: bytes) -> list[Run]:
        """List those that are not resting, with the followed one first."""
        if key in self.resting or key not in self.players:
            return []
        followed, runs = self._services.progress.of(key).followed, self.players[key].runs
        return [runs[name] for name in sorted(runs, key=lambda name: name != followed)]

    def card_of(self, key: bytes, run: Run) -> Card:
        name, timers, timer = run.program.source.name, self._timers.setdefault(key, {}), None
        if run.state.deadline_s is not None:
            clock_ms = self._services.clock_ms
            timer = views.timer_of(run.state, timers.get(name), clock_ms, is_running=True)
            timers[name] = timer
        title = text_of(self.quests[name].header.title)
        return views.card_of(run, run.state.players[PLAYER], title, timer)

    def entities_of(self, key: bytes, run: Run) -> Iterator[Entity]:
        source = run.program.source
        is_followed = source.name == self._services.progress.of(key).followed
        for one in views.entities_of(run, run.state.players[PLAYER]):
            yield replace(one, id=f"{source.path}/{one.id}", is_goal=one.is_goal and is_followed)

    def close(self) -> None:
        self._sandbox.close()

    def _runs_of(self, key: bytes) -> QuestRuns:
        if key not in self.players:
            self.players[key] = QuestRuns(key, self.quests, self._sandbox, self._services)
        return self.players[key]

    def _undertake(self, who: Sighting, wish: Undertake) -> str:
        own, name, services = self._runs_of(who.key), wish.quest, self._services
        if wish.move == "abandon" and name in own.runs:
            own.end(name)
        elif wish.move == "follow" and name in own.runs:
            services.progress.change(who.key).followed = name
        if wish.move != "accept" or name in own.runs:
            return ""
        if who.key in self.resting:
            return message("Errands wait until the game is over.")
        if len(own.runs) >= MOST_UNDER_WAY:
            return message("You have {most} errands already.", most=MOST_UNDER_WAY)
        quest, progress = self.quests.get(name), services.progress.of(who.key)
        if quest and quest.header.status(name, progress, services.today()) == "on_offer":
            giver = services.geography.premises(who.spot, wish.giver) if wish.giver else None
            names = {giver["kind"], giver["group"]} if giver else set() if wish.giver else {GUIDE}
            kinds = services.geography.city.design.places.kinds.values()
            known = {word for kind in kinds for word in (kind.name, kind.group)}
            if names & set(quest.header.givers) and known.issuperset(quest.header.needs.places):
                player = Player(PLAYER, who.key, who.name, who.spot, is_riding=who.is_riding)
                self.begin(name, player, giver)
                return ""
        return message("That errand is not on offer here.")

    def _remember(self, key: bytes, wish: Remember) -> bool:
        variables = self._services.progress.of(key).variables
        has_room = wish.name in variables or sum(k.startswith(SAID) for k in variables) < MOST_SAID
        is_plain = isinstance(wish.value, str) or (
            math.isfinite(wish.value) and abs(wish.value) < 1e9
        )
        if is_allowed := wish.name.startswith(SAID) and has_room and is_plain:
            self._services.progress.change(key).variables[wish.name] = wish.value
        return is_allowed
