"""Put one question to a guide who stands at --at."""

import argparse
import json
from pathlib import Path

from game.cli.flags.common import add_world_flags, number
from game.cli.flags.language import add_language_flag
from game.core.errors import InputError, as_input_errors, printable
from game.core.language import use_language

EXAMPLE = 'everstreet ask "take me to a park" --seed 7 --at 250,-40'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument("text", nargs="?", metavar="TEXT", help="the question, in quotes")
    question.add_argument("--wav", type=Path, metavar="IN.wav", help="a recording of it")
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    parser.add_argument(
        "--heading",
        type=number(-360, 360),
        default=0.0,
        metavar="DEG",
        help="the way you face, clockwise from north; default: 0",
    )
    parser.add_argument(
        "--recogniser",
        metavar="SOURCE",
        help="for --wav: whisper, pocketsphinx, a Vosk model's folder or a server's ws:// address",
    )
    parser.add_argument("--fetch", action="store_true", help="first download Whisper (293 MB)")
    parser.add_argument("--server", metavar="URL", help="take the dialogue from this HTTP server")
    add_language_flag(parser)
    add_world_flags(parser)


def _fetch_whisper(model: str) -> None:
    from engine.listening.sound import ListeningError
    from engine.listening.whisper_fetch import fetch_whisper
    from game.cli.progress import progress_bar

    try:
        with progress_bar("Fetching") as report:
            fetch_whisper(report, model)
    except ListeningError as error:
        raise RuntimeError(str(error)) from error


def run(options: argparse.Namespace) -> None:
    from content.dialogue import load_dialogue
    from content.intents import load_phrasebook
    from content.language_file import spoken_language
    from content.packs import PackStack
    from content.translated_stack import in_language
    from engine.dialogue.conversation import Conversation, Situation
    from engine.dialogue.posts import greeter_name
    from engine.listening.whisper_models import model_for, source_for
    from game.core.kernels import load_kernels
    from game.workshop.loading import load_city

    city = load_city(options)
    stack = in_language(PackStack(options.pack), options.language)
    spoken = spoken_language(stack.guide_packs())
    if mistakes := use_language(options.language):
        raise InputError("\n".join(mistakes))
    dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
    if options.fetch:
        _fetch_whisper(model_for(spoken, options.recogniser))
    text = options.text
    if options.wav:
        from engine.listening.recognise import recognise_file
        from engine.listening.sound import ListeningError

        with as_input_errors(ListeningError):
            text = recognise_file(options.wav, phrasebook, source_for(spoken, options.recogniser))
    load_kernels()
    name = greeter_name(city, dialogue.guide_names)
    conversation = Conversation(city, dialogue, phrasebook, name, options.server)
    reply = conversation.hear(text, Situation(options.at, options.heading))
    route = reply.route
    if options.json:
        answer = {
            "heard": reply.heard,
            "intent": reply.intent,
            "reply": reply.text,
            "route": route and [[point.real / 100, point.imag / 100] for point in route.points],
            "turns": route and [turn.sentence for turn in route.turns],
            "choices": reply.choices,
        }
        print(json.dumps(answer))
        return
    if options.wav:
        print(printable(f"Heard: {reply.heard or '(nothing that the guide knows)'}"))
    print(printable(f"{name}: {reply.text}"))
    for turn in route.turns if route else ():
        print(printable(f"{turn.along_m:6.0f} m  {turn.sentence}"))
