import polib

from content.languages import find_language
from content.script_texts import texts_in
from game.core.language import use_language
from game.core.script_texts import written
from game.modes.values import Wording, text_of
from netcode.protocol.games import Field, Text
from tools import catalogues


def test_texts_are_told_from_names_comments_and_the_log():
    source = """
    mode { title = "Tag", name = "minutes", colour = "#ff8800" } -- "Not this"
    --[[ "Nor
    this" ]]
    game.tell(nil, 'Say "hi" -- ' .. "now", "good")
    local a, b, c = text("{n} m", {}), text("{n}", {}), ("%d:%02d"):format(1, 2)
    print("For the log")
    """
    assert list(texts_in(source)) == ["Tag", 'Say "hi" -- now', "{n} m"]


def test_a_mod_gets_a_catalogue_of_its_own_texts(tmp_path):
    (tmp_path / "modes").mkdir()
    (tmp_path / "pack.toml").write_text('format = 2\nname = "mine"\n')
    (tmp_path / "modes/mine.lua").write_text('mode { title = "Mine" }')
    assert len(catalogues.update(tmp_path / "de.po", mod=tmp_path)) == 1
    entries = polib.pofile(str(tmp_path / "de.po"))
    assert [(one.msgctxt, one.msgid) for one in entries] == [("script", "Mine")]


def test_a_kind_of_place_has_the_name_that_the_language_gives_it():
    use_language(find_language("de"))
    assert written(text_of(Wording("Baker's", [], "bakery"))) == "Bäckerei"
    assert written(text_of(Wording("Moon base", [], "moon_base"))) == "Moon base"


def test_a_text_may_hold_a_text_but_a_value_is_never_filled_in():
    fields = Field("far", "{n} m", True), Field("far.n", "3"), Field("who", "{far}")
    assert written(Text("{who}: {far} {x!r} {", fields)) == "{far}: 3 m {x!r} {"


def test_texts_within_texts_do_not_multiply():
    fields = tuple(Field(".".join("a" * depth), "{a}" * 100, True) for depth in range(1, 9))
    assert len(written(Text("{a}" * 100, fields))) <= 1000
