"""All that vaxgui takes from the private interfaces of numba and LLVM.

Read it against numba's source before the upper bound on numba in pyproject.toml is raised.
"""

import contextlib
import hashlib
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import caching
from numba.extending import intrinsic

from vaxgui.core.engine.cache_folder import kernel_folder

# Kernels allocate nothing, so they need no reference counts.
BARE: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True}
_DIGEST_SIZE = hashlib.sha256().digest_size


def _reinterpret(source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(target))

    return intrinsic(lambda _context, value: (target(source), generate))


to_bits = _reinterpret(types.float64, types.int64)
from_bits = _reinterpret(types.int64, types.float64)


def _extreme(name: str) -> Any:
    """One instruction, where `min` and `max` take several to be careful about NaN."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        double = arguments[0].type
        kind = ir.FunctionType(double, (double, double))
        function = builder.module.declare_intrinsic(name, (double,), kind)
        return builder.call(function, arguments, fastmath=("nnan", "nsz"))

    signature = types.float64(types.float64, types.float64)
    return intrinsic(lambda _context, first, second: (signature, generate))


lesser, greater = _extreme("llvm.minnum"), _extreme("llvm.maxnum")


def _address(_context: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.make_array(array)(context, builder, arguments[0]).data

    return types.CPointer(types.float64)(array), generate


pointer: Any = intrinsic(_address)


class _Locator:
    """numba's own hang on a Windows folder that is closed, and lose a moved app's kernels."""

    @classmethod
    def from_function(cls, _function: Any, _file: str) -> "_Locator":
        return cls()

    def get_cache_path(self) -> str:
        return str(kernel_folder())

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    # A kernel's name holds a hash of its sources, which does the work of these two.
    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes: Any = (_Locator,)


class _CheckedFiles(caching.IndexDataCacheFile):
    """Damaged machine code may load and then crash, so each file ends with a digest."""

    def _dump(self, value: Any) -> bytes:
        content: bytes = super()._dump(value)
        return content + hashlib.sha256(content).digest()

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        sound = hashlib.sha256(content[:-_DIGEST_SIZE]).digest() == content[-_DIGEST_SIZE:]
        return super()._load_data(name) if sound else None


class _MendingCache(caching.FunctionCache):
    """Whatever is wrong with the cache costs a compilation, and no more."""

    _impl_class = _Storage

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, 0)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # A damaged index can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        # Saving reads the index too, which a full disk may have left as damaged as it was.
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)


def cached_kernel(function: Any, **options: Any) -> Any:
    """`function` compiled on its first call, or loaded from the disk by its qualified name."""
    kernel: Any = numba.njit(function, nogil=True, **BARE, **options)
    if kernel_folder():
        kernel._cache = _MendingCache(function)
    return kernel
