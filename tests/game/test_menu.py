"""The menus, drawn offscreen and used as a player uses them."""

import contextlib
import os
import random
import subprocess
import sys
import time

import numpy as np
import pytest

from engine.core.folders import HOME_VARIABLE
from engine.render.display import Display
from game.keys import USUAL_KEYS
from game.menu.choices import Join, Play, Quit, Sources
from game.menu.lines import width_of, wrapped
from game.menu.main import MainMenu
from game.menu.pause import PauseMenu
from game.overlay import Label, Overlay, _font
from game.settings import Settings, face_of, load_settings, settings_path
from game.worlds.names import WorldSummary
from netcode.protocol.limits import DEFAULT_PORT
from netcode.transport.discovery import Game
from tests.game.menus import Player, writings
from tests.game.window import PATIENCE_S, started
from tests.support import need_tool
from tools.virtual_screen import virtual_screen

DOWN, UP, LEFT, RIGHT = "arrow_down", "arrow_up", "arrow_left", "arrow_right"
WORLDS = [
    WorldSummary("Amber Quay", "7", time.time() - 7300),
    WorldSummary("Old Town", "cobbles", time.time() - 90_000),
]
MANY_WORLDS = [WorldSummary(f"World {number}", str(number), 0.0) for number in range(60)]
OPEN = Game("Park", "Ida", 3, 8, False, 1, True, (("127.0.0.1", 1), ("::1", 1)))
LOCKED = Game("Vault", "Sam", 8, 8, True, 1, True, (("127.0.0.1", 2),))
NEWER = Game("Future", "Kim", 1, 8, False, 9, False, (("127.0.0.1", 3),))
ROBIN = Settings(name="Robin")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))


@pytest.fixture(scope="module")
def display():
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((640, 360), 0)
        yield display


@pytest.fixture
def player(display):
    with contextlib.closing(Overlay(display.output)) as overlay:
        yield Player(display, overlay)


def main_menu(player, page=None, worlds=WORLDS, games=list, settings=ROBIN, message=""):
    sources = Sources(lambda: worlds, games)
    player.menu = MainMenu(player.overlay, player.hands, settings, sources, message)
    player.frame()
    if page:
        player.click(page)


def pause_menu(player, extras=list):
    changes = []
    player.menu = PauseMenu(player.overlay, player.hands, ROBIN, changes.append, extras)
    player.menu.show()
    return changes


def saved():
    return load_settings(pytest.fail)


def test_enter_continues_the_latest_world_or_plays_a_first(player):
    main_menu(player, message="The host left.")
    assert {"Continue", "Amber Quay", "The host left."} <= set(player.texts)
    assert player.press("enter") == Play("Amber Quay")
    assert player.frame() is None
    main_menu(player, worlds=[])
    assert player.click("Play") == Play(None)
    assert player.press("escape", UP, "space") == Quit()


@pytest.mark.parametrize("size", [(320, 200), (1600, 400), (300, 900)])
def test_the_mouse_finds_the_buttons_in_a_window_of_any_shape(display, size):
    usual = display.output
    display.open(size, 0)
    with contextlib.closing(Overlay(display.output)) as overlay:
        player = Player(display, overlay)
        main_menu(player)
        player.point_at("Quit", x=400)
        before = player.picture()
        player.frame()
        at = int(player.hands.pointer.real), int(player.hands.pointer.imag)
        assert sum(player.picture().getpixel(at)) > sum(before.getpixel(at)) + 60
        assert player.click("Quit", x=460) is None
        assert player.click("Quit") == Quit()
    display.output.active, display.output = False, usual


def test_the_focus_is_seen_and_the_city_is_left_in_view(player):
    bare = np.asarray(player.picture())
    main_menu(player)
    first = np.asarray(player.picture())
    assert (first[:, 300:] == bare[:, 300:]).all()
    player.press(DOWN)
    rows = np.flatnonzero((np.asarray(player.picture()) != first)[:320].any(axis=(1, 2)))
    assert (rows.min(), rows.max()) == pytest.approx((100, 148), abs=1)  # the first two lines
    player.menu.close()
    assert (np.asarray(player.picture()) == bare).all()


def test_a_glyph_at_the_edge_of_its_page_has_no_line_over_it(player):
    _font.cache_clear()  # so that this glyph is the first
    anchor = player.overlay.anchor(0, 0)
    label = Label(anchor, (0, 0), 24, text="L")
    player.overlay.fit(player.display.size)
    for step in range(8):  # the line depends on how the glyph lies on the pixels
        label.path.set_z(step / 4)
        picture = np.asarray(player.picture()).astype(int)
        is_inked = np.abs(picture - picture[0, 0]).max(axis=2) > 8
        rows = is_inked[is_inked.any(axis=1)]
        assert rows[0].sum() <= rows[3].sum()  # the stem alone


