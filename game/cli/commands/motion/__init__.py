"""Make emotes of motion capture, draw them, and pack and unpack clips."""

from game.cli.commands.motion import import_, pack, sheet, unpack

EXAMPLE = pack.EXAMPLE
ACTIONS = {"pack": pack, "unpack": unpack, "import": import_, "sheet": sheet}
