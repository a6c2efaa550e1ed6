"""Reading Wavefront OBJ, with the colours and images of its MTL files."""

from content.assets.faces import (
    MAX_CORNERS,
    MAX_FACES,
    ModelError,
    ModelReferences,
    check_face_count,
    convex_pieces,
)
from content.assets.obj_text import Materials, numbers_in, pick, statements
from engine.grammar.assets import ModelFace

_MOST_LINES = 20 * MAX_FACES  # room for a point, a normal and a place in an image at each corner
_MOST_CORNERS_IN_ALL = 6 * MAX_FACES


class _Reader:
    def __init__(self, surroundings: ModelReferences) -> None:
        self.faces: list[ModelFace] = []
        self._points: list[list[float]] = []
        self._uvs: list[list[float]] = []
        self._materials = Materials(surroundings)
        self._corner_count = 0

    def read(self, line: int, keyword: str, rest: str) -> None:
        match keyword:
            case "v":
                self._points.append(numbers_in(rest, 3, line))
            case "vt":
                self._uvs.append([*numbers_in(rest, 1, line), 0.0])
            case "f":
                self._add_face(rest.partition("#")[0].split(None, MAX_CORNERS), line)
            case _:
                self._materials.read(line, keyword, rest)

    def _add_face(self, words: list[str], line: int) -> None:
        if len(words) > MAX_CORNERS:
            raise ModelError(f"a face has more than the limit of {MAX_CORNERS:,} corners", line)
        self._corner_count += len(words)
        if self._corner_count > _MOST_CORNERS_IN_ALL:
            raise ModelError(f"has more than the limit of {_MOST_CORNERS_IN_ALL:,} corners", line)
        corners = [f"{word}/".split("/") for word in words]
        material, colour, image = self._materials.current()
        rows = [pick(self._points, corner[0], "vertex", line) for corner in corners]
        uvs = []
        if self._uvs and all(corner[1] for corner in corners):
            scale, offset = material.scale, material.offset
            for corner in corners:
                u, v, *_ = pick(self._uvs, corner[1], "texture coordinate", line)
                uvs.append((u * scale[0] + offset[0], v * scale[1] + offset[1]))
        if rows and all(len(row) == 6 for row in rows):
            red, green, blue = (sum(row[k] for row in rows) / len(rows) for k in (3, 4, 5))
            colour = red, green, blue
        points = [(row[0], row[1], row[2]) for row in rows]
        self.faces += convex_pieces(ModelFace(points, uvs, colour, image))
        check_face_count(len(self.faces))


def read_obj(data: bytes, surroundings: ModelReferences) -> list[ModelFace]:
    """Read the faces of an OBJ file, or raise `ModelError`."""
    check_face_count(data.count(b"\nf "))
    reader = _Reader(surroundings)
    for statement in statements(data, _MOST_LINES):
        reader.read(*statement)
    return reader.faces
