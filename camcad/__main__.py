"""The `camcad` command's entry point: what concerns the process as a whole."""

import gc
import os
import signal
import sys

_STOPS = (signal.SIGINT, signal.SIGTERM)


def main() -> None:
    # The matrices are tiny, so a pool of BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage, and neither does exiting.
    gc.set_threshold(500_000)
    from camcad.cli import run

    for number in _STOPS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    status = run(sys.argv[1:])
    _stop_at_once()
    gc.freeze()
    sys.exit(status)


def _stop(number: int, frame: object) -> None:
    """The first Ctrl-C or `kill` lets camcad clear up; a second ends it at once."""
    _stop_at_once()
    raise KeyboardInterrupt


def _stop_at_once() -> None:
    for number in _STOPS:
        if signal.getsignal(number) is _stop:
            signal.signal(number, signal.SIG_DFL)


if __name__ == "__main__":
    main()
