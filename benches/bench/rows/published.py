"""Other people's benchmarks: meshed networks, and the Aralia fault trees."""

import json
import re
import shutil
import sys
from pathlib import Path

from ..measure import Bench, one_after_another, require, require_close
from ..places import PUBLIC, input_file
from ..problems.blocks import Json
from ..table import Row, duration

SPARES_SECONDS = 30
# The cheapest designs that are known.
SPARES = {"baobab2": 40, "isp9603": 105, "ftr10": 272}


def _expected(folder: str) -> dict[Path, Json]:
    path = PUBLIC / folder / "expected.json"
    if not path.exists():
        print(f"skipped: {path} is absent", file=sys.stderr)
        return {}
    return {path.parent / name: own for name, own in json.loads(path.read_text()).items()}


def _top(result: Json) -> Json:
    top: Json = next(iter(result["functions"].values()))
    return top


def networks(bench: Bench) -> list[Row]:
    known, runs = _expected("networks"), []
    for path, expected in known.items():
        runs.append(bench.time("optimize", path))
        require(runs[-1].answer["status"] == "optimal", f"{path.name} is not proved")
        require_close(path.name, _top(runs[-1].answer)["unreliability"], expected["unreliability"])
    if not runs:
        return []
    published = max(own["published_s"] for own in known.values())
    note = (
        f"All take {duration(sum(run.seconds for run in runs))} together. The fastest published "
        f"method took up to {published:,.0f} s for one, on its authors' machine."
    )
    work = f"The slowest of {len(runs)} networks of Feng, Chen, Che and Chu, proved"
    return [Row(work, max(runs, key=lambda run: run.seconds), note=note)]


def fault_trees(bench: Bench) -> list[Row]:
    known = {path: own for path, own in _expected("fault-trees").items() if own.get("cut_sets")}
    if not known:
        return []
    require(shutil.which("scram") is not None, "SCRAM is missing; install the package `scram`")
    imports = [bench.bywire("import", path) for path in known]
    studies = [_saved(path, side(False).answer) for path, side in zip(known, imports, strict=True)]
    alone = [bench.bywire("evaluate", path, "--cut-sets", 0, "--no-mttf") for path in studies]
    flags = ["--bdd", "--probability", "true", "-l", 1]
    ours, theirs, whole = bench.race(
        one_after_another(alone + imports),
        one_after_another([bench.program("SCRAM", "scram", *flags, path) for path in known]),
        one_after_another([bench.bywire("evaluate", path) for path in studies]),
    )
    for at, (path, expected) in enumerate(known.items()):
        probability = _top(ours.answer[at])["unreliability"]
        require_close(path.name, probability, expected["probability"])
        printed = re.findall(r'<sum-of-products [^>]*probability="([^"]+)"', theirs.answer[at])
        require_close(f"SCRAM's {path.name}", float(printed[0]), probability, 1e-5)
        count = _top(whole.answer[at])["cut_set_count"]
        require(count == expected["cut_sets"], f"{path.name} has {count} cut sets")
    return [
        Row(f"The probabilities of {len(known)} Aralia trees, with their import", ours, theirs),
        Row(f"{len(known)} Aralia trees with their MTTFs and minimal cut sets", whole),
    ]


def _saved(tree: Path, study: str) -> Path:
    return input_file(f"{tree.stem}.yaml", lambda path: path.write_text(study))


def spares(bench: Bench) -> list[Row]:
    rows = []
    for name, best in SPARES.items() if _expected("fault-trees") else []:
        path = PUBLIC / "fault-trees" / f"{name}-spares.yaml"
        ours = bench.time("optimize", path, "--time-limit", f"{SPARES_SECONDS}s")
        cost, bound = ours.answer["cost"]["total"], ours.answer["lower_bound"]
        require(bound <= best, f"the bound of {path.name} is above a known design")
        ending = "proved" if ours.answer["proof"] else f"not proved, with a bound of {bound:.0f}"
        rows.append(Row(f"`{path.name}`: a cost of {cost:.0f}, {ending}", ours))
    return rows