def test_tab_goes_round_both_ways_and_a_held_arrow_repeats(player):
    main_menu(player)
    player.hands.held = {"lshift"}
    player.press("lshift")
    player.hands.held = set()  # both Tab and the end of Shift come before the next frame
    assert player.press("tab", "enter") == Quit()
    assert player.press("tab", "enter") == Play("Amber Quay")
    main_menu(player, "Worlds", MANY_WORLDS)
    player.hands.held = {DOWN}
    player.press(DOWN)
    player.frame(elapsed_s=5.0)  # a stall is not a long hold
    assert player.press("enter") == Play("World 1")
    player.press(DOWN)
    for _ in range(13):
        player.frame(elapsed_s=0.1)
    assert player.press("enter") in (Play("World 11"), Play("World 12"))


def test_a_long_list_scrolls_by_keys_wheel_and_bar(player):
    main_menu(player, "Worlds", MANY_WORLDS)
    assert "World 9" not in player.texts
    assert player.press(*[DOWN] * 9, "enter") == Play("World 9")
    assert "World 9" in player.texts
    player.press(*["wheel_down"] * 20)
    assert "World 9" not in player.texts
    assert player.click("World 25") == Play("World 25")
    player.hands.held = {"mouse1"}
    player.click("World 25", x=455)
    player.hands.pointer += 1000j
    player.frame()
    player.hands.held = set()
    assert player.click("World 59") == Play("World 59")
    assert player.press("home", "page_down", "enter") == Play("World 6")


def test_worlds_are_listed_with_seed_and_age(player):
    main_menu(player, "Worlds")
    assert {"Seed: cobbles", "2 hours ago", "1 day ago"} <= set(player.texts)
    assert player.click("Old Town") == Play("Old Town")
    main_menu(player, "Worlds", [])
    player.press("enter")
    assert player.title == "New world"


def test_a_new_world_needs_no_typing_and_other_seeds_are_offered(player):
    main_menu(player, "New world")
    first = player.press("enter")
    assert first == Play(first.seed.title(), first.seed, is_new=True)
    assert first.seed in player.texts
    seeds = set()
    for _ in range(4):
        player.click("Another seed")
        seeds.add(player.click("Create").seed)
    assert len(seeds) > 1


def test_a_typed_seed_replaces_the_suggestion_and_is_read_as_the_flag_is(player):
    main_menu(player, "New world")
    player.type("Mine")
    player.press("tab")
    player.type("007")
    assert player.press("enter") == Play("Mine", "7", is_new=True)


def test_a_new_world_cannot_take_a_name_or_lack_a_seed(player):
    main_menu(player, "New world")
    player.type("amber  QUAY")
    assert player.press("enter") is None
    assert player.reads("You have a world of that name")
    player.type("\x01\b")
    player.press("tab")
    player.type("\b")
    assert player.press("enter") is None
    assert player.reads("needs a seed")
    player.type("old town")
    assert player.press("enter").world == "Old Town (2)"


def test_a_new_world_takes_one_city_and_any_mods_in_the_order_chosen(player, make_pack, tmp_path):
    whole = 'format = 1\nname = "{}"\nversion = "1"\nreplaces = ["districts"]'
    packs = {name: make_pack({"pack.toml": whole.format(name)}, f"mods/{name}") for name in "AB"}
    packs |= {name: make_pack({"pack.toml": f'name = "{name}"'}, f"mods/{name}") for name in "XYZ"}
    (tmp_path / "mods" / "half.zip").write_bytes(b"PK")
    main_menu(player, "New world")
    player.click("Metropolis")
    for name in "ABZYXY":
        player.menu._column.page.focus(packs[name])
        player.press("enter")
    player.press(*["wheel_down"] * 20)
    assert player.reads("a zip file that can be read")
    player.click("Done")
    assert player.reads("With Z, X")
    assert player.click("Create").packs == tuple(str(packs[name]) for name in "BZX")


def test_text_is_edited_at_the_caret(player):
    main_menu(player, "New world")
    player.type("Grüße 東京xy\b\b\x1b\x02")
    player.press("home", RIGHT, "delete")
    player.type("l")
    player.frame("delete", typed="\x7f")  # Delete, on Linux
    player.press("end", LEFT)
    player.frame("backspace", typed="\x7f")  # Backspace, on macOS
    assert player.press("enter").world == "Glße 京"
    player.click("Glße 京", x=53 + width_of("Gl", 18))
    player.type("ö")
    assert player.press("enter").world == "Glöße 京"


def test_a_slow_frame_keeps_the_order_of_keys_and_letters(player):
    main_menu(player, "New world")
    answer = player.frame("a", "space", "b", "tab", "4", "2", "enter", "x", typed="a b\t42\rx")
    assert answer == Play("a b", "42", is_new=True)
    assert player.frame("home", "delete", "enter", typed="\x7f\r").seed == "2"


