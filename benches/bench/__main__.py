"""The command line of `scripts/bench`."""

import argparse
import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import prepare, table
from .measure import Bench, BenchmarkError, require
from .problems import studies, vehicles
from .rows import ROWS

GENERATORS: dict[str, Callable[[int, int], object]] = {
    "vehicle": studies.vehicle,
    "mttf": studies.mttf,
    "lanes": studies.lanes,
}


def positive(text: str) -> int:
    number = int(text)
    if number < 1:
        raise ValueError(text)
    return number


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        description="Measure bywire beside its peers, and check that their answers agree.",
    )
    add = parser.add_argument
    add("--binary", type=Path, metavar="PATH", help="measure this binary rather than build one")
    add("--runs", type=positive, default=5, metavar="N", help="the most runs of a side (5)")
    add("--time-limit", type=positive, default=60, metavar="S", help="a solver's seconds (60)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--only", action="append", choices=ROWS, metavar="ROW", help=", ".join(ROWS))
    add("--write", action="store_true", help="put the results into docs/performance.md")
    commands = parser.add_subparsers(dest="command")
    add = commands.add_parser("generate", help="write one seeded study to a file").add_argument
    add("kind", choices=[*GENERATORS, *vehicles.KINDS])
    add("output", type=Path)
    add("--blocks", type=positive, default=100, help="for " + ", ".join(GENERATORS))
    add("--seed", type=int, default=1)
    return parser.parse_args()


def measure(args: argparse.Namespace) -> None:
    """Prints the results. A row that fails is left out, and fails the command at the end."""
    require(shutil.which("time") is not None, "GNU time is missing; install the package `time`")
    binary = args.binary.resolve(strict=True) if args.binary else prepare.build("--bin", "bywire")
    prepare.install_peers()
    bench = Bench(binary, args.runs, args.time_limit)
    rows: list[table.Row] = []
    failed = []
    for name in args.only or ROWS:
        print(f"measuring {name}", file=sys.stderr)
        try:
            rows += ROWS[name](bench)
        except BenchmarkError as error:
            print(f"error: {name}: {error}", file=sys.stderr)
            failed.append(name)
    results = table.markdown(rows, f"Hardware: {prepare.hardware()}.")
    print(results)
    require(not failed, f"these rows failed: {', '.join(failed)}")
    if args.write:
        table.write(results)


def main() -> None:
    args = arguments()
    try:
        if args.command == "generate" and args.kind in vehicles.KINDS:
            args.output.write_text(json.dumps(vehicles.KINDS[args.kind](args.seed)))
        elif args.command == "generate":
            args.output.write_text(json.dumps(GENERATORS[args.kind](args.blocks, args.seed)))
        else:
            measure(args)
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")


main()
