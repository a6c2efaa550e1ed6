"""The `everstreet` command. It imports nothing until it can take Ctrl+C quietly."""

_INTERRUPTED = 130


def main(arguments: list[str] | None = None) -> int:
    """With no `arguments` it runs this process's command line, and takes over its signals."""
    try:
        if arguments is None:
            return _run_command_line()
        from game.cli.dispatch import dispatch

        return dispatch(arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run_command_line() -> int:
    import sys

    from engine.core.signals import Interruption
    from engine.core.threads import limit_thread_pools

    interruption = Interruption()
    limit_thread_pools()
    try:
        try:
            from game.cli.dispatch import dispatch

            status = dispatch(sys.argv[1:], lambda: bool(interruption.status))
        finally:
            interruption.is_over = True
    except BaseException:
        if not interruption.status:
            raise
        return interruption.status
    return interruption.status or status
