"""An event loop on a thread of its own, so that neither frames nor the host's tick wait for it."""

import asyncio
import contextlib
import threading
from collections.abc import Callable, Coroutine
from typing import Any


class Worker:
    def __init__(
        self, work: Callable[[], Coroutine[Any, Any, None]], fail: Callable[[Exception], None]
    ) -> None:
        self._loop, self._fail = asyncio.new_event_loop(), fail
        self._task = self._loop.create_task(work())
        self._thread = threading.Thread(target=self._run, name="sharing", daemon=True)
        self._thread.start()

    def post(self, task: Callable[[], object]) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has ended
            self._loop.call_soon_threadsafe(task)

    def close(self) -> None:
        self.post(self._task.cancel)
        self._thread.join()

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            try:
                runner.get_loop().run_until_complete(self._task)
            except asyncio.CancelledError:
                pass
            except Exception as error:  # noqa: BLE001 - the owner tells the player
                self._fail(error)


async def together(*jobs: Coroutine[Any, Any, object]) -> None:
    """Run jobs until the first of them ends. Its error, if any, is raised as it is."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def wait_for(event: asyncio.Event, at_most_s: float) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(at_most_s):
            await event.wait()
    event.clear()
