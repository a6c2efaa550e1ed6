"""Editing a mod while the whole game runs."""

import contextlib
import re
import shutil
import weakref

import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.interiors.viewpoints import view_into
from engine.plan import plan_of
from engine.probe import probe_of
from engine.sim.indoors import in_world
from engine.sim.places import nearest_pavement
from game.features.guide.feature import Guides
from game.features.indoors.feature import Indoors
from game.features.reloading.own_edits import OwnEdits
from game.network.open_game import open_own_game
from game.network.waiting import unseen
from game.storage.worlds.request import WorldRequest
from game.ui.menu.canvas import Writing
from netcode.protocol.games import Choose, Steer
from tests.content import insides
from tests.engine.world.soundness import shapes
from tests.game import window
from tests.game.offscreen import changed, game_of
from tests.heads import Avatar, vowels

TOWN = '[districts.downtown]\nrules = "house.cga"\n'
HOUSE = 'Lot -->\n    color("#{}") extrude(20)\n'
COUNT = """mode {{ title = "Count" }}
function on.start() state.is_started = true game.show(nil, {{ lines = {{ "first" }} }}) end
function on.tick() if state.is_started then game.show(nil, {{ lines = {{ "{}" }} }}) end end
"""


@pytest.fixture
def mod(make_pack, tmp_path, monkeypatch):
    monkeypatch.setattr("game.storage.worlds.names.data_folder", lambda: tmp_path / "home")
    return make_pack({"town.toml": TOWN, "house.cga": HOUSE.format("ff0000")}, "ma cité")


@contextlib.contextmanager
def playing(mod, name=None, lan=None, before=lambda: None):
    opened_game = open_own_game(WorldRequest(name, packs=[str(mod)]), "Robin", lan, unseen)
    host = opened_game.hosting, opened_game.client
    with contextlib.closing(opened_game):
        before()
        opened = {"folders": opened_game.folders, "mods": opened_game.mods}
        with game_of(opened_game.city, host=host, voice="silent", **opened) as game:
            yield game


def card(game):
    shapes = game.get(OwnEdits)._card._canvas._nodes
    return " ".join(one.text for one in shapes if isinstance(one, Writing))


def reload(game, path, text):
    viewer = game.viewer
    city = viewer.city
    path.write_text(text)
    game.until(lambda: viewer.city is not city and not viewer.streamer.missing)


def share_of(game, channel):
    """Of the picture, that is plainly red, green or blue."""
    picture = game.picture()
    return (2 * picture[..., channel] > 1.6 * picture.sum(axis=2)).mean()


@pytest.mark.slow
def test_a_saved_rule_is_seen_and_a_broken_one_changes_only_the_card(mod):
    house = mod / "house.cga"
    with playing(mod) as game:
        viewer, stood = game.viewer, game.player.state.position.world_cm
        assert (share_of(game, 0) > 0.1, share_of(game, 1) < 0.02) == (True, True)
        reload(game, house, HOUSE.format("00ff00"))
        assert (share_of(game, 0) < 0.02, share_of(game, 1) > 0.1) == (True, True)
        assert (game.player.state.position.world_cm, card(game)) == (stood, "")

        good, before = viewer.city, game.picture()
        house.write_text("attr height = 9\nLot -->\n    extrude(hieght)")
        game.until(lambda: card(game))
        assert "ma cité/house.cga:3:13" in card(game)
        assert "did you mean 'height'? extrude(hieght)" in card(game)
        assert changed(before, game.picture())[8:18, 100:155].mean() > 0.5
        house.write_text("Lot --> t(0, 1, 0) Lot")
        game.until(lambda: "in Lot, on a lot of" in card(game))
        house.unlink()
        game.until(lambda: "there is no file house.cga" in card(game))
        house.write_bytes(HOUSE.format("00ff00").replace("\n", "\r\n").encode("utf-16"))
        game.until(lambda: not card(game))
        assert viewer.city is good


@pytest.mark.slow
def test_a_saved_script_goes_on_with_the_match_and_a_broken_one_is_on_the_card(mod):
    (script := mod / "modes" / "count.lua").parent.mkdir()
    script.write_text(COUNT.format("first"))
    with playing(mod) as game:
        city, client = game.viewer.city, game.get(OwnEdits).context.client

        def lines():
            return [line.wording for one in client.games.cards.cards for line in one.lines]

        client.play(Choose("count"))
        client.play(Steer("begin"))
        game.until(lambda: lines() == ["first"])
        script.write_text(COUNT.format("second").replace("mode {", "mode { titel = 1,"))
        game.until(lambda: card(game))
        assert "so the scripts stay as they were ma cité/modes/count.lua:1 " in card(game)
        assert lines() == ["first"]
        script.write_text(COUNT.format("second"))
        game.until(lambda: lines() == ["second"] and not card(game))
        assert (game.viewer.city, client.games.party.round) == (city, 1)


