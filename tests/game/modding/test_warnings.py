"""What `mod check` finds in a mod that loads, and whose file it names."""

import json
import re
import zipfile

import pytest

from content.design import load_design
from content.files import PackError

DIALOGUE, INTENTS, RULES = "guide/dialogue.toml", "guide/intents.toml", "rules/suburb.cga"
EXAMPLES = "guide/examples.toml"
HOUSE = "Lot --> extrude(3) "
SUBURB = "[districts.suburb]\n"


def manifest(more):
    return {"pack.toml": f'format = 1\nname = "pack"\nversion = "1"\n{more}'}


@pytest.fixture
def check(everstreet, make_pack, monkeypatch):
    def run(files, *, tries_rules=False):
        if not tries_rules:
            monkeypatch.setattr("game.cli.commands.mod.check._prepare", lambda _: False)
        make_pack(files)
        found = json.loads(everstreet("mod", "check", "pack", "--json")[1])
        return [[one.replace("\\", "/") for one in found[key]] for key in ("mistakes", "warnings")]

    return run


@pytest.mark.parametrize(
    ("file", "text", "warning"),
    [
        (DIALOGUE, '[nodes.welcom]\nsay = "Hi"', ":1:8: .*no edge leads.*'welcome'"),
        (DIALOGUE, '[nodes.a]\nsay = "Hi"\nedges.yes = "a"', ":1:8: .*no edge leads"),
        (DIALOGUE, '[edges]\nstrat = "hello"', ":2:1: .*no intent or event.*'start'"),
        (DIALOGUE, '[nodes.hello]\nedges.YSE = "hello"', ":2:7: .*'yes'"),
        (DIALOGUE, 'choices = ["Stop", "Oolong"]', ":1:20: .*not understand 'Oolong'"),
        (DIALOGUE, '[nodes.puzzled]\nchoices = ["Stop"]', ":2:1: .*never shown"),
        (DIALOGUE, '[nodes.hello]\nsay = "On {Street}"', ":2:1: .*with its braces.*'street'"),
        (DIALOGUE, '[district_kinds]\nsuburbs = "x"', ":2:1: .*no district.*'suburb'"),
        (INTENTS, '[intents]\ngret = ["hi"]', ":2:1: .*no edge.*'greet'"),
        (INTENTS, '[parts]\nz = "b"\n[intents]\ngreet = ["hi"]', ":2:1: .*no template uses"),
        (INTENTS, '[slots.kind]\nforge = ["forge"]', ":2:1: .*cannot find.*'forge'.*places.forge"),
        (EXAMPLES, '[examples]\ngret = ["hi"]', ":2:1: .*no edge.*'greet'"),
        (DIALOGUE, '[kinds.zoo]\ninstead = ["prak"]', ":2:12: .*no kind.*'park'"),
        (DIALOGUE, 'choices.add = ["Oolong"]', ":1:16: .*not understand 'Oolong'"),
        ("a.toml", "[materials.pavment]", ":1:12: .*uses this material.*'pavement'"),
        ("a.toml", "[materials.brick]\njoint_m = 1", ":2:11: .*in metres"),
        ("a.toml", SUBURB + "min_lot_m = 50", ":2:13: .*more than lot_width_m.*its buildings"),
        ("a.toml", "[districts.downtown]\nlot_depth_m = 8", ":2:15: .*its buildings"),
        ("a.toml", SUBURB + "parking_share = 1", ":2:17: .*few buildings"),
        ("a.toml", SUBURB + "park_quarter_share = 1", ":2:22: .*few buildings"),
        (RULES, HOUSE + "\nPrak --> NIL", ":2:1: nothing uses the rule 'Prak'.*'Park'"),
        (RULES, "attr onMainstreet = false\n" + HOUSE, ":1:6: .*'onMainStreet'"),
        (RULES, HOUSE + "color(0, 84, 62)", ":1:29: colours run from 0 to 1"),
        (RULES, "const a = rand(9, 200)\n" + HOUSE + "color(a, 0, 0)", ":2:26: colours run"),
        (RULES, HOUSE + "set(material.color.g, 84)", ":1:42: colours run"),
        (RULES, HOUSE + "roofHip(0.6)", ":1:28: .*radians is 34"),
        (RULES, HOUSE + "r(0, 1.57, 0)", ":1:25: .*radians is 90"),
        (RULES, HOUSE + "split(y) { '50: A. }", ":1:32: .*50% is '0.5"),
        (RULES, "Lot --> case p(30): A. else: B.", ":1:16: .*30% is 0.3"),
        (RULES, "Lot --> 0.4%: A. else: B.", ":1:9: .*0.4 is 40%"),
        (RULES, "Lot --> extrude(1200)", ":1:17: .*metres"),
        ("city.toml.txt", "", ": is not read; take the .txt off"),
        ("city.txt", SUBURB.encode("utf-16"), ": is not read; rename it to city.toml"),
        ("rules/house", HOUSE, ": is not read; rename it to house.cga"),
        ("city.tmol", "", ": is not read; .*'.toml'"),
        ("city.yaml", "", ": is not read; settings are TOML"),
        ("assets/door.fbx", "", ": is not read; export it as .glb"),
        ("wave.bvh", "", ": is not read; move it to the folder emotes"),
        ("settings/city.toml", "", ": .*only at the top"),
        ("guides/dialogue.toml", "", ": .*move it to guide/dialogue.toml"),
        ("guide/dialog.toml", "", ": .*did you mean 'guide/dialogue.toml'"),
        ("suburb.cga", HOUSE, ": .*move it to rules/suburb.cga"),
        ("assets/wall.png", "", ": nothing uses this file; .*texture"),
        ("guide/hello.wav", "", ": nothing uses this file; .*speech"),
    ],
)
def test_what_is_doubtful_gets_one_warning_at_its_place(check, file, text, warning):
    mistakes, warnings = check({file: text})
    assert (mistakes, len(warnings)) == ([], 1), warnings
    assert re.match(f"pack/{file}{warning}", warnings[0]), warnings


