"""Reading a key mesh from VRML 1 or 2: the points and faces of its `IndexedFaceSet`s."""

import re

import numpy as np

from content.assets.faces import ModelError, check_count
from content.heads.limits import MAX_TRIANGLES, MAX_VERTICES, sculpt_of
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Sculpt, plain_vertices

_COMMENT = re.compile(r"#.*")
_LIST = re.compile(r"\b(Coordinate3?\s*\{\s*point|coordIndex)\s*\[([^\]]*)(\]?)")
_MOST_SETS = 1_000


def _numbers(found: re.Match[str], width: int) -> Floats:
    line = found.string.count("\n", 0, found.start()) + 1
    if not found[3]:
        raise ModelError("the file is cut short, in the list that starts here", line)
    words = found[2].replace(",", " ").split(None, 4 * MAX_VERTICES)
    check_count(len(words), 3 * MAX_VERTICES, "numbers in a list")
    try:
        return np.array(words, float if width > 1 else np.int64).reshape(-1, width)
    except (ValueError, OverflowError):
        wanted = "three numbers for each point" if width > 1 else "whole numbers"
        raise ModelError(f"the list that starts here should have {wanted}", line) from None


def _fans(order: Indices) -> Indices:
    """Cut polygons, each of which ends at -1, into fans of triangles."""
    places = np.arange(len(order))
    firsts = np.maximum.accumulate(np.where(order < 0, places + 1, 0))
    lasts = places[(order >= 0) & (places >= firsts + 2)]
    return np.asarray(order[np.column_stack([firsts[lasts], lasts - 1, lasts])])


def read_vrml(data: bytes) -> Sculpt:
    if not data.lstrip().upper().startswith(b"#VRML"):
        raise ModelError("not VRML, which starts with #VRML; if it is compressed, unzip it")
    text = _COMMENT.sub("", data.decode("utf-8", "replace"))
    check_count(text.count("coordIndex") + text.count("Coordinate"), 3 * _MOST_SETS, "lists")
    points, orders = list[Floats](), list[Indices]()
    for found in _LIST.finditer(text):
        if found[1] == "coordIndex":
            orders.append(_numbers(found, 1)[:, 0])
        else:
            points.append(_numbers(found, 3))
    if text.count("{") > text.count("}"):
        raise ModelError("the file is cut short: a { is never closed")
    if not points or len(points) not in (1, len(orders)):
        raise ModelError("should have one list of points, or one for each list of faces")
    triangles, start = list[Indices]([np.zeros((0, 3), np.int64)]), 0
    for index, order in enumerate(orders):
        count = len(points[index % len(points)])
        if order.max(initial=0) >= count:
            raise ModelError(f"there is no point {order.max(initial=0)}; there are {count}")
        triangles.append(_fans(order) + start)
        start += count * (len(points) > 1)
    check_count(sum(map(len, triangles)), MAX_TRIANGLES, "triangles")
    used, corners = np.unique(np.vstack(triangles), return_inverse=True)
    return sculpt_of(np.vstack(points), plain_vertices(used), corners.reshape(-1, 3), [""])
