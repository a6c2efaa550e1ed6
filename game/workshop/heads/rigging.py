"""Reading a still head and its landmarks, and writing it once it talks."""

from pathlib import Path

from content.heads.reading import HeadFile, naming
from content.heads.side_files import read_landmarks
from engine.rigging.scans import Scan
from engine.rigging.sculpt import Sculpt
from game.core.errors import printable
from game.core.output import as_argument, save_bytes


def sculpt_at(path: Path) -> Sculpt:
    file = HeadFile.at(path)
    sculpt = file.light_sculpt()
    file.log_warnings()
    return sculpt


def scan_of(sculpt: Sculpt, landmarks: Path) -> Scan:
    with naming(landmarks):
        return Scan.of(sculpt, read_landmarks(landmarks, sculpt))


def write_talking_head(sculpt: Sculpt, out: Path) -> None:
    save_bytes(sculpt.as_glb(), out)
    counts = f"{len(sculpt.triangles):,} triangles and {len(sculpt.targets)} morph targets"
    look = f"everstreet head sheet faces.png --head {as_argument(out)}"
    print(printable(f"Wrote {out}, with {counts}. To see it: {look}"))
