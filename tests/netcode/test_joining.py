"""Who is let in, and what the rest are told."""

from types import SimpleNamespace

import pytest
from msgspec.structs import replace

from netcode.protocol.commands import Say
from netcode.protocol.messages import BEHAVIOUR, CHANGED_CERTIFICATE, PROTOCOL_VERSION, Admission
from netcode.protocol.wire import ProtocolError, encode
from netcode.transport import discovery, handshake, quic_client
from netcode.transport.identity import Identity, KnownHosts
from tests.netcode.simulation import Game


def refusal(player):
    assert player.client.status == "ended"
    return player.client.trouble


@pytest.mark.parametrize(
    ("caller", "reason"),
    [
        ({"password": "Swordfish"}, "The password is wrong."),
        ({"password": ""}, "This game needs a password."),
        ({"generator": 0}, "Your game needs updating: its city generator is version 0, not 1."),
        (
            {"generator": 2},
            "The host's game needs updating: its city generator is version 1, not 2",
        ),
        ({"probe": b"q" * 32}, "generates a different city from the same rules (71717171 here"),
    ],
)
def test_a_refusal_gives_the_reason(caller, reason):
    game = Game(password="swordfish")
    player = game.join(**caller)
    assert reason in refusal(player) and not game.host.members
    assert (player.client.offer is None) == ("probe" not in caller)  # not even the seed


def test_another_protocol_is_named(monkeypatch):
    monkeypatch.setattr(quic_client, "PROTOCOL_VERSION", 99)
    assert f"its protocol is version {PROTOCOL_VERSION}, not 99" in refusal(Game().join())


@pytest.mark.parametrize("what", ["movement", "traffic"])
@pytest.mark.parametrize(("step", "older"), [(-1, "Your game"), (1, "The host's game")])
def test_a_peer_whose_movement_or_traffic_would_differ_is_refused(monkeypatch, what, step, older):
    hosts = getattr(BEHAVIOUR, what)
    monkeypatch.setattr(handshake, "BEHAVIOUR", replace(BEHAVIOUR, **{what: hosts + step}))
    player, (low, high) = Game().join(), sorted((hosts, hosts + step))
    assert refusal(player) == f"{older} needs updating: its {what} is version {low}, not {high}."
    assert player.client.offer is None  # so nothing is downloaded


@pytest.mark.parametrize("what", ["movement", "traffic"])
def test_the_list_of_games_marks_one_that_would_refuse(monkeypatch, what):
    announcer = SimpleNamespace(_id="game", _port=1, _addresses=["127.0.0.1"])
    record = discovery.Announcer._record(announcer, discovery.Game("Town", "Ann", 1, 2, False, 1))
    assert discovery.game_of(record, 1).is_compatible
    monkeypatch.setattr(discovery, "BEHAVIOUR", replace(BEHAVIOUR, **{what: 0}))
    assert not discovery.game_of(record, 1).is_compatible


def test_a_password_is_the_same_however_its_accents_are_encoded():
    assert Game(password="caf\xe9").join(password="cafe\u0301").client.status == "online"


def test_a_full_game_says_so_and_has_room_again_when_one_leaves():
    game = Game(most=2)
    ann, _, cat = (game.join(name) for name in ("Ann", "Bob", "Cat"))
    assert refusal(cat) == "The game is full: it takes 2."
    ann.client.close()
    assert game.join("Cat").client.status == "online"


def test_no_answer_is_explained():
    game = Game(step_s=0.1)
    ann = game.add()
    ann.is_cut_off = True
    game.run(9.0)
    assert refusal(ann).startswith("No game answers at host.invalid:1.")


def test_guesses_are_limited_for_each_machine():
    game = Game(password="swordfish", step_s=0.05)
    guesses = [*"abcde", "swordfish"]
    answers = [refusal(game.join(password=one, machine="eve.invalid")) for one in guesses]
    assert answers[:5] == ["The password is wrong."] * 5 and "Too many wrong" in answers[5]
    assert game.join().client.status == "online"
    game.run(10.0)
    assert game.join(machine="eve.invalid").client.status == "online"


