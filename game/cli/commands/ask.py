"""Put questions to a guide who stands at --at."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from game.cli.flags.common import add_world_flags, number, time_of_day
from game.cli.flags.language import add_language_flag
from game.core.errors import InputError, as_input_errors, printable
from game.core.language import use_language

if TYPE_CHECKING:
    from engine.dialogue.conversation import Reply

EXAMPLE = 'everstreet ask "where can I eat" --then "is it open" --then "take me there" --seed 7'
_MOST_LINES_BYTES = 4 << 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument("text", nargs="?", metavar="TEXT", help="the question, in quotes")
    question.add_argument("--wav", type=Path, metavar="IN.wav", help="a recording of it")
    question.add_argument(
        "--lines", type=Path, metavar="FILE", help="a text file with one new question a line"
    )
    parser.add_argument(
        "--then",
        action="append",
        default=[],
        metavar="TEXT",
        help="say this next; may be repeated, and the last answer is the result",
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    parser.add_argument(
        "--heading",
        type=number(-360, 360),
        default=0.0,
        metavar="DEG",
        help="the way you face, clockwise from north; default: 0",
    )
    parser.add_argument(
        "--time", type=time_of_day, default=15.0, metavar="HH:MM", help="default: 15:00"
    )
    parser.add_argument(
        "--recogniser",
        metavar="SOURCE",
        help="for --wav: whisper, pocketsphinx, a Vosk model's folder, or a ws:// or sip: address",
    )
    parser.add_argument(
        "--fetch",
        action="store_true",
        help="first download the sentence model (24 MB) and Whisper (293 MB)",
    )
    parser.add_argument(
        "--fetch-model", action="store_true", help="first download only the sentence model"
    )
    parser.add_argument("--server", metavar="URL", help="take the dialogue from this HTTP server")
    add_language_flag(parser)
    add_world_flags(parser)


def _fetch(fetch: Callable[[Callable[[float], None]], None]) -> None:
    from engine.listening.sound import ListeningError
    from game.cli.progress import progress_bar

    try:
        with progress_bar("Fetching") as report:
            fetch(report)
    except ListeningError as error:
        raise RuntimeError(str(error)) from error


def _read_lines(path: Path) -> list[str]:
    """A blank line is no question."""
    from content.files import check_is_file, clean_text, read_bytes

    if path.is_dir() or not path.exists():  # a pipe will do
        check_is_file(path)
    lines = clean_text(path, read_bytes(path, _MOST_LINES_BYTES)).split("\n")
    return [line.strip() for line in lines if line.strip()]


def _as_json(reply: "Reply") -> dict[str, object]:
    route = reply.route
    return {
        "heard": reply.heard,
        "intent": reply.intent,
        "reply": reply.text,
        "route": route and [[point.real / 100, point.imag / 100] for point in route.points],
        "place": reply.place,
        "turns": route and [turn.sentence for turn in route.turns],
        "choices": reply.choices,
    }


def _print(reply: "Reply", guide: str, *, shows_question: bool) -> None:
    if shows_question:
        print(printable(f"Heard: {reply.heard or '(nothing that the guide knows)'}"))
    print(printable(f"{guide}: {reply.text}"))
    for turn in reply.route.turns if reply.route else ():
        print(printable(f"{turn.along_m:6.0f} m  {turn.sentence}"))


def run(options: argparse.Namespace) -> None:
    from content.dialogue import load_dialogue
    from content.intents import load_phrasebook
    from content.language_file import spoken_language
    from content.packs import PackStack
    from content.translated_stack import in_language
    from engine.core.spoken_language import ENGLISH_CODE
    from engine.dialogue.conversation import Conversation, Situation
    from engine.dialogue.posts import greeter_name
    from engine.listening.sentence_model import can_run_sentence_model, fetch_sentence_model
    from engine.listening.whisper_fetch import fetch_whisper
    from engine.listening.whisper_models import model_for, source_for
    from game.core.kernels import load_kernels
    from game.input.keys import ACTIONS, Keys
    from game.workshop.loading import load_city

    questions = _read_lines(options.lines) if options.lines else [options.text]
    city = load_city(options)
    stack = in_language(PackStack(options.pack), options.language)
    spoken = spoken_language(stack.guide_packs())
    if mistakes := use_language(options.language):
        raise InputError("\n".join(mistakes))
    dialogue, phrasebook = load_dialogue(stack), load_phrasebook(stack)
    suits_model = spoken.code == ENGLISH_CODE and can_run_sentence_model()
    if options.fetch_model or (options.fetch and suits_model):
        _fetch(fetch_sentence_model)
    if options.fetch:
        _fetch(partial(fetch_whisper, model=model_for(spoken, options.recogniser)))
    load_kernels()
    name = greeter_name(city, dialogue.guide_names)
    conversation = Conversation(city, dialogue, phrasebook, name, options.server)
    keys = {action: Keys().name(action) for action in ACTIONS}
    situation = Situation(options.at, options.heading, hour=options.time, keys=keys)
    if options.wav:
        from engine.listening.recognise import recognise_file
        from engine.listening.sound import ListeningError

        local = phrasebook.with_names(conversation.names_to_hear(situation))
        with as_input_errors(ListeningError):
            questions = [recognise_file(options.wav, local, source_for(spoken, options.recogniser))]
    answers, shows_question = [], bool(options.wav or options.lines or options.then)
    for question in questions:
        conversation.forget()
        for text in question, *options.then:
            reply = conversation.hear(text, situation)
            if not options.json:
                _print(reply, name, shows_question=shows_question)
        answers.append(_as_json(reply))
    if options.json:
        print(json.dumps({"answers": answers} if options.lines else answers[0]))
