"""A script that decodes Draco meshes, from a pickle on its input to one on its output.

Draco believes the sizes in its data, and a pack may be a stranger's. In a process of its own, what
it takes is bounded and a crash ends nothing else.
"""

import contextlib
import pickle
import sys
from typing import Any

import DracoPy

_MOST_MEMORY_BYTES = 3 << 29


def _decoded(data: bytes) -> tuple[Any, dict[int, Any]]:
    mesh = DracoPy.decode(data)
    return mesh.faces, {one["unique_id"]: one["data"] for one in mesh.attributes}


def main() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS may refuse
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY_BYTES, _MOST_MEMORY_BYTES))
    streams, room_bytes = pickle.load(sys.stdin.buffer)
    meshes = []
    for data in streams:
        faces, attributes = _decoded(data)
        meshes.append((faces, attributes))
        room_bytes -= faces.nbytes + sum(rows.nbytes for rows in attributes.values())
        if room_bytes < 0:
            break
    pickle.dump(meshes if room_bytes >= 0 else None, sys.stdout.buffer)


if __name__ == "__main__":
    main()
