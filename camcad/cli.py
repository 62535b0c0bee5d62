"""The command line: arguments in, words out."""

import argparse
import sys
from pathlib import Path

import camcad


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="camcad")
    parser.add_argument("command", choices=["draw", "check"])
    parser.add_argument("path", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=Path("out"))
    parser.add_argument("--set", action="append", default=[])
    parser.add_argument("--format", default="dxf,scr,txt,csv,json")
    parser.add_argument("--script", default="portable")
    options = parser.parse_args(arguments)
    try:
        solution = camcad.solve(
            camcad.load(options.path, dict(s.split("=", 1) for s in options.set))
        )
        if options.command == "draw":
            folder = options.output / options.path.stem
            print(
                *camcad.write(solution, folder, options.format.split(","), script=options.script),
                sep="\n",
            )
    except camcad.CamcadError as error:
        print(error, file=sys.stderr)
        return 2
    print(*solution.problems, *solution.advice, sep="\n")
    return int(not solution.ok)
