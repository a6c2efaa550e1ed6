"""The small files that two running games both write."""

import codecs
import dataclasses
import json
import stat
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.core.folders import HOME_VARIABLE
from game.input.keys import rebound
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings
from game.storage.settings_file import load_settings, save_settings
from netcode.transport.identity import Identity, KnownHosts


def at_once(work, items):
    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(work, items))


def test_settings_keep_each_game_s_changes_down_to_single_keys(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    first = Settings()
    changes = [{"volume": 0.5}, {"name": "Zoë"}, {"invert_look": True}]
    changes += [{"keys": rebound(first.keys, *one)} for one in (("fly", 0, "x"), ("map", 0, "f7"))]
    at_once(lambda one: save_settings(dataclasses.replace(first, **one), first), changes)
    keys = first.keys | {"fly": ("x",), "map": ("f7",)}
    assert load_settings(pytest.fail) == Settings("Zoë", volume=0.5, invert_look=True, keys=keys)
    save_settings(dataclasses.replace(first, keys=rebound(first.keys, "hunt", 0, "x")), first)
    assert load_settings(pytest.fail).keys == keys | {"fly": (), "hunt": ("x",)}


def test_each_game_s_pinned_hosts_are_kept(tmp_path):
    games = {f"host{number}": KnownHosts(tmp_path / "hosts.json") for number in range(6)}
    at_once(lambda host: games[host].pin(host, b"real"), list(games))
    assert all(KnownHosts(tmp_path / "hosts.json").has_changed(host, b"false") for host in games)


def test_pinned_hosts_read_alike_however_they_were_saved(tmp_path):
    (path := tmp_path / "hosts.json").write_text('{"DEN.local": "AB"}\r\n', "utf-16")
    changes = [KnownHosts(path).has_changed("den.local", one) for one in (b"\xab", b"\xac")]
    assert changes == [False, True]


def test_two_first_launches_get_one_identity(tmp_path):
    assert len(set(at_once(Identity.kept_in, [tmp_path / "identity.key"] * 6))) == 1


def test_the_player_s_file_keeps_each_game_s_changes_and_is_private(tmp_path):
    games = {action: PlayerFile(tmp_path / "player.json") for action in "abcdef"}
    at_once(lambda one: games[one].change(lambda kept: kept.known_actions.add(one)), list(games))
    assert PlayerFile(tmp_path / "player.json").remembered.known_actions == set(games)
    assert sys.platform == "win32" or stat.S_IMODE(games["a"].path.stat().st_mode) == 0o600


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_player_s_file_reads_alike_however_it_was_saved(tmp_path, encoding):
    (path := tmp_path / "player.json").write_text('{"last_address": "café"}\r\n', encoding)
    assert PlayerFile(path).remembered.last_address == "café"


@pytest.mark.parametrize("contents", [b"", codecs.BOM_UTF8 + b"{", b'{"format": 2}'])
def test_a_player_s_file_that_cannot_be_read_is_kept(tmp_path, contents, caplog):
    (path := tmp_path / "player.json").write_bytes(contents)
    PlayerFile(path).change(lambda kept: setattr(kept, "last_address", "den"))
    assert (str(path) in caplog.text, (tmp_path / "player.kept.json").read_bytes()) == (
        True,
        contents,
    )
    assert json.loads(path.read_bytes())["last_address"] == "den"
