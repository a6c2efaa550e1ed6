"""What a broken or ill-meaning peer sends costs only that peer."""

import gc
import sys
from types import FunctionType, ModuleType

import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from netcode.protocol import messages
from netcode.protocol.commands import Mark, Paint, Say
from netcode.protocol.games import Act, KnownPlaces
from netcode.protocol.values import Companion, Spot, plain
from netcode.protocol.wire import REPLIES, REQUESTS, ProtocolError, encode, framed
from netcode.transport.udp import Packet
from tests.netcode.real import WORLD
from tests.netcode.simulation import Game

SPOT = Spot(1, -2, 3)
SAMPLES = [
    messages.Hello(1, 1),
    messages.Proof(bytes(32), bytes(64), "Ann", bytes(33), bytes(32), messages.BEHAVIOUR),
    messages.Ready(WORLD.probe, SPOT, 1, 0, None, ((0, 0),)),
    messages.Do(1, Say("hello")),
    messages.Do(1, Mark(1, 2, 3, "note")),
    messages.Do(1, Paint(1, 2, None)),
    messages.Visit(0),
    KnownPlaces(((1, -2),) * 5),
    Act("press", "hint", "modes/hunt", SPOT),
    messages.Teleport(SPOT),
    messages.Accompany(Companion(5, "Mira", "lead")),
    messages.Move(0, 9, SPOT, SPOT),
]
SCALARS = (
    st.none()
    | st.booleans()
    | st.integers(-(2**63), 2**64 - 1)
    | st.sampled_from([-1, 0, 1, 2**62, 2**63, 2**64 - 1, -(2**63), 10**15, -(10**15)])
    | st.floats()
    | st.text(max_size=30)
    | st.binary(max_size=40)
)
VALUES = st.recursive(SCALARS, lambda inner: st.lists(inner, max_size=6), max_leaves=12)


@st.composite
def with_one_value_changed(draw):
    message = parent = msgpack.unpackb(encode(draw(st.sampled_from(SAMPLES))))
    index = draw(st.integers(0, len(parent) - 1))
    while isinstance(parent[index], list) and draw(st.booleans()):
        parent = parent[index]
        index = draw(st.integers(0, len(parent) - 1))
    parent[index] = draw(SCALARS | VALUES)
    return msgpack.packb(message)


@st.composite
def with_bytes_changed(draw):
    data = bytearray(encode(draw(st.sampled_from(SAMPLES))))
    start = draw(st.integers(0, len(data)))
    data[start : start + draw(st.integers(0, 4))] = draw(st.binary(max_size=4))
    return bytes(data)


NONSENSE = with_one_value_changed() | with_bytes_changed() | VALUES.map(msgpack.packb) | st.binary()
seeded = settings(derandomize=True, database=None, deadline=None)


@settings(seeded, max_examples=600)
@given(NONSENSE)
def test_the_decoder_gives_a_message_or_a_protocol_error(data):
    for decoder in (REQUESTS, REPLIES):
        try:
            message = decoder.decode(data)
        except ProtocolError as error:
            assert str(error).isprintable()
        else:
            assert decoder.decode(encode(message)) == message


def send_raw(player, data):
    line = player.quic_client._connection
    if data[:2] == encode(SAMPLES[-1])[:2] and len(data) < 1000:
        line.quic.send_datagram_frame(data)
    else:
        line.quic.send_stream_data(0, framed(data))
    line.is_urgent = True


def still_plays(game, player):
    player.client.do(Say("still here"))
    game.until(lambda: not player.client.unanswered, 1.0)
    return player.client.status == "online" and not player.heard(messages.Refusal)


@pytest.mark.slow
@settings(seeded, max_examples=500)
@given(st.lists(NONSENSE, min_size=1, max_size=3))
def test_whatever_a_player_sends_the_others_play_on(nonsense):
    game = Game(step_s=0.05)
    ann, eve = game.join("Ann"), game.join("Eve")
    for data in nonsense:
        send_raw(eve, data)
    game.run(0.3)
    assert still_plays(game, ann)


