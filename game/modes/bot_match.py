"""A match between bots, with no host and on a made-up clock."""

from collections.abc import Callable, Mapping
from typing import TypedDict

from content.mistakes import hint
from engine.navigation.first_view import first_stance
from game.core.errors import InputError
from game.modes.bot_quest import try_quest
from game.modes.bots import BOT_NAMES
from game.modes.catalogue import Mode
from game.modes.director import Director
from game.modes.views import scores_of
from netcode.host.directing import STEP_S, Report
from netcode.protocol.games import Scores
from netcode.protocol.poses import Pose


class Result(TypedDict):
    mode: str
    finished: bool
    seconds: float
    scores: dict[str, float]  # a player who is in a team has the team's
    own_scores: dict[str, float]
    teams: dict[str, list[str]]
    winner: str | None
    errors: list[str]


def _choices(mode: Mode, options: Mapping[str, str]) -> tuple[int, ...]:
    known = {one.name: [str(choice) for choice in one.choices] for one in mode.header.options}
    for name, value in options.items():
        if name not in known:
            raise InputError(f"--option: it has no '{name}', only: {', '.join(known) or 'none'}")
        if value not in known[name]:
            raise InputError(f"--option: {name} is one of {', '.join(known[name])}, not '{value}'")
    return tuple(
        known[one.name].index(options[one.name]) if one.name in options else one.usual
        for one in mode.header.options
    )


def _rounded(score: float) -> float:
    return int(score) if score % 1 == 0 else round(score, 3)


def _result(mode: Mode, scores: Scores, seconds: float, *, is_finished: bool) -> Result:
    totals, infos = dict(scores.teams), mode.header.info("").teams
    names = {number: team.name.wording for number, team in enumerate(infos, 1)}
    return Result(
        mode=mode.source.name,
        finished=is_finished,
        seconds=round(seconds, 1),
        scores={one.name: _rounded(totals.get(one.team, one.score)) for one in scores.players},
        own_scores={one.name: _rounded(one.score) for one in scores.players},
        teams={
            names.get(team, str(team)): [one.name for one in scores.players if one.team == team]
            for team in totals
        },
        winner=scores.players[0].name if is_finished else None,
        errors=[],
    )


def play(
    director: Director,
    name: str,
    bots: int,
    at_cm: complex,
    longest_s: float,
    options: Mapping[str, str],
    report: Callable[[float], object] = lambda _: None,
) -> Result:
    """A script's mistake is in the result. Any other bad input raises `InputError`."""
    party, name = director.party, name.lower().removesuffix(".lua")
    is_quest, name = name.startswith("quests/"), name.removeprefix("quests/").removeprefix("modes/")
    if name in party.catalogue.quests and (is_quest or name not in party.catalogue.modes):
        is_done, seconds, errors = try_quest(director, name, at_cm, longest_s, report)
        bot, score = BOT_NAMES[0], float(is_done)
        return Result(
            mode=name, finished=is_done, seconds=round(seconds, 1), scores={bot: score},
            own_scores={bot: score}, teams={}, winner=bot if is_done else None, errors=errors,
        )  # fmt: skip
    if (mode := party.catalogue.modes.get(name)) is None:
        if errors := party.catalogue.mistakes_of(name):
            return Result(
                mode=name, finished=False, seconds=0.0, scores={}, own_scores={}, teams={},
                winner=None, errors=errors,
            )  # fmt: skip
        known = [*party.catalogue.modes, *party.catalogue.quests]
        raise InputError(
            f"there is no mode '{name}'{hint(name, known)}; the packs have {', '.join(known)}"
        )
    party.open(name, _choices(mode, options), bots)
    feet, heading_deg = first_stance(director.services.geography.city, at_cm)
    party.begin(Pose(feet.world_cm, feet.height_m, heading_deg).quantised(), {})
    state, clock_ms = party.run and party.run.state, 0
    while state and party.run and state.time_s < longest_s - STEP_S / 2:
        director.step(Report(clock_ms := clock_ms + round(1000 * STEP_S)))
        report(state.time_s)
    scores, seconds = (scores_of(state), state.time_s) if state else (Scores(), 0.0)
    result = _result(mode, scores, seconds, is_finished=party.lobby.phase == "podium")
    result["errors"] = [party.lobby.mistake] if party.lobby.mistake else []
    return result
