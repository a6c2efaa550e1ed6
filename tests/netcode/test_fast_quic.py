"""The shorter way for poses must do just what aioquic does."""

import heapq
import itertools
import os
import random
from collections import Counter

import pytest
from aioquic.quic import events
from aioquic.quic.connection import QuicConnection
from aioquic.tls import Epoch

from netcode.transport import handshake
from netcode.transport.identity import Identity
from netcode.transport.plain_quic import PlainQuicConnection
from netcode.transport.quic import configuration, connection_class
from tests.netcode.simulation import Game

HOST, HOME, ELSEWHERE = ("host.invalid", 1), ("home.invalid", 2), ("elsewhere.invalid", 3)
IDENTITY = Identity.new()
CERTIFICATE = handshake.certificate_of(IDENTITY)


def connected(kind):
    client = kind(configuration=configuration())
    client.connect(HOST, 0.0)
    key = handshake.private_key(IDENTITY)
    server = kind(
        configuration=configuration(
            is_client=False, certificate=CERTIFICATE, private_key=key, max_stream_data=2000
        ),
        original_destination_connection_id=client.original_destination_connection_id,
    )
    for step in range(10):
        for sender, receiver, address in ((client, server, HOME), (server, client, HOST)):
            for data, _ in sender.due_packets(step / 100):
                receiver.receive_datagram(data, address, step / 100)
    for end in (client, server):
        list(iter(end.next_event, None))
    return client, server


def record_plain_text(end, story):
    crypto = end._cryptos[Epoch.ONE_RTT]
    encrypt = crypto.encrypt_packet
    crypto.encrypt_packet = lambda *parts: story.append(parts) or encrypt(*parts)


def story_of(kind, loss, monkeypatch):
    """Return all that is sent and heard in 15 s, with a move, a new key and a silence."""
    monkeypatch.setattr(os, "urandom", random.Random(0).randbytes)  # for connection ids
    client, server = connected(kind)
    luck, story, flying, order = random.Random(1), [], [], itertools.count()
    for end in (client, server):
        record_plain_text(end, story)
    client.send_stream_data(0, b"hello")
    for tick in range(2, 300):
        now_s = tick / 20
        while flying and flying[0][0] <= now_s:
            at_s, _, receiver, data, address = heapq.heappop(flying)
            receiver.receive_datagram(data, address, at_s)
        if tick == 100:
            client.request_key_update()
        home = HOME if tick < 150 else ELSEWHERE
        for end, other, address in ((client, server, home), (server, client, HOST)):
            if end is client or not 30 < tick < 70:  # A player may have nobody in sight.
                for _ in range(luck.choice((0, 1, 1, 1, 1, 1, 2))):
                    end.send_datagram_frame(luck.randbytes(luck.choice((30, 30, 300, 1000))))
            if luck.random() < 0.04 and end.can_send_stream_data(0):
                end.send_stream_data(0, luck.randbytes(900))
            if tick % 40 == 0:
                end.send_ping(tick)
            for data, to in end.due_packets(now_s):
                story.append((to, len(data)))
                if luck.random() >= loss and not 220 < tick < 240:
                    for _ in range(1 + (luck.random() < loss)):
                        due_s = now_s + 0.01 + luck.random() * loss
                        heapq.heappush(flying, (due_s, next(order), other, data, address))
            story += iter(end.next_event, None)
            recovery = end._loss
            loss_s = recovery.get_loss_detection_time(amplification_limited=False)
            story += end._close_at, loss_s, recovery.congestion_window, recovery.bytes_in_flight
    return story


@pytest.mark.parametrize("loss", [0.0, 0.05, 0.2])
def test_packets_events_and_timers_are_those_of_aioquic(loss, monkeypatch):
    assert connection_class() is not PlainQuicConnection
    story = story_of(connection_class(), loss, monkeypatch)
    assert story == story_of(PlainQuicConnection, loss, monkeypatch)
    assert Counter(map(type, story))[events.DatagramFrameReceived] > 100


def test_poses_take_the_shorter_way(monkeypatch):
    client, server = connected(connection_class())
    turns = itertools.cycle([(client, server, HOME), (server, client, HOST)])
    for step, (sender, receiver, address) in zip(range(4, 80), turns, strict=False):
        if step == 10:  # by when the last of the handshake has been acknowledged
            monkeypatch.delattr(QuicConnection, "receive_datagram")
            monkeypatch.delattr(QuicConnection, "datagrams_to_send")
        sender.send_datagram_frame(b"pose")
        [(data, _)] = sender.due_packets(step / 40)
        receiver.receive_datagram(data, address, step / 40)
        assert receiver.next_event() == events.DatagramFrameReceived(data=b"pose")


def test_a_damaged_or_repeated_packet_is_not_heard():
    client, server = connected(connection_class())
    client.send_datagram_frame(b"pose")
    [(data, _)] = client.due_packets(0.1)
    cut = [data[:size] for size in range(len(data))]
    flipped = [data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :] for at in range(len(data))]
    heard = []
    for packet in (*cut, *flipped, data, data):
        server.due_packets(0.1)  # so that each packet meets the shorter way
        server.receive_datagram(packet, HOME, 0.1)
        heard += [(packet, event.data) for event in iter(server.next_event, None)]
    assert heard == [(data, b"pose")]


def test_another_release_of_aioquic_plays_without_the_shorter_way(monkeypatch):
    monkeypatch.setattr("aioquic.__version__", "1.12.0")
    assert connection_class().__name__ == "PlainQuicConnection"
    game = Game()
    ann, _ = game.join("Ann"), game.join("Bob")
    game.until(lambda: ann.client.bodies(game.now_s))
