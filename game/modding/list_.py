"""List the packs that ship and those that are installed."""

import argparse

from content.finding import shipped_folders

EXAMPLE = "everstreet mod list"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    del parser


def run(options: argparse.Namespace) -> int:
    del options
    print("\n".join(sorted(shipped_folders())))
    return 0
