"""Writing Wavefront OBJ, with an MTL file and a folder of images beside it."""

import contextlib
import hashlib
import io
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.exporting.batches import NORMAL, POSITION, UV, Batch, Piece
from engine.exporting.materials import ExportMaterial, as_png

_LONGEST_WORD = 50  # at four bytes a letter, it is still a file's name
_HEAD_BYTES = 4096


def _word(text: str) -> str:
    """The format has no quotes, and takes spaces, # and line ends as its own."""
    word = re.sub(r"[^\w.-]|\A[.-]", "_", text)
    return word if len(word) <= _LONGEST_WORD else f"{word[: _LONGEST_WORD - 11]}_{word[-10:]}"


def _lines(form: str, rows: NDArray[Any]) -> str:
    return (form * len(rows)) % tuple(rows.ravel().tolist())


class _Materials:
    def __init__(self, folder: Path, stem: str) -> None:
        self.text = ""
        self._folder, self._stem = folder, stem
        self._names: dict[ExportMaterial, str] = {}
        self._images: dict[bytes, str] = {}

    def _image(self, png: bytes, name: str) -> str:
        if png not in self._images:
            path = self._images[png] = f"{self._stem}_images/{name}.png"
            (self._folder / path).parent.mkdir(exist_ok=True)
            (self._folder / path).write_bytes(png)
        return self._images[png]

    def name_of(self, look: ExportMaterial) -> str:
        if look not in self._names:
            name = self._names[look] = f"{len(self._names)}_{_word(look.name)}"
            colour = " ".join(f"{share:.4f}" for share in look.colour)
            self.text += f"newmtl {name}\nKd {colour}\nKs 0 0 0\nillum 1\n"
            if look.opacity < 1.0:
                self.text += f"d {look.opacity:.4f}\n"
            if look.png:
                self.text += f"map_Kd {self._image(look.png, name)}\n"
            if look.has_holes:  # some programs take its brightness, and others its opacity
                opacity = Image.open(io.BytesIO(look.png)).getchannel("A")
                mask = as_png(Image.merge("LA", (opacity, opacity)))
                self.text += f"map_d {self._image(mask, f'{name}_holes')}\n"
            self.text += "\n"
        return self._names[look]


class _Geometry:
    def __init__(self, out: TextIO) -> None:
        self._out = out
        self._counts = {"v": 0, "vt": 0, "vn": 0}

    def _add(self, kind: str, rows: NDArray[Any], decimals: int) -> NDArray[np.int64]:
        """Each different row is written once. Returns the number of every row."""
        rounded = np.ascontiguousarray(rows.astype(float).round(decimals) + 0.0)
        keys = rounded.view(f"V{rounded.strides[0]}").ravel()
        _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
        self._out.write(_lines(f"{kind}{' %.10g' * rows.shape[1]}\n", rounded[firsts]))
        numbers += self._counts[kind] + 1
        self._counts[kind] += len(firsts)
        return numbers

    def add(self, batch: Batch) -> None:
        look, vertices, triangles = batch
        columns = (
            self._add("v", vertices[:, POSITION], 4),
            # Even with no image, since VTK drops the faces that lack what others have.
            self._add("vt", vertices[:, UV] * bool(look.png), 4),
            self._add("vn", vertices[:, NORMAL], 3),
        )
        self._out.write(_lines(f"f{' %d/%d/%d' * 3}\n", np.column_stack(columns)[triangles]))


def _is_anothers(stem: str, path: Path) -> bool:
    """A model that was renamed or copied still names its first MTL file."""
    if not path.with_name(f"{stem}.mtl").exists():
        return False
    for other in path.parent.glob("*.[oO][bB][jJ]"):
        with contextlib.suppress(OSError):
            if other.is_file() and not (path.exists() and other.samefile(path)):
                with other.open("rb") as file:
                    if f"mtllib {stem}.mtl".encode() in file.read(_HEAD_BYTES).splitlines():
                        return True
    return False


def side_stem(path: Path) -> str:
    """Name a model's MTL file and images, in a way that no other model beside it shares."""
    stem = word = _word(path.stem)
    digest, is_plain = os.fsencode(path.name), path.name == f"{word}.obj"
    while (stem == word and not is_plain) or _is_anothers(stem, path):
        digest = hashlib.sha256(digest).digest()
        stem = f"{word}~{digest.hex()[:8]}"
    return stem


def write_obj(pieces: Iterable[Piece], path: Path, stem: str, credit: str = "") -> None:
    """`stem` is from `side_stem`, and `credit` is one line."""
    materials = _Materials(path.parent, stem)
    with path.open("w", encoding="utf-8", newline="\n") as out:
        out.write(f"# Everstreet. In metres, with y up.\nmtllib {stem}.mtl\n")
        if credit:  # a backslash would join the next line to it
            out.write(f"# {credit}\n".replace("\\", "/"))
        geometry = _Geometry(out)
        for piece in pieces:
            out.write(f"o {_word(piece.name)}\n")
            for batch in piece.batches:
                out.write(f"usemtl {materials.name_of(batch.look)}\n")
                geometry.add(batch)
    path.with_name(f"{stem}.mtl").write_bytes(materials.text.encode())
