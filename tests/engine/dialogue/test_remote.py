"""The graph over HTTP: the example server, and servers that misbehave."""

import contextlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from engine.dialogue.remote import RemoteGraph, ServerError, answer
from examples.dialogue_server import make_server
from tests.engine.dialogue.ground import HERE


@pytest.fixture
def serve():
    with contextlib.ExitStack() as stack:

        def start(server):
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            stack.callback(server.server_close)
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}"

        yield start


def replying(*chunks, pause_s=0.0):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with contextlib.suppress(OSError):
                for chunk in chunks:
                    self.wfile.write(chunk)
                    threading.Event().wait(pause_s)

    return ThreadingHTTPServer(("127.0.0.1", 0), Handler)


def ok(body):
    return b"HTTP/1.0 200 OK\r\n\r\n" + body


def test_the_served_graph_talks_just_as_the_pack_s(talk, dialogue, serve, notices, capsys):
    def transcript(conversation):
        questions = "help", "help", "who are you", "find a park", "zzz", "yes", "stop", "tour"
        replies = [conversation.greet(HERE), *(conversation.hear(one, HERE) for one in questions)]
        return replies + [conversation.arrive(HERE) for _ in range(3)]

    address = serve(make_server(dialogue.graph, "127.0.0.1", 0))
    assert transcript(talk(server=address)) == transcript(talk())
    assert (notices, capsys.readouterr().out.count("-> 200") >= 15) == ([], True)


def test_a_bare_script_will_do_and_its_facts_are_filled_in_here(talk, serve):
    address = serve(replying(ok("\ufeff<speech>Ça va, {guide}?</speech>".encode())))
    assert talk(server=address.removeprefix("http://")).greet(HERE).text == "Ça va, Ada?"


def test_the_server_says_when_there_is_no_edge_or_no_question(dialogue):
    targets = "/?event=juggle", "/", "/?event=help&turn=-1", "/?event=help&node=unheard_of"
    assert [answer(dialogue.graph, target)[0] for target in targets] == [204, 400, 400, 200]


def test_when_the_server_dies_the_pack_goes_on_from_the_same_node(talk, dialogue, serve, notices):
    server = make_server(dialogue.graph, "127.0.0.1", 0)
    conversation = talk(server=serve(server))
    conversation.hear("find a park", HERE)
    server.shutdown()
    server.socket.shutdown(socket.SHUT_RDWR)  # it refuses, and the port stays this test's
    assert conversation.hear("yes", HERE).order == "lead"
    assert conversation.hear("stop", HERE).order == "stop"
    assert (len(notices), "refused" in notices[0]) == (1, True)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b"", "closed connection"),
        (b"HTTP/1.0 500 Oh\r\n\r\n", "status 500"),
        (b"HTTP/1.0 302 Found\r\nLocation: /elsewhere\r\n\r\n", "status 302"),
        (ok(b"<html>Welcome</html>"), "unknown element <html>"),
        (ok(b"\xff\xfe"), "decode"),
        (ok(b"<node/>"), "one script"),
        (ok(b'<node order="fly"><speech>Hi</speech></node>'), "order should be one of"),
        (ok(b"<node>" + b"<choice>a</choice>" * 7 + b"<speech>Hi</speech></node>"), "at most 6"),
        (ok(b" " * 300_000), "over the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_reply_is_reported_once_and_the_pack_takes_over(talk, serve, notices, reply, cause):
    conversation = talk(server=serve(replying(reply)))
    assert all("I'm Ada" in conversation.greet(HERE).text for _ in range(2))
    assert (len(notices), cause in notices[0]) == (1, True)


def test_a_reply_that_trickles_in_is_given_up(serve):
    address = serve(replying(ok(b""), *[b" "] * 100, b"<speech>Hi</speech>", pause_s=0.02))
    with pytest.raises(ServerError, match=r"no answer in 0\.1 s"):
        RemoteGraph(address, timeout_s=0.1).step("", "start", 0)


@pytest.mark.parametrize("address", ["ftp://127.0.0.1", "http://", "http://127.0.0.1:port"])
def test_an_address_that_is_not_one_is_reported(talk, notices, address):
    assert "I'm Ada" in talk(server=address).greet(HERE).text
    assert (len(notices), address in notices[0]) == (1, True)


def test_a_server_may_use_the_names_that_the_packs_add(talk, dialogue, serve, notices):
    conversation = talk(server=serve(make_server(dialogue.graph, "127.0.0.1", 0)))
    tips = [conversation.hear("give me a hint", HERE).text for _ in range(4)]
    assert (any("Postcard Hunt" in tip for tip in tips), notices) == (True, [])
