"""How a match changes the other players' looks: team colours, marks, and who is hidden."""

from game.features.base import Context, Feature, Frame
from game.features.games.colours import colour_of, readable, team_colour
from game.features.multiplayer.feature import Players
from game.features.multiplayer.name_tag import TagStyle


class Standings(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._avatars = context.get(Players).avatars
        self._styled_from: object = None

    def advance(self, frame: Frame) -> None:
        games = self.context.client.games
        if (source := (games.scores, games.party)) == self._styled_from:
            return
        self._styled_from = source
        self._avatars.styles = {
            one.key: TagStyle(
                readable(team) if (team := team_colour(games, one.team)) else None,
                None if one.colour is None else colour_of(one.colour),
                games.hides(one.key),
            )
            for one in (games.scores.players if games.is_under_way else ())
        }
