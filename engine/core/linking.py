"""Optimising a kernel once, with all its helpers.

Left to itself, Numba optimises each helper and makes machine code for it, then does both again
in every function above it. Only the kernel's copy is ever run, so here helpers stay as LLVM IR
until a kernel links them. This leans on Numba's internals, so only `engine.core.internals` may
import it. Without it the same code compiles in about twice the time.
"""

from collections.abc import Iterator
from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# For closures, `with`, array expressions and the like, which kernels do without.
_IDLE_PASSES = {
    "WithLifting",
    "InlineClosureLikes",
    "MakeFunctionToJitFunction",
    "InlineInlinables",
    "FindLiterallyCalls",
    "LiteralUnroll",
    "LiteralPropagationSubPipelinePass",
    "NopythonRewrites",
}
_ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"


class HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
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
            if isinstance(callee, HelperLibrary):
                yield from _callees_first(callee, seen)
            yield callee


class KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        # LLVM links a function only if something that is there already calls it.
        self._linking_libraries = list(_callees_first(self, set()))[::-1]
        super().finalize()

    def _optimize_final_module(self) -> None:
        # Numba's first round is for reference counts, and hardly a loop here can be vectorised.
        passes, builder = self._codegen._module_pass_manager(loop_vectorize=False)
        passes.run(self._final_module, builder)

    def _get_module_for_linking(self) -> Any:
        """Give only the names: no kernel is linked into another, and its IR is slow to load."""
        module = self._final_module
        defined = [one for one in (*module.functions, *module.global_variables) if _is_shared(one)]
        return binding.parse_assembly("\n".join(f'@"{one.name}" = global i8 0' for one in defined))


def _is_shared(symbol: Any) -> bool:
    return bool(symbol.name) and not symbol.is_declaration


def pipeline(library_class: type[JITCodeLibrary]) -> type[Compiler]:
    class Pipeline(Compiler):  # type: ignore[misc]
        def compile_extra(self, func: Any) -> Any:
            self.state.library = library_class(self.state.targetctx.codegen(), func.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(func)

        def define_pipelines(self) -> Any:
            (manager,) = super().define_pipelines()
            manager.passes = [one for one in manager.passes if one[0].__name__ not in _IDLE_PASSES]
            manager.finalize()
            return [manager]

    return Pipeline
