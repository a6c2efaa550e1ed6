"""The shipped tag, and hide and seek, with players whom the tests put in place."""

import contextlib

import pytest
from msgspec.structs import replace

from content.packs import PackStack
from game.core.script_texts import written
from game.modes.bot_match import play
from game.modes.city_calls import CityCalls
from game.modes.director import Director
from game.modes.run import Run
from game.modes.state import RunState
from game.modes.values import Point
from netcode.protocol.values import Spot

RED = 0xFF4030


@pytest.fixture(scope="module")
def director(city):
    with contextlib.closing(Director(city.seed, PackStack([]), lambda: city)) as director:
        yield director


@pytest.fixture
def begin(director):
    """Return the run, and then its three players, with the one who is marked first."""
    with contextlib.ExitStack() as stack:

        def start(name, **options):
            state, mode = RunState(Spot(0, 0, 0), 1, options), director.party.catalogue.modes[name]
            run = Run(director._sandbox, mode.source, state, director.services)
            stack.callback(run.close)
            players = [run.add(one.encode(), one, state.centre) for one in ("Ann", "Bob", "Cy")]
            run.start()
            return run, *sorted(players, key=lambda one: one.colour != RED)

        yield start


def wait(run, seconds):
    for _ in range(2 * seconds):
        run.step(0.5)


def rooms(director, run, floor):
    """Return spots on a floor of the building that is nearest the field's middle."""
    calls, middle = CityCalls(director.services.geography), run.state.entities["field"].entity.spot
    buildings = calls.buildings(Point(middle.x_cm / 100, middle.y_cm / 100))
    found = (calls.rooms(Point(one["x"], one["y"]), floor) for one in buildings)
    own = next(one for one in found if one and one[0]["floor"] == floor)
    return [director.services.geography.spot_of(Point(k["x"], k["y"], k["z"])) for k in own]


def test_a_tag_passes_it_on_but_not_straight_back(begin):
    run, it, runner, other = begin("tag", minutes=2)
    runner.spot, other.spot = it.spot, replace(it.spot, z_cm=it.spot.z_cm + 5000)
    wait(run, 3)
    assert (runner.colour, run.may(runner, "move")) == (RED, False)
    wait(run, 5)
    assert (runner.colour, run.may(runner, "move")) == (RED, True)
    wait(run, 2)
    assert it.colour == RED


def test_the_reach_grows_but_goes_through_no_floor(begin, director):
    run, it, runner, other = begin("tag", minutes=2)
    it.spot, upstairs = rooms(director, run, 0)[0], rooms(director, run, 1)[0]
    runner.spot = other.spot = replace(it.spot, z_cm=upstairs.z_cm)
    wait(run, 28)
    assert (it.colour, run.state.entities[f"reach{it.id}"].entity.radius_cm) == (RED, 800)


def test_whoever_stays_outside_the_field_becomes_it(begin):
    run, it, runner, other = begin("tag", minutes=2)
    other.spot = replace(it.spot, z_cm=it.spot.z_cm + 5000)
    runner.spot = outside = replace(runner.spot, x_cm=runner.spot.x_cm + 20_000)
    wait(run, 5)
    assert (runner.score, runner.colour) == (0, None)
    wait(run, 1)
    assert runner.colour == RED
    assert it.colour != RED
    assert runner.spot != outside


def test_clues_sharpen_until_a_hider_is_found_and_joins_in(begin, director):
    run, seeker, hider, other = begin("hide-and-seek", minutes=1, hiding=2)
    assert not any(run.may(seeker, one) for one in ("move", "look", "fly", "photo"))
    assert (seeker.is_hidden, hider.is_hidden, run.may(hider, "move")) == (False, True, True)
    hider.spot = rooms(director, run, 2)[0]
    other.spot = replace(seeker.spot, z_cm=seeker.spot.z_cm + 9000)
    seeker.spot = replace(hider.spot, z_cm=rooms(director, run, 1)[0].z_cm)
    wait(run, 10)
    assert run.may(seeker, "look")
    assert written(seeker.shown.lines[1]) == "Burning hot"
    assert list(run.state.entities) == ["field"]
    for label in ("In the golden building", "Floor 2"):
        wait(run, 14)
        assert written(seeker.shown.lines[2]) == f"Nearest beacon: {label}"
        assert len(run.state.colours) == 1
    seeker.spot = hider.spot
    wait(run, 1)
    assert (hider.colour, hider.is_hidden, seeker.score > 20) == (RED, False, True)
    assert not run.state.colours
    wait(run, 24)
    assert run.state.is_over
    assert other.score == pytest.approx(60 + 30, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["tag", "hide-and-seek"])
def test_bots_catch_each_other_alike_for_one_seed(city, mode):
    def match():
        with contextlib.closing(Director(city.seed, PackStack([]), lambda: city)) as director:
            return play(director, mode, 5, 0j, 300.0, {"minutes": "2"})

    result = match()
    assert (result["finished"], result["errors"]) == (True, [])
    assert len(set(result["scores"].values())) >= 4
    assert match() == result
