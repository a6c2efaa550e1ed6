"""The settings file, the keys, and what the settings do."""

import dataclasses
import math
import os
import re
import tomllib

import pytest

from engine.core.folders import HOME_VARIABLE
from engine.face.traits import random_face
from engine.sim.position import Position
from game.input.keys import ACTIONS, LATER_ACTIONS, USUAL_KEYS, Keys, key_name, rebound
from game.scene.preferences import apply_settings
from game.storage.settings import Settings, face_of
from game.storage.settings_file import load_settings, save_settings, settings_path
from tests.game.offscreen import game_of
from tests.support import ROOT, run_python

FILE = """# Zoë's own
format = 1
name = "Zoë"  # as on the door
quality = "high"
volume = 0.5

[keys]
fly = ["x", "mouse4"]  # thumb
"""
ZOE = Settings("Zoë", "high", volume=0.5, keys=USUAL_KEYS | {"fly": ("x", "mouse4")})


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    return settings_path()


def load():
    warnings = []
    return load_settings(warnings.append), warnings


def change(**values):
    before, _ = load()
    return save_settings(dataclasses.replace(before, **values), since=before)


def test_with_no_file_there_are_defaults_and_nothing_is_written(path):
    assert (load(), path.exists()) == ((Settings(), []), False)


def test_every_setting_comes_back_as_it_was_saved(path):
    keys = USUAL_KEYS | {"fly": ("\\", '"'), "help": ()}
    mine = Settings(
        '東 "x" \\', "low", 101.0, 0.35, "piper:C:\\A.onnx", True, "drag", 2.5, True, keys
    )
    mine = dataclasses.replace(mine, face=random_face(3).code, vsync=False, frame_cap_fps=75.0)
    mine = dataclasses.replace(mine, resolution_scale=0.8, view_distance_m=3000.0, language="de")
    mine = dataclasses.replace(mine, camera=True, camera_source="C:\\me.mp4", mirror=False)
    mine = dataclasses.replace(mine, recogniser="sip:Box:8060")
    assert all(value != vars(Settings())[name] for name, value in vars(mine).items())
    for settings in (mine, Settings()):
        assert save_settings(settings) is None
        assert load() == (settings, [])


