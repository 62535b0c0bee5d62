"""The `camcad` command's entry point: what concerns the process as a whole."""

import gc
import os
import signal
import sys
from collections.abc import Callable


def main() -> None:
    # The matrices are tiny, so a pool of BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage, and neither does exiting.
    gc.set_threshold(500_000)
    _on_stop(signal.SIG_DFL)
    from camcad.cli import run

    _on_stop(_interrupt)
    status = run(sys.argv[1:])
    _on_stop(signal.SIG_DFL)
    gc.freeze()
    sys.exit(status)


def _interrupt(number: int, frame: object) -> None:
    """The first Ctrl-C or `kill` lets camcad clear up; a second ends it at once."""
    _on_stop(signal.SIG_DFL)
    raise KeyboardInterrupt


def _on_stop(handler: Callable[[int, object], None] | signal.Handlers) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:  # As a shell sets it for a background job.
            signal.signal(number, handler)


if __name__ == "__main__":
    main()
