"""An outcome in a few lines."""

from collections.abc import Sequence
from pathlib import Path

from camcad.batch.outcome import VERDICTS, Outcome
from camcad.batch.tasks import Task
from camcad.writers.figures import KEY_FIGURES

_IN_A_LINE = {
    "base_radius": "base",
    "max_pressure_angle": "pressure angle",
    "min_curvature_radius": "least radius",
}


def verdict(task: Task, outcome: Outcome) -> list[str]:
    """A solved design's verdict, figures, problems and advice."""
    report = outcome.report
    figures = {figure.label: text for figure in KEY_FIGURES if (text := figure.text(report))}
    width = max(map(len, figures), default=0)
    title = report["name"] if report["name"] != task.path.stem else task.path
    return [
        f"{title}: {'sound' if report['ok'] else 'FAILS'}",
        *[f"  {label:{width}}  {text}" for label, text in figures.items()],
        *[f"problem: {text}" for text in outcome.problems],
        *[f"advice: {text}" for text in outcome.advice],
    ]


def files(outcome: Outcome, folder: Path) -> list[str]:
    """What was written, withheld and removed."""
    lines = ["up to date:" if outcome.up_to_date else "wrote:"] * bool(outcome.files)
    lines += [f"  {folder / name}" for name in outcome.files]
    if outcome.withheld:
        lines.append(f"withheld, since the design fails: {', '.join(outcome.withheld)}")
    if outcome.removed:
        lines.append(f"removed from {folder}, as out of date: {', '.join(outcome.removed)}")
    return lines


def edited(outcome: Outcome, folder: Path) -> list[str]:
    return [
        f"warning: {folder / name} may show an earlier design; it was kept, since it has been "
        "edited or copied here"
        for name in outcome.edited
    ]


def line(task: Task, outcome: Outcome, width: int) -> str:
    """A design of a batch. Its errors are told apart, on standard error."""
    parts = outcome.problems or [
        ", ".join(
            f"{_IN_A_LINE[figure.key]} {text}"
            for figure in KEY_FIGURES
            if figure.key in _IN_A_LINE and (text := figure.text(outcome.report))
        )
    ]
    word = VERDICTS[outcome.status]
    word = word.upper() if outcome.status else word
    return f"{task.name:{width}}  {word}  {'; '.join(parts)}".rstrip()


def totals(counts: Sequence[int], up_to_date: int = 0) -> str:
    sound, failing, errors = counts
    parts = {"sound": sound, "failing": failing, "with errors": errors}
    listed = ", ".join(f"{count} {word}" for word, count in parts.items() if count)
    skipped = f" ({up_to_date} already up to date)" * bool(up_to_date)
    return f"{sum(counts)} design{'s' * (sum(counts) != 1)}: {listed}{skipped}"
