"""The work of the `head reduce` command."""

import argparse
import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from content.heads.folders import matching_meshes
from content.heads.merging import with_merged_targets
from content.heads.reading import STILL_SUFFIXES, HeadFile, naming
from content.heads.side_files import read_frequencies, read_vertex_weights, text_at
from engine.face.fewer_visemes import USUAL_FREQUENCIES
from engine.face.pieces import Floats
from engine.morphing.reduction import area_weights, gram_matrix, reduce, shares_of
from engine.rigging.sculpt import Sculpt
from engine.rigging.vocabularies import viseme_named
from game.core.errors import InputError

_MOST_TEXT_BYTES = 64 << 10  # an hour of speech


class Result(NamedTuple):
    groups: list[list[str]]
    error: float
    optimal: bool
    bytes_before: int
    bytes_after: int


def _folder_as_one(folder: Path) -> tuple[Sculpt, HeadFile, int]:
    """Read a folder as its mesh at rest, with every one of its files as a morph target."""
    first, shapes, size = matching_meshes(folder, STILL_SUFFIXES)
    first.log_warnings()
    at_rest = (one for one in shapes if viseme_named(one) == "sil" or "neutral" in one.casefold())
    rest = shapes[next(at_rest, next(iter(shapes)))]
    targets = {name: (points - rest).astype(np.float32) for name, points in shapes.items()}
    sculpt = replace(first.sculpt, points=rest, targets=targets)
    return sculpt, HeadFile.made(folder / "all.glb", sculpt.as_glb(may_be_sparse=False)), size


def _spoken_shares(path: Path) -> Mapping[str, float]:
    from engine.speech.frequencies import viseme_shares
    from engine.speech.voices import open_voice

    text = text_at(path, _MOST_TEXT_BYTES)
    with contextlib.closing(open_voice("espeak")) as voice:
        shares = viseme_shares(voice, text.split("\n\n"))
    if not any(share for name, share in shares.items() if name != "sil"):
        raise InputError(f"{path}: has no words to say")
    return shares


def _frequencies(options: argparse.Namespace, sculpt: Sculpt, names: Sequence[str]) -> Floats:
    """A mesh that is no viseme is taken to be as common as the mean of those that are."""
    if options.frequencies:
        return read_frequencies(options.frequencies, names)
    visemes = [
        {viseme_named(other) for other, mix in sculpt.mixes.items() if list(mix) == [name]}
        | {viseme_named(name)}
        for name in names
    ]
    if options.text and not any(map(any, visemes)):
        raise InputError(f"--text: no key mesh of {options.source} is named as a viseme is")
    shares = _spoken_shares(options.text) if options.text else USUAL_FREQUENCIES
    known = [sum(shares[one] for one in some if one) if any(some) else np.nan for some in visemes]
    usual = float(np.nanmean(known)) if np.nansum(known) else 1.0
    return np.where(np.isnan(known), usual, known) + 1e-9


def _vertex_weights(choice: str, sculpt: Sculpt) -> Floats:
    """A vertex that seams have split counts once."""
    if choice.casefold() == "area":
        areas = area_weights(sculpt.points, sculpt.triangles)
        return areas if areas.any() else areas + 1.0
    numbers = sculpt.vertices["number"]
    is_uniform = choice.casefold() == "uniform"
    if not is_uniform and not Path(choice).is_file():
        raise InputError(f"--weights: should be uniform, area or a file, and there is no {choice}")
    given = 1.0 if is_uniform else read_vertex_weights(Path(choice), sculpt)
    return np.asarray(given / np.bincount(numbers)[numbers])


def _key_meshes(options: argparse.Namespace, sculpt: Sculpt) -> list[str]:
    if not sculpt.targets:
        raise InputError(f"{options.source}: has no morph targets, so there is nothing to merge")
    visemes = [name for name in sculpt.targets if viseme_named(name)]
    is_all = options.all or len(visemes) < 2 or options.source.is_dir()
    return list(sculpt.targets) if is_all else visemes


def reduced(options: argparse.Namespace) -> tuple[Result, bytes]:
    if options.source.is_dir():
        sculpt, file, size = _folder_as_one(options.source)
    else:
        file, size = HeadFile.at(options.source), 0
        sculpt = file.sculpt
    names = _key_meshes(options, sculpt)
    lips = [k for k, name in enumerate(names) if options.keep_lips and viseme_named(name) == "PP"]
    if options.keep_lips and not lips:
        raise InputError(f"--keep-lips: {options.source} has no key mesh named viseme_PP or PP")
    frequencies = _frequencies(options, sculpt, names)
    meshes = np.array([sculpt.targets[name] for name in names])
    gram = gram_matrix(meshes, _vertex_weights(options.weights, sculpt))
    try:
        found = reduce(gram, frequencies, options.keep, lips)
    except ValueError as error:
        kind = "key meshes" if len(names) == len(sculpt.targets) else "visemes (or see --all)"
        raise InputError(f"--keep: {error}: {options.source} has {len(names)} {kind}") from None
    shares = shares_of(frequencies)
    mixes = [{names[k]: shares[k] / shares[list(g)].sum() for k in g} for g in found.groups]
    with naming(options.source):
        data = with_merged_targets(file.gltf, mixes, file)
    groups = [list(mix) for mix in mixes]
    return Result(groups, found.error, found.is_optimal, size or file.size, len(data)), data
