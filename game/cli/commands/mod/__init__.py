"""Make, check, share and install mods."""

from game.cli.commands.mod import build, check, install, list_, new, pack, uninstall

EXAMPLE = "everstreet mod new mytown"
ACTIONS = {
    "new": new,
    "check": check,
    "pack": pack,
    "install": install,
    "uninstall": uninstall,
    "list": list_,
    "build": build,
}
