"""The podium: the first three players or teams on their steps, under confetti."""

import math
import time

from game.core.language import _
from game.features.party.entries import Entry, standings, team_scores
from game.ui.labels import CENTRE
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import fitted
from game.ui.shapes import ACCENT, WHITE
from netcode.client.games import GameView

HEIGHT, PLACES = 300.0, 3
_METALS = (ACCENT, (0.78, 0.82, 0.88, 1.0), (0.85, 0.56, 0.34, 1.0))
_STEP_HEIGHTS, _FROM_THE_LEFT = (128.0, 96.0, 74.0), (1, 0, 2)
_CONFETTI = (ACCENT, (0.4, 0.8, 1.0, 1.0), (1.0, 0.45, 0.55, 1.0), (0.5, 0.88, 0.55, 1.0))
_PIECES, _FALL_PER_S = 28, 0.12


def draw(canvas: Canvas, area: Box, games: GameView) -> None:
    entries = (team_scores(games) or standings(games))[:PLACES]
    if not entries:
        return
    _draw_confetti(canvas, area)
    text, size = fitted(_verdict(games, entries[0]), 36, area.width)
    canvas.write(text, complex(area.middle.real, area.top + 28), size, WHITE, CENTRE)
    width, places = area.width / PLACES, [one for one in _FROM_THE_LEFT if one < len(entries)]
    for index, place in enumerate(places):
        left, height = area.middle.real + (index - len(places) / 2) * width, _STEP_HEIGHTS[place]
        step = Box(left + 3, area.bottom - height, width - 6, height)
        _draw_step(canvas, step, place, entries[place])


def _verdict(games: GameView, winner: Entry) -> str:
    scores, seat = games.scores, games.seat
    if len(scores.players) == 1:
        return _("Finished!")
    if winner.key:
        is_own = seat and seat.key == winner.key
        return _("You win!") if is_own else _("{name} wins", name=winner.name)
    team = scores.teams[0][0]
    is_own = seat and any((one.key, one.team) == (seat.key, team) for one in scores.players)
    return _("Your team wins!") if is_own else _("The winners: {team}", team=winner.name)


def _draw_step(canvas: Canvas, step: Box, place: int, entry: Entry) -> None:
    middle, (red, green, blue, _alpha) = step.middle.real, _METALS[place]
    canvas.fill(step, (0.82 * red, 0.82 * green, 0.82 * blue, 1.0))
    canvas.fill(step._replace(height=8), _METALS[place])
    canvas.write(str(place + 1), complex(middle, step.top + 30), 32, style.INK, CENTRE)
    text, size = fitted(entry.detail, 18, step.width - 8)
    canvas.write(text, complex(middle, step.top + 58), size, style.INK, CENTRE)
    shirt = entry.team_colour or entry.colour
    for offset in (0,) if entry.key else (-34, 34, 0):
        _draw_figure(canvas, complex(middle + offset, step.top), shirt, is_cheering=place == 0)
    text, size = fitted(entry.name, 21, step.width)
    canvas.write(text, complex(middle, step.top - 80), size, entry.colour, CENTRE)


def _draw_figure(
    canvas: Canvas, feet: complex, shirt: tuple[float, float, float, float], *, is_cheering: bool
) -> None:
    def part(left: float, top: float, width: float, height: float) -> Box:
        return Box(feet.real + left, feet.imag - top, width, height)

    canvas.fill(part(-6, 59, 12, 13), (0.93, 0.9, 0.86, 1.0))
    canvas.fill(part(-9, 44, 18, 23), shirt)
    for left in (-8, 1):
        canvas.fill(part(left, 21, 7, 21), (0.36, 0.42, 0.54, 1.0))
    for left in (-15, 10):
        canvas.fill(part(left, 60 if is_cheering else 44, 5, 21), shirt)


def _draw_confetti(canvas: Canvas, area: Box) -> None:
    time_s = time.monotonic()
    for piece in range(_PIECES):
        across = piece * 0.618034 % 1.0
        down = (piece * 0.379 + time_s * _FALL_PER_S * (1.0 + piece % 3 / 3)) % 1.0
        left = area.left + 6 + across * (area.width - 18) + 6 * math.sin(2 * time_s + piece)
        box = Box(left, area.top + down * (area.height - 8), 6, 3 + piece % 4)
        canvas.fill(box, (*_CONFETTI[piece % len(_CONFETTI)][:3], 0.8 * (1.0 - down)))
