"""The live scores, under the minimap."""

from typing import NamedTuple

from panda3d.core import NodePath

from game.core.language import number
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.driving.feature import Driving
from game.features.games.card_view import BACKING
from game.features.games.colours import colour_of, readable, team_colour
from game.features.hud.help import Help
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Layer
from game.ui.shapes import ACCENT, FAINT, WHITE, Colour, add_panel, add_polygon
from netcode.client.games import GameView

MOST_PLAYERS = 6
_WIDTH, _MARGIN, _ROW, _SIZE = 200.0, 14.0, 23.0, 15.0
_TOP, _TOP_IN_A_VEHICLE = -227.0, -288.0  # under the minimap, or under the speed
_MARK = (-5 + 10j, 1j, 5 + 10j)


class ScoreRow(NamedTuple):
    rank: str  # none for a team
    name: str
    score: str
    team: Colour | None
    mark: Colour | None = None
    is_own: bool = False


def _score_text(score: float) -> str:
    return number(round(score)) if score == round(score) else number(score, ".1f")


def score_rows(games: GameView, own_key: bytes) -> list[ScoreRow]:
    """List the teams and the best players. The player's own row is always among them."""
    teams = games.mode.teams if games.mode else ()
    rows = [
        ScoreRow("", written(teams[team - 1].name), _score_text(score), team_colour(games, team))
        for team, score in games.scores.teams
        if 0 < team <= len(teams)
    ]
    players = [
        ScoreRow(
            str(rank),
            one.name,
            written(one.note) if one.note else _score_text(one.score),
            team_colour(games, one.team),
            None if one.colour is None else colour_of(one.colour),
            one.key == own_key,
        )
        for rank, one in enumerate(sorted(games.scores.players, key=lambda one: -one.score), 1)
    ]
    own = [one for one in players[MOST_PLAYERS:] if one.is_own]
    return rows + players[: MOST_PLAYERS - len(own)] + own


def _add_row(parent: NodePath, row: ScoreRow) -> NodePath:
    root: NodePath = parent.attach_new_node("row")
    frame = 0.0, _WIDTH, -_ROW, 0.0
    add_panel(root, frame, BACKING)
    if row.team:
        add_panel(root, (0, 4, -_ROW, 0) if row.rank else frame, (*row.team[:3], 0.62))
    if row.is_own:
        add_panel(root, frame, (1.0, 1.0, 1.0, 0.16))
    ink = ACCENT if row.is_own else readable(row.team) if row.team and row.rank else WHITE
    score = Label(root, (_WIDTH - 8, -17), _SIZE, ACCENT if row.is_own else WHITE, RIGHT)
    score.set(row.score, widest=_WIDTH / 2)
    Label(root, (22, -16.5), 13, FAINT, RIGHT, row.rank)
    left = 29.0 if row.rank else 10.0
    name = Label(root, (left, -17), _SIZE, ink)
    name.set(row.name, widest=_WIDTH - left - score.width - 16 - 14 * bool(row.mark))
    if row.mark:
        add_polygon(root, [one + left + name.width + 10 - 17j for one in _MARK], row.mark)
    return root


class Scoreboard(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.rows: list[ScoreRow] = []
        self._root = context.screen.overlay.anchor(1, 1, Layer.CARDS).attach_new_node("scores")
        self._driving, self._help = context.get(Driving), context.get(Help)
        self._nodes: dict[ScoreRow, NodePath] = {}
        self._drawn_from: object = None

    def show(self, frame: Frame) -> None:
        client, games = self.context.client, self.context.client.games
        is_shown = games.is_under_way and games.seat is not None
        is_shown &= not (frame.is_paused or self._help.is_wanted)
        if not (is_shown or self.rows):
            return
        top = _TOP_IN_A_VEHICLE if self._driving.inside else _TOP
        if (source := (is_shown, games.scores, top, self.context.keys)) == self._drawn_from:
            return
        self._drawn_from, self.rows = source, score_rows(games, client.key) if is_shown else []
        self._root.set_pos(-_MARGIN - _WIDTH, 0.0, top)
        self._root.node().remove_all_children()
        self._nodes = {row: self._nodes.get(row) or _add_row(self._root, row) for row in self.rows}
        for index, node in enumerate(self._nodes.values()):
            node.reparent_to(self._root)
            node.set_z(-index * _ROW)
