"""Train the game's shape space again. Run it after a change to the head builder."""

import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from engine.face.examples import SPACE_FILE, train_space  # noqa: E402

if __name__ == "__main__":
    path = ROOT / "engine" / "face" / SPACE_FILE
    np.savez_compressed(path, allow_pickle=False, **train_space().arrays())
    print(f"Wrote {path}")
