"""Say what works on this machine, and how to mend the rest."""

import argparse
import json
from dataclasses import asdict

from game.core.errors import printable

EXAMPLE = "everstreet doctor --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--recogniser", metavar="R", help="try this one, such as sip:HOST:PORT; default: yours"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    from game.cli.doctor_checks import check_everything

    findings = check_everything(options.recogniser)
    if options.json:
        print(json.dumps({name: asdict(finding) for name, finding in findings.items()}))
        return
    for name, finding in findings.items():
        print(printable(f"{'ok' if finding.ok else 'NO':3}{name:12}{finding.detail}"))
        if finding.advice:
            print(f"{'':15}{finding.advice}")
