"""The process behind `slotcalc` and `python -m slotcalc`."""

import atexit
import gc
import signal
import sys


def run() -> None:
    # Searching freshly imported modules for garbage, at start and at exit, slows a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # Ending by an exception lets a half-written file be cleared away.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    from slotcalc.cli.main import main

    main(prog_name="slotcalc")


if __name__ == "__main__":
    run()
