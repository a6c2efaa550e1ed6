"""The menus in another language."""

import pytest

from content.languages import find_language, languages_folder
from game.core.language import _, use_language
from game.ui.menu import lines
from tests.game.menus import DOWN, LEFT, LOCKED, NEWER, OPEN, RIGHT, main_menu, pause_menu, saved


def test_the_language_changes_at_once_and_keeps_the_focus(player):
    changes = pause_menu(player)
    player.click("Settings")
    player.press(DOWN, LEFT)
    assert (player.title, player.reads("Deutsch"), saved().language) == (
        "Einstellungen",
        True,
        "de",
    )
    player.press(LEFT)
    assert (player.title, [one.language for one in changes]) == ("Settings", ["de", "en"])
    player.press(RIGHT, "escape")
    assert player.reads("Fortsetzen")


def test_a_damaged_catalogue_is_reported_beside_the_menu(player):
    languages_folder().mkdir()
    (languages_folder() / "de.po").write_text('msgid "Quit"\nmsgstr "Ende')
    main_menu(player, "Settings")
    player.press(DOWN, LEFT)
    assert (player.title, player.reads("is not a line of a catalogue")) == ("Einstellungen", True)


@pytest.mark.parametrize(
    "clicks",
    [
        ["Worlds", "Place code"],
        ["New world"],
        ["Host"],
        ["Join", "Type an address"],
        ["Your face", "Take a feature…"],
        ["Settings", "Graphics…"],
        ["Settings", "Keys…"],
    ],
    ids=" ".join,
)
def test_no_german_caption_is_cut_short(player, monkeypatch, clicks):
    cut, shortened = [], lines.shortened

    def noting(text, size, width):
        cut.extend([text] * (shortened(text, size, width) != text))
        return shortened(text, size, width)

    lines.fitted.cache_clear()
    monkeypatch.setattr(lines, "shortened", noting)
    use_language(find_language("de"))
    main_menu(player, games=lambda: [OPEN, LOCKED, NEWER])
    for caption in clicks:
        player.click(_(caption))
        player.press("end", "home")
    assert (cut, player.reads("Zurück")) == ([], True)
