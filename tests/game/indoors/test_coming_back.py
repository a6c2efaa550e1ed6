"""Being indoors as a guest, in a saved world, across an edit, and for the first time."""

import contextlib

import pytest

from engine.sim.movement import EYE_HEIGHT_M
from game.cli import main
from game.features.indoors.hint import DoorHint
from game.features.indoors.lifts import Lifts
from game.network.open_game import open_own_game
from game.network.waiting import unseen
from game.scene.viewer import Viewer
from game.storage.player_file import PlayerFile
from game.storage.viewpoints import code_at
from game.storage.worlds.request import WorldRequest
from tests.game import inside
from tests.game.inside import go, in_a_room, in_lift, level_of, pose_in
from tests.game.multiplayer.test_trouble import guest_game
from tests.game.offscreen import WITHOUT_LESSONS, game_of

pytestmark = pytest.mark.slow
TOWN = '[districts."*"]\nrules = "house.cga"\n'
HOUSE = 'Lot -->\n    color("#{}") extrude({})\n'


@contextlib.contextmanager
def own_game(request):
    with contextlib.closing(open_own_game(request, "Robin", None, unseen)) as own:
        opened = {"host": (own.hosting, own.client), "folders": own.folders, "mods": own.mods}
        with game_of(own.city, None, voice="silent", **opened) as game:
            yield game


def test_a_guests_ride_is_accepted_and_lifts_work_while_the_host_is_away(city):
    tower = inside.tower(city)
    top = len(tower.shell.storeys) - 1
    with guest_game(city) as game:
        lifts, slot = game.get(Lifts), game.client.slot
        go(game, in_lift(tower, 0))
        lifts.go(top)
        game.until(lambda: not lifts.ride and game.player.state.is_supported)
        assert level_of(game) == top
        spot = game.hosting.call(lambda host: host.members[slot].position.spot).result()
        assert spot.z_cm == pytest.approx(100 * in_lift(tower, top).height_m, abs=3)

        game.client.advance = lambda _: []  # so that it cannot come back
        game.client.status = "offline"
        lifts.go(2)
        game.until(lambda: not lifts.ride and game.player.state.is_supported)
        assert level_of(game) == 2
        game.press("y")
        game.until(lambda: level_of(game) is None and game.player.state.is_supported)


def test_a_saved_game_goes_on_upstairs(tmp_path, monkeypatch):
    monkeypatch.setattr("game.storage.worlds.names.worlds_folder", lambda: tmp_path)
    with own_game(WorldRequest("upstairs", "7")) as game:
        go(game, pose := in_a_room(inside.tower(game.viewer.city), 5))
    with own_game(WorldRequest("upstairs", "7")) as game:
        game.until(lambda: game.player.state.is_supported)
        assert (level_of(game), game.player.is_flying) == (5, False)
        assert abs(game.player.pose.at_cm - pose.at_cm) < 5


def test_an_edit_leaves_the_player_on_a_floor_that_is_still_there(make_pack, tmp_path, monkeypatch):
    monkeypatch.setattr("game.storage.worlds.names.data_folder", lambda: tmp_path / "home")
    mod = make_pack({"town.toml": TOWN, "house.cga": HOUSE.format("ff0000", 20)})
    with own_game(WorldRequest(None, "7", packs=[str(mod)])) as game:
        viewer, city = game.viewer, game.viewer.city
        go(game, pose := in_a_room(inside.building(city, lambda one: one.shell.core), 2))
        (mod / "house.cga").write_text(HOUSE.format("00ff00", 20))
        while viewer.city is city:
            game.frame()
            assert viewer.rooms.eye_in  # in every frame
        game.until(lambda: game.player.state.is_supported)
        assert (level_of(game), abs(game.player.pose.at_cm - pose.at_cm) < 5) == (2, True)


def test_a_shot_of_a_place_code_shows_the_room(city, tmp_path, monkeypatch):
    pose, seen = in_a_room(inside.tower(city), 5), []
    load = Viewer.load

    def watched(viewer, view):
        load(viewer, view)
        seen.append((viewer.rooms.eye_in, view.eye))

    monkeypatch.setattr(Viewer, "load", watched)
    code = code_at(city, (), pose)
    assert (
        main(["shot", str(tmp_path / "room.png"), "--place", code, "--size=64x36", "--quality=low"])
        == 0
    )
    ((here, eye),) = seen
    assert here.floor.plan.storey.level == 5
    assert eye.height_m == pytest.approx(pose.height_m + EYE_HEIGHT_M, abs=0.01)


def test_a_player_is_told_of_doors_at_the_first_one_and_never_again(city, tmp_path):
    house, path = inside.tower(city), tmp_path / "player.json"
    door, features = house.plan(0).outer_doors[0], [*WITHOUT_LESSONS, DoorHint]
    for is_told in (True, False):
        with game_of(city, voice="silent", features=features, player_file=PlayerFile(path)) as game:
            go(game, pose_in(house, 0, door.at - 3 * door.inwards))
            said = set()
            for _ in range(12):
                game.session.frame(1.0)
                said.add(game.notices.latest)
            assert any("Doors open" in one for one in said) == is_told
