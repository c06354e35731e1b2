"""Compiles plain Python kernels with numba, on first use, and caches them on disk."""

import hashlib
import inspect
import sys
import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType, ModuleType
from typing import Any

from vaxgui.core.engine import elementary, forcing, kernel, layout, splitting, stepping
from vaxgui.core.engine.rule import Rule

Kernel = Callable[..., None]

# Of the fast-math licences only fused multiply-add is taken: the others would undo `vector_math`
# and the tests for NaN.
_OPTIONS: Any = {"error_model": "numpy", "fastmath": {"contract"}}
_lock = threading.Lock()
_integrators: dict[type, Kernel] = {}


def _functions(module: ModuleType) -> list[FunctionType]:
    members = inspect.getmembers(module, inspect.isfunction)
    return [function for _, function in members if function.__module__ == module.__name__]


@cache
def _teach_numba() -> None:
    from numba import types
    from numba.extending import overload, overload_method, register_jitable

    from vaxgui.core.engine import numba_internals, vector_math

    called = _OPTIONS | numba_internals.BARE
    forced = called | {"forceinline": True}
    inlined: Any = {"jit_options": forced, "strict": False}

    def replace(plain: FunctionType, fast: FunctionType) -> None:
        overload(plain, **inlined)(lambda _value: fast)

    # A call of a rule's method becomes that method's body. numba matches the argument lists.
    def state_of_coverage(self: Any, coverage: Any, c: Any) -> Any:
        return getattr(self.instance_class, "state_of_coverage", None)

    def coverage_of_state(self: Any, state: Any, seen: Any, drive: Any, c: Any) -> Any:
        return getattr(self.instance_class, "coverage_of_state", None)

    def rate_of_state(self: Any, coverage: Any, seen: Any, drive: Any, c: Any) -> Any:
        return getattr(self.instance_class, "rate_of_state", None)

    for function in _functions(elementary):
        replace(function, getattr(vector_math, function.__name__))
    for method in (state_of_coverage, coverage_of_state, rate_of_state):
        name = method.__name__
        overload_method(types.BaseNamedTuple, name, **inlined)(method)
    for module in (forcing, stepping, splitting, kernel):
        for function in _functions(module):
            # What works on one lane must be inlined for the loop round it to vectorise.
            one_lane = "lanes" not in inspect.signature(function).parameters
            register_jitable(**(forced if one_lane else called))(function)


def _compile(function: Any, label: str, sources: list[ModuleType], **options: Any) -> Kernel:
    from vaxgui.core.engine import numba_internals

    # numba's cache watches only the file that holds the function, and keeps one index for each
    # name. A name made from every source keeps stale and concurrent builds apart.
    text = "".join(map(inspect.getsource, (*sources, numba_internals, sys.modules[__name__])))
    named = FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{label}_{hashlib.sha256(text.encode()).hexdigest()[:12]}"
    return numba_internals.cached_kernel(named, **options)


def _integrator(kind: type) -> Kernel:
    from vaxgui.core.engine import vector_math

    _teach_numba()
    sources = [elementary, vector_math, layout, forcing, stepping, splitting, kernel]
    sources.append(sys.modules[kind.__module__])
    return _compile(kernel.integrate, kind.__name__, sources, **_OPTIONS)


def integrator(rule: Rule) -> Kernel:
    """`kernel.integrate` for one rule. Its first call compiles it or loads it from the cache."""
    with _lock:
        if type(rule) not in _integrators:
            _integrators[type(rule)] = _integrator(type(rule))
        return _integrators[type(rule)]


@cache
def _linear_algebra(function: Kernel) -> Kernel:
    options = {**_OPTIONS, "fastmath": {"contract", "reassoc"}}
    return _compile(function, function.__name__, [sys.modules[function.__module__]], **options)


def compiled(function: Kernel) -> Kernel:
    """A self-contained function of arrays, compiled so that its sums vectorise."""
    with _lock:
        return _linear_algebra(function)


def is_ready(rule: Rule) -> bool:
    """Whether a run would start at once, without a wait for the compiler."""
    return bool(getattr(_integrators.get(type(rule)), "signatures", None))
