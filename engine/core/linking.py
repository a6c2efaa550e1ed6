"""Optimising a kernel once, with all its helpers.

Left to itself, Numba optimises each helper and makes machine code for it, then does both again
in every function above it. Only the kernel's copy is ever run, so here helpers stay as LLVM IR
until a kernel links them. This leans on Numba's internals, and so is used only with versions
that it has been tried on. Others compile the same code, in about twice the time.
"""

from collections.abc import Iterator
from typing import Any

import numba
from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_TRIED_VERSIONS = {(0, 68)}
_ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"


class _HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        # Numba goes on to store the helper's environment in a global, which must have an address.
        names = (variable.name for variable in self._final_module.global_variables)
        source = "\n".join(
            f'@"{name}" = common global i64 0'
            for name in names
            if name.startswith(_ENVIRONMENT_PREFIX)
        )
        self._codegen._add_module(binding.parse_assembly(source))
        self._finalized = True


def _callees_first(library: Any, seen: set[Any]) -> Iterator[Any]:
    for callee in library._linking_libraries:
        if callee not in seen:
            seen.add(callee)
            if isinstance(callee, _HelperLibrary):
                yield from _callees_first(callee, seen)
            yield callee


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        # LLVM links a function only if something that is there already calls it.
        self._linking_libraries = list(_callees_first(self, set()))[::-1]
        super().finalize()


def _options(library_class: type[JITCodeLibrary]) -> dict[str, Any]:
    class Pipeline(Compiler):  # type: ignore[misc]
        def compile_extra(self, func: Any) -> Any:
            self.state.library = library_class(self.state.targetctx.codegen(), func.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(func)

    return {"pipeline_class": Pipeline} if numba.version_info.short in _TRIED_VERSIONS else {}


HELPER_OPTIONS = _options(_HelperLibrary)
KERNEL_OPTIONS = _options(_KernelLibrary)
