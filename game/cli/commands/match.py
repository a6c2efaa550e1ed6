"""Have bots play a game mode, with no window and no socket, faster than real time."""

import argparse
import contextlib
import json
import logging
import os
from pathlib import Path

from game.cli.flags.common import add_world_flags, flag_type, number, whole_number
from game.core.errors import InputError
from netcode.protocol.games import MOST_SEATS

EXAMPLE = "everstreet match race --bots 8 --option by=car --json"
_LOGGERS_OF_MISTAKES = "director", "party", "quest_runs"  # This ends with the mistake itself.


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
        help="the name of a pack's modes/MODE.lua, or of a quest for one bot to try; or its file",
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


def _script_and_pack(given: str) -> tuple[str, list[str]]:
    """A script's file, or the folder of a mod that has only one, stands for its name and --pack."""
    from content.files import MANIFEST, find_file, folded_name
    from content.finding import Pack
    from content.mistakes import Mistakes
    from content.scripts import MODES, QUESTS, SUFFIX, scripts_in

    if os.path.isfile(given) and given.lower().endswith(SUFFIX):  # noqa: PTH113 - it never raises
        path = Path(given).absolute()
        folder, mod = folded_name(path.parent.name), path.parent.parent
        if folder not in (MODES, QUESTS) or not find_file(mod, MANIFEST):
            advice = "'everstreet mod new DIR --mode' makes one"
            raise InputError(f"{given}: is not in a mod's folder {MODES} or {QUESTS}; {advice}")
        return f"{folder}/{folded_name(path.stem)}", [str(mod)]
    if os.path.isdir(given) and find_file(Path(given), MANIFEST):  # noqa: PTH112
        pack = Pack.at(Path(given))
        found = (scripts_in(pack, folder, Mistakes()).values() for folder in (MODES, QUESTS))
        paths = {one.path: one.name for scripts in found for one in scripts}
        if len(paths) == 1:
            return next(iter(paths)), [given]
        if given.lower() not in paths.values():
            held = ", ".join(paths) or "none"
            raise InputError(f"name a script, and give {given} as --pack; it has {held}")
        return given, [given]
    return given, []


def run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from content.packs import PackStack
    from game.core.kernels import load_kernels
    from game.modes.bot_match import play
    from game.modes.director import Director
    from game.workshop.loading import load_city

    options.mode, own = _script_and_pack(options.mode)
    given = [os.path.realpath(one) for one in options.pack]
    options.pack = [*options.pack, *(one for one in own if os.path.realpath(one) not in given)]
    city = load_city(options)
    load_kernels()
    for module in _LOGGERS_OF_MISTAKES:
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
