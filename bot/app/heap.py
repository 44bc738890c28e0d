"""When Python collects garbage, and when freed memory goes back to the system."""

import ctypes
import gc
import sys

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_TRIM, _TUNE = getattr(_LIBC, "malloc_trim", None), getattr(_LIBC, "mallopt", None)
_M_ARENA_MAX = -8
_OBJECTS_PER_CHANNEL = 12  # what a waiting post keeps alive: its card, its row and its place in the queues


def share_between_threads() -> None:
    """Call it before any starts. glibc gives each a heap of its own, whose free space no other can use."""
    if _TRIM and _TUNE:
        _TUNE(_M_ARENA_MAX, 1)


def settle(channels: int = 0) -> None:
    """What is loaded by now lives to the end. A full collection would walk it all, mid-warning."""
    give_back()
    gc.freeze()
    # At the usual 700, one warning sets off dozens of collections. Full ones stay about as frequent.
    gc.set_threshold(max(30_000, _OBJECTS_PER_CHANNEL * channels), 0, 2)


def give_back() -> None:
    """Collecting on the clock leaves the whole allowance of new objects to the next warning."""
    gc.collect()
    if _TRIM:  # glibc would keep the 10 to 20 MB that large telegrams and maps have used
        _TRIM(0)
