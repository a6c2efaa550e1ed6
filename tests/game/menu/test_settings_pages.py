"""Settings, keys and faces, from the main menu and in a pause."""

import time

import numpy as np

from game.input.keys import USUAL_KEYS
from game.storage.settings import Settings, face_of
from game.storage.settings_file import settings_path
from tests.game.menus import DOWN, LEFT, RIGHT, ROBIN, UP, main_menu, pause_menu, saved
from tests.game.window import PATIENCE_S


def test_every_setting_is_changed_by_keys_and_saved_at_once(player):
    main_menu(player, "Settings")
    player.type("a")
    player.press("enter", DOWN, LEFT, DOWN, RIGHT, DOWN, LEFT, LEFT, DOWN, LEFT, DOWN, "space")
    player.press(DOWN, "end", RIGHT, DOWN, "enter", DOWN, RIGHT)
    wanted = Settings("Robina", "high", 88.0, 0.9, "silent", True, "confined", 4.0, True)
    assert player.menu.settings == saved() == wanted


def test_settings_are_changed_by_mouse_and_a_slider_is_saved_when_let_go(player):
    main_menu(player, "Settings")
    player.click("Volume")  # its caption, which does not silence the game
    assert player.menu.settings == ROBIN
    player.hands.held = {"mouse1"}
    player.click("Volume", x=293)
    assert player.menu.settings.volume == 0.5
    player.hands.pointer -= 500 + 60j
    player.frame()
    assert (player.menu.settings.volume, settings_path().exists()) == (0.0, False)
    player.hands.held = set()
    player.click("Automatic", x=425)
    player.click("Captured", x=208)
    player.click("Spoken chat")
    now = saved()
    assert (now.volume, now.quality, now.mouse_mode, now.speak_chat) == (0.0, "low", "drag", True)


def test_graphics_are_set_on_a_page_of_their_own_and_a_value_from_the_file_is_kept(player):
    main_menu(player, "Settings", settings=Settings("Robin", frame_cap_fps=75.0))
    player.click("Graphics…")
    player.press(RIGHT, DOWN, LEFT, DOWN, RIGHT, LEFT, DOWN, "space")
    now = player.menu.settings
    assert (now.resolution_scale, now.view_distance_m, now.frame_cap_fps) == (0.5, 10_000, 75)
    assert (now.vsync, saved().vsync, saved().resolution_scale) == (False, False, 0.5)


def test_an_emptied_name_and_a_named_voice_are_not_lost(player):
    main_menu(player, "Settings", settings=Settings("Robin", voice="espeak:en-gb"))
    player.type("\b" * 9 + " ")
    player.press(DOWN, DOWN, DOWN, DOWN, DOWN, RIGHT, LEFT)
    assert player.menu.settings == Settings("Robin", voice="espeak:en-gb")


def test_a_failure_to_save_is_shown_and_made_up_for(player):
    settings_path().mkdir()
    main_menu(player, "Settings")
    player.click("Invert look")
    assert (player.reads("were not saved"), player.menu.settings.invert_look) == (True, True)
    settings_path().rmdir()
    player.click("Spoken chat")
    assert (saved().invert_look, saved().speak_chat) == (True, True)


def test_the_player_is_told_where_a_damaged_file_is_kept(player):
    settings_path().write_text("volume = = 1")
    main_menu(player, "Settings")
    player.click("Invert look")
    assert "settings.kept-1.toml" in "".join(player.texts)


def test_keys_are_rebound_cleared_and_reset(player):
    main_menu(player, "Settings")
    player.click("Keys…")
    player.press("enter", "mouse3")
    assert (player.menu._column.wants_keys, player.reads("cannot be used")) == (True, True)
    player.press("escape")
    assert (player.title, player.menu.settings) == ("Keys", ROBIN)
    player.press("enter", "f")
    assert player.reads("F was for “Fly or land”, which now has W.")
    player.press(RIGHT, "delete", DOWN, "enter", "enter")
    player.click("D")
    player.click("No key")
    changed = {"forward": ("f",), "fly": ("w",), "back": ("s", "enter"), "chat": (DOWN,)}
    mine = USUAL_KEYS | changed | {"right": (RIGHT,)}
    assert saved().keys == mine
    player.click("Reset all")
    assert saved().keys == USUAL_KEYS
    player.click("Undo the reset")
    assert saved().keys == mine


def test_the_pause_menu_answers_and_hides(player):
    bare = player.picture()
    pause_menu(player)
    assert [player.press(key) for key in ("escape", "enter", "q")] == ["resume", "resume", "quit"]
    assert [player.click(one) for one in ("Main menu", "Quit")] == ["leave", "quit"]
    assert player.click("Quit", x=800) == "resume"
    player.menu.close()
    assert player.picture() == bare
    player.menu.show()
    assert player.press("enter") == "resume"


def face_in_the_mirror(player):
    deadline, mirror = time.monotonic() + PATIENCE_S, player.menu._column._face_preview
    while mirror.face != face_of(saved()):
        assert time.monotonic() < deadline
        player.frame(elapsed_s=0.0)
    return np.asarray(player.picture(), int)[:, 320:]


def test_the_face_editor_shows_each_change_saves_it_and_can_take_it_back(player):
    main_menu(player, "Your face", settings=Settings())
    first = face_of(Settings())
    player.click("Colours")
    skins = []
    for x in (210, 376):
        player.click("Skin", x=x)
        skins.append(face_in_the_mirror(player)[190:200, 110:130].mean())
    assert (skins[0] > skins[1] + 60, face_of(saved())["skin"] > 240) == (True, True)
    player.click("Random")
    assert sum(a != b for a, b in zip(face_of(saved()).data, first.data, strict=True)) > 15
    player.click("Undo")
    player.click("Undo")
    assert face_of(saved()) == first
    with_mirror = player.picture().getpixel((630, 10))
    player.click("Back")
    player.frame()
    assert player.picture().getpixel((630, 10)) != with_mirror


def test_settings_act_at_once_in_a_game_and_q_is_only_a_letter_there(player):
    changes = pause_menu(player)
    player.click("Settings")
    assert player.frame("q", typed="q") is None
    assert (player.menu.takes("f12"), player.reads("in the next game")) == (True, True)
    player.hands.held = {RIGHT}
    player.press(DOWN, DOWN, DOWN, RIGHT)
    assert [(one.name, one.field_of_view_deg) for one in changes] == [
        ("Robinq", 87),
        ("Robinq", 88),
    ]
    assert (player.press("escape"), player.title) == (None, "Paused")
    player.menu.close()
    assert saved().field_of_view_deg == 88


def test_extras_change_as_they_run(player):
    captions = ["Fetch it"]
    pause_menu(
        player,
        lambda: [("Hosting", None), (captions[-1], lambda: captions.append(f"{len(captions)}%"))],
    )
    player.click("Hosting")
    player.press(UP, "enter", "enter")
    assert (captions, player.reads("2%")) == (["Fetch it", "1%", "2%"], True)
    captions.append("")
    player.frame()
    assert not player.reads("2%")
    assert player.click("Resume") == "resume"


def test_escape_stops_running_work_before_it_resumes(player):
    running = ["a download"]
    pause_menu(player)
    player.menu.stoppers.append(lambda: bool(running and running.pop()))
    assert (player.press("escape"), running) == (None, [])
    assert player.press("escape") == "resume"
