"""Serve a pack's dialogue graph over HTTP.

python examples/dialogue_server.py              # ask it one question, and end
python examples/dialogue_server.py --port 8765  # serve until Ctrl+C
everstreet ask "who are you" --server 127.0.0.1:8765
"""

import argparse
import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from content.design import load_design
from content.dialogue import load_dialogue
from content.files import PackError
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation, Situation
from engine.dialogue.graph import Graph
from engine.dialogue.remote import CONTENT_TYPE, answer


def make_server(graph: Graph, address: str, port: int) -> ThreadingHTTPServer:
    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            status, body = answer(graph, self.path)
            print(f"GET {self.path!a} -> {status}", flush=True)
            self.send_response_only(status)
            self.send_header("Content-Type", CONTENT_TYPE)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    return ThreadingHTTPServer((address, port), Handler)


def main() -> None:
    parser = argparse.ArgumentParser(description="Serve a pack's dialogue graph over HTTP.")
    parser.add_argument("--port", type=int, help="0 for any; without it, ask one question and end")
    parser.add_argument("--bind", default="127.0.0.1", metavar="ADDRESS")
    parser.add_argument("--pack", action="append", default=[], metavar="NAME_OR_PATH")
    options = parser.parse_args()
    try:
        stack = PackStack(options.pack)
        dialogue = load_dialogue(stack)
        server = make_server(dialogue.graph, options.bind, options.port or 0)
    except (PackError, OSError, OverflowError) as error:
        parser.error(str(error))
    address = f"http://{options.bind}:{server.server_port}"
    print(f"Serving the dialogue at {address}", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        if options.port is not None:
            server.serve_forever()
            return
        threading.Thread(target=server.serve_forever, daemon=True).start()
        city, phrasebook = City(7, load_design(options.pack)), load_phrasebook(stack)
        talk = Conversation(city, dialogue, phrasebook, dialogue.guide_names[0], address)
        print(talk.hear("Take me to a park", Situation(at=0j, heading_deg=0.0)).text)
        server.shutdown()


if __name__ == "__main__":
    main()