def test_a_long_text_scrolls_within_its_field_and_stops_at_the_limit(player):
    main_menu(player, "New world")
    player.type("A" + "w" * 78 + "Zzz")
    (shown,) = (text for text in player.texts if "www" in text)
    assert (shown[-1], width_of(shown, 18) < 400) == ("Z", True)
    assert player.reads("At most 80 characters")
    player.press("home")
    assert player.reads("Awww")


def test_hosting_takes_a_world_and_a_password_that_is_never_drawn(player):
    main_menu(player, "Host")
    assert player.press("enter") == Play("Amber Quay", is_hosted=True)
    player.click("Old Town")
    player.type(" se cret")
    assert (player.reads("cret"), player.reads("•" * 8)) == (False, True)
    assert player.click("Start hosting") == Play("Old Town", is_hosted=True, password=" se cret")
    player.click("A new world")
    player.click("Next")
    new = player.click("Create and host")
    assert (new.is_new, new.is_hosted, new.password) == (True, True, " se cret")
    main_menu(player, "Host", [])
    assert player.press("enter") == Play(None, is_hosted=True)


def test_the_network_is_asked_only_on_the_join_page_and_its_list_is_live(player):
    games, calls = [], []
    main_menu(player, "Host", games=lambda: calls.append(1) or games)
    player.press("escape")
    assert calls == []
    player.click("Join")
    assert player.reads("Looking for games")
    games.append(OPEN)
    player.frame()
    assert {"Park", "Hosted by Ida", "3 of 8 players"} <= set(player.texts)
    assert player.press("enter") == Join(OPEN.addresses)
    games[:] = [LOCKED, OPEN._replace(players=4)]
    assert player.frame("mouse1") is None  # nothing is under the pointer
    assert player.texts.index("Park") < player.texts.index("Vault")
    assert {"4 of 8 players", "Full: 8 of 8"} <= set(player.texts)
    assert player.click("Park") == Join(OPEN.addresses)
    games.clear()
    player.frame()
    assert "Park" not in player.texts


def test_another_version_is_marked_and_not_joined(player):
    main_menu(player, "Join", games=lambda: [NEWER])
    assert "Another version" in player.texts
    assert player.click("Future") is None
    assert player.reads("must update")


def test_a_wrong_password_is_typed_again(player):
    main_menu(player, "Join", games=lambda: [LOCKED])
    assert player.click("Vault") is None
    player.type("wrong")
    assert player.press("enter") == Join(LOCKED.addresses, "wrong")
    player.menu.show_error("The password is wrong.")
    player.type("right")
    assert player.reads("The password is wrong.")
    assert player.press("enter") == Join(LOCKED.addresses, "right")


def test_an_address_can_be_typed_where_games_cannot_be_listed(player):
    def fail():
        raise RuntimeError("There is no network.")

    main_menu(player, "Join", games=fail)
    assert player.reads("There is no network.")
    player.press("enter")
    player.type("localhost:99999")
    assert player.press("enter") is None
    assert player.reads("is not an address")
    player.type("\b" * 6)
    assert player.press("enter") == Join((("localhost", DEFAULT_PORT),))
    player.menu.show_error("This game needs a password.")
    player.type("pw")
    assert player.press("enter") == Join((("localhost", DEFAULT_PORT),), "pw")


def test_a_new_host_is_trusted_only_on_purpose(player):
    main_menu(player, "Join", games=lambda: [OPEN])
    trusting = Join(player.press("enter").addresses, trusts_new_certificate=True)
    player.menu.show_error("It has changed.", trusting, "Trust the new host")
    assert player.press("enter") is None
    assert player.title == "Join"
    player.menu.show_error("It has changed.", trusting, "Trust the new host")
    assert player.press(RIGHT, "enter") == trusting
    assert player.title == "Join"


def test_a_long_error_is_wrapped_and_can_be_read_to_its_end(player):
    message = f"/{'folder/' * 40}: " + "is damaged. " * 150 + "\nFinis"
    assert "".join(wrapped(message, 17, 400)).replace(" ", "") == "".join(message.split())
    main_menu(player)
    player.menu.show_error(message)
    player.frame()
    assert max(width_of(one.text, one.size) for one in writings(player.menu)) <= 400
    assert not player.reads("Finis")
    player.press(*["page_down"] * 8)
    assert player.reads("Finis")


def test_a_peers_text_stays_inside_the_column(player):
    odd = OPEN._replace(world="\x01red\x01W\n" * 500, host="\x1b[31m\u200b" + "M" * 5000)
    bare = np.asarray(player.picture())
    main_menu(player, "Join", games=lambda: [odd])
    assert (np.asarray(player.picture())[:, 300:] == bare[:, 300:]).all()
    assert sum(text.endswith("…") for text in player.texts) == 2


