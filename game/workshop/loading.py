"""Getting from a command's flags to a city that is ready to use."""

import argparse
import logging

from content.design import load_design
from content.warnings.placing import log_misfits
from engine.city import City, Design
from game.core.kernels import load_kernels
from game.services.worker_pool.jobs import WorkerSetup
from game.storage.worlds.packs import read_over_default

_log = logging.getLogger(__name__)


def load_city(options: argparse.Namespace) -> City:
    design = load_design(options.pack)
    for warning in design.dressing.rule_book.warnings:
        _log.warning("%s", warning)
    city = City(options.seed, design)
    if design.fixed_in:
        load_kernels()
        log_misfits(city)
    return city


def load_setup(options: argparse.Namespace) -> tuple[WorkerSetup, Design]:
    """Return the workers' setup. The packs are checked here, and compiled for local workers."""
    design = load_city(options).design
    if options.ray is None:
        load_kernels()
    return WorkerSetup(read_over_default(options.pack)), design
