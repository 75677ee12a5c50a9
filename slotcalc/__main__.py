"""The process behind `slotcalc` and `python -m slotcalc`."""

import atexit
import gc
import os
import signal
import sys


def run() -> None:
    # Searching freshly imported modules for garbage, at start and at exit, slows a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # Every matrix here is small, and OpenBLAS's idle threads would take a core from our own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Ending by an exception lets a half-written file be cleared away.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    from slotcalc.cli.main import main

    main(prog_name="slotcalc")


if __name__ == "__main__":
    run()
