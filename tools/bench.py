"""Measure the game beside a baseline, in the same run. docs/performance.md has the method."""

import argparse
import importlib
import json
import sys
import time
from collections.abc import Sequence
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from engine.core.threads import limit_thread_pools
from game.cli.flags.common import number, seed
from game.core.errors import InputError
from game.core.output import check_writable
from game.core.quality import QUALITIES
from game.core.seeds import DEFAULT_SEED
from tools.benchmarks.report import describe_machine, plot, print_results, stolen_s

SCENARIOS = (
    *("fly", "ceiling", "startup", "generate", "places", "traffic", "insides"),
    *("reach", "memory", "soak", "workers", "town"),
    *("speech", "net", "modding", "packs", "pick", "visemes", "faces", "motion", "swarm"),
    *("serve", "stream", "hearing", "understanding", "bundles", "drivers"),
)


def parse_arguments(arguments: Sequence[str] | None = None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="example: bench.py fly generate --json"
    )
    add = parser.add_argument
    add("scenarios", nargs="*", metavar="SCENARIO", help=f"{', '.join(SCENARIOS)}; default: fly")
    add("--json", action="store_true", help="print one JSON object")
    add("--plot", type=Path, metavar="OUT.png", help="also draw the results")
    add("--seed", type=seed, default=DEFAULT_SEED)
    add("--quality", choices=QUALITIES, help="measure this quality only")
    add("--replay", action="store_true", help="fixed steps, for the same frames on every machine")
    add("--window", action="store_true", help="draw in a window instead of offscreen")
    add("--map", type=Path, help="for town: an extract as OSM XML or PBF")
    add("--scale", type=number(0.01, 100), default=1.0, help="run this many times as long")
    options = parser.parse_args(arguments)
    for name in set(options.scenarios) - set(SCENARIOS):
        parser.error(f"no scenario '{name}'; there are {', '.join(SCENARIOS)}")
    try:
        if options.plot:
            check_writable(options.plot)
    except InputError as error:
        parser.error(str(error))
    return options


def main() -> int:
    limit_thread_pools()  # as the game does
    options = parse_arguments()
    results = {}
    for name in options.scenarios or ["fly"]:
        start_s, stolen_before_s = time.monotonic(), stolen_s()
        try:
            figures = importlib.import_module(f"tools.benchmarks.{name}").run(options)
        except RuntimeError as error:
            print(f"bench.py: {name}: {error}", file=sys.stderr)
            return 1
        stolen_share = (stolen_s() - stolen_before_s) / (time.monotonic() - start_s)
        results[name] = {**figures, "machine": describe_machine(stolen_share)}
    if options.json:
        print(json.dumps(results))
    else:
        print_results(results)
    if options.plot:
        plot(results, options.plot)
    return 0


if __name__ == "__main__":
    sys.exit(main())