def test_a_path_in_replaces_that_is_no_file_gets_one(check):
    mistakes, (warning,) = check(manifest('replaces = ["rules/subrub.cga"]') | {RULES: HOUSE})
    assert (mistakes, warning.startswith("pack/pack.toml:4:13: ")) == ([], True)
    assert warning.endswith(f"did you mean '{RULES}'?")


def test_what_is_sound_or_not_for_the_game_gets_none(check):
    others = "README.md LICENSE CREDITS.txt notes.txt a.toml~ a.toml.bak Thumbs.db #a.toml#"
    others += " screenshot.png docs/street.jpg assets/door.blend .vscode/settings.json"
    files = dict.fromkeys(others.split(), "") | {
        "a.toml": "[materials.wall1]\n[materials.base]\n[materials.wall2]\nlike = 'base'",
        RULES: HOUSE + 'texture("wall" + 1) color(1, 0.5, 0) roofHip(byHeight, 0.5) r(0, 3, 0)',
        DIALOGUE: '[nodes.hello]\naffect = "Pride"\nedges.Yes = "tea"\n[nodes.tea]\nsay = "Tea"',
    }
    assert check(files) == [[], []]


def test_rules_that_build_nothing_are_said_to(check):
    (warning,) = check({RULES: "\nLot --> NIL"}, tries_rules=True)[1]
    assert re.match(r"pack/rules/suburb.cga:2:1: .*has no buildings", warning)


def test_a_zip_s_unread_files_are_named(everstreet, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("top/pack.toml", manifest("")["pack.toml"])
        archive.writestr("top/city.toml.txt", "")
    assert "city.toml.txt: is not read" in everstreet("mod", "check", "a.zip")[2]


@pytest.mark.parametrize(
    ("files", "mistake"),
    [
        ({DIALOGUE: '[nodes.hello]\nsay = "{stret}"'}, "guide/dialogue.toml:2:7: .*'street'"),
        ({DIALOGUE: '[turns]\nturn_left = "{road}"'}, "guide/dialogue.toml:2:13: "),
        ({DIALOGUE: '[edges]\nYes = "helo"'}, "guide/dialogue.toml:2:7: .*'hello'"),
        ({"a.toml": "[main_streets]\nwidth_m = 4"}, "a.toml:2:11: .*at least"),
        ({"a.toml": SUBURB + "intensity = [0.1]"}, "a.toml:2:13: "),
        ({"a.toml": SUBURB + "park_share = 25"}, "a.toml:2:14: .*25% is 0.25"),
        ({"a.toml": "[materials.brick.markings]"}, "a.toml:1:18: .*'brick'"),
        ({"dialogue.toml": "[nodes.a]"}, "dialogue.toml:1:2: .*belongs in guide/dialogue.toml"),
        (manifest('replaces = ["materials"]'), "pack.toml:4:12: .*leaves no material"),
        (manifest('replaces = ["districts"]') | {"a.toml": SUBURB}, "a.toml:1:12: .*lacks"),
        ({"rules/parts.cga": "A --> NIL"}, r"rules/parts.cga:1:1: .*'parts\."),
    ],
)
def test_a_mistake_is_laid_to_the_mod(check, files, mistake):
    mistakes, warnings = check(files)
    assert mistakes
    assert [one for one in mistakes if not re.match(f"pack/{mistake}", one)] == []
    assert [one for one in warnings if not one.startswith("pack/")] == []


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("porto.osm", "is a map, not a pack; .*everstreet measure .*porto.osm --pack-out"),
        ("PORTO.OSM.GZ", "everstreet measure"),
        ("house.cga", "everstreet mod build"),
        ("ann.glb", "everstreet head sheet"),
        ("a.world", "everstreet --world"),
        ("wave.clip", "everstreet motion import"),
        ("city.toml", "give the folder"),
        ("broken.zip", "not a zip file"),
    ],
)
def test_another_kind_of_file_is_pointed_to_its_command(tmp_path, name, advice):
    (tmp_path / name).write_text("x")
    with pytest.raises(PackError, match=advice):
        load_design([tmp_path / name])


def test_a_misnamed_manifest_is_named(tmp_path):
    (tmp_path / "pack.toml.txt").touch()
    with pytest.raises(PackError, match=r"no pack\.toml; rename pack\.toml\.txt"):
        load_design([tmp_path])


def test_an_edge_may_be_for_an_event_of_a_script(check):
    script = 'mode { title = "Cake" }\nfunction on.start() game.guide_event(nil, "baked") end'
    edges = '[edges]\nbaked = "hello"\nburnt = "hello"'
    _, warnings = check({"modes/cake.lua": script, DIALOGUE: edges})
    (warning,) = (one for one in warnings if "no intent or event" in one)
    assert "'burnt'" in warning
