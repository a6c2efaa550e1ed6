"""The flags of the commands that use a worker pool."""

import argparse

from game.cli.flags.common import whole_number


def add_pool_flags(parser: argparse.ArgumentParser) -> None:
    where = parser.add_argument_group("the workers")
    where.add_argument(
        "--workers",
        type=whole_number(1, 256),
        metavar="N",
        help="default: one for each core, up to 8; or each of the cluster's",
    )
    where.add_argument(
        "--ray", metavar="ADDRESS", help="work on the Ray cluster at this HOST:PORT, or 'auto'"
    )
