"""The `everstreet` command."""

from game.cli.dispatch import main

__all__ = ["main"]
