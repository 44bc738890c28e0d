"""When Python collects garbage, and when freed memory goes back to the system."""

import ctypes
import gc
import sys

_TRIM = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def settle() -> None:
    """What is loaded by now lives to the end. A full collection would walk it all, mid-warning."""
    gc.collect()
    gc.freeze()
    # At the usual 700, one warning sets off several collections. Full ones stay about as frequent.
    gc.set_threshold(10_000, 2, 2)


def give_back() -> None:
    """glibc would keep the 10 to 20 MB that large telegrams and maps have used."""
    if _TRIM:
        _TRIM(0)
