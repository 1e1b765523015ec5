"""Compiles a step only as far as LLVM's intermediate code.

Left to itself, numba optimises a function with all that it calls and turns it into machine code,
and does both again for each caller up the chain. Only the kernels at the top ever run.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Unfinished(JITCodeLibrary):
    """Code that is only there to be linked into a kernel."""

    def add_ir_module(self, module: Any) -> None:
        """Keeps LLVM from copying a step into its callers, unless it is marked to be."""
        for function in module.functions:
            if not function.is_declaration and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class StepCompiler(Compiler):
    """numba's compiler for the steps. What it makes cannot be called from Python."""

    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.flags.no_compile = True
        state.library = _Unfinished(state.targetctx.codegen(), function.__qualname__)
        compiled = super().compile_extra(function)
        # Callers find a step by its entry point. Any built-in of its own can stand for one.
        key = list[int]().copy
        state.targetctx.insert_user_function(key, compiled.fndesc, [compiled.library])
        return compiled._replace(entry_point=key)
