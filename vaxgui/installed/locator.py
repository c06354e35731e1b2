"""Where numba keeps the frozen app's kernels. numba imports this by name."""

import os

from numba.core.caching import UserProvidedCacheLocator


class KernelLocator(UserProvidedCacheLocator):
    """numba's own would start afresh whenever the app is moved, or another executable runs it."""

    def get_cache_path(self) -> str:
        return os.environ["NUMBA_CACHE_DIR"]

    def get_source_stamp(self) -> int:
        # A kernel's name already holds a hash of its sources.
        return 0
