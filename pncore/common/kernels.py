"""Decorators for kernels that allocate nothing, and the records that they work on.

Such kernels need no reference counts, which otherwise dominate both the compile time and the cost
of handing a state of many arrays to a small function.
"""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]  # Part of Numba's extension API.
from numba.core import cgutils
from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic
from numpy.typing import NDArray

from pncore.common.compiling import jit

# A structured array. Kernels read its fields as attributes, which no type checker can follow.
Records = NDArray[Any]
Record = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
_CACHE_LINE = 64
_LEAN = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def lean_kernel(function: _Function) -> _Function:
    """Like `arrays.kernel`, for a function that neither creates nor returns an array."""
    return cast(_Function, jit(function, **_LEAN))


def vector_kernel(function: _Function) -> _Function:
    """A lean kernel that may reorder its sums, so as to add many numbers in one instruction."""
    return cast(_Function, jit(function, fastmath={"reassoc", "contract"}, **_LEAN))


class _Subroutine(CPUDispatcher):
    def __call__(self, *arguments: Any) -> Any:
        # Its machine code has no entry for Python, and Numba would jump there regardless.
        return self.py_func(*arguments)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # One version serves all integer types, where Numba would compile one for each.
        widened = [numba.int64 if isinstance(arg, numba.types.Integer) else arg for arg in args]
        return super().get_call_template(widened, kws)


def subroutine(function: _Function) -> _Function:
    """A part of lean kernels. It is compiled once, and cached inside its callers."""
    options = {"nopython": True, "no_cpython_wrapper": True, **_LEAN}
    return cast(_Function, _Subroutine(function, targetoptions=options))


class _Adjacency(Protocol):
    @property
    def indptr(self) -> NDArray[np.integer[Any]]: ...


@subroutine
def edges(layer: _Adjacency, node: int) -> range:
    """Where a node's neighbours stand in `layer.indices`. Unsigned, so indexing needs no test."""
    return range(np.uint64(layer.indptr[node]), np.uint64(layer.indptr[node + 1]))


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to load `array[index]`, so that several waits for memory overlap. It cannot fault."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], signature.args[1], numba.intp)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        read, keep_close, is_data = (cgutils.int32_t(flag) for flag in (0, 3, 1))
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        builder.call(hint, [address, read, keep_close, is_data])
        return context.get_dummy_value()

    return numba.void(array, index), generate


@intrinsic
def bit_count(_: Any, bits: Any) -> Any:
    """The number of bits that are set, in one instruction."""
    return bits(bits), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


def record_type(**fields: type) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def aligned_records(count: int, dtype: np.dtype[Any]) -> Records:
    """Zeroed records that start on a cache line, so that none of 16 or 32 bytes straddles two."""
    room = np.zeros(count * dtype.itemsize + _CACHE_LINE, dtype=np.uint8)
    return np.ndarray(count, dtype, room, offset=-room.ctypes.data % _CACHE_LINE)


def counters(*names: str) -> Record:
    """Named integers, all 0, that kernels change in place."""
    return np.zeros(1, record_type(**dict.fromkeys(names, np.int64)))[0]