def test_every_setting_is_changed_by_keys_and_saved_at_once(player):
    main_menu(player, "Settings")
    player.type("a")
    player.press("enter", LEFT, DOWN, RIGHT, DOWN, LEFT, LEFT, DOWN, LEFT, DOWN, "space")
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


def test_an_emptied_name_and_a_named_voice_are_not_lost(player):
    main_menu(player, "Settings", settings=Settings("Robin", voice="espeak:en-gb"))
    player.type("\b" * 9 + " ")
    player.press(DOWN, DOWN, DOWN, DOWN, RIGHT, LEFT)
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
    assert (player.menu.wants_keys, player.reads("cannot be used")) == (True, True)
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
    player.menu.hide()
    assert (player.press("q"), player.picture()) == (None, bare)
    player.menu.show()
    assert player.press("enter") == "resume"


def face_in_the_mirror(player):
    deadline, mirror = time.monotonic() + PATIENCE_S, player.menu._column._mirror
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
    assert (player.menu.wants_keys, player.reads("in the next game")) == (True, True)
    player.menu.show()  # as when the window loses the focus
    player.hands.held = {RIGHT}
    player.press(DOWN, DOWN, RIGHT)
    assert [(one.name, one.field_of_view_deg) for one in changes] == [
        ("Robinq", 87),
        ("Robinq", 88),
    ]
    assert (player.press("escape"), player.title) == (None, "Paused")
    player.menu.hide()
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


def test_random_hands_break_nothing(player):
    chance, games, titles = random.Random(1), [OPEN, LOCKED, NEWER], set()
    keys = [UP, DOWN, DOWN, LEFT, RIGHT, "tab", "enter", "enter", "escape", "delete", "home", "end"]
    keys += ["page_up", "page_down", "wheel_up", "wheel_down", "mouse1", "mouse1", "w", "space"]
    main_menu(player, worlds=MANY_WORLDS, games=lambda: chance.sample(games, chance.randrange(4)))
    for _ in range(800):
        player.hands.pointer = complex(chance.uniform(0, 260), chance.uniform(0, 360))
        player.hands.held = set(chance.sample(keys, 2))
        typed = "".join(chance.choices("aW 東\u0301:\b\b\x7f\x01", k=chance.randrange(3)))
        if player.frame(*chance.choices(keys, k=chance.randrange(4)), typed=typed):
            player.menu.show_error("No.")
        titles.add(player.title)
    player.menu.close()
    assert {"Worlds", "New world", "Host", "Join", "Settings"} <= titles
    assert saved() == player.menu.settings


_IN_A_WINDOW = """
from engine.render.display import Display
from game.devices import WindowDevices
from game.menu.choices import Sources
from game.menu.main import MainMenu
from game.overlay import Overlay
from game.settings import Settings
from tests.game.menus import writings

display = Display(for_window=True)
display.open((900, 720), 0, "Menu")
devices, overlay = WindowDevices(display.output, "drag"), Overlay(display.output)
menu, choice = MainMenu(overlay, devices, Settings(), Sources(list, list)), None
while not choice:
    choice = menu.frame(devices.poll(), 0.02)
    overlay.fit(display.size)
    display.draw()
    print(devices.has_focus, [one.text for one in writings(menu)], flush=True)
print(choice, flush=True)
"""


@pytest.mark.slow
def test_a_real_keyboard_and_mouse():
    need_tool("Xvfb", "xdotool", "openbox")
    quiet = subprocess.DEVNULL
    with contextlib.ExitStack() as stack:
        environment = os.environ | stack.enter_context(virtual_screen())
        stack.enter_context(started(["openbox"], environment, stdout=quiet, stderr=quiet))
        command = [sys.executable, "-c", _IN_A_WINDOW]
        menu = stack.enter_context(started(command, environment, stdout=subprocess.PIPE))

        def until(text, *arguments):
            if arguments:
                subprocess.run(["xdotool", *arguments], env=environment, check=True, timeout=20)
            deadline = time.monotonic() + PATIENCE_S
            while text not in (line := menu.stdout.readline()):
                assert line and time.monotonic() < deadline, line

        until("True ['Everstreet'")
        window = "search", "--onlyvisible", "--name", "^Menu$"
        until("Another endless", *window, "mousemove", "--window", "%1", "200", "325")
        until("Another seed", "click", "1")
        until("'A rather long name'", "type", "A rather long name")
        until("'Name', 'Seed'", "key", "Tab", "BackSpace", "shift+Tab", "keydown", "BackSpace")
        until("'Xyz'", "keyup", "BackSpace", "type", "Xyz")
        until("'Xz'", "key", "Home", "Right", "Delete")
        until("'5'", "key", "Tab", "4", "ctrl+a", "5")
        until("Play(world='Xz', seed='5'", "key", "KP_Enter")
