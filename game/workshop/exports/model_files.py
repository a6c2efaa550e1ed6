"""Saving meshes as a model, in the format that its name asks for."""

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
from engine.exporting.obj import write_obj
from game.core.errors import InputError
from game.core.output import whole_file, whole_files


def save_model(
    objects: Iterable[tuple[str, Iterable[Mesh]]],
    surfaces: Sequence[Surface],
    path: Path,
    about: dict[str, Any],
) -> None:
    """Each object has a name. A GLB file keeps `about`."""
    pieces = pieces_of(objects, ExportMaterials(surfaces))
    if path.suffix.lower() == ".obj":
        with whole_files(path) as draft:
            write_obj(pieces, draft)
        return
    # Beside the model, since the usual temporary folder may be in memory.
    with whole_file(path) as file, tempfile.TemporaryFile(dir=path.parent) as spare:
        try:
            write_glb(pieces, file, spare, about)
        except TooLargeError as error:
            raise InputError(f"{path}: {error}; lower --radius or --detail") from error
