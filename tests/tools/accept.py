#!/usr/bin/env python3
"""Run `camcad` over cases/expected.yaml: accept.py [paper|design|analysis|dynamics]..."""

import csv
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

CASES = Path(__file__).resolve().parents[1] / "cases"


def case_file(name):
    """A case that is also an example is kept with the examples."""
    own = CASES / f"{name}.yaml"
    return own if own.exists() else CASES.parents[1] / "mechanisms" / own.name


def readings(check, folder):
    """Yield (label, found, wanted) for each figure that the check names."""
    for key, wanted in check.get("report", {}).items():
        found = json.loads((folder / "report.json").read_text())
        for part in key.split("."):
            found = found[part]
        yield key, found, wanted
    for name, rows in check.get("tables", {}).items():
        header = ["phi", "x", "y"] if name == "Values.txt" else None
        lines = (folder / name).read_text(encoding="utf-8-sig").splitlines()
        table = {round(float(row["phi"]), 6): row for row in csv.DictReader(lines, header)}
        for phi, columns in rows.items():
            for column, wanted in columns.items():
                yield f"{name} {column} at {phi}", float(table[phi][column]), wanted


def faults(check):
    with tempfile.TemporaryDirectory() as out:
        command = ["camcad", "draw", str(case_file(check["case"])), "-o", out]
        for setting in check["set"]:
            command += ["--set", setting]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
        if done.returncode != check.get("exit", 0):
            return [f"exit {done.returncode}: {done.stderr.strip()[-200:]}"]
        margin = {"abs_tol": check["tolerance"], "rel_tol": check.get("relative", 0)}
        try:
            return [
                f"{label} is {found}, not {wanted}"
                for label, found, wanted in readings(check, Path(out) / check["case"])
                if not math.isclose(found, wanted, **margin)
            ]
        except (OSError, KeyError, TypeError, ValueError) as error:
            return [f"unreadable output: {error!r}"]


def main():
    checks = yaml.safe_load((CASES / "expected.yaml").read_text())
    checks = [c for c in checks if not sys.argv[1:] or c["topic"] in sys.argv[1:]]
    failed = 0
    for check in checks:
        found = faults(check)
        failed += bool(found)
        for fault in found:
            print(check["case"], *check["set"], "-", fault)
    print(f"{len(checks) - failed} of {len(checks)} checks hold")
    return 1 if failed or not checks else 0


if __name__ == "__main__":
    sys.exit(main())
