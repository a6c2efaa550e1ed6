"""Chat, typed and spoken."""

import pytest

from engine.body.plain_head import SHUT_MOUTH
from game.features.chat.feature import Chat
from game.features.guide.remote_voice import MOST_WAITING
from netcode.protocol import limits
from netcode.protocol.commands import Say
from tests.game.offscreen import changed, game_of


def test_chat_goes_both_ways_and_typing_does_nothing_else(city):
    with game_of(city, voice="silent") as game:
        game.until(lambda: not game.get(Chat).is_calling_roll)
        ada = game.join("Ada", game.ahead(3))
        game.until(lambda: game.sees(ada))
        start = game.player.state.position
        game.devices.to_type = "\rhe"  # in the frame of the key that opens the line
        game.press("enter")
        game.devices.held, game.devices.pressed = {"w"}, list("wfegpt")
        game.type("llx\bo \x01 there you\x17")
        game.devices.held, game.devices.pressed = set(), ["enter"]
        game.type("\r")
        assert (game.player.state.position, game.player.is_flying) == (start, False)
        assert not (game.panel or game.is_talking)
        for typed, key in (
            ("never sent", "escape"),
            ("  \r", "enter"),
            ("é" * 999 + "\r", "enter"),
        ):
            game.press("enter")
            game.devices.to_type = typed
            game.press(key)
        game.until(lambda: len(ada.heard(Say)) == 2)
        assert ada.heard(Say) == [Say("hello there"), Say("é" * limits.LONGEST_CHAT)]
        assert not game.context.screen.panels.pauses
        ada.client.do(Say("Hi!"))
        game.until(lambda: game.sees(ada).tag.said == "Hi!")
        assert game.get(Chat).voice.key is None
        game.leave(ada)
        assert game.remarks[:2] == ["Ada joined", "Player: hello there"]
        assert (game.remarks[3:], game.avatars.friends) == (["Ada: Hi!", "Ada left"], {})


@pytest.mark.slow
def test_the_log_and_a_bubble_are_drawn_and_fade_and_typing_brings_the_log_back(city):
    with game_of(city, size=(640, 360), voice="silent") as game:
        ada, log = game.join("Ada", game.ahead(5)), game.get(Chat).log
        game.until(lambda: game.avatars.tagged)
        game.fall_silent()
        quiet = game.picture()
        ada.client.do(Say("Look at this"))
        bubble, corner = (slice(130, 175), slice(290, 350)), (slice(300, 360), slice(0, 120))
        game.until(lambda: changed(quiet, game.picture())[bubble].mean() > 0.15)
        game.fall_silent()
        game.until(lambda: changed(quiet, game.picture())[bubble].mean() < 0.05)
        assert not changed(quiet, game.picture())[corner].any()
        game.press("enter")
        assert len(log.shown) == 2
        assert changed(quiet, game.picture())[corner][:35].mean() > 0.2


@pytest.mark.slow
def test_spoken_chat_moves_the_speakers_mouth_and_a_flood_does_not_pile_up(city):
    with game_of(city, voice="espeak") as game:
        game.fall_silent()
        game.change_settings(speak_chat=True)
        voice = game.get(Chat).voice
        ada, ben = game.join("Ada", game.ahead(2)), game.join("Ben", game.ahead(3))
        game.until(lambda: game.sees(ada) and game.sees(ben))
        ada.client.do(Say("Ah, a marvellous park."))
        game.until(lambda: game.sees(ada).body.mouth.imag > 0.6)
        assert game.sees(ben).body.mouth == SHUT_MOUTH
        game.until(lambda: voice.key is None)
        assert game.sees(ada).body.mouth == SHUT_MOUTH
        for number in range(30):
            ben.client.do(Say(f"This is line number {number}."))
        game.until(lambda: game.remarks[-1].endswith("29."))
        assert len(voice.waiting) <= MOST_WAITING
        game.until(lambda: voice.subtitle.endswith("29."))
