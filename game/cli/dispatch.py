"""The command line. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import io
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from types import ModuleType
from typing import Any, NoReturn

from game.cli.commands import (
    ask,
    doctor,
    export,
    head,
    host,
    inside,
    join,
    life,
    lipsync,
    map_,
    match,
    measure,
    mod,
    motion,
    play,
    say,
    serve,
    server,
    shot,
    stream,
    town,
)
from game.core.errors import EXPLAINED, InputError, as_input_errors, cause_of, printable
from game.core.logs import start_logging

_COMMANDS = {
    "play": play,
    "host": host,
    "join": join,
    "server": server,
    "serve": serve,
    "stream": stream,
    "shot": shot,
    "map": map_,
    "life": life,
    "inside": inside,
    "match": match,
    "measure": measure,
    "town": town,
    "export": export,
    "mod": mod,
    "motion": motion,
    "say": say,
    "lipsync": lipsync,
    "ask": ask,
    "head": head,
    "doctor": doctor,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if message.endswith("--at: expected one argument"):
            message += " (write a negative X as --at=-500,20)"
        for flag in ("--origin", "--around"):
            if message.endswith(f"{flag}: expected one argument"):
                message += f" (write a southern latitude as {flag}=-33.87,151.21)"
        self.exit(2, f"{self.prog}: {printable(message)}; see '{self.prog} --help'\n")


def _add_commands(commands: Any, modules: Mapping[str, ModuleType]) -> None:
    for name, module in modules.items():
        summary, example = str(module.__doc__), f"example: {module.EXAMPLE}"
        command = commands.add_parser(name, help=summary, description=summary, epilog=example)
        if hasattr(module, "ACTIONS"):
            _add_commands(command.add_subparsers(required=True, metavar="ACTION"), module.ACTIONS)
        else:
            module.add_arguments(command)
            command.set_defaults(run=module.run)
        # With a default, an action would undo a --debug that is given before its name.
        usage = "log more, and show tracebacks"
        command.add_argument("--debug", action="store_true", default=argparse.SUPPRESS, help=usage)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="everstreet",
        description="An endless city from one seed. With no command, it plays.",
        epilog="example: everstreet --seed lisbon",
    )
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    _add_commands(commands, _COMMANDS)
    parser.set_defaults(debug=False)
    return parser


def _with_command(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["--debug"]:
        return [*_with_command(arguments[1:]), "--debug"]
    is_flag = not arguments or arguments[0].startswith("-")
    return (
        ["play", *arguments] if is_flag and arguments[:1] not in (["-h"], ["--help"]) else arguments
    )


def _advice_for_a_file(first: str) -> str:
    """A file that is dropped on the program comes in the place of a command."""
    if first in _COMMANDS or first.startswith("-"):
        return ""
    from content.other_files import kind_of

    kind, use = kind_of(PurePath(first))
    return f"{first}: is {kind}, not a command; {use}" if kind else ""


def _is_an_interrupt(error: Exception) -> bool:
    """Libraries turn an interrupt into other errors. A failure to save on the way out is told."""
    return not isinstance(error, EXPLAINED) or isinstance(error.__cause__, KeyboardInterrupt)


def dispatch(arguments: Sequence[str], is_interrupted: Callable[[], bool] = lambda: False) -> int:
    if arguments and (advice := _advice_for_a_file(arguments[0])):
        print(f"everstreet: {printable(advice)}", file=sys.stderr)
        return 2
    options = _parser().parse_args(_with_command(list(arguments)))
    start_logging(debug=options.debug)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a path may have letters that a console lacks
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with as_input_errors():
            options.run(options)
        return 0
    except Exception as error:
        if options.debug or (is_interrupted() and _is_an_interrupt(error)):
            raise
        print(f"everstreet: {printable(cause_of(error))}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
