"""The simulated network, with a host that runs real scripts in a real city."""

from concurrent.futures import Future

from content.packs import PackStack
from game.modes.director import Director
from netcode.protocol.games import Choose, Notice, Sit
from netcode.protocol.messages import Placed
from netcode.protocol.poses import Pose
from tests.netcode.simulation import Game


def mod_with(folder, **scripts):
    """Each keyword is a mode's name and its text."""
    (folder / "modes").mkdir(parents=True, exist_ok=True)
    (folder / "pack.toml").write_text('format = 2\nname = "games"\nversion = "1.0.0"\n')
    for name, text in scripts.items():
        (folder / "modes" / f"{name}.lua").write_text(text, encoding="utf-8")
    return folder


class DirectedGame(Game):
    """Its players go where the host puts them. Close it, to end the scripts' process."""

    director = None

    def __init__(self, city, packs=(), **options):
        self._city, self._stack = city, PackStack(packs)
        super().__init__(**{"step_s": 1 / 20} | options)

    def restart(self):
        self.close()
        self.director = Director(self._city.seed, self._stack, lambda: self._city)
        super().restart()

    def direct(self, report):
        orders = Future()
        orders.set_result(self.director.step(report))
        return orders

    def step(self):
        counts = {one: len(one.news) for one in self.players.values()}
        super().step()
        for player, count in counts.items():
            for placed in (one for one in player.news[count:] if isinstance(one, Placed)):
                player.stand(Pose.of(placed.spot))

    def start(self, mode, *players, choices=(), bots=0):
        """Go through the lobby and the countdown."""
        self.ask(players[0], Choose(mode, choices, bots))
        for player in players:
            self.ask(player, Sit())
        self.until(lambda: all(one.client.games.seat for one in players))
        for player in players:
            self.ask(player, Sit(is_ready=True))
        self.until(lambda: all(one.client.games.party.phase != "lobby" for one in players))
        self.until(lambda: all(one.client.games.party.phase != "countdown" for one in players))

    def ask(self, player, request):
        player.client.play(request)
        self.run(0.4)

    def close(self):
        if self.director:
            self.director.close()


def notices(player):
    return [one.text.wording for one in player.heard(Notice)]


def scores(player):
    return {one.name: one.score for one in player.client.games.scores.players}
