"""Whole sessions, with the MRCP server of tools/mrcp on loopback."""

import contextlib
import json
import math
import types

import numpy as np
import pytest
import soundfile

from engine.listening.child import check_recogniser
from engine.listening.listener import Listener
from engine.listening.mrcp import recogniser, sip
from engine.listening.mrcp.rtp import L16, PCMU
from engine.listening.mrcp.srgs import srgs_grammar
from engine.listening.recognise import open_recogniser
from engine.listening.sound import RATE, ListeningError
from game.cli import main
from tests.engine.listening.mrcp.capture import FAULTS, dissected
from tests.engine.listening.speaking import label_of, microphone_playing, pcm_of, spoken
from tests.support import need_module
from tools.mrcp.decoder import GrammarDecoder
from tools.mrcp.server import MrcpServer

WAIT_S = 60
TONE = (8000 * np.sin(np.arange(RATE // 25) * 2 * np.pi * 500 / RATE)).astype("<i2").tobytes()
WHOLE_CALL = ["INVITE", "ACK", "BYE"]


@pytest.fixture(autouse=True)
def patient_client(monkeypatch):
    monkeypatch.setattr(recogniser, "TIMEOUT_S", WAIT_S)


@pytest.fixture
def hear(phrasebook, monkeypatch):
    """Hears a sound through a server, with a short pause to end it."""
    monkeypatch.setitem(recogniser._RECOGNIZE, "Speech-Complete-Timeout", 40)

    def run(server, *blocks):
        with server:
            client = open_recogniser(phrasebook, server.address)
            for block in blocks or [TONE]:
                client.feed(block)
            return client.finish()

    return run


def pitch_decoder(_grammar):
    def decode(samples):
        pitch_hz = np.abs(np.fft.rfft(samples, RATE)).argmax()
        return f"{round(pitch_hz, -2)} Hz"

    return decode


def sip_requests(server):
    """Those that were sent again count once."""
    words = (one.data.split()[0].decode() for one in server.packets if one.protocol == "sip")
    return [word for word in dict.fromkeys(words) if word != "SIP/2.0"]


class Plain(MrcpServer):
    def __init__(self, codec=L16):
        super().__init__(codec, pitch_decoder)


class Busy(Plain):
    def on_sip(self, request):
        if request.method == "INVITE":
            self.send_sip(bytes(sip.response_to(request, 486, "Busy\x1b Here")))


class Silent(Plain):
    def on_sip(self, request):
        pass


class Ringing(Plain):
    def on_sip(self, request):
        self.send_sip(bytes(sip.response_to(request, 180, "Ringing")))


class Babbling(Plain):
    def on_sip(self, _request):
        self.send_sip(b"SIP/2.0 what")


class WithoutRecogniser(Plain):
    def sdp(self):
        return super().sdp().replace("speechrecog", "speechsynth")


class RefusingGrammars(Plain):
    def on_request(self, request):
        cause = {"Completion-Cause": "005 grammar-compilation-failure"}
        self.send(f"{request.request_id} 407 COMPLETE", cause)


class Dropping(Plain):
    def on_sound(self, _payload):
        self.drop_control()


class Failing(Plain):
    def complete(self, line, _text):
        self.send(line, {"Completion-Cause": "006 recognizer-error"})


class Undecided(Plain):
    def complete(self, line, text):
        pass


class Leaving(Plain):
    def on_sip(self, request):
        self.call = request
        super().on_sip(request)

    def complete(self, *_):
        caller, callee = self.call.get_header("From"), self.call.get_header("To")
        self.call.method = "BYE"
        self.call.set_header("From", callee)
        self.call.set_header("To", caller)
        self.call.set_header("CSeq", "1 BYE")
        self.send_sip(bytes(self.call))


class Lossy(Plain):
    def on_sip(self, request):
        if len(self.packets) > 1:
            super().on_sip(request)


class Elsewhere(Plain):
    def sdp(self):
        return super().sdp().replace("127.0.0.1", "127.0.0.2")


@pytest.mark.parametrize("codec", [L16, PCMU], ids=["L16", "PCMU"])
def test_the_sound_arrives_and_the_session_ends_with_bye(hear, codec):
    server = Plain(codec)
    assert hear(server) == "500 Hz"
    assert sip_requests(server) == WHOLE_CALL
    sound = [one.data for one in server.packets if one.protocol == "rtp"]
    assert {len(one) for one in sound} == {12 + (640 if codec == L16 else 160)}
    assert set(np.diff([int.from_bytes(one[2:4]) for one in sound])) == {1}
    assert set(np.diff([int.from_bytes(one[4:8]) for one in sound])) == {codec.rate_hz // 50}


def test_the_sound_goes_only_to_the_host_that_the_player_named(hear):
    assert hear(Elsewhere()) == "500 Hz"


def test_a_lost_invite_is_sent_again(hear, monkeypatch):
    monkeypatch.setattr(sip, "_FIRST_RETRY_S", 0.01)
    assert hear(Lossy()) == "500 Hz"


def test_it_listens_on_after_a_cough(phrasebook, monkeypatch):
    monkeypatch.setitem(recogniser._RECOGNIZE, "Speech-Complete-Timeout", 20)
    texts = ["stop", ""]
    with MrcpServer(L16, lambda _: lambda _: texts.pop()) as server:
        client = open_recogniser(phrasebook, server.address)
        for _ in range(WAIT_S * 10):
            if texts:
                client.feed(TONE + bytes(len(TONE)))
        assert client.finish() == "stop"
    assert sip_requests(server) == WHOLE_CALL


@pytest.mark.parametrize(
    ("kind", "cause", "requests"),
    [
        (Busy, "it refused the call: 486 Busy Here", ["INVITE", "ACK"]),
        (Babbling, "its reply is not SIP", ["INVITE"]),
        (WithoutRecogniser, "it offers no recogniser", WHOLE_CALL),
        (RefusingGrammars, "it refused DEFINE-GRAMMAR: 005 grammar-comp", WHOLE_CALL),
        (Dropping, "", WHOLE_CALL),
        (Failing, "it stopped listening: 006", WHOLE_CALL),
        (Leaving, "it hung up", WHOLE_CALL),
    ],
)
def test_a_fault_is_named_and_the_call_is_ended(hear, kind, cause, requests):
    server = kind()
    with pytest.raises(ListeningError, match=f"{server.address}: the MRCP server failed: {cause}"):
        hear(server)
    assert sip_requests(server) == requests


def test_a_silent_server_is_given_up(hear, monkeypatch):
    monkeypatch.setattr(recogniser, "TIMEOUT_S", 0.05)
    with pytest.raises(ListeningError, match=r"no answer in 0\.05 s"):
        hear(Silent())


def test_a_call_that_only_rings_is_cancelled(hear, monkeypatch):
    receive = sip.SipCall._receive

    def receive_and_run_out_of_time(call):
        monkeypatch.setattr(sip, "time", types.SimpleNamespace(monotonic=lambda: math.inf))
        return receive(call)

    monkeypatch.setattr(sip.SipCall, "_receive", receive_and_run_out_of_time)
    server = Ringing()
    with pytest.raises(ListeningError, match="no answer"):
        hear(server)
    assert sip_requests(server) == ["INVITE", "CANCEL"]


def test_a_server_that_never_decides_is_given_up(phrasebook, monkeypatch):
    with Undecided() as server:
        client = open_recogniser(phrasebook, server.address)
        client.feed(TONE)
        monkeypatch.setattr(recogniser, "TIMEOUT_S", 0.1)
        with pytest.raises(ListeningError, match=r"no answer in 0\.1 s"):
            client.finish()
    assert sip_requests(server) == WHOLE_CALL


@pytest.mark.slow
@pytest.mark.parametrize("codec", [L16, PCMU], ids=["L16", "PCMU"])
def test_tshark_finds_every_message_well_formed(hear, tmp_path, codec):
    server = Plain(codec)
    hear(server)
    packets = list(server.packets)
    found = dissected(tmp_path / "a.pcap", packets)
    signals = [one.data for one in packets if one.protocol == "sip"]
    assert not found.keys() & FAULTS
    assert list(dict.fromkeys(found["sip.Method"])) == WHOLE_CALL
    assert len(found["sip.Method"] + found["sip.Status-Code"]) == len(signals)
    assert len(found["sdp.version"]) == sum(b"v=0" in one for one in signals) >= 2
    sound = [one for one in packets if one.protocol == "rtp"]
    assert found["rtp.p_type"] == [str(codec.payload_type)] * len(sound)
    assert found["mrcpv2.Method"] == ["DEFINE-GRAMMAR", "RECOGNIZE", "START-INPUT-TIMERS"]
    assert found["mrcpv2.status_code"] == ["200"] * 3
    assert found["mrcpv2.Event"] == ["START-OF-INPUT", "RECOGNITION-COMPLETE"]


@pytest.mark.slow
def test_tshark_notices_a_spoiled_message_of_each_protocol(hear, tmp_path):
    server = Plain()
    hear(server)
    for protocol, spoil in (
        ("sip", lambda data: data.replace(b"Max-Forwards:", b"Max-Forwards ")),
        ("sip", lambda data: data.replace(b"t=0 0", b"t 0 0")),
        ("mrcpv2", lambda data: data.replace(b"Cancel-If-Queue", b"Cancel-Of-Queue")),
        ("rtp", lambda data: data[:7]),
    ):
        packets = [
            one._replace(data=spoil(one.data)) if one.protocol == protocol else one
            for one in server.packets
        ]
        assert dissected(tmp_path / "a.pcap", packets).keys() & FAULTS, protocol


@pytest.mark.slow
def test_a_spoken_question_is_answered_through_mrcp(tmp_path, capsys):
    need_module("pocketsphinx")
    soundfile.write(tmp_path / "a.wav", *spoken("what street is this"))
    with MrcpServer() as server:
        main(["ask", "--wav", str(tmp_path / "a.wav"), "--recogniser", server.address, "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert (answer["heard"], answer["intent"]) == ("what street is this", "what_street")
    assert sip_requests(server) == WHOLE_CALL


@pytest.mark.slow
def test_the_server_hears_a_name_only_if_the_grammar_has_it(phrasebook):
    need_module("pocketsphinx")
    samples = np.frombuffer(pcm_of(*spoken("take me to maple street")), "<i2")
    books = phrasebook, phrasebook.with_names(["Maple Street"])
    without, with_name = (GrammarDecoder(srgs_grammar(one, "en-US"))(samples) for one in books)
    assert ("maple" in without, with_name) == (False, "take me to maple street")


@pytest.mark.slow
@pytest.mark.usefixtures("empty_home")
def test_pocketsphinx_takes_over_from_a_server_that_hangs_up(phrasebook):
    told, microphone = [], microphone_playing(*[spoken("where is the tallest building")] * 2)
    with (
        Dropping() as server,
        contextlib.closing(Listener(phrasebook, server.address, told.append, microphone)) as ears,
    ):
        for _ in range(2):
            ears.start()
            assert label_of(phrasebook.understand(ears.stop().result(WAIT_S))) == "find tallest"
    assert ["the MRCP server failed" in one and "PocketSphinx" in one for one in told] == [True]


@pytest.mark.slow
def test_the_doctor_calls_the_server(phrasebook):
    with Plain() as server:
        found = check_recogniser(phrasebook, server.address)
    assert found == f"an MRCP server, at {server.address}"
    assert sip_requests(server) == WHOLE_CALL
