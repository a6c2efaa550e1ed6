"""A progress bar in the terminal, for work that reports the share that is done."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

_LAYOUT = "{l_bar}{bar}| {elapsed}"


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    with tqdm(desc=doing, total=100, bar_format=_LAYOUT, delay=2, leave=False) as bar:
        yield lambda share: bar.update(round(100 * share) - bar.n)
