"""When Python collects garbage, and when freed memory goes back to the system."""

import ctypes
import gc
import sys

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_TRIM, _TUNE = getattr(_LIBC, "malloc_trim", None), getattr(_LIBC, "mallopt", None)
_M_ARENA_MAX = -8


def share_between_threads() -> None:
    """Call it before any starts. glibc gives each a heap of its own, whose free space no other can use."""
    if _TRIM and _TUNE:
        _TUNE(_M_ARENA_MAX, 1)


def settle() -> None:
    """What is loaded by now lives to the end. A full collection would walk it all, mid-warning."""
    gc.collect()
    gc.freeze()
    give_back()
    # At the usual 700, one warning sets off dozens of collections. Full ones stay about as frequent.
    gc.set_threshold(30_000, 0, 2)


def give_back() -> None:
    """glibc would keep the 10 to 20 MB that large telegrams and maps have used."""
    if _TRIM:
        _TRIM(0)
