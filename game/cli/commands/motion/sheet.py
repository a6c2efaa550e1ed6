"""Draw an emote's frames on a player's body, from the front and from the side."""

import argparse
from pathlib import Path

from game.core.errors import InputError
from game.core.output import check_output, save_picture

EXAMPLE = "everstreet motion sheet dance.bvh dance.png"
_FRAMES = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="IN", help="a .bvh, .amc or .clip, or a name such as wave"
    )
    parser.add_argument("out", type=Path, metavar="OUT.png")


def run(options: argparse.Namespace) -> None:
    check_output(options.out, [".png"])
    from content.motion.emotes import is_motion, read_emote
    from engine.body.emotes import animation_of
    from engine.body.gestures import EMOTES, gesture
    from engine.face.traits import Face
    from game.workshop.motion_strips import strip_of

    if options.source.lower() in EMOTES:
        animation = gesture(options.source.lower())
    elif is_motion(path := Path(options.source)):
        animation = animation_of(read_emote(path))
    else:
        raise InputError(f"{path}: should end in .bvh, .amc or .clip, or be {', '.join(EMOTES)}")
    save_picture(strip_of(animation, Face(), _FRAMES), options.out)
