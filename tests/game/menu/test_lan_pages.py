"""Hosting and joining from the menu."""

import numpy as np

from game.ui.menu.choices import Join, Play
from game.ui.menu.lines import width_of, wrapped
from netcode.protocol.limits import DEFAULT_PORT
from tests.game.menus import LOCKED, NEWER, OPEN, RIGHT, main_menu, writings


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
