"""C-like structs that Numba kernels and Python share.

A struct is declared like a dataclass and stored as one NumPy record, arrays included:

    class Ring(Struct):
        count: int
        points: Array[complex] = array(64)

A kernel receives it as a single pointer. So kernels allocate nothing, count no references,
compile several times faster than over tuples of arrays, and every list has a stated bound.
"""

import functools
import mmap
import threading
import typing
from typing import Annotated, Any, Protocol, Self, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Element = TypeVar("Element", covariant=True)
S = TypeVar("S", bound="Struct")

Float32 = Annotated[float, np.float32]
UInt32 = Annotated[int, np.uint32]
UInt8 = Annotated[int, np.uint8]

_ALIGNMENT = 8
_SCALARS: dict[type, type] = {
    bool: np.bool_,
    int: np.int64,
    float: np.float64,
    complex: np.complex128,
}


class Array(Protocol[Element]):
    """A one-dimensional NumPy array, typed by its element."""

    @overload
    def __getitem__(self, index: int) -> Element: ...
    @overload
    def __getitem__(self, index: slice) -> NDArray[Any]: ...
    def __setitem__(self, index: int | slice, value: Any) -> None: ...
    def __len__(self) -> int: ...


def array(capacity: int) -> Any:
    """Declare the capacity of an `Array` field."""
    return capacity


class Record(np.void):  # type: ignore[misc]  # final only in the stubs
    """An instance of a struct: a NumPy row whose fields are attributes, as in a kernel."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except ValueError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class Struct:
    """The base of struct declarations. Instances are `Record`s, not objects of the class."""

    @classmethod
    def new(cls, **fields: Any) -> Self:
        """A zeroed struct. Untouched parts of a large one take no memory."""
        dtype = dtype_of(cast("type", cls))
        rows: Any = cls.rows(1) if dtype.itemsize < _HUGE_PAGES_FROM else _mapped(dtype)
        record: Self = rows[0]
        for name, value in fields.items():
            cast("np.void", record)[name] = value
        return record

    @classmethod
    def rows(cls, count: int) -> Array[Self]:
        return cast("Array[Self]", np.zeros(count, dtype_of(cast("type", cls))))


def _mapped(dtype: np.dtype[Any]) -> Any:
    """NumPy would ask Linux for huge pages, and then each byte touched would take 2 MB."""
    return np.frombuffer(mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY), dtype)


def used(rows: Array[T], count: int) -> Array[T]:
    """Copy the filled part of a workspace array, so that the workspace can be used again."""
    filled = rows[:count]
    return cast("Array[T]", filled.view(np.uint8).copy().view(filled.dtype))  # not field by field


def table(rows: Array[Any]) -> NDArray[Any]:
    """The same rows as the NumPy array that they are, for work on whole columns."""
    return cast("NDArray[Any]", rows)


@functools.cache
def dtype_of(annotation: Any) -> np.dtype[Any]:
    """The storage for a scalar type or a struct, laid out as a C compiler would."""
    if typing.get_origin(annotation) is Annotated:
        stored_as: type[np.generic] = typing.get_args(annotation)[1]
        return np.dtype(stored_as)
    if annotation in _SCALARS:
        return np.dtype(_SCALARS[annotation])
    hints = typing.get_type_hints(annotation, include_extras=True)
    formats = [_field_dtype(annotation, name, hint) for name, hint in hints.items()]
    # NumPy's own `align=True` forgets the alignment of a record nested in a record.
    offsets, size = [], 0
    for stored in formats:
        size += -size % min(stored.base.itemsize, _ALIGNMENT)
        offsets.append(size)
        size += stored.itemsize
    size += -size % min(max(stored.base.itemsize for stored in formats), _ALIGNMENT)
    layout: Any = {"names": list(hints), "formats": formats, "offsets": offsets, "itemsize": size}
    return np.dtype((Record, np.dtype(layout)))


def _field_dtype(struct: type, name: str, hint: Any) -> np.dtype[Any]:
    if hasattr(Record, name):
        raise TypeError(f"{struct.__name__}.{name}: in Python, NumPy's own '{name}' would hide it")
    if typing.get_origin(hint) is not Array:
        return dtype_of(hint)
    (element,) = typing.get_args(hint)
    stored = UInt8 if element is bool else element  # Numba has no nested Boolean arrays
    return np.dtype((dtype_of(stored), (getattr(struct, name),)))


_HUGE_PAGES_FROM = 4 << 20
_workspaces = threading.local()


def workspace(kind: type[S]) -> S:
    """This thread's own scratch struct of a kind. It holds whatever its last user left."""
    spaces: dict[type, Any] = vars(_workspaces).setdefault("spaces", {})
    if kind not in spaces:
        spaces[kind] = kind.new()
    return cast("S", spaces[kind])
