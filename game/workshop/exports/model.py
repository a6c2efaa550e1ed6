"""A square of the city as one model."""

import argparse
import contextlib
import functools
import logging
from collections.abc import Iterable, Iterator

from tqdm import tqdm

from engine.city import City
from engine.core.mesh import Mesh
from engine.core.plane import CM_PER_M
from engine.exporting.floors import floors_of
from engine.exporting.region import sectors_of
from engine.interiors.interior import Interior, interior_of, lots_near
from engine.meshing.styles import Detail
from engine.places.finder import building_id
from engine.world.rules import GENERATOR_VERSION
from game.core.credit import credit_of
from game.core.errors import InputError
from game.core.kernels import load_kernels
from game.services.worker_pool.jobs import MeshJob, WorkerSetup, WorkerState
from game.services.worker_pool.pool import open_pool, results_of
from game.storage.worlds.packs import read_over_default
from game.workshop.exports.model_files import save_model
from game.workshop.loading import load_city

_FEW_SECTORS = 25  # So few are made here sooner than workers could start.
_FURTHEST_INSIDE_M = 500.0
_log = logging.getLogger(__name__)


def _nearest_interior(city: City, at_cm: complex, radius_cm: int) -> Interior:
    reach_m = min(radius_cm / CM_PER_M, _FURTHEST_INSIDE_M)
    for quarter, lot in lots_near(city, at_cm, reach_m):
        if interior := interior_of(city, quarter, lot):
            return interior
    cause = f"no building within {reach_m:g} m can be entered"
    raise InputError(f"--inside: {cause}; move --at, or raise --radius")


def export_model(options: argparse.Namespace, radius_cm: int, detail: Detail) -> None:
    city, sectors = load_city(options), sectors_of(options.at, radius_cm, detail)
    jobs = [MeshJob(city.seed, sector, options.at, detail) for sector in sectors]
    warn_once = functools.cache(lambda warning: _log.warning("%s", warning))
    about = {
        "generator": GENERATOR_VERSION,
        "seed": city.seed,
        "centre_cm": [int(options.at.real), int(options.at.imag)],
        "radius_cm": radius_cm,
        "detail": detail.name.lower(),
    }

    def named(made: Iterator[tuple[list[Mesh], list[str]]]) -> Iterator[tuple[str, list[Mesh]]]:
        shown = tqdm(sectors, "Building", unit="sector", delay=2, leave=False)
        for sector, (meshes, warnings) in zip(shown, made, strict=True):
            for warning in warnings:
                warn_once(warning)
            yield sector.name, meshes

    with contextlib.ExitStack() as stack:
        if (is_here := options.ray is None) or options.inside:
            load_kernels()
        floors: Iterable[tuple[str, list[Mesh]]] = ()
        if options.inside:
            interior = _nearest_interior(city, options.at, radius_cm)
            about["inside"] = building_id(interior.shell.lot_key)
            floors = floors_of(interior, options.at, warn_once)
        if is_here and not options.workers and len(jobs) <= _FEW_SECTORS:
            state = WorkerState(city.design)
            made: Iterator[tuple[list[Mesh], list[str]]] = (job.do(state) for job in jobs)
        else:
            bundles = () if is_here else read_over_default(options.pack)
            pool = open_pool(WorkerSetup(bundles, options.pack), options.ray, options.workers)
            made = results_of(stack.enter_context(contextlib.closing(pool)), jobs)
        surfaces, keeps_left = city.design.surfaces, city.design.traffic.keeps_left
        save_model(
            named(made),
            surfaces,
            options.out,
            about,
            keeps_left=keeps_left,
            floors=floors,
            credit=credit_of(city.design),
        )
