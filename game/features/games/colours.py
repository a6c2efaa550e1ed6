"""Scripts' colours, as the screen shows them."""

from game.ui.shapes import Colour
from netcode.client.games import GameView


def colour_of(rgb: int) -> Colour:
    return (rgb >> 16) / 255, (rgb >> 8 & 255) / 255, (rgb & 255) / 255, 1.0


def readable(colour: Colour) -> Colour:
    """Make a colour pale enough to read on a panel."""
    red, green, blue = (part + (1.0 - part) * 0.3 for part in colour[:3])
    return red, green, blue, 1.0


def team_colour(games: GameView, team: int) -> Colour | None:
    teams = games.mode.teams if team and games.mode else ()
    return colour_of(teams[team - 1].colour) if 0 < team <= len(teams) else None
