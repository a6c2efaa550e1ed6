"""Working out a world's probe in a child process, so that the server never loads Numba."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from engine.core.children import Child, serve_parent
from game.core.errors import InputError, cause_of
from game.storage.worlds.making import city_of, probe

_PATIENCE_S = 1800.0  # a first launch compiles the layout's kernels


def probe_in_child(seed: str, folders: Sequence[Path]) -> bytes:
    """Raises `InputError` if the packs are at fault, and else `RuntimeError`."""
    with contextlib.closing(Child("-m", __name__)) as child:
        try:
            answer: bytes | Exception = child.ask((seed, folders), _PATIENCE_S)
        except (ChildProcessError, TimeoutError) as error:
            cause = "took too long" if isinstance(error, TimeoutError) else "ended early"
            raise RuntimeError(f"the process that checks the world's city {cause}") from error
    if isinstance(answer, Exception):
        raise answer
    return answer


def _answer(request: tuple[str, Sequence[Path]]) -> bytes | Exception:
    try:
        return probe(city_of(*request), lambda: None)  # the few kernels that it needs load lazily
    except InputError as error:
        return error
    except Exception as error:  # noqa: BLE001 - the parent raises it
        return RuntimeError(f"the world's city cannot be checked: {cause_of(error)}")


if __name__ == "__main__":
    serve_parent(_answer)
