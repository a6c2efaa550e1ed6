"""What `join` and `host` say when they cannot. A refusal comes before any window."""

import contextlib

import pytest
from msgspec.structs import replace

from game.cli import main
from game.storage.worlds.opening import WorldRequest, open_world
from game.storage.worlds.store import unsaved_store
from netcode.transport import quic_client
from netcode.transport.hosting import Hosting
from netcode.transport.identity import Identity
from tests.netcode.real import LOOPBACK, Visitor, listening

DOOR = ("--bind", LOOPBACK, "--no-announce")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("EVERSTREET_HOME", str(tmp_path / "home"))


@pytest.fixture
def join(capsys):
    def run(*flags, status=1):
        assert main(["join", *map(str, flags), *DOOR]) == status
        return capsys.readouterr().err.splitlines()[-1]

    return run


@contextlib.contextmanager
def hosted(packs=(), most_players=8, **changes):
    with contextlib.closing(open_world(WorldRequest(seed="7", packs=packs))) as opened:
        world = replace(opened.world, **changes)
    with contextlib.closing(Hosting(unsaved_store(world), most_players)) as hosting:
        yield hosting.listen(Identity.new(), "", LOOPBACK, 0)


def test_a_password_that_is_missing_or_wrong(join):
    with listening("swordfish") as (_, port):
        assert "needs a password" in join(f"{LOOPBACK}:{port}")
        assert "password is wrong" in join(LOOPBACK, "--port", port, "--password=haddock")


def test_another_version(join):
    with hosted(generator=99) as port:
        assert "Your game needs updating" in join(f"{LOOPBACK}:{port}")


def test_different_rules(join, make_pack, monkeypatch, tmp_path):
    theirs = make_pack({"streets.toml": "[main_streets]\nwidth_m = 14\n"}, "wide")
    with hosted([str(theirs)]) as port:
        (theirs / "streets.toml").write_text("[main_streets]\nwidth_m = 15\n")
        monkeypatch.setenv("EVERSTREET_HOME", str(elsewhere := tmp_path / "not the host's"))
        monkeypatch.setattr("content.unpacking.cache_folder", lambda: elsewhere)
        assert "'wide'" in (said := join(f"{LOOPBACK}:{port}")) and "is missing here" in said
        assert f"differs from {theirs}" in join(f"{LOOPBACK}:{port}", "--pack", theirs)


def test_a_full_game(join):
    with hosted(most_players=1) as port, Visitor(port) as visitor:
        visitor.join()
        assert "The game is full" in join(f"{LOOPBACK}:{port}")


def test_a_host_that_is_gone_and_another_in_its_place(join, monkeypatch):
    with hosted() as port:
        assert "no display" in join(f"{LOOPBACK}:{port}")
    with listening(port=port):
        assert "add --trust-new-host" in join(f"{LOOPBACK}:{port}")
        assert "The host's pack" in join(f"{LOOPBACK}:{port}", "--trust-new-host")
    monkeypatch.setattr(quic_client, "_PATIENCE_S", 0.2)
    assert f"No game answers at {LOOPBACK}:{port}" in join(f"{LOOPBACK}:{port}")


def test_no_address_or_a_bad_one(join):
    assert "give its HOST[:PORT]" in join(status=2)
    assert "'den:0' is not an address" in join("den:0", status=2)


def test_host_with_no_display_points_to_the_server(capsys):
    assert main(["host", *DOOR]) == 1
    assert "'everstreet server' hosts without one" in capsys.readouterr().err
