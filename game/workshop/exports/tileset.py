"""A large square of the city as a 3D Tiles tileset, which goes on where it was cut off."""

import argparse
import contextlib
import functools
import json
import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tqdm import tqdm

from engine.exporting.tileset import Node, box_of, document_of, roots_of, tileset_of
from engine.meshing.styles import Detail
from game.core.credit import credit_of
from game.core.errors import InputError
from game.core.output import check_new_folder, real_path, save_bytes
from game.services.worker_pool.jobs import MeshJob, ModelJob, WorkerSetup
from game.services.worker_pool.pool import open_pool, results_of
from game.workshop.loading import load_setup
from game.workshop.maps.globe import Globe, town_globe
from netcode.protocol.editions import edition_of

_RECORD = "export.json"
_log = logging.getLogger(__name__)


def _claim(folder: Path, about: dict[str, Any]) -> None:
    """Claim a folder, which must be new or hold part of this same export."""
    record = folder / _RECORD
    if not record.is_file():
        check_new_folder(folder)
        folder.mkdir(exist_ok=True)
        save_bytes(json.dumps(about).encode(), record)
    try:
        earlier = dict(json.loads(record.read_bytes()))
    except (ValueError, TypeError):
        earlier = {}
    if others := [key for key in about if earlier.get(key) != about[key]]:
        advice = "choose another name, or delete it"
        raise InputError(f"{folder}: holds an export that differs in {', '.join(others)}; {advice}")
    for leftover in folder.glob(".everstreet-*.part"):
        leftover.unlink()


def _make(
    options: argparse.Namespace, setup: WorkerSetup, nodes: Sequence[Node], folder: Path
) -> None:
    lacking = [node for node in nodes if not document_of(folder / f"{node.name}.glb")]
    if done := len(nodes) - len(lacking):
        _log.info("%d of %d models are there already", done, len(nodes))
    jobs = (
        ModelJob(MeshJob(options.seed, node.sector, node.centre_cm, node.detail), options.at)
        for node in lacking
    )
    shown = tqdm(lacking, "Building", len(nodes), unit="model", initial=done, delay=2)
    with contextlib.closing(open_pool(setup, options.ray, options.workers)) as pool:
        for node, model in zip(shown, results_of(pool, jobs), strict=True):
            save_bytes(model, folder / f"{node.name}.glb")


def export_tileset(options: argparse.Namespace, radius_cm: int, finest: Detail) -> None:
    (setup, design), real = load_setup(options), real_path(options.out)
    folder = real.with_name(f"{real.name.removesuffix('.json')}_tiles")
    about = {
        "generator": setup.versions[0],
        "drawing": setup.versions[1],
        "seed": options.seed,
        "packs": edition_of(setup.bundles).hex(),
        "centre_cm": [int(options.at.real), int(options.at.imag)],
        "radius_cm": radius_cm,
    }
    _claim(folder, about)
    roots = roots_of(options.at, radius_cm)
    nodes = [node for root in roots for node in root.family(finest)]
    _make(options, setup, nodes, folder)
    warn_once, boxes = functools.cache(lambda warning: _log.warning("%s", warning)), {}
    for node in nodes:
        document = document_of(folder / f"{node.name}.glb")
        boxes[node.name] = box_of(document)
        for warning in document["asset"]["extras"]["warnings"]:
            warn_once(warning)
    tileset = tileset_of(roots, finest, boxes, quote(folder.name, errors="surrogateescape"))
    tileset["extras"] = about | {"detail": finest.name.lower()}
    if options.origin:
        tileset["root"]["transform"] = Globe(options.origin).transform()
    elif globe := town_globe(design.town, options.at):
        tileset["root"]["transform"] = globe.transform(options.at / 100)
    if credit := credit_of(design):
        tileset["asset"]["extras"] = {"credit": credit}
    save_bytes(json.dumps(tileset, separators=(",", ":")).encode(), options.out)
