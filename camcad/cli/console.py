"""Lines to the terminal, whatever its encoding, and whether or not anyone still reads them."""

import errno
import os
import sys
from contextlib import suppress
from typing import TextIO

from camcad.errors import OutputError

_IN_ASCII = str.maketrans({"°": " deg", "²": "^2", "³": "^3", "×": "x", "µ": "u", "±": "+/-"})


def say(*lines: str) -> None:
    try:
        _write(sys.stdout, lines)
    except OSError as error:
        # A reader such as `head` may leave early. Windows calls that an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OutputError(f"camcad: cannot write the output: {error.strerror}") from None


def complain(*lines: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, lines)


def _write(stream: TextIO | None, lines: tuple[str, ...]) -> None:
    if stream is None:
        return
    text = "".join(f"{_printable(line)}\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII).encode(encoding, "replace").decode(encoding)
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        _silence(stream)
        raise


def _printable(line: str) -> str:
    """A design's name must not be able to move the cursor or recolour the terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line)


def _silence(stream: TextIO) -> None:
    """Otherwise Python would try the stream again as it exits, and print the failure."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
