"""The process behind `slotcalc` and `python -m slotcalc`."""

import atexit
import gc
import os
import signal
import sys
from contextlib import suppress

# Start-up makes fewer objects than this, so it is not slowed by a search for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _end_at_once(ending: list[object]) -> None:
    """All is written by now. Python would still take each module apart, which is slow."""
    if ending and isinstance(ending[0], int):
        os._exit(ending[0])


def run() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # What is registered first runs last, so the libraries still get to clear up.
    ending: list[object] = []
    atexit.register(_end_at_once, ending)
    # Every matrix here is small, and OpenBLAS's idle threads would take a core from our own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Ending by an exception lets a half-written file be cleared away.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    from slotcalc.cli.main import main

    try:
        main(prog_name="slotcalc")
    except SystemExit as stop:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        ending.append(stop.code)
        raise


if __name__ == "__main__":
    run()
