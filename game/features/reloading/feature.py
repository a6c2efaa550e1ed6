"""Following edits, in the games that can have any. The imports are slow, so they wait till then."""

from game.features.base import Context, Feature


def follow_own_edits(context: Context) -> Feature | None:
    if context.game.mods is None:
        return None
    from game.features.reloading.own_edits import OwnEdits

    return OwnEdits(context, context.game.mods)


def follow_host_edits(context: Context) -> Feature | None:
    if context.game.pack_sync is None:
        return None
    from game.features.reloading.host_edits import HostEdits

    return HostEdits(context, context.game.pack_sync)