@pytest.mark.parametrize(
    ("mischief", "reason"),
    [
        (lambda eve: send_raw(eve, b"\xc1"), "a malformed message"),
        (lambda eve: send_raw(eve, b"\x91" * 4000), "a malformed message"),
        (lambda eve: send_raw(eve, b"\xdd\xff\xff\xff\xff\x08"), "a malformed message"),
        (lambda eve: send_raw(eve, msgpack.packb([8, 1, [0, "\x1b[2J"]])), "a malformed message"),
        (lambda eve: send_raw(eve, msgpack.packb([8, 1, [0, "x" * 301]])), "length <= 300"),
        (
            lambda eve: eve.quic_client._connection.quic.send_stream_data(0, b"\xff\xff\xff"),
            "limit is 4096",
        ),
        (lambda eve: eve.quic_client._connection.quic.send_stream_data(4, b"x"), "a second stream"),
        (
            lambda eve: eve.quic_client._connection.quic.send_datagram_frame(encode(SAMPLES[3])),
            "wrong way",
        ),
        (lambda eve: eve.send(SAMPLES[0]), "a Hello out of turn"),
        (lambda eve: eve.send(messages.Do(2, Say("x"))), "command 2 came in place of 1"),
        (lambda eve: [eve.send(messages.Do(k, Say("x"))) for k in range(1, 99)], "under way"),
        (lambda eve: [eve.send(messages.Visit(0)) for _ in range(300)], "too many messages"),
        (lambda eve: [eve.send(messages.Move(0, 1, SPOT, None)) for _ in range(450)], "too many"),
    ],
)
def test_mischief_costs_the_sender_its_connection(mischief, reason, monkeypatch):
    monkeypatch.setattr("netcode.transport.quic._MOST_UNSENT_DATAGRAMS", 1000)
    game = Game()
    ann, eve = game.join("Ann"), game.join("Eve")
    mischief(eve)
    game.run(0.5)
    assert eve.client.status == "ended" and reason in eve.client.trouble
    assert still_plays(game, ann) and list(ann.client.players) == [ann.client.slot]


def test_stray_packets_and_half_open_connections_keep_nobody_out():
    game = Game(step_s=0.05)
    ann = game.join("Ann")
    for size in range(0, 1400, 7):
        game.listener.receive(Packet(game.luck.randbytes(size), ann.address), game.now_s)
    for _ in range(80):
        game.add(machine="eve.invalid").is_deaf = True
    assert game.join("Bob").client.status == "online" and still_plays(game, ann)
    assert len(game.listener._peers) <= 2 + 64


def bytes_held_by(root):
    seen, waiting = {}, [root]
    while waiting:
        one = waiting.pop()
        if id(one) not in seen and not isinstance(one, type | ModuleType | FunctionType):
            seen[id(one)] = one
            waiting += gc.get_referents(one)
    return sum(map(sys.getsizeof, seen.values()))


def sizes_while_others_talk(game, member):
    """Of all that the host holds for a player, each second for a minute, or until they are out."""
    talkers, sizes = [game.join(f"P{k}") for k in range(8)], []

    def talk():
        for talker in talkers:
            if not talker.client.unanswered:
                talker.client.do(Say("x" * 300))

    for _ in range(60):
        if member in game.host.members.values():
            sizes.append(bytes_held_by(member))
        game.run(1.0, talk)
    assert game.host.event_log.last * 300 > 500_000  # what queueing for the player would have taken
    assert still_plays(game, talkers[0])
    return sizes


@pytest.mark.slow
def test_a_player_who_stops_reading_does_not_grow_the_host():
    game = Game(step_s=0.05)
    member = game.host.members[game.join("Eve").client.slot]
    stream = member.channel.connection.quic._streams[0]
    stream.max_stream_data_remote = stream.sender.highest_offset  # as if it granted no more
    sizes = sizes_while_others_talk(game, member)
    assert len(sizes) == 60 and member.channel.is_backed_up
    assert max(sizes[5:]) - min(sizes[5:]) < 20_000


@pytest.mark.slow
def test_a_player_who_acknowledges_nothing_is_dropped_before_it_costs_much():
    """QUIC keeps a note of each packet until it is acknowledged."""
    game = Game(step_s=0.05)
    eve = game.join("Eve")
    quic = eve.quic_client._connection.quic
    quic._write_ack_frame = lambda **_: None
    quic._write_poses = lambda _: None  # which leaves every packet to aioquic
    sizes = sizes_while_others_talk(game, game.host.members[eve.client.slot])
    assert len(sizes) <= 30 and max(sizes) - sizes[0] < 250_000


@given(st.text(st.characters()), st.integers(1, 300))
@settings(seeded)
def test_any_typing_can_be_made_fit_to_send(typed, longest):
    if text := plain(typed, longest):
        assert REQUESTS.decode(encode(messages.Do(1, Say(text)))).command.text == text
        assert "\x1b" not in text and "\x01" not in text and len(text) <= longest


def test_messages_are_plain_msgpack_and_the_first_two_never_change():
    assert encode(messages.Hello(1, 2)) == msgpack.packb([0, 1, 2])
    assert encode(messages.Refusal("No.")) == msgpack.packb([1, "No.", True])
    assert msgpack.unpackb(encode(SAMPLES[4])) == [8, 1, [2, 1, 2, 3, "note"]]
