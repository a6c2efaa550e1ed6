"""Threads and real sockets, on loopback; and the files that make an installation known."""

import socket
import sys

import ifaddr
import pytest

from netcode.client.client import Client
from netcode.protocol.commands import Say
from netcode.protocol.limits import DEFAULT_PORT
from netcode.protocol.poses import Pose
from netcode.transport.identity import Identity, KnownHosts
from netcode.transport.mailbox import now_s
from netcode.transport.udp import NetworkError, Port, own_addresses, parse_address
from tests.netcode.real import LOOPBACK, WORLD, Visitor, listening


def test_a_local_and_a_remote_player_talk():
    with listening("swordfish") as (hosting, port):
        own = Identity.new()
        local, heard = Client(hosting.local_link(own.key, "Host"), own.key, now_s()), []
        local.enter(WORLD.probe, Pose(0j, 0.0))
        with Visitor(port, password="swordfish").join() as ann:
            ann.client.do(Say("hello"))
            ann.until(lambda: heard.extend(local.advance(now_s())) or local.confirmed.seen)
            assert "hello" in repr(heard)
        with Visitor(port, identity=own, password="swordfish").join() as twin:
            assert "another EVERSTREET_HOME" in twin.client.trouble


def test_a_player_waits_for_a_host_that_has_closed_and_comes_back():
    identity = Identity.new()
    with listening(identity=identity) as (_, port):
        ann = Visitor(port).join()
    with ann:
        ann.until(lambda: ann.client.status == "offline")
        assert ann.client.trouble == "The host has closed the game."
        ann.client.do(Say("anyone?"))
        with listening(identity=identity, port=port):
            ann.until(lambda: not ann.client.unanswered)
            assert ann.client.confirmed.seen == 1


def test_a_port_in_use_is_named():
    with listening() as (_, port), pytest.raises(NetworkError, match=f"Port {port} is in use"):
        Port.listening(LOOPBACK, port)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ignores the wish")
def test_packets_are_marked_for_low_latency():
    port = Port.listening(LOOPBACK, 0)
    assert port.socket.getsockopt(socket.IPPROTO_IP, socket.IP_TOS) >> 2 == 46
    port.close()


@pytest.mark.parametrize(
    ("text", "address"),
    [
        (" den.local ", ("den.local", DEFAULT_PORT)),
        ("192.0.2.7:99", ("192.0.2.7", 99)),
        ("2001:DB8::1", ("2001:db8::1", DEFAULT_PORT)),
        ("[2001:db8::1]:99", ("2001:db8::1", 99)),
    ],
)
def test_addresses_as_people_type_them(text, address):
    assert parse_address(text) == address


@pytest.mark.parametrize("text", ["", "den:", "den:0", "den:65536", "a b", "http://den", "[::1"])
def test_what_is_no_address(text):
    with pytest.raises(ValueError, match="is not an address"):
        parse_address(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_identity_is_kept_privately_and_survives_an_editor(tmp_path, encoding):
    path = tmp_path / "new" / "identity.key"
    first = Identity.kept_in(path)
    assert sys.platform == "win32" or path.stat().st_mode & 0o77 == 0
    path.write_bytes(path.read_text().upper().replace("\n", "\r\n").encode(encoding))
    assert Identity.kept_in(path) == first


@pytest.mark.parametrize("read", [Identity.kept_in, KnownHosts])
def test_a_damaged_file_is_named_and_left_alone(tmp_path, read):
    (path := tmp_path / "file").write_text("[1, 2")
    with pytest.raises(RuntimeError, match=r"file: .* delete it"):
        read(path)
    assert path.read_text() == "[1, 2"


def test_ipv6():
    if not socket.has_dualstack_ipv6():
        pytest.skip("this system has no IPv6")
    with listening(bind="::1") as (_, port), Visitor(port, host="::1") as visitor:
        assert visitor.join().client.status == "online"


def test_the_addresses_of_unplugged_cards_are_named_last(monkeypatch):
    cards = [
        ifaddr.Adapter(address, address, [ifaddr.IP(address, 16, address)])
        for address in ("169.254.3.4", "127.0.0.1", "192.0.2.7")
    ]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: cards)
    assert own_addresses() == ["192.0.2.7", "169.254.3.4"]