@pytest.mark.slow
def test_a_saved_room_or_piece_is_seen_and_a_broken_piece_is_left_out(mod, make_pack):
    make_pack(insides.FILES, mod.name, replaces=insides.ALL)
    with playing(mod) as game:
        floor = next(insides.floors_of(game.viewer.city, room="den"))
        at, _ = view_into(floor, [one.kind.name for one in floor.plan.rooms].index("den"))
        game.player.place(in_world(floor.shell, at, floor.plan.storey.floor_m))
        game.until(lambda: game.get(Indoors).whereabouts)

        def edit(name, text):
            """Return the colours of the floor that the player is still on."""
            reload(game, mod / name, text)
            game.until(lambda: game.get(Indoors).whereabouts and not game.player.awaits_floor)
            return insides.colours_in(game.get(Indoors).whereabouts.floor)

        green = insides.TABLES.replace("places", 'wall_colours = ["#00ff00"]\nplaces')
        assert {(0, 255, 0), (255, 0, 0)} <= edit("den.toml", green)
        assert (share_of(game, 1) > 0.1, card(game)) == (True, "")
        assert (255, 0, 255) in edit("crate.cga", 'Crate --> color("#ff00ff") extrude(1)')
        for broken in ("Crate -->\n  extrude(", "Crate -->\n  t(0, 1, 0) Crate"):
            colours = edit("crate.cga", broken)
            assert ((255, 0, 255) in colours, (0, 0, 255) in colours) == (False, True)
            assert re.search(r"1 warning.*crate.cga:2:.*left out", card(game))


@pytest.mark.slow
def test_new_streets_are_those_of_a_fresh_start_and_wall_nobody_in(mod):
    with playing(mod) as game:
        game.player.place(nearest_pavement(game.viewer.city, 12_000 + 8000j).position)
        stood, saved = game.player.state.position.world_cm, game.client.offer.world
        layouts = []
        for width_m in (50, 61, 97, 120):
            layouts.append(weakref.ref(game.viewer.city.layout))
            reload(game, mod / "town.toml", f"{TOWN}block_width_m = {width_m}\nblock_length_m = 70")
            game.until(lambda: game.talk._new_post is None)
            city = game.viewer.city
            for feet in (game.player.state.position, game.guide.escort.position):
                buildings = shapes(plan_of(city, feet.world_cm, 4000), "buildings")
                assert shapely.distance(buildings, shapely.Point(0, 0)).min() > 0
        assert game.player.state.position.world_cm != stood
        assert layouts[1]() is None  # so memory does not grow with each edit
        assert probe_of(city) == probe_of(City(2, load_design([mod]))) != saved.probe
        assert game.hosting.call(lambda host: host.world).result() == saved
    with playing(mod) as game:
        assert game.client.offer.world.probe == probe_of(city)


@pytest.mark.slow
def test_an_edit_during_loading_a_replaced_folder_and_the_guides_words_are_followed(mod):
    with playing(
        mod, before=lambda: (mod / "house.cga").write_text(HOUSE.format("0000ff"))
    ) as game:
        game.until(lambda: share_of(game, 2) > 0.1)
        shutil.move(mod, away := mod.with_name("away"))
        game.until(lambda: "no such pack or folder" in card(game))
        shutil.copytree(away, mod)
        game.until(lambda: not card(game))
        (mod / "guide").mkdir()
        words = '[edges]\ngreet = "mine"\n[nodes.mine]\nsay = "Fresh from the editor."'
        reload(game, mod / "guide" / "dialogue.toml", words)
        assert "Fresh from the editor." in game.ask("hello")


@pytest.mark.slow
def test_a_named_world_stays_as_it_is_and_says_so(mod):
    with playing(mod, "Harbour") as game:
        city = game.viewer.city
        (mod / "house.cga").write_text(HOUSE.format("00ff00"))
        game.until(lambda: "a named world keeps its packs" in game.notices.latest)
        assert (game.viewer.city is city, share_of(game, 0) > 0.1) == (True, True)


@pytest.mark.slow
def test_the_real_window_follows_an_edit_while_it_is_paused(mod):
    with window.playing("--size=640x360", f"--pack={mod}") as game:
        game.press("Escape")
        (mod / "house.cga").write_text("Lot --> extrdue(3)")
        game.wait_for(r"house\.cga:1:9: .*did you mean 'extrude'")
        (mod / "house.cga").write_text("Lot --> extrude(3)")
        game.wait_for("reloaded")
        game.press("q")
        assert game.ended() == 0


@pytest.mark.slow
def test_a_head_that_is_saved_into_a_mod_is_on_the_guide_at_once_and_speaks(mod):
    (mod / "guide").mkdir()
    Avatar(vowels("A"), is_textured=True).save(mod / "guide")
    with playing(mod) as game:
        before = game.guide.node
        (mod / "guide" / "dialogue.toml").write_text('heads = ["avatar.gltf"]')
        game.until(lambda: game.guide.node is not before)
        game.press("e")
        game.type("where am I\r")
        game.until(lambda: game.guide.node.portrait.head._weights.get("viseme_aa", 0) > 0.3)
        left, right, bottom, top = game.get(Guides).panel.close_up.region.dimensions
        close_up = game.picture()[round(90 - 90 * top) : round(90 - 90 * bottom)]
        close_up = close_up[:, round(160 * left) : round(160 * right)]
        assert (close_up[..., 2] > 3 * close_up[..., 0] + 50).mean() > 0.1


@pytest.mark.slow
def test_a_street_that_does_not_fit_is_logged_once_and_shown_on_reloading(mod, caplog):
    street = '[fixed_streets.{0}]\nname = "{0}"\nat_m = [900, 0]\nheading_deg = 0\nlength_m = 90\n'
    (mod / "streets.toml").write_text(street.format("a") + street.format("b"))
    with playing(mod) as game:
        game.until(lambda: "fixed_streets.b.at_m" in caplog.text)
        assert caplog.text.count("so it is left out") == 1
        reload(game, mod / "streets.toml", street.format("a") + street.format("c"))
        game.until(lambda: "within 200 m of the fixed street 'a'" in card(game))
        assert caplog.text.count("fixed_streets.c.at_m") == 1
