"""`camcad draw --watch`. It polls, since that works alike on every system and network drive."""

import gc
import os
import stat
import time
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from camcad import bounds
from camcad.batch.outcome import ERROR
from camcad.batch.paths import find_files
from camcad.batch.tasks import Order, gather
from camcad.cli.console import complain, say
from camcad.cli.designs import is_batch, run_designs
from camcad.data.text import read_text
from camcad.data.tree.document import Node, parse
from camcad.errors import CamcadError

_PAUSE = 0.15

Stamps = dict[Path, tuple[int, int, int]]


def watch(options: Namespace, order: Order) -> NoReturn:
    """Ends only with Ctrl-C."""
    while True:
        # Stamped before drawing, so that a save during the drawing is not missed.
        before = _stamps(_inputs(options))
        named = _named_files(options, order)
        before = _stamps(named) | before
        try:
            status = run_designs(options, order)
        except CamcadError as error:
            complain(*str(error).splitlines())
            status = ERROR
        stale = "; a design with an error keeps its earlier drawings" * (status == ERROR)
        say(f"{time.strftime('%H:%M:%S')} watching for changes, until Ctrl-C{stale}", "")
        order = replace(order, resume=order.resume or is_batch(options))
        gc.collect()
        _wait_for_change(options, named, before)


def _wait_for_change(options: Namespace, named: set[Path], before: Stamps) -> None:
    """Until the files have changed and are at rest. An editor may remove one as it saves."""
    last, calm = before, 0
    while True:
        time.sleep(_PAUSE)
        now = _stamps([*_inputs(options), *named])
        last, calm = now, calm + 1 if now == last else 0
        if now != before and calm >= (1 if now.keys() >= before.keys() else 10):
            return


def _inputs(options: Namespace) -> list[Path]:
    files = [found.path for found in find_files(options.paths)]
    return [*files, options.variants] if options.variants else files


def _named_files(options: Namespace, order: Order) -> set[Path]:
    """Every value that could name a data file, even in a design that does not load as yet."""
    values: dict[Path, set[str]] = {}
    with suppress(CamcadError):
        for task in gather(options.paths, options.variants):
            if task.path not in values:
                values[task.path] = set(_values_in(task.path))
            for setting in (*order.settings.values(), *task.cells.values()):
                values[task.path] |= {setting, *_values_of(setting)}
    return {
        path.parent / value.replace("\\", "/")
        for path, found in values.items()
        for value in found
        if any(map(str.isalpha, value))
    }


def _values_in(path: Path) -> Iterator[str]:
    with suppress(CamcadError):
        yield from _values_of(read_text(path, bounds.FILE_BYTES))


def _values_of(text: str) -> Iterator[str]:
    with suppress(CamcadError):
        yield from _leaves(parse(text, ""))


def _leaves(node: Node) -> Iterator[str]:
    if isinstance(node.value, str):
        yield node.value
    for inner in node.value if isinstance(node.value, list) else [v for _, v in node.entries]:
        yield from _leaves(inner)


def _stamps(paths: Iterable[Path]) -> Stamps:
    stamps = {}
    for path in paths:
        with suppress(OSError, ValueError):
            found = os.stat(path)
            if stat.S_ISREG(found.st_mode):
                stamps[path] = found.st_mtime_ns, found.st_size, found.st_ino
    return stamps
