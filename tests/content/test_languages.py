"""Choosing a language, and laying it over a world for one player."""

import json
import shutil

import pytest

from content.design import load_design
from content.dialogue import load_dialogue
from content.files import PackError
from content.finding import Pack, default_pack, mods_folder, shipped_cities
from content.intents import load_phrasebook
from content.language_file import read_language_file, spoken_language
from content.languages import ENGLISH, find_language
from content.packs import PackStack
from content.translated_stack import in_language
from engine.core.folders import HOME_VARIABLE
from game.core.language import KindName, _, kind_names, use_language
from game.core.system_language import system_language

FRENCH = {
    "messages.po": 'msgid "Quit"\nmsgstr "Quitter"\n',
    "guide/language.toml": '[kinds.cafe]\nlabel = "Bistrot"\n[kinds.Baths]\nlabel = "Thermes"',
    "guide/dialogue.toml": '[names]\nguide = ["Zut"]\n[nodes.hello]\nsay = "Salut !"',
    "land.toml": "[land]\nrelief_m = 1",
}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))


@pytest.fixture
def french(make_pack, everstreet):
    keys = {"language": "fr", "language_name": "Français", "voice": "espeak:fr+f2"}
    pack = make_pack(FRENCH, "french", format=2, **keys)
    assert everstreet("mod", "pack", pack, "--out", "french.zip")[0] == 0
    mods_folder().mkdir(parents=True)
    shutil.copy("french.zip", mods_folder())
    return find_language("français")


def hello_in(stack):
    script = load_dialogue(stack).graph.nodes["hello"].steps[0].script
    return getattr(script, "parts", [script])[0].text


@pytest.mark.parametrize("name", ["de", "DE", "de-DE", "de_AT.UTF-8", "German", " deutsch "])
def test_a_language_is_found_by_any_of_its_names(name):
    assert find_language(name).tag == "de"


@pytest.mark.parametrize("command", ["ask", "say", "play"])
def test_a_language_that_is_not_there_is_bad_input(everstreet, command):
    status, _out, err = everstreet(command, "--language", "Germn")
    assert status == 2
    assert "no language 'Germn', only en (English), de (Deutsch); did you mean" in err


@pytest.mark.parametrize(
    ("variables", "tag"),
    [
        ({"LANG": "de_CH.UTF-8"}, "de"),
        ({"LANG": "de_DE.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "fi_FI.UTF-8"}, "en"),
        ({"LANGUAGE": "fi:de:en", "LANG": "fi_FI.UTF-8"}, "de"),
        ({"LANGUAGE": "en_GB:de", "LANG": "de_DE.UTF-8"}, "en"),
    ],
)
def test_the_default_is_the_systems_if_there_is_a_translation(monkeypatch, variables, tag):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert system_language().tag == tag


def test_ask_is_in_english_unless_it_is_asked(everstreet, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de")
    english = json.loads(everstreet("ask", "who are you", "--json")[1])
    german = json.loads(everstreet("ask", "Wer bist du?", "--json", "--language", "de-DE")[1])
    assert english["intent"] == german["intent"] == "who_are_you"
    assert ("Ich bin" in german["reply"], "Ich bin" in english["reply"]) == (True, False)


def test_an_installed_translation_gives_words_but_no_names_and_no_city(french):
    world = PackStack(["roman"])
    own = in_language(world, french)
    assert (hello_in(own), own.settings) == ("Salut !", world.settings)
    assert load_dialogue(own).guide_names == load_dialogue(world).guide_names
    assert (len(world.packs), hello_in(world) == "Salut !") == (2, False)
    assert spoken_language(own.guide_packs())[:2] == ("fr", ("espeak:fr+f2",))


def test_a_translation_names_the_kinds_that_the_city_has(french):
    kinds = {"cafe": KindName("Cafe", ["coffee"]), "mill": KindName("Mill", ["flour"])}
    assert (use_language(french), _("Quit")) == ([], "Quitter")
    assert kind_names(kinds) == {"cafe": ("Bistrot", []), "mill": ("Mill", ["flour"])}
    use_language(ENGLISH)
    assert kind_names(kinds) == kinds


def test_a_worlds_own_pack_in_the_language_wins_over_the_translation(make_pack):
    files = {"guide/dialogue.toml": '[nodes.hello]\nsay = "Moin!"'}
    world = PackStack([make_pack(files, language="de-DE", recogniser="Whisper-Tiny")])
    own = in_language(world, find_language("de"))
    spoken = spoken_language(own.guide_packs())
    assert (hello_in(own), spoken.recogniser) == ("Moin!", "whisper-tiny")
    assert "espeak:de+f3" in spoken.voices


@pytest.mark.parametrize("city", sorted(shipped_cities()))
def test_german_lies_over_every_shipped_city(city):
    own = in_language(PackStack([city]), find_language("de"))
    assert hello_in(own).startswith("Hallo")
    assert load_phrasebook(own).understand("wo bin ich").intent == "where_am_i"
    kinds = load_design([city]).places.kinds
    assert set(kinds) <= set(read_language_file(find_language("de").packs).kinds)
    use_language(find_language("de"))
    assert kind_names(kinds)["bakery"].label == "Bäckerei"


@pytest.mark.parametrize("pack_format", [1, 2])
def test_it_lies_over_an_older_default_pack_whose_names_stay(tmp_path, pack_format):
    old = shutil.copytree(default_pack().folder, tmp_path / "old")
    manifest = (old / "pack.toml").read_text().replace("format = 2", f"format = {pack_format}")
    (old / "pack.toml").write_text(manifest)
    dialogue = '[names]\nguide = ["Olga"]\n[edges]\ngreet = "howdy"\n[nodes.howdy]\nsay = "Howdy"'
    (old / "guide/dialogue.toml").write_text(dialogue)
    read = load_dialogue(in_language(PackStack.of([old]), find_language("de")))
    assert (list(read.guide_names), read.graph.edges["greet"]) == (["Olga"], "hello")


@pytest.mark.parametrize(
    ("keys", "files", "complaint"),
    [
        ({"language": "Deutsch"}, {}, "pack.toml:4:12: language: should be a language's tag"),
        ({"language_name": "Deutsch"}, {}, "needs a language"),
        ({"voice": "piper:../../own.onnx"}, {}, "should be a voice such as"),
        ({"recogniser": "sip:127.0.0.1:1"}, {}, "pack.toml:4:14: recogniser"),
        ({"recogniser": "ws://127.0.0.1:1"}, {}, "pack.toml:4:14: recogniser"),
        ({}, {"guide/language.toml": '[readings]\nkm = "{} Kilometer"'}, "'km' has more {}"),
        ({}, {"guide/language.toml": '[kinds.pub]\nlable = "a"'}, "did you mean 'label'"),
    ],
)
def test_a_mistake_in_what_a_pack_says_of_its_language(make_pack, keys, files, complaint):
    with pytest.raises(PackError) as raised:
        spoken_language([Pack.at(make_pack(files, **keys))])
    assert complaint in str(raised.value)


def test_mod_check_reads_the_catalogue(make_pack, everstreet):
    files = {"messages.po": 'msgid "Saved {path}"\nmsgstr "Gespeichert"'}
    status, _out, err = everstreet(
        "mod", "check", make_pack(files, language="de", language_name="D")
    )
    assert (status, "messages.po:1: the translation of 'Saved {path}' lacks {path}" in err) == (
        2,
        True,
    )
