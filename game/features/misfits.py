"""Saying in the log which of a mod's fixed streets and landmarks do not fit this city."""

from content.warnings.placing import log_misfits
from game.features.base import Context


def report_misfits(context: Context) -> None:
    if context.city.design.fixed_in:
        context.worker.submit(log_misfits, context.city)
