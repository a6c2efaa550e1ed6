"""Reading the packs that a user names, as a world keeps them."""

from collections.abc import Iterable, Sequence

from content.bundles import Bundle
from content.depends import packs_in_order
from content.files import PackError
from content.finding import Pack, find_pack
from content.mistakes import Mistakes
from game.core.errors import as_input_errors
from netcode.protocol import limits
from netcode.protocol.values import PackId, plain

LARGEST_STACK_BYTES = 128 << 20


def id_of(bundle: Bundle) -> PackId:
    return PackId(name=plain(bundle.name, limits.LONGEST_LINE), digest=bundle.digest)


def label(pack: PackId) -> str:
    return f"'{pack.name}' ({pack.digest.hex()[:8]})"


def check_stack_sizes(sizes: Sequence[int], top_source: str) -> None:
    if len(sizes) > limits.MOST_PACKS:
        cause = f"a world has at most {limits.MOST_PACKS} packs, with the default one"
        raise PackError(f"{top_source}: {cause}")
    if sum(sizes) > LARGEST_STACK_BYTES:
        cause = f"takes the world's packs past the limit of {LARGEST_STACK_BYTES >> 20} MiB in all"
        raise PackError(f"{top_source}: {cause}")


def check_stack(bundles: Sequence[Bundle]) -> None:
    check_stack_sizes([bundle.size for bundle in bundles], bundles[-1].source)


def _bundles_of(packs: Iterable[Pack]) -> list[Bundle]:
    bundles = []
    for pack in packs:
        bundles.append(Bundle.read(pack.folder, pack.source))
        check_stack(bundles)
    return bundles


def read_packs(packs: Sequence[str]) -> list[Bundle]:
    """Read these packs without the default one or their dependencies."""
    with as_input_errors():
        return _bundles_of(map(find_pack, packs))


def read_over_default(packs: Sequence[str]) -> list[Bundle]:
    """Read the default pack, and then these with their dependencies. It is not read twice."""
    mistakes = Mistakes()
    with as_input_errors():
        default, *others = _bundles_of(packs_in_order(packs, mistakes))
        mistakes.raise_any()
    return others if others and others[0].digest == default.digest else [default, *others]
