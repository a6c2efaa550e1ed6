"""The menus ask before a loss, ignore a stray click, and remember what was typed."""

from game.input.clipboard import COPY, CUT, PASTE, SELECT_ALL
from game.input.keys import USUAL_KEYS
from game.storage.place_codes import Viewpoint, code_of
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings
from game.ui.menu.choices import Join
from tests.game.menus import LOCKED, main_menu, pause_menu, saved


def test_leaving_a_game_with_guests_asks_first_and_staying_is_the_default(player):
    pause_menu(player, losses=lambda: ["This ends the game for Ada."])
    assert [player.press(key) for key in ("q", "q")] == [None, None]
    assert player.reads("Quit the game? This ends the game for Ada.")
    assert (player.press("enter"), player.title) == (None, "Paused")
    assert [player.click(one) for one in ("Main menu", "Leave")] == [None, "leave"]


def test_a_double_click_on_keys_does_not_reset_them(player):
    own = USUAL_KEYS | {"fly": ("x",)}
    main_menu(player, "Settings", settings=Settings("Robin", keys=own))
    player.click("Keys…")
    player.frame("mouse1")
    assert (player.title, player.menu.settings.keys) == ("Keys", own)
    player.click("Reset all")
    player.frame("mouse1")
    assert player.menu.settings.keys == USUAL_KEYS


def test_a_new_player_is_asked_for_a_name_once(player, monkeypatch):
    monkeypatch.setattr("getpass.getuser", lambda: "root")
    player_file = PlayerFile()
    main_menu(player, worlds=[], settings=Settings(), player_file=player_file)
    assert (player.title, player.reads("Player"), player.reads("root")) == ("Welcome", True, False)
    player.press("escape")
    player.click("Join")
    player.type("Zoë")
    player.press("enter")
    assert (player.title, saved().name) == ("Join", "Zoë")
    main_menu(player, "Host", worlds=[], settings=Settings(), player_file=player_file)
    assert player.title == "Host"


def test_passwords_and_the_last_address_are_offered_again(player):
    remembered = (player_file := PlayerFile()).remembered
    remembered.host_passwords["Amber Quay"], remembered.last_address = "amber", "127.0.0.1:9"
    remembered.guest_passwords |= {"vault, hosted by sam": "sesame", "127.0.0.1:9": "nine"}
    main_menu(player, "Host", games=lambda: [LOCKED], player_file=player_file)
    assert player.press("enter").password == "amber"
    player.click("Old Town")
    assert player.press("enter").password == ""
    player.press("escape")
    player.click("Join")
    player.click("Vault")
    assert player.press("enter") == Join(LOCKED.addresses, "sesame")
    player.press("escape")
    player.click("Type an address")
    assert player.press("enter") == Join((("127.0.0.1", 9),), "nine")
    player.type("127.0.0.2")
    assert player.press("enter").password == ""


def test_a_field_copies_cuts_and_pastes_one_line_but_never_gives_away_a_password(player):
    clipboard = player.hands.clipboard
    main_menu(player, "New world")
    clipboard.copy(" Old\r\nMill\t")
    player.type(f"An {PASTE}{CUT}")
    assert (clipboard.paste(), player.reads("Old Mill")) == ("An Old Mill", False)
    player.type(f"x{SELECT_ALL}{PASTE}")
    assert player.press("enter").world == "An Old Mill"
    main_menu(player, "Host")
    player.type(f"secret{COPY}{CUT}")
    assert (clipboard.paste(), player.press("enter").password) == ("An Old Mill", "secret")


def test_a_pasted_place_code_opens_its_city(player):
    view = Viewpoint("hazel bridge 348", 2100 - 1650j, 0.0, 330.0, 6.0, ("venice",))
    main_menu(player, "Worlds")
    player.click("Place code")
    player.type("ABC")
    assert (player.press("enter"), player.reads("has a mistake")) == (None, True)
    player.hands.clipboard.copy(code_of(view))
    player.type(SELECT_ALL + PASTE)
    play = player.press("enter")
    assert (play.seed, play.place, play.packs[0].endswith("venice")) == (view.seed, view, True)
