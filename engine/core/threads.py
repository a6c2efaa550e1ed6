"""Keeping other threads off the cores that frames need. This must be imported before NumPy."""

import contextlib
import ctypes
import os
import sys
import threading

_NICENESS, _BELOW_NORMAL = 5, -1


def limit_thread_pools() -> None:
    """After any small product, OpenBLAS's idle threads would spin."""
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")


def lower_thread_priority() -> None:
    """Let the calling thread give way to the others, on the systems that allow it."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)
    elif sys.platform == "win32":
        this_thread = ctypes.c_void_p(-2)
        ctypes.windll.kernel32.SetThreadPriority(this_thread, _BELOW_NORMAL)
