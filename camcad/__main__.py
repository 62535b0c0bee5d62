"""The `camcad` command's entry point."""

import os
import sys


def main() -> None:
    # The matrices are tiny, so a pool of BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from camcad.cli import run

    sys.exit(run(sys.argv[1:]))


if __name__ == "__main__":
    main()
