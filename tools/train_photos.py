"""Fit the mapping from a photograph to a face's sizes again.

Give it a folder of portraits, named *_neutral.jpg and *_smiling.jpg. Only their mean distances and
the spread of their sizes are kept.
"""

import argparse
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from engine.face.photo_sizes import MAPPING_FILE, SizeMapping, distances_of  # noqa: E402
from engine.tracking.landmarks import Landmarker  # noqa: E402
from engine.tracking.models import fetch_models  # noqa: E402
from tools.benchmarks.photo_faces import TRAINING, drawn_examples, portrait_points  # noqa: E402

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("portraits", type=Path, metavar="FOLDER")
    folder, landmarker = parser.parse_args().portraits, Landmarker(fetch_models(lambda _: None))
    kinds = [sorted(folder.glob(f"*_{kind}.jpg")) for kind in ("neutral", "smiling")]
    if min(map(len, kinds)) < 10:
        parser.error(f"{folder}: needs at least ten each of *_neutral.jpg and *_smiling.jpg")
    straight, smiling = (
        np.array([distances_of(portrait_points(landmarker, one)) for one in paths])
        for paths in kinds
    )
    mapping = SizeMapping.fitted(*drawn_examples(landmarker, *TRAINING), straight, smiling)
    path = ROOT / "engine" / "face" / MAPPING_FILE
    np.savez_compressed(path, allow_pickle=False, **mapping._asdict())
    print(f"Wrote {path}")
