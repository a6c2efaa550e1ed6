"""Writing a pack that is fitted to a map's streets."""

import io
import logging
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from game.core.errors import InputError, one_line
from game.core.kernels import load_kernels
from game.core.output import write_new_folder
from game.core.seeds import DEFAULT_SEED
from game.workshop.fitting.calibration import QUICK, THOROUGH, calibrate
from game.workshop.fitting.evaluation import Evaluation
from game.workshop.fitting.pack_text import pack_files, pack_name, streets_text
from game.workshop.fitting.picture import comparison
from game.workshop.fitting.similarity import Sample, generated_square
from game.workshop.fitting.trials import rules_for

_PICTURE = "comparison.png"
_FEWEST_SEGMENTS = 30
_SEGMENTS_KM2 = (5, 1500)
_log = logging.getLogger(__name__)


class FittedPack(NamedTuple):
    pattern: str
    picture: Path
    evaluation: Evaluation


def _why_not_a_town(real: Sample) -> str | None:
    count, density, (low, high) = real.figures.segments, real.figures.segments_km2, _SEGMENTS_KM2
    if count < _FEWEST_SEGMENTS:
        cause = f"has {count} segments, and a pack needs {_FEWEST_SEGMENTS} to go by"
        return f"{cause}; take a larger area"
    if not low <= density <= high:
        cause = f"has {density:,.1f} segments in a km2, and a pack can imitate {low} to {high:,}"
        return f"{cause}; take just a town, or give --crs if the scale is wrong"
    return None


def street_settings_text(real: Sample) -> bytes | None:
    """Return a fitted `streets.toml`, or None if the map is too small, sparse or dense."""
    if _why_not_a_town(real):
        return None
    load_kernels()
    return streets_text(calibrate(real, QUICK), []).encode()


def make_pack(real: Sample, map_path: Path, folder: Path) -> FittedPack:
    """Raise `InputError` or `NoAreaError` if no pack can be fitted to the map."""
    if cause := _why_not_a_town(real):
        raise InputError(f"{map_path}: {cause}")
    load_kernels()
    rounds = THOROUGH.most_rounds
    with tqdm(desc="Fitting", total=rounds, unit="round", delay=2, leave=False) as bar:
        streets = calibrate(real, THOROUGH, bar.update)
    rules, title, picture = rules_for(streets), one_line(map_path.name), io.BytesIO()
    evaluation = Evaluation.on(rules, real)
    comparison(real, generated_square(rules, DEFAULT_SEED, 0j, real), title).save(picture, "PNG")
    files = pack_files(streets, pack_name(folder), title, ["", *evaluation.lines()])
    write_new_folder(folder, {_PICTURE: picture.getvalue(), **files})
    if evaluation.misses:
        missed = "; ".join(target.label for target in evaluation.misses)
        _log.warning("%s is the nearest that was found, but misses in: %s", folder, missed)
    return FittedPack(str(streets.district["pattern"]), folder / _PICTURE, evaluation)
