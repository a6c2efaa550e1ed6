"""Have bots play a game mode, with no window and no socket, faster than real time."""

import argparse
import contextlib
import json
import logging

from game.cli.flags.common import add_world_flags, flag_type, number, whole_number
from game.core.errors import InputError
from netcode.protocol.games import MOST_SEATS

EXAMPLE = "everstreet match race --bots 8 --option by=car --json"


def _option(text: str) -> tuple[str, str]:
    name, mark, value = text.partition("=")
    if not mark:
        raise ValueError(f"should be NAME=VALUE, not '{text}'")
    return name, value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "mode",
        metavar="MODE",
        help="the name of a pack's modes/MODE.lua, or of a quest for one bot to try",
    )
    usage = "default: 8, and at least as many as the mode needs"
    add("--bots", type=whole_number(1, MOST_SEATS), default=8, metavar="N", help=usage)
    usage = "of play, after which it is given up as unfinished; default: 1800"
    add("--seconds", type=number(0, 86_400), default=1800.0, metavar="S", help=usage)
    usage = "one of the mode's own options; repeatable"
    add(
        "--option",
        type=flag_type(_option),
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=usage,
    )
    add("--json", action="store_true", help="print the result as JSON")
    add_world_flags(parser)


def run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from content.packs import PackStack
    from game.core.kernels import load_kernels
    from game.modes.bot_match import play
    from game.modes.director import Director
    from game.workshop.loading import load_city

    city = load_city(options)
    load_kernels()
    for module in (
        "director",
        "party",
        "quest_runs",
    ):  # which would log the mistake that this ends with
        logging.getLogger(f"game.modes.{module}").setLevel(logging.CRITICAL)
    with (
        contextlib.closing(Director(city.seed, PackStack(options.pack), lambda: city)) as director,
        tqdm(unit=" s of play", delay=2, leave=False, disable=None) as bar,
    ):
        wishes = options.mode, options.bots, options.at, options.seconds, dict(options.option)
        result = play(director, *wishes, lambda time_s: bar.update(int(time_s) - bar.n))
    if options.json:
        print(json.dumps(result))
    elif not result["errors"]:
        for name, score in result["scores"].items():
            print(f"{score:>10}  {name}")
        outcome = f"{result['winner']} wins" if result["finished"] else "Not finished"
        print(f"{outcome} after {result['seconds']:g} s.")
    if result["errors"]:
        raise InputError("\n".join(result["errors"]))
