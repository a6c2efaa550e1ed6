"""A stranger's packs, held to every limit before a byte of them is fetched, and checked after."""

from collections.abc import Sequence
from pathlib import Path

from content.bundles import Bundle, check_listing
from content.files import PackError
from content.unpacking import unpacked
from game.storage.worlds.packs import check_stack_sizes
from netcode.protocol.sharing import Manifest
from netcode.protocol.values import PackId
from netcode.swarm.cutting import ChunkData, joined


def source_of(pack: PackId) -> str:
    return f"the host's pack '{pack.name}'"


def check_manifests(packs: Sequence[PackId], manifests: Sequence[Manifest]) -> None:
    """Raise `PackError` if the manifests break any limit on packs."""
    totals = []
    for pack, manifest in zip(packs, manifests, strict=True):
        sizes = {entry.path: entry.size for entry in manifest.files}
        if len(sizes) < len(manifest.files):
            raise PackError(f"{source_of(pack)}: lists a file twice")
        check_listing(source_of(pack), sizes)
        totals.append(sum(sizes.values()))
        check_stack_sizes(totals, source_of(pack))


def put_in_cache(pack: PackId, manifest: Manifest, chunk_data: ChunkData) -> Path:
    """Raise `PackError` for a bad pack, or `RuntimeError` if the disk fails."""
    bundle = Bundle(source_of(pack), joined(manifest, chunk_data))
    if bundle.digest != pack.digest:
        raise PackError(f"{bundle.source}: its files do not match its digest")
    return unpacked(bundle)
