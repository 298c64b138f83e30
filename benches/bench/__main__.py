"""The command line of `scripts/bench`."""

import argparse
import json
from pathlib import Path

from . import studies


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    commands = parser.add_subparsers(dest="command", required=True)
    generate = commands.add_parser("generate", help="write one seeded study to a file")
    generate.add_argument("kind", choices=["vehicle", "mttf", "lanes"])
    generate.add_argument("output", type=Path)
    generate.add_argument("--blocks", type=int, required=True)
    generate.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    args.output.write_text(json.dumps(getattr(studies, args.kind)(args.blocks, args.seed)))


main()
