"""What the page reports, as the game's devices."""

import argparse
import json

import pytest

from engine.listening.sound import ListeningError
from game.cli.commands.stream import ice_server
from game.input.keys import Keys
from game.services.browser import devices as module
from game.services.browser.devices import BrowserDevices
from game.services.browser.messages import SdpOffer, fitted


@pytest.fixture
def devices():
    return BrowserDevices(SdpOffer("", (800, 400)))


def report(devices, **fields):
    devices.receive(json.dumps(fields))


def test_a_tap_between_two_frames_counts_and_unknown_keys_do_not(devices):
    report(devices, pressed=["e", "launch_mail"], held=["e", "w"], typed="e")
    report(devices, held=["w"], typed="é")
    assert (devices.poll(), devices.held, devices.typed) == (["e"], {"w"}, "eé")
    assert (devices.poll(), devices.held, devices.typed) == ([], {"w"}, "")


def test_silence_lets_go_of_everything(devices):
    report(devices, held=["w"], buttons=["face_a"], sticks=[0, 1, 0, 0])
    assert (devices.poll(), devices.stick) == (["enter"], 1j)
    devices.heard_s -= module.LETTING_GO_S + 0.1
    assert (devices.poll(), devices.held, devices.stick) == ([], set(), 0)


def test_each_click_lands_where_it_was_made(devices):
    for pointer in ([0.25, 0.5], [1, 0]):
        report(devices, pressed=["mouse1"], pointer=pointer)
    clicks = [(devices.poll(), devices.position()) for _ in range(2)]
    assert clicks == [(["mouse1"], 200 + 200j), (["mouse1"], 800)]


def test_the_mouse_turns_the_head_only_outside_menus_and_as_the_settings_say(devices):
    devices.mouse_speed, devices.inverts_look, turns = 2.0, True, []
    for captured in (False, True):
        devices.capture_mouse(captured=captured)
        report(devices, turn=[100, 50])
        devices.poll()
        turns.append(devices.turn())
    assert turns == [0, pytest.approx(24 - 12j)]


@pytest.mark.parametrize(
    "message",
    [
        *("", "[]", b"\xff", '{"held": "w"}', '{"turn": [1e999, 0]}', '{"pointer": [2, 0]}'),
        *(
            '{"size": [0, 5]}',
            '{"sticks": [9, 0, 0, 0]}',
            '{"typed": "\\ud800"}',
            " " * 9000 + "{}",
        ),
        '{"a":' + "[" * 4000 + "]" * 4000 + "}",
    ],
    ids=lambda message: ascii(message[:24]),
)
def test_what_is_no_report_is_refused(devices, message):
    with pytest.raises(ValueError, match=r"JSON|Expected|truncated|range|at most|unknown field"):
        devices.receive(message)
    assert devices.poll() == []


def test_this_machines_microphone_stays_shut(devices):
    with pytest.raises(ListeningError, match="browser"):
        devices.microphone(print)


def test_hints_name_a_touch_screens_buttons(devices):
    phone = BrowserDevices(SdpOffer("", (800, 400), is_touch=True))
    names = [Keys(None, one.key_labels()).name("talk") for one in (devices, phone)]
    assert names == ["E", "[Talk]"]


@pytest.mark.parametrize(
    ("wanted", "size"),
    [
        ((641, 361), (640, 360)),
        ((3840, 2160), (1280, 720)),
        ((1080, 1920), (720, 1280)),
        ((1, 1), (64, 64)),
        ((100_000, 100), (400, 100)),
    ],
)
def test_the_picture_has_the_viewers_shape_within_the_limit(wanted, size):
    assert fitted(wanted, (1280, 720)) == size


def test_ice_servers_are_read_and_a_password_is_not_repeated():
    assert ice_server("stun:den.local:3478") == {"urls": "stun:den.local:3478"}
    login = {"username": "ann", "credential": "a@b"}
    assert ice_server("turn:ann:a%40b@den") == {"urls": "turn:den", **login}
    with pytest.raises(argparse.ArgumentTypeError) as refusal:
        ice_server("stun:ann:swordfish@den")
    assert "swordfish" not in str(refusal.value)
