"""Decorators for kernels that allocate nothing, and the records that they work on.

Such kernels need no reference counts, which otherwise dominate both the compile time and the cost
of handing a state of many arrays to a small function.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from pncore.arrays import Ints
from pncore.graph import Layer

# A structured array. Kernels read its fields as attributes, which no type checker can follow.
Records = NDArray[Any]
Record = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
_LEAN = {"_nrt": False, "error_model": "numpy"}


def lean_kernel(function: _Function) -> _Function:
    """Like `arrays.kernel`, for a function that neither creates nor returns an array."""
    compiler = numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_LEAN)
    return cast(_Function, compiler(function))


def subroutine(function: _Function) -> _Function:
    """A part of lean kernels. It is compiled and cached inside its callers."""
    return cast(_Function, register_jitable(**_LEAN)(function))


@numba.njit(inline="always")
def row(layer: Layer, node: int) -> Ints:
    """`Layer.neighbours`, for kernels. Inlined, since a subroutine cannot return an array."""
    return layer.indices[layer.indptr[node] : layer.indptr[node + 1]]


def record_type(**fields: type) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def counters(*names: str) -> Record:
    """Named integers, all 0, that kernels change in place."""
    return np.zeros(1, record_type(**dict.fromkeys(names, np.int64)))[0]
