"""Making a city of packs, to learn the probe that a world keeps. This is what needs kernels."""

import logging
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from content.bundles import Bundle
from content.finding import Pack, pack_at
from content.listing import SUFFIXES
from content.mistakes import Mistakes
from content.unpacking import unpacked
from game.core.errors import InputError, as_input_errors
from game.storage.worlds.packs import check_stack, id_of
from netcode.protocol.values import World

if TYPE_CHECKING:
    from engine.city import City, Design

Prepare = Callable[[], None]
_log = logging.getLogger(__name__)


class MadeWorld(NamedTuple):
    world: World
    folders: list[Path]
    city: "City"


def load_kernels() -> None:
    from game.core import kernels  # here, since it loads Numba

    kernels.load_kernels()


def design_in(folders: Sequence[Path], sources: Mapping[Path, str] | None = None) -> "Design":
    """Compile exactly these packs. Messages name a folder's source, which a modder edits."""
    from content.design import design_of  # here, since these load Numba
    from content.packs import PackStack

    packs = [Pack(folder, Path((sources or {}).get(folder, folder))) for folder in folders]
    mistakes = Mistakes()
    with as_input_errors():
        design = design_of(PackStack.of(packs, mistakes), mistakes)
    for warning in design.dressing.rule_book.warnings:
        _log.warning("%s", warning)
    return design


def city_of(
    seed: str, folders: Sequence[Path], sources: Mapping[Path, str] | None = None
) -> "City":
    from engine.city import City

    return City(seed, design_in(folders, sources))


def probe(city: "City", prepare: Prepare) -> bytes:
    from engine.probe import probe_of

    prepare()
    return probe_of(city)


def make(draft: World, bundles: Sequence[Bundle], prepare: Prepare, *, is_kept: bool) -> MadeWorld:
    """Complete the draft with these packs, today's generator, and their city's probe."""
    from engine.world.rules import GENERATOR_VERSION

    with as_input_errors():
        check_stack(bundles)
    folders = [unpacked(one) if is_kept else pack_at(Path(one.source)).folder for one in bundles]
    sources = {folder: one.source for folder, one in zip(folders, bundles, strict=True)}
    try:
        city = city_of(draft.seed, folders, sources)
    except InputError as error:
        if is_kept and "no file" in str(error):
            advice = f"a world keeps a pack's {', '.join(SUFFIXES)} files, unless hidden"
            raise InputError(f"{error} ({advice})") from error
        raise
    packs = tuple(map(id_of, bundles))
    world = replace(draft, packs=packs, generator=GENERATOR_VERSION, probe=probe(city, prepare))
    return MadeWorld(world, folders, city)
