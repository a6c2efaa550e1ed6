"""Check a mod, and make one zip of it to share."""

import argparse
from pathlib import Path

from game.cli.commands.mod.check import add_mod_arguments, findings_of, refuse_for
from game.core.errors import counted, printable
from game.core.output import check_output, whole_file

EXAMPLE = "everstreet mod pack mytown"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_mod_arguments(parser)
    parser.add_argument("--out", type=Path, metavar="OUT.zip", help="default: NAME-VERSION.zip")


def run(options: argparse.Namespace) -> None:
    from content.archives import write_zip
    from content.sharing import files_to_share, zip_path

    if options.out:
        check_output(options.out, [".zip"])
    pack, findings = findings_of(options)
    refuse_for(pack, findings.mistakes)
    out = options.out or zip_path(pack)
    check_output(out, [".zip"])
    files = files_to_share(pack)
    with whole_file(out) as file:
        write_zip(file, files)
    print(printable(f"Wrote {out}, with {counted(files, 'file')}."))
