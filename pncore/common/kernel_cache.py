"""The cache of compiled kernels on disk, keyed by all that a kernel is compiled from.

Numba's own key covers only the file that defines a kernel. But the machine code also holds the
subroutines that the kernel calls, the constants that they read and the layout of their arguments,
wherever those are defined. Here a kernel's files are named by a digest of all of these, so an edit
compiles again exactly the kernels that it affects. Saving a kernel deletes its outdated files.
"""

import enum
import hashlib
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import caching
from numba.extending import is_jitted

# Their versions stand for their code.
_LIBRARIES = {"numba", "llvmlite", "numpy", *sys.stdlib_module_names} - {"__main__"}
_PYTHON = "py{}{}{}".format(*sys.version_info[:2], getattr(sys, "abiflags", ""))
_FILE_NAME = re.compile(r"(?P<kernel>.+)-(?P<code>\w+)-\w+\.(?P<python>py\w+)(\.\d+)?\.nb[ic]")


class KernelCache(caching.FunctionCache):
    """The files of one kernel: an index and machine code for each signature of its arguments.

    Raises `RuntimeError` if no folder can be written.
    """

    def __init__(self, dispatcher: Any) -> None:
        super().__init__(dispatcher.py_func)
        self._dispatcher = dispatcher
        self._source = Path(dispatcher.py_func.__code__.co_filename)
        self._kernel = f"{self._source.stem}.{dispatcher.py_func.__name__}"

    @cached_property
    def code_digest(self) -> str:
        """The kernel's digest. It is taken at the first call, when all its names are defined."""
        return _digest((numba.__version__, np.__version__, self._dispatcher))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        self._select(sig)
        try:
            return super().load_overload(sig, target_context)
        except Exception:
            # A damaged file can fail to unpickle in any way. Compiling replaces it.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        self._select(sig)
        # On a full disk the kernel still runs.
        with suppress(OSError):
            super().save_overload(sig, data)
            for path in Path(self.cache_path).glob("*.nb[ic]"):
                if self._is_outdated(path.name):
                    path.unlink(missing_ok=True)

    def _select(self, sig: Any) -> None:
        # One index for each signature, so that two processes never write to the same one.
        name = f"{self._kernel}-{self.code_digest}-{_digest(sig)}.{_PYTHON}"
        self._cache_file = caching.IndexDataCacheFile(self.cache_path, name, self.code_digest)

    def _is_outdated(self, file_name: str) -> bool:
        """Whether a file in this kernel's folder holds a kernel that has changed or is gone."""
        module = file_name.partition(".")[0]
        if module != self._source.stem:
            return not self._source.with_stem(module).exists()
        parts = _FILE_NAME.fullmatch(file_name)
        if parts is None:
            return True
        if parts["kernel"] == self._kernel:
            return parts["python"] == _PYTHON and parts["code"] != self.code_digest
        return parts["kernel"].partition(".")[2] not in self._dispatcher.py_func.__globals__


def _digest(value: Any) -> str:
    return hashlib.sha256("\0".join(_describe(value, set())).encode()).hexdigest()[:12]


def _describe(value: Any, seen: set[Any]) -> Iterator[str]:
    """Text that changes whenever the value would compile to other machine code."""
    if is_jitted(value):
        yield from _describe((value.targetoptions, type(value), value.py_func), seen)
    elif isinstance(value, FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in seen and not _is_library(value.__module__):
            seen.add(value)
            yield from _describe(_definition(value), seen)
    elif isinstance(value, CodeType):
        yield repr((value.co_code, value.co_names, value.co_varnames, value.co_exceptiontable))
    elif isinstance(value, numba.types.BaseTuple):
        yield from _describe((getattr(value, "instance_class", None), value.types), seen)
    elif isinstance(value, numba.types.Dispatcher):
        yield from _describe(value.dispatcher, seen)
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.shape, value.tobytes()))
    elif isinstance(value, set | frozenset):
        yield repr(sorted(map(repr, value)))
    elif isinstance(value, tuple | list | dict):
        yield from _describe(type(value), seen)
        yield str(len(value))
        for item in value.items() if isinstance(value, dict) else value:
            yield from _describe(item, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif hasattr(value, "__wrapped__"):
        # An intrinsic, which wraps the function that generates its code.
        yield from _describe(value.__wrapped__, seen)
    else:
        yield repr(value)


def _definition(value: FunctionType | type) -> list[Any]:
    """The parts of one of our classes or functions, and the values of the names that it uses."""
    if isinstance(value, enum.EnumMeta):
        return list(value)
    if isinstance(value, type):
        if issubclass(value, tuple):
            return [getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})]
        return [member for member in vars(value).values() if isinstance(member, FunctionType)]

    codes = list(_with_inner_code(value.__code__))
    constants = [
        constant
        for code in codes
        for constant in code.co_consts
        if not (isinstance(constant, str) and constant is value.__doc__)
    ]
    names = list(dict.fromkeys(name for code in codes for name in code.co_names))
    used = [(name, value.__globals__[name]) for name in names if name in value.__globals__]
    # A constant may be reached through modules, as in `tuning.MOVES`. The list grows meanwhile.
    for _, module in used:
        if isinstance(module, ModuleType) and not _is_library(module.__name__):
            members = [(name, vars(module)[name]) for name in names if name in vars(module)]
            used += [new for new in members if all(new[1] is not old for _, old in used)]
            constants += members
    enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
    return [codes, constants, used, enclosed, value.__defaults__, value.__kwdefaults__]


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
