"""The commands that a modder uses on modes and quests."""

import json
import re
import shlex
import zipfile

import pytest

from content.bundles import Bundle
from game.features.reloading.diagnostics import diagnostics_of
from netcode.protocol.games import Choose, Steer
from tests.netcode.real import Visitor
from tests.support import ROOT, run_python
from tests.worlds.serving import Server
from tools.benchmarks.dedicated import spare_home


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch, city):
    """With an empty folder of installed mods, and the city that is laid out already."""
    monkeypatch.setattr("content.finding.data_folder", lambda: tmp_path / "home")
    monkeypatch.setattr("game.workshop.loading.load_city", lambda _options: city)


def test_a_new_mod_has_only_its_scripts_and_what_editors_need(everstreet, tmp_path):
    status, out, _ = everstreet("mod", "new", "Tom's Café", "--mode", "--quest")
    folder = tmp_path / "Tom's Café"
    assert (status, "everstreet match tom-s-café --bots 4 --pack" in out) == (0, True)
    scripts = ["modes/tom-s-café.lua", "quests/tom-s-café.lua"]
    assert set(Bundle.read(folder).files) == {"pack.toml", *scripts}
    (library,) = json.loads((folder / ".luarc.json").read_text("utf-8"))["workspace.library"]
    assert (folder / library / "everstreet.lua").read_text("utf-8").startswith("---@meta")


@pytest.mark.slow
def test_new_scripts_are_checked_packed_installed_and_played_to_their_ends(everstreet, tmp_path):
    everstreet("mod", "new", "rings", "--mode", "--quest")
    assert everstreet("mod", "check", "rings", "--strict") == (0, "rings 0.1: no mistakes\n", "")
    assert everstreet("mod", "pack", "rings", "--out", "rings.zip")[0] == 0
    with zipfile.ZipFile(tmp_path / "rings.zip") as archive:
        assert archive.namelist() == ["modes/rings.lua", "pack.toml", "quests/rings.lua"]
    (tmp_path / "rings").rename(tmp_path / "elsewhere")
    assert everstreet("mod", "install", "rings.zip")[0] == 0
    for name in "rings", "quests/rings":
        result = json.loads(everstreet("match", name, "--pack", "rings", "--bots", 4, "--json")[1])
        assert (result["finished"], result["errors"]) == (True, [])
        assert result["scores"][result["winner"]] > 0


@pytest.mark.slow
def test_one_seed_gives_one_match_in_separate_processes(everstreet, tmp_path):
    everstreet("mod", "new", "rings", "--mode")
    command = "-m", "game", "match", str(tmp_path / "rings"), "--bots", "4", "--json"
    first, second = (run_python(*command, PYTHONHASHSEED=one).stdout for one in "12")
    assert first == second
    assert json.loads(first)["winner"]


@pytest.mark.slow
def test_the_check_reports_each_scripts_mistake_and_one_out_of_place(everstreet, make_pack):
    files = {
        "modes/a.lua": "\nmode { title = 'A'",
        "quests/b.lua": "quest { title = 'B', rewards = {} }",
        "scripts/c.lua": "mode { title = 'C' }",
        "modes/d.txt": "mode { title = 'D' }",
    }
    status, _, errors = everstreet("mod", "check", make_pack(files))
    assert status == 2
    assert "a.lua:2: '}' expected" in errors
    assert "b.lua:1: in `quest`: it has the unknown key `rewards`; did you mean 'reward'?" in errors
    assert "c.lua: nothing uses this file; move it to the folder modes or quests" in errors
    assert "d.txt: is not read; rename it to d.lua" in errors


@pytest.mark.slow
@pytest.mark.parametrize("line", ["if then", "function on.tick() game.tell() end"])
def test_a_match_prints_a_scripts_mistake_in_its_result(everstreet, make_pack, line):
    mod = make_pack({"Modes/A.LUA": f"mode {{ title = 'A' }}\n{line}"})
    for given in ("a", "--pack", mod), (mod / "Modes/A.LUA",), (mod, "--pack", mod):
        status, out, errors = everstreet("match", *given, "--json")
        (mistake,) = (result := json.loads(out))["errors"]
        assert (status, result["finished"], result["winner"]) == (2, False, None)
        assert "A.LUA:2: " in mistake
        assert errors.count(mistake) == 1


def test_a_match_says_what_to_give_in_place_of_a_loose_file_or_a_mod(everstreet, make_pack):
    mod = make_pack({"modes/a.lua": "", "quests/b.lua": "", "c.lua": ""})
    assert "as --pack; it has modes/a, quests/b" in everstreet("match", mod)[2]
    assert "is not in a mod's folder modes or quests" in everstreet("match", mod / "c.lua")[2]


@pytest.mark.slow
def test_the_tutorial_can_be_followed(everstreet, tmp_path):
    page = (ROOT / "docs" / "scripting.md").read_text("utf-8")
    tutorial = page.partition("\n## Tutorial")[2].partition("\n## ")[0]
    path, text, printed = tmp_path / re.search(r"`(\S+\.lua)`", tutorial)[1], "", ""
    for kind, listing in re.findall(r"```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        for command in listing.splitlines() if kind == "sh" else ():
            status, out, errors = everstreet(*shlex.split(command)[1:])
            assert (status, errors) == (0, "")
            printed += out
        if kind == "diff":
            kept, added = (line[1:] for line in listing.splitlines(keepends=True))
            assert kept in text
            path.write_text(text := text.replace(kept, kept + added), "utf-8")
        elif kind == "lua":
            path.write_text(text := text + listing, "utf-8")
    assert "wins after" in printed
    assert (tmp_path / "bakeries-0.1.zip").is_file()


@pytest.mark.slow
def test_a_server_follows_a_saved_script_and_keeps_the_last_good_one(make_pack):
    text = """mode {{ title = "{}" }}
    function on.start() game.set_score(game.players()[1], 7) end"""
    mod = make_pack({"modes/a.lua": text.format("First")})
    with (
        spare_home() as home,
        Server("--pack", mod, checks_city=False, **home) as server,
        Visitor(server.port()).join() as ann,
    ):
        games = ann.client.games

        def title():
            return next((one.title.wording for one in games.modes.modes if one.name == "a"), "")

        ann.client.play(Choose("a"))
        ann.client.play(Steer("begin"))
        ann.until(lambda: title() == "First" and games.scores.players)
        (mod / "modes/a.lua").write_text(text.format("Broken") + "\nend")
        server.expect("a.lua:3: ")
        (mod / "modes/a.lua").write_text(text.format("Second"))
        ann.until(lambda: title() == "Second")
        assert (games.party.round, games.party.mistake, games.scores.players[0].score) == (1, "", 7)


@pytest.mark.parametrize(
    ("cause", "column"), [("unknown key `titel`; did you mean 'title'?", 8), ("too long", 0)]
)
def test_the_card_underlines_only_a_word_that_a_mistake_names(make_pack, cause, column):
    mod = make_pack({"modes/a.lua": "\nmode { titel = 1 }"})
    (found,) = diagnostics_of([f"{mod / 'modes/a.lua'}:2: {cause}"], [mod])
    assert (found.cause, found.line, found.column) == (cause, "mode { titel = 1 }", column)
