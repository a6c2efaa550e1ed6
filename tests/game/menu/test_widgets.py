"""Moving about the menus, and typing in them."""

import contextlib
import random

import numpy as np
import pytest

from content.finding import SHIPPED
from game.ui.labels import Label, _font
from game.ui.menu.choices import Play, Quit
from game.ui.menu.lines import width_of
from game.ui.overlay import Overlay
from tests.game.menus import (
    DOWN,
    LEFT,
    LOCKED,
    MANY_WORLDS,
    NEWER,
    OPEN,
    RIGHT,
    UP,
    Player,
    main_menu,
    saved,
)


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
    assert answer == Play("a b", "42", is_new=True, packs=(str(SHIPPED / "estuary"),))
    assert player.frame("home", "delete", "enter", typed="\x7f\r").seed == "2"


def test_a_long_text_scrolls_within_its_field_and_stops_at_the_limit(player):
    main_menu(player, "New world")
    player.type("A" + "w" * 78 + "Zzz")
    (shown,) = (text for text in player.texts if "www" in text)
    assert (shown[-1], width_of(shown, 18) < 400) == ("Z", True)
    assert player.reads("At most 80 characters")
    player.press("home")
    assert player.reads("Awww")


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
