"""A tile's path. It names all that the tile depends on, and each tile has only one.

/tiles/GENERATOR.DRAWING/PACKS/SEED/LEVEL/I/J.tile, or .glb
"""

import re
from typing import NamedTuple
from unicodedata import normalize
from urllib.parse import unquote_to_bytes

from engine.meshing.packing import DRAWING_VERSION
from engine.meshing.tiles import TileKey
from engine.world.rules import GENERATOR_VERSION
from game.core.quality import QUALITIES
from game.core.seeds import LONGEST_SEED, WORLD_RADIUS_M, normal_seed

VERSION = f"{GENERATOR_VERSION}.{DRAWING_VERSION}"
LEVELS = max(len(quality.reaches_m) for quality in QUALITIES.values())
FORMS = {"tile": "application/vnd.everstreet.tile", "glb": "model/gltf-binary"}
_NUMBER = "(0|-?[1-9][0-9]{0,17})"
_PATH = re.compile(rf"/tiles/([^/]+)/([^/]+)/([^/]+)/{_NUMBER}/{_NUMBER}/{_NUMBER}\.([a-z]+)")


class TilePathError(ValueError):
    def __init__(self, status: int, cause: str) -> None:
        super().__init__(cause)
        self.status = status


def spelt(seed: str) -> str:
    """Escape a seed with ~ for %, which proxies would decode. The empty seed is a ~ alone."""
    data = seed.encode(errors="surrogatepass")
    return re.sub(rb"[^A-Za-z0-9_-]", lambda found: b"~%02X" % found[0][0], data).decode() or "~"


def _seed_in(part: str) -> str:
    try:
        seed = unquote_to_bytes(part.removesuffix("~").replace("~", "%")).decode()
    except UnicodeError:
        seed = None
    if seed is None or spelt(seed) != part or len(normalize("NFC", seed)) > LONGEST_SEED:
        advice = "other than letters, digits, - and _ as ~ and two capital hex digits of UTF-8"
        raise TilePathError(
            400, f"a seed has at most {LONGEST_SEED} characters; write those {advice}"
        )
    if (normal := normal_seed(seed)) != seed:  # or it would be another city than --seed gives
        raise TilePathError(400, f"that seed is written {spelt(normal)}")
    return seed


def folder_of(edition: bytes) -> str:
    return f"/tiles/{VERSION}/{edition.hex()[:32]}"


class TilePath(NamedTuple):
    seed: str
    key: TileKey
    form: str = "tile"

    def path(self, edition: bytes) -> str:
        level, i, j = self.key
        return f"{folder_of(edition)}/{spelt(self.seed)}/{level}/{i}/{j}.{self.form}"

    @classmethod
    def of(cls, path: str, edition: bytes) -> "TilePath":
        """Parse a path, or raise `TilePathError`."""
        found = _PATH.fullmatch(path)
        if not found or found[7] not in FORMS:
            raise TilePathError(
                404, f"a tile is at {folder_of(edition)}/SEED/LEVEL/I/J.tile, or .glb"
            )
        if found[1] != VERSION:
            raise TilePathError(404, f"this server has only version {VERSION} of the generator")
        if not path.startswith(f"{folder_of(edition)}/"):
            raise TilePathError(404, "this server has other packs")
        key = TileKey(*map(int, found.group(4, 5, 6)))
        if not 0 <= key.level < LEVELS:
            raise TilePathError(400, f"the level must be from 0 to {LEVELS - 1}")
        if max(abs(key.i), abs(key.j)) * key.size_cm > 100 * WORLD_RADIUS_M:
            raise TilePathError(400, f"the world ends {WORLD_RADIUS_M:.0e} m from the origin")
        return cls(_seed_in(found[3]), key, found[7])
