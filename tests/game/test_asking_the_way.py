"""Stopping a passer-by in the running game."""

import pytest

from engine.dialogue.directions import Directions, Outcome
from engine.navigation.geometry import heading_of
from engine.sim.position import Position
from game.features.asking_the_way.feature import AskingTheWay
from game.features.asking_the_way.sentences import sentence_for
from tests.game.offscreen import game_of

pytestmark = pytest.mark.usefixtures("own_notebooks")


def stand_before_a_walker(game, people):
    flow, rows = people.latest
    walkers = rows[rows["speed_m_s"] > 0.9]
    person = walkers[abs(walkers["at"] - game.player.feet.metres_from(flow.origin)).argmin()]
    at_cm = flow.origin + 100 * complex(person["at"] + 3.5 * person["ahead"])
    game.player.place(Position.at(at_cm, float(person["height_m"])))
    game.player.heading_deg = heading_of(-complex(person["ahead"]))


def test_a_passer_by_stops_points_and_goes_on_from_there(city):
    with game_of(city) as game:
        asking, people = game.get(AskingTheWay), game.viewer.street_life.movers.people
        game.until(lambda: people.latest)
        stand_before_a_walker(game, people)
        game.until(lambda: asking.invitation == "U to ask the way")
        game.press("u")
        (halt,) = people.halts
        assert (game.panel, asking.invitation) == (asking.panel, "")
        game.type("where is a pharmacy\r")
        game.until(lambda: " m from here, on " in asking.panel.said)
        game.clock_s = people.halts[0].cues[-3].at_s + 1.0
        game.frame()
        flow, rows = people.latest
        (shown,) = rows[rows["key"] == halt.key]
        assert flow.origin + 100 * shown["at"] == pytest.approx(halt.at_cm, abs=1)
        assert shown["speed_m_s"] == 0
        assert shown["ahead"] == pytest.approx(people.halts[0].cues[-3].facing)
        first = asking.panel.said
        game.press("3")
        game.until(lambda: asking.panel.said != first and "?" in asking.panel.said)
        game.press("escape")
        game.frame()
        (ended,) = people.halts
        (row,), _ = ended.row_at(ended.go_s + 0.5, halt.at_cm)
        assert (game.panel, 0.0 < abs(row["at"]) < 1.0) == (None, True)


@pytest.mark.parametrize(
    ("heading_deg", "way"), [(90, "straight ahead"), (180, "to your left"), (270, "behind you")]
)
def test_the_answer_has_the_direction_the_distance_and_the_street(heading_deg, way):
    found = Directions(Outcome.FOUND, 20_000, "the Ash Building", 263.0, "Mint Avenue")
    said = f"The Ash Building? That's {way}, about 260 m from here, on Mint Avenue."
    assert sentence_for(found, 0j, heading_deg) == said


def test_nobody_can_be_asked_from_the_air(city):
    with game_of(city) as game:
        game.player.is_flying = True
        game.player.place(game.player.feet.moved(0j, 30.0))
        game.press("u")
        assert (game.panel, game.notices.latest) == (None, "Nobody is near enough to ask.")
