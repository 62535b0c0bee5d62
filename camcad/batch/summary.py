"""summary.csv and index.html: a row for each design of a batch, in input order."""

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote

from camcad.batch.names import INDEX, SUMMARY
from camcad.batch.outcome import VERDICTS, Outcome
from camcad.batch.tasks import Task
from camcad.data.tables.cells import PLAIN_NUMBER
from camcad.errors import OutputError
from camcad.resources import TEMPLATES
from camcad.writers.figures import KEY_FIGURES
from camcad.writers.formats import File
from camcad.writers.store.folder import cannot, opened

_STEM = "summary"
_UNFINISHED = "the batch was stopped first; --resume finishes it"
# Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠])")


class Summary:
    """Outcomes wait in the file `spool`, so that memory does not grow with the batch.

    Making a Summary removes the last batch's, which is about to be untrue.
    """

    def __init__(
        self, folder: Path, tasks: Sequence[Task], spool: IO[bytes], inputs: Sequence[Path]
    ) -> None:
        self._folder, self._tasks, self._spool, self._inputs = folder, tasks, spool, inputs
        self.counts = [0] * len(VERDICTS)
        with opened(folder, _STEM, inputs) as earlier:
            earlier.begin("")

    def add(self, outcome: Outcome) -> None:
        try:
            self._spool.write(json.dumps(vars(outcome)).encode() + b"\n")
        except OSError as error:
            raise cannot("keep the rows for", self._folder / SUMMARY, error) from None
        self.counts[outcome.status] += 1

    def write(self, index: bool) -> None:
        files = [File(SUMMARY, self._csv()), *[File(INDEX, self._page())] * index]
        with opened(self._folder, _STEM, self._inputs) as folder:
            folder.begin("batch")
            for file in files:
                try:
                    folder.stage([file])
                except OutputError as error:
                    folder.errors.append(error)
            folder.commit()
        if folder.errors:
            raise OutputError("\n".join(map(str, folder.errors)))

    def _entries(self) -> Iterator[tuple[Task, Outcome | None]]:
        self._spool.seek(0)
        for task in self._tasks:
            line = self._spool.readline()
            yield task, Outcome(**json.loads(line)) if line.endswith(b"\n") else None

    def _csv(self) -> Iterator[bytes]:
        keys = list(dict.fromkeys(key for task in self._tasks for key in task.cells))
        header = ["name", "status", "verdict", "file", "row", "units", "motion_units"]
        header += [*[figure.key for figure in KEY_FIGURES], "message", "advice"]
        header += [f"set {key}" for key in keys]
        rows = (_cells(task, outcome, keys) for task, outcome in self._entries())
        yield "\ufeff".encode()  # Without the mark, Excel takes UTF-8 for its own code page.
        for row in chain([header], rows):
            line = io.StringIO()
            csv.writer(line, lineterminator="\n").writerow(map(_inert, row))
            yield line.getvalue().encode()

    def _page(self) -> Iterator[bytes]:
        from jinja2 import Environment, StrictUndefined

        pages = Environment(
            autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        page = pages.from_string((TEMPLATES / INDEX).read_text(encoding="utf-8"))
        parts = page.generate(
            designs=(_card(task, outcome) for task, outcome in self._entries()),
            counts=dict(zip(VERDICTS, self.counts, strict=True)),
            total=len(self._tasks),
        )
        yield from (part.encode(errors="replace") for part in parts)


def _cells(task: Task, outcome: Outcome | None, keys: Sequence[str]) -> list[Any]:
    report = outcome.report if outcome else {}
    return [
        task.name,
        *((outcome.status, VERDICTS[outcome.status]) if outcome else (None, "unfinished")),
        task.path,
        task.row,
        report.get("units"),
        report.get("motion_units"),
        *[figure.value(report) for figure in KEY_FIGURES],
        " | ".join(_messages(outcome)),
        " | ".join(outcome.advice if outcome else ()),
        *[task.cells.get(key) for key in keys],
    ]


def _messages(outcome: Outcome | None) -> list[str]:
    if not outcome:
        return [_UNFINISHED]
    edited = [f"{name} may be out of date: it was edited or copied here" for name in outcome.edited]
    return [*outcome.errors, *outcome.problems, *edited]


def _inert(value: Any) -> str:
    """A cell that a spreadsheet shows as it stands, and never works out."""
    text = "".join(c if c.isprintable() else " " for c in str("" if value is None else value))
    return text if PLAIN_NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", text)


def _card(task: Task, outcome: Outcome | None) -> dict[str, Any]:
    report = outcome.report if outcome else {}
    links = {name: quote(f"{task.name}/{name}") for name in (outcome.files if outcome else ())}
    return {
        "name": task.name,
        "title": report.get("name", ""),
        "verdict": VERDICTS[outcome.status] if outcome else "unfinished",
        "thumbnail": links.pop(f"{task.name}_thumbnail.svg", None),
        "page": links.get(f"{task.name}.html"),
        "files": links,
        "cells": task.cells,
        "figures": {f.label: text for f in KEY_FIGURES if (text := f.text(report))},
        "messages": _messages(outcome),
    }
