"""Saving meshes as a model, in the format that its name asks for."""

import itertools
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from engine.core.glb import TooLargeError
from engine.core.materials import Surface
from engine.core.mesh import Mesh
from engine.exporting.batches import pieces_of
from engine.exporting.gltf import write_glb
from engine.exporting.materials import ExportMaterials
from engine.exporting.obj import side_stem, write_obj
from game.core.errors import InputError
from game.core.output import check_writable, draft_folder, real_path, whole_file, whole_files


def save_model(
    objects: Iterable[tuple[str, Iterable[Mesh]]],
    surfaces: Sequence[Surface],
    path: Path,
    about: dict[str, Any],
    *,
    keeps_left: bool = False,
    floors: Iterable[tuple[str, Iterable[Mesh]]] = (),
    credit: str = "",
) -> None:
    """Each object and floor has a name. A GLB file keeps `about`."""
    pieces = itertools.chain(
        pieces_of(objects, ExportMaterials(surfaces, keeps_left=keeps_left)),
        pieces_of(floors, ExportMaterials(surfaces)),  # The city may use up a material's colours.
    )
    if path.suffix.lower() == ".obj":
        stem = side_stem(real := real_path(path))
        check_writable(real.with_name(f"{stem}.mtl"))  # before the work is done
        with whole_files(path) as draft:
            write_obj(pieces, draft, stem, credit)
        return
    with whole_file(path) as file, tempfile.TemporaryFile(dir=draft_folder(path)) as spare:
        try:
            write_glb(pieces, file, spare, about, credit=credit)
        except TooLargeError as error:
            raise InputError(f"{path}: {error}; lower --radius or --detail") from error
