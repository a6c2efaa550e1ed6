"""Reading Wavefront OBJ, with the colours and images of its MTL files."""

from content.assets.faces import (
    MAX_CORNERS,
    MAX_FACES,
    ModelError,
    ModelReferences,
    NamedFaces,
    check_count,
    convex_pieces,
    trace_of,
    warn_of_losses,
)
from content.assets.obj_text import ObjFile, pick
from engine.core.space import Vec
from engine.grammar.assets import ModelFace

_MOST_LINES = 20 * MAX_FACES  # room for a point, a normal and a place in an image at each corner
_MOST_CORNERS_IN_ALL = 6 * MAX_FACES


def _is_smooth(file: ObjFile, corners: list[list[str]]) -> bool:
    """A face is smooth if its corners' normals differ; or, if it has none, after `s`."""
    try:
        numbers = [int(corner[2]) for corner in corners]
        return len({file.normals[k - 1 if k > 0 else k] for k in numbers}) > 1
    except (ValueError, IndexError):
        return file.is_smooth


def _face(file: ObjFile, words: list[str], line: int) -> ModelFace:
    corners = [f"{word}/".split("/") for word in words]
    material, colour, image = file.paint()
    rows = [pick(file.points, corner[0], "vertex", line) for corner in corners]
    uvs = []
    if file.uvs and all(corner[1] for corner in corners):
        uvs = [pick(file.uvs, corner[1], "texture coordinate", line) for corner in corners]
    if rows and all(len(row) == 6 for row in rows):
        red, green, blue = (sum(row[k] for row in rows) / len(rows) for k in (3, 4, 5))
        scale = 255 if max(red, green, blue) > 2.0 else 1  # scanners may write them up to 255
        colour = red / scale, green / scale, blue / scale
    points = [(row[0], row[1], row[2]) for row in rows]
    opacity = 1.0 if material.opacity is None else min(material.opacity, 1.0)
    placed = [material.placed(uv) for uv in uvs]
    return ModelFace(points, placed, colour, image, _is_smooth(file, corners), opacity)


def _read(data: bytes, surroundings: ModelReferences) -> tuple[list[NamedFaces], list[Vec]]:
    """Return the runs of faces that have the same names, and the points of invisible faces."""
    check_count(data.count(b"\nf "), MAX_FACES, "faces")
    file, parts, face_count, corner_count = ObjFile(surroundings), list[NamedFaces](), 0, 0
    hidden: list[Vec] = []
    for line, words in file.faces(data, _MOST_LINES):
        if len(words) > MAX_CORNERS:
            raise ModelError(f"a face has more than the limit of {MAX_CORNERS:,} corners", line)
        corner_count += len(words)
        check_count(corner_count, _MOST_CORNERS_IN_ALL, "corners", line)
        face = _face(file, words, line)
        if file.paint()[0].is_invisible:
            hidden += face.points
        else:
            names = file.material_name, file.object_name
            if not parts or parts[-1].names != names:
                parts.append(NamedFaces(names, []))
            parts[-1].faces.extend(pieces := convex_pieces(face))
            face_count += len(pieces)
        check_count(face_count, MAX_FACES, "faces")
    warn_of_losses(surroundings, file.losses)
    if hidden and not face_count:
        surroundings.warn("is invisible: `d` or `Tr` makes all its materials transparent")
    return parts, hidden


def read_obj(data: bytes, surroundings: ModelReferences) -> list[ModelFace]:
    """Read the faces of an OBJ file, or raise `ModelError`."""
    parts, hidden = _read(data, surroundings)
    return [face for part in parts for face in part.faces] or trace_of(hidden)


def read_obj_parts(data: bytes, surroundings: ModelReferences) -> list[NamedFaces]:
    return _read(data, surroundings)[0]
