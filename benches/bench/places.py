"""Where the benchmark finds and keeps its files."""

import json
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
# Other people's files, which are kept beside the project. Their rows are skipped without them.
PUBLIC = ROOT.parent / "shared" / "public"
WORK = ROOT / "target" / "bench"
VENV = WORK / "venv"
INPUTS = WORK / "inputs"


def input_file(name: str, write: Callable[[Path], object]) -> Path:
    """A generated input. It is written anew each time, so it is never stale."""
    INPUTS.mkdir(parents=True, exist_ok=True)
    path = INPUTS / name
    write(path)
    return path


def json_file(name: str, content: object) -> Path:
    """A generated study or design."""
    return input_file(f"{name}.json", lambda path: path.write_text(json.dumps(content)))
