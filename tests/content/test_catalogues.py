"""Reading translators' .po files, sound and damaged."""

import pytest

from content.catalogues import Source, fields_in
from content.languages import find_language, languages_folder
from engine.core.folders import HOME_VARIABLE
from engine.core.translatable import message
from game.core.language import _, from_english, ngettext, number, pgettext, use_language
from tools import catalogues

POLISH = """# A comment
msgid ""
msgstr ""
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) "
"? 1 : 2);\\n"

msgid "Hosted by {host}"
msgstr "Gość u {host}"

msgid "{count} point"
msgid_plural "{count} points"
msgstr[0] "jeden punkt"
msgstr[1] "{count} punkty"
msgstr[2] "{count} punktów"

msgctxt "key"
msgid "Back"
msgstr "Wróć"

#, fuzzy
msgid "Quit"
msgstr "Zgadywane"

msgid "Play"
msgstr ""
"""


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    languages_folder().mkdir()


def use(contents, name="pl.po"):
    data = contents if isinstance(contents, bytes) else contents.encode()
    (languages_folder() / name).write_bytes(data)
    return use_language(find_language(name[:2]))


@pytest.mark.parametrize("path", catalogues.shipped_catalogues(), ids=lambda one: one.parent.name)
def test_a_shipped_catalogue_has_every_text_with_its_fields(path):
    assert catalogues.shortcomings(path) == [], "run tools/catalogues.py, and fill in the blanks"


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("pl.po", POLISH.encode()),
        ("PL.PO", POLISH.replace("\n", "\r\n").encode("utf-8-sig")),
        ("pl_PL.po", POLISH.encode("utf-16")),
    ],
)
def test_a_file_in_the_players_folder_is_a_language(name, data):
    assert use(data, name) == []
    points = [ngettext("{count} point", "{count} points", count) for count in (1, 22, 12)]
    assert points == ["jeden punkt", "22 punkty", "12 punktów"]
    assert _("Hosted by {host}", host="{host.__class__}") == "Gość u {host.__class__}"
    assert [pgettext("key", "Back"), _("Back"), _("Quit"), _("Play")] == [
        "Wróć",
        "Back",
        "Quit",
        "Play",
    ]


def test_the_players_file_goes_over_a_shipped_one():
    assert use('msgid "Quit"\nmsgstr "Tschau"', "de.po") == []
    assert (_("Quit"), _("Settings")) == ("Tschau", "Einstellungen")
    assert (number(1234.5, ",.1f"), _("{distance:g} km", distance=0.7)) == ("1.234,5", "0,7 km")


@pytest.mark.parametrize(
    ("wording", "cause"),
    [
        ("{host.__class__}", "has {host.__class__}, which"),
        ("{host} {host[0]}", "has {host[0]}, which"),
        ("{host:>999999999}", "has {host:>999999999}, which"),
        ("{host!r}", "has {host!r}, which"),
        ("{host} {}", "has {}, which"),
        ("Gość", "lacks {host}"),
        ("{host", "without its partner"),
    ],
)
def test_an_entry_with_other_fields_is_named_and_left_out(wording, cause):
    (mistake,) = use(POLISH.replace("Gość u {host}", wording))
    assert "pl.po:7: the translation of 'Hosted by {host}'" in mistake
    assert cause in mistake
    assert (_("Hosted by {host}", host="Ida"), pgettext("key", "Back")) == ("Hosted by Ida", "Wróć")


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"Wróć"', '"Wróć', "pl.po:18: is not a line of a catalogue"),
        ('"Wróć"', '"Wr"óć"', "pl.po:18: is not a line of a catalogue"),
        ('msgid "Back"\n', "", "pl.po:17: is out of place"),
        ('msgid "Back"', 'msgld "Back"', "pl.po:17: is out of place"),
        ("n==1 ?", "n/0 ?", "pl.po: its Plural-Forms is not a rule"),
        ("n==1 ?", "exit() ?", "pl.po: its Plural-Forms is not a rule"),
        ("nplurals=3", "nplurals=2", "pl.po: its Plural-Forms is not a rule"),
        ('msgstr[2] "{count} punktów"', "", "should have 3 of msgstr, and has 2"),
    ],
)
def test_damage_is_named_and_leaves_english(old, new, complaint):
    (mistake,) = use(POLISH.replace(old, new))
    assert complaint in mistake
    assert ngettext("{count} point", "{count} points", 5) == "5 points"


def test_a_file_that_is_cut_off_anywhere_never_raises():
    data = POLISH.encode()
    for length in range(len(data)):
        use(data[:length])
        assert _("Hosted by {host}", host="Ida") in ("Hosted by Ida", "Gość u Ida")


def test_a_hosts_english_is_translated_on_arrival():
    use_language(find_language("de"))
    told = message("{guide} is with {player}.", guide="Ada", player="{guide}")
    assert from_english(told) == "Ada ist gerade bei {guide}."
    assert from_english("The password is wrong.") == "Das Passwort ist falsch."
    assert from_english("The password is wrong. Or not.") == "The password is wrong. Or not."
    assert fields_in("ab", "ab{rest}b") is None


def test_the_tool_starts_a_catalogue_and_keeps_what_is_translated():
    path = languages_folder() / "pl.po"
    blanks = catalogues.update(path)
    assert len(blanks) == len(catalogues.source_texts())
    assert 'msgstr[2] ""' in path.read_text("utf-8")
    path.write_text(f'{POLISH}\nmsgid "Long gone"\nmsgstr "Dawno"\n', "utf-16")
    assert len(catalogues.update(path)) == len(blanks) - 2
    assert '#~ msgstr "Dawno"' in path.read_text("utf-8")
    assert Source("Hosted by {host}") in catalogues.source_texts()
    assert (use_language(find_language("pl")), _("Hosted by {host}", host="Ida")) == (
        [],
        "Gość u Ida",
    )
