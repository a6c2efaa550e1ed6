"""Make a folder to unzip and double-click, which needs no Python. See docs/platforms.md."""

import argparse
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.bundling.folder import make_folder, system_for, zip_folder
from tools.bundling.targets import TARGETS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="example: bundle.py windows linux")
    parser.add_argument("systems", nargs="+", choices=TARGETS)
    parser.add_argument("--out", type=Path, default=Path("dist"), help="the folder for the zips")
    parser.add_argument("--tracking", action="store_true", help="add the extra for cameras")
    options = parser.parse_args()
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        for name in options.systems:
            with tempfile.TemporaryDirectory() as scratch, system_for(TARGETS[name]) as system:
                folder = Path(scratch, "Everstreet")
                make_folder(TARGETS[name], folder, system, tracking=options.tracking)
                zip_folder(folder, path := options.out / f"everstreet-{name}.zip")
            print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")
    except (RuntimeError, OSError) as error:
        print(f"bundle.py: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