def test_a_host_is_pinned_on_first_use(tmp_path):
    game, path = Game(), tmp_path / "hosts.json"
    assert game.join(known_hosts=KnownHosts(path)).client.status == "online"
    impostor, hosts = Game(), KnownHosts(path)
    assert refusal(impostor.join(known_hosts=hosts)).startswith(CHANGED_CERTIFICATE)
    assert game.join(known_hosts=hosts).client.status == "online"
    hosts.forget("HOST.invalid:1")
    assert impostor.join(known_hosts=hosts).client.status == "online"


def test_a_copied_certificate_is_no_use_without_its_key(monkeypatch):
    true_one = handshake.certificate_of(Identity.new())
    monkeypatch.setattr(handshake, "certificate_of", lambda _: true_one)
    game = Game(step_s=0.1)
    ann = game.add()
    game.run(5.0)
    assert ann.client.offer is None and "Hello" not in ann.quic_client.traffic.by_message


def test_a_host_that_does_not_know_the_password_is_found_out(monkeypatch):
    monkeypatch.setattr(handshake.Challenger, "judge", lambda *_: Admission(bytes(32)))
    ann = Game(password="a guess").join(password="swordfish")
    assert "could not prove" in refusal(ann) and ann.client.offer is None


def test_a_proof_shows_no_password_and_is_no_use_at_another_host():
    true_host, false_print, ann = (
        handshake.Challenger(b"t" * 32, "swordfish"),
        b"f" * 32,
        Identity.new(),
    )
    relayed, _ = handshake.prove(true_host.challenge, false_print, ann, "Ann", "swordfish")
    assert b"swordfish" not in encode(relayed)
    with pytest.raises(ProtocolError, match="signature"):
        true_host.judge(relayed)
    eve = Identity.new()  # who signs for herself, and passes on only Ann's proof of the password
    own, _ = handshake.prove(true_host.challenge, b"t" * 32, eve, "Eve", "a guess")
    mixed = replace(own, pake=relayed.pake, confirmation=relayed.confirmation)
    assert true_host.judge(mixed) is None


def test_nobody_can_be_another_player():
    game = Game()
    ann = game.join("Ann")
    thief = game.join("Ann", identity=Identity(Identity.new().secret, ann.identity.key))
    assert "a signature that is not of its key" in refusal(thief)
    namesake = game.join("Ann")
    namesake.client.do(Say("it is I"))
    game.run(0.2)
    assert (ann.client.status, ann.news[-1].name) == ("online", "Ann 2")
    assert ann.news[-1].author == namesake.identity.key


def test_a_player_who_joins_again_takes_over():
    game = Game()
    first = game.join("Ann")
    second = game.join("Ann", identity=first.identity)
    assert refusal(first) == "You joined from somewhere else."
    assert [one.name for one in second.client.players.values()] == ["Ann"]


def test_a_kick_holds_even_if_the_player_never_heard_it():
    game = Game(step_s=0.05)
    ann = game.join("Ann")
    ann.is_cut_off = True
    assert game.host.kick("ANN") == "Ann"
    game.run(12.0)
    ann.is_cut_off = False
    game.run(8.0)
    assert refusal(ann) == "The host has sent you out of the game."
    assert game.join("Ann", identity=ann.identity).client.status == "online"  # by choice


def test_a_ban_goes_by_key_and_outlasts_the_host():
    game = Game()
    ann = game.join("Ann")
    game.host.set_banned("ann", is_banned=True)
    game.run(0.2)
    assert "banned" in refusal(ann)
    game.restart()
    assert "banned" in refusal(game.join("Not Ann", identity=ann.identity))
    game.host.set_banned("ann", is_banned=False)
    assert game.join("Ann", identity=ann.identity).client.status == "online"
    with pytest.raises(LookupError, match="No guest called Zed"):
        game.host.kick("Zed")