@pytest.mark.parametrize(
    "data",
    [
        *(FILE.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(FILE.replace("\n", end).encode() for end in ("\r\n", "\r", " \t\n\n")),
        FILE.replace("ë", "e\u0308").encode(),
        FILE.upper().replace("ZOË", "Zoë").encode(),
        FILE.replace("[keys]\n", "keys.").encode(),
        (FILE.split("[keys]")[0] + 'keys = {fly = ["X", "Mouse 4"]}').encode(),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it_is_read_and_changed(path, data):
    path.write_bytes(data)
    assert load() == (ZOE, [])
    changes = {"volume": 0.25, "invert_look": True, "keys": ZOE.keys | {"talk": (";",)}}
    assert change(**changes) is None
    assert load() == (dataclasses.replace(ZOE, **changes), [])


def test_saving_keeps_comments_unknown_keys_and_values_that_it_cannot_use(path):
    text = FILE.replace("volume", "shadows = 3\nmouse_speed = 99\nvolume") + "\n[mod]\nx = 1\n"
    path.write_text(text, "utf-8")
    change(name="Zed")
    assert path.read_text("utf-8") == text.replace('"Zoë"', '"Zed"')
    change(keys=ZOE.keys | {"talk": (";",)})
    assert 'fly = ["x", "mouse4"]  # thumb' in path.read_text("utf-8")
    assert tomllib.loads(path.read_text("utf-8"))["mod"] == {"x": 1}


def test_neither_a_flag_nor_an_old_value_is_saved_over_the_file(path):
    path.write_text(FILE, "utf-8")
    running = dataclasses.replace(ZOE, quality="low")
    path.write_text(FILE.replace("0.5", "0.1"), "utf-8")
    save_settings(dataclasses.replace(running, speak_chat=True), since=running)
    assert load()[0] == dataclasses.replace(ZOE, volume=0.1, speak_chat=True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("volume = 50", "volume: 50 is not a number from 0 to 1"),
        ('volume = "0.5"', "volume: '0.5' is not a number from 0 to 1, without quotes"),
        ("volume = nan", "volume: nan is not a number"),
        ("mouse_speed = true", "mouse_speed: True is not a number"),
        ("camera_source = true", "camera_source: True is not a camera's number or name"),
        ('invert_look = "yes"', "invert_look: 'yes' is not true or false"),
        ('quality = "hihg"', "quality: 'hihg' is not one of .*'high'"),
        ('voice = "\\u001b[31m"', "voice: .* is not one of"),
        ('recogniser = "sip:box:x"', "recogniser: sip:box:x: an MRCP server's address is"),
        ("recogniser = 3", "recogniser: 3 is not a recogniser's name"),
        ('name = " "', "name: ' ' is not a name"),
        (f'name = "{"x" * 25}"', "name: .* 1 to 24"),
        ("volum = 0.5", "volum: unknown key.*'volume'"),
        ("SPEAK_CHAT = false", "SPEAK_CHAT: is given twice"),
        ('format = "one"', "format: 'one' is not a format"),
        ("keys = 3", "keys: is not a table"),
        ('keys.fly = "escape"', "keys.fly: 'escape' is not a key that can be bound"),
        ('keys.fly = ["1", "2", "3"]', "keys.fly: .* up to 2 keys"),
        ('keys.flyy = "1"', "keys.flyy: unknown key.*'fly'"),
    ],
)
def test_a_bad_line_is_named_and_costs_only_itself(path, line, cause):
    path.write_text(f"speak_chat = true\n{line}\n")
    settings, (warning,) = load()
    assert settings == Settings(speak_chat=True)
    assert re.match(f"{re.escape(str(path))}:2:[0-9]+: {cause}", warning), warning
    assert warning.isprintable()


def test_no_key_does_two_things(path):
    path.write_text('[keys]\nfly = "e"\nmark = ["E"]\n')
    settings, (twice, left) = load()
    assert settings.keys == USUAL_KEYS | {"fly": ("e",), "talk": ()}
    assert ("already the key for fly" in twice, "talk is left with no key" in left) == (True, True)
    change(keys=settings.keys | {"fly": (";",)})
    assert load() == (Settings(keys=settings.keys | {"fly": (";",)}), [])


@pytest.mark.parametrize(
    "data",
    [b'name = "Zo', b"\xff\x00\x81" * 9, b"#" * 300_000, b"a=" + b"[" * 9000, b"a=" + b"9" * 9000],
    ids=["cut", "binary", "huge", "deep", "digits"],
)
def test_a_damaged_file_gives_defaults_and_is_kept(path, data):
    for number in (1, 2):
        path.write_bytes(data)
        settings, (warning,) = load()
        assert (settings, warning.startswith(str(path))) == (Settings(), True)
        kept = change(volume=0.5)
        assert (kept.name, kept.read_bytes()) == (f"settings.kept-{number}.toml", data)
        assert load() == (Settings(volume=0.5), [])


def test_a_newer_file_is_read_as_far_as_it_can_be_and_kept(path):
    text = FILE.replace("format = 1", "format = 2")
    path.write_text(text, "utf-8")
    settings, (warning,) = load()
    assert (settings, "update the game" in warning) == (ZOE, True)
    assert change(volume=0.2).read_text("utf-8") == text
    assert load() == (dataclasses.replace(ZOE, volume=0.2), [])


def test_thousands_of_unknown_keys_get_few_warnings(path):
    path.write_text("".join(f"key{number} = 1\n" for number in range(5000)) + "volume = 0.5")
    settings, warnings = load()
    assert (settings.volume, 0 < len(warnings) < 40) == (0.5, True)


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    path.write_text(FILE, "utf-8")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match=r"settings\.toml: cannot be written: No space"):
        change(volume=0.1)
    left = [one for one in path.parent.iterdir() if one.suffix != ".lock"]
    assert (path.read_text("utf-8"), left) == (FILE, [path])


def test_a_link_stays_a_link(path):
    real = path.with_name("dotfile.toml")
    real.write_text(FILE, "utf-8")
    path.symlink_to(real)
    change(volume=0.1)
    assert (path.is_symlink(), "volume = 0.1" in real.read_text("utf-8")) == (True, True)


@pytest.mark.parametrize(
    ("action", "slot", "key", "changes"),
    [
        ("fly", 1, "x", {"fly": ("f", "x")}),
        ("fly", 0, "e", {"fly": ("e",), "talk": ("f",)}),
        ("fly", 1, "e", {"fly": ("f", "e"), "talk": ()}),
        ("fly", 0, "w", {"fly": ("w",), "forward": ("arrow_up",)}),
        ("fly", 1, "f", {}),
        ("help", 0, "f1", {"help": ("f1", "h")}),
        ("help", 0, None, {"help": ("f1",)}),
    ],
)
def test_rebinding(action, slot, key, changes):
    assert rebound(USUAL_KEYS, action, slot, key) == USUAL_KEYS | changes


def test_keys_go_by_place_and_are_named_as_the_keyboard_has_them():
    keys = Keys({"fly": ["x"], "talk": []}, {"w": "z", "space": " "})
    assert keys.actions(["f", "x", "e", "w"]) == ["fly", "forward"]
    assert [keys.name(one) for one in ("forward", "up", "talk")] == ["Z", "Space", "no key"]
    assert key_name("-", {"-": "ß"}) == "ß"


@pytest.mark.slow
def test_the_field_of_view_and_the_mouse_take_effect(city):
    with game_of(city) as game:
        viewer, devices = game.viewer, game.devices
        mine = Settings(
            field_of_view_deg=100, mouse_speed=2, invert_look=True, mouse_mode="confined"
        )
        apply_settings(mine, viewer, devices)
        view = viewer.view(Position.at(0j, 2.0), 0.0, 0.0)
    assert math.degrees(2 * math.atan(view.half_width)) == pytest.approx(100)
    assert (devices.mouse_speed, devices.inverts_look, devices.mouse_mode) == (2, True, "confined")


_LOUDSPEAKERS = """
from engine.render.audio import Loudspeaker, set_master_volume

before = Loudspeaker(print)
set_master_volume(0.25)
print(before._manager.get_volume(), Loudspeaker(print)._manager.get_volume())
"""


@pytest.mark.slow
def test_the_volume_reaches_loudspeakers_old_and_new():
    assert run_python("-c", _LOUDSPEAKERS, ALSOFT_DRIVERS="null").stdout.split() == ["0.25"] * 2


def test_a_mistyped_face_is_named_by_its_line_and_the_name_then_picks_one(path):
    path.write_text(f'name = "Zoë"\nface = "{random_face(3).code[1:]}"', "utf-8")
    settings, (warning,) = load()
    assert re.search("settings.toml:2.*not the code of a face", warning)
    assert face_of(settings) == face_of(Settings("Zoë")) != face_of(Settings("Zoe"))


def test_the_manual_has_every_key_and_its_example_is_good(path):
    manual = (ROOT / "docs" / "settings.md").read_text("utf-8")
    assert {*vars(Settings()), *ACTIONS} - set(re.findall(r"`\[?(\w+)\]?`", manual)) == set()
    path.write_text(re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[0], "utf-8")
    settings, warnings = load()
    assert (settings.name, settings.keys["fly"], warnings) == ("Robin", ("x", "mouse4"), [])


def test_an_action_that_is_newer_than_the_file_takes_a_spare_key(path):
    path.write_text('[keys]\nfly = ["r"]\ntalk = ["x"]\n')
    settings, warnings = load()
    assert (settings.keys["ride"], warnings) == (("k",), [])


def test_a_file_that_uses_the_keys_of_all_the_later_actions_leaves_each_a_key_of_its_own(path):
    earlier = [name for name in ACTIONS if name not in LATER_ACTIONS]
    used = {name: USUAL_KEYS[later] for name, later in zip(earlier, LATER_ACTIONS, strict=False)}
    path.write_text("[keys]\n" + "".join(f"{name} = {[*keys]}\n" for name, keys in used.items()))
    settings, warnings = load()
    assert (warnings, settings.keys | used) == ([], settings.keys)
    bound = [key for keys in settings.keys.values() for key in keys]
    assert all(settings.keys.values()) and len(bound) == len(set(bound))
