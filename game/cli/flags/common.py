"""Flags that several commands share, and reading their values."""

import argparse
import re
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import TypeVar

from game.core.quality import QUALITIES
from game.core.seeds import DEFAULT_SEED, WORLD_RADIUS_M, normal_seed
from game.storage.place_codes import viewpoint_of

LARGEST_PICTURE = 8192
DETAILS = ("near", "middle", "far")


Value = TypeVar("Value")


def flag_type(read: Callable[[str], Value]) -> Callable[[str], Value]:
    """Have argparse show the reader's `ValueError`, which it would replace with "invalid value"."""

    def checked(text: str) -> Value:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked


seed = flag_type(normal_seed)


def place(text: str) -> complex:
    """Parse X,Y in metres into world centimetres, which decimals keep exact however far out."""
    try:
        east, north = (Decimal(part) for part in text.replace("\N{MINUS SIGN}", "-").split(","))
        is_inside = max(east.copy_abs(), north.copy_abs()) <= WORLD_RADIUS_M
    except (InvalidOperation, ValueError):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not X,Y in metres, such as 250,-40"
        ) from None
    if not is_inside:
        raise argparse.ArgumentTypeError(f"the world ends {WORLD_RADIUS_M:.0e} m from the origin")
    return complex(round(east * 100), round(north * 100))


def number(low: float, high: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from {low:g} to {high:g}")

    return read


def whole_number(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and len(text) < 10 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from {low} to {high}")
        return int(text)

    return read


def time_of_day(text: str) -> float:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])|24:00", text)
    if not found:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time such as 18:30")
    return int(found[1] or 0) + int(found[2] or 0) / 60


def picture_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,6})[xX\N{MULTIPLICATION SIGN}]([0-9]{1,6})", text)
    if not found or not all(16 <= int(side) <= LARGEST_PICTURE for side in found.groups()):
        cause = f"'{text}' is not a size such as 1280x720, with sides from 16 to {LARGEST_PICTURE}"
        raise argparse.ArgumentTypeError(cause)
    return int(found[1]), int(found[2])


def add_pack_flag(
    flags: argparse._ActionsContainer,
    usage: str = "a pack to lay over the default one; repeatable, and later ones win",
) -> None:
    flags.add_argument("--pack", action="append", default=[], metavar="NAME_OR_PATH", help=usage)


def add_radius_flag(parser: argparse.ArgumentParser, usual_m: float, most_m: float) -> None:
    usage = f"half the side of the square; default: {usual_m:g}"
    parser.add_argument(
        "--radius", type=number(1, most_m), default=usual_m, metavar="M", help=usage
    )


def add_world_flags(parser: argparse.ArgumentParser, *, has_seed: bool = True) -> None:
    group = parser.add_argument_group("the world")
    add = group.add_argument
    if has_seed:
        add("--seed", type=seed, default=DEFAULT_SEED, metavar="S", help="any integer or any text")
    add_pack_flag(group)
    add(
        "--at",
        type=place,
        default=0j,
        metavar="X,Y",
        help="metres east and north of the origin; write --at=-500,20 for a negative X",
    )


def add_place_flag(parser: argparse.ArgumentParser) -> None:
    usage = "a code from the game's map, in place of --seed, --pack and --at"
    parser.add_argument("--place", type=flag_type(viewpoint_of), metavar="CODE", help=usage)


def add_picture_flags(
    parser: argparse.ArgumentParser, hours: float | None = 15.0, *, has_quality: bool = True
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("the picture")
    add = group.add_argument
    if has_quality:
        add("--quality", type=str.lower, choices=QUALITIES, help="default: picked for this machine")
    add("--size", type=picture_size, default=(1280, 720), metavar="WxH", help="default: 1280x720")
    usual = "the world's" if hours is None else f"{hours:.0f}:00"
    add("--time", type=time_of_day, default=hours, metavar="HH:MM", help=f"default: {usual}")
    return group


def add_saved_world_flags(parser: argparse.ArgumentParser) -> None:
    add_world_flags(parser)
    parser.set_defaults(seed=None, at=None)  # a saved world has its own
    add = parser.add_argument_group("the saved world").add_argument
    add(
        "--world",
        metavar="NAME",
        help="continue this world, or make it; default: the one named for the seed and packs",
    )
    add(
        "--update-packs",
        action="store_true",
        help="after a backup, move it to this release's default pack, and to any packs given",
    )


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
