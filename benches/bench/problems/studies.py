"""Seeded studies of any size. Their rates and prices are illustrative."""

import random

from .blocks import Json, options, series_mttf

PARTS = 120
BLOCKS_PER_FUNCTION = 20


def vehicle(blocks: int, seed: int) -> Json:
    """Functions of about 22 blocks in series; one block in 20 serves several functions."""
    rng = random.Random(seed)
    study = _choices(rng, blocks, "8000 h")
    names = list(study["blocks"])
    count = max(1, blocks // BLOCKS_PER_FUNCTION)
    shared, own = names[:count], names[count:]
    for index in range(count):
        mine = own[index * len(own) // count : (index + 1) * len(own) // count]
        borrowed = {shared[index], *rng.sample(shared, min(3, count))}
        study["functions"][f"f{index}"] = {
            "needs": mine + sorted(borrowed),
            "targets": {
                "asil": rng.choice("BCDD"),
                "reliability": rng.choice([0.999, 0.9995, 0.9998]),
            },
        }
    return study


def mttf(blocks: int, seed: int) -> Json:
    """One series function that must last as long as it does with two B units in each block."""
    study = _choices(random.Random(seed), blocks, "8000 h")
    pairs = [
        min(
            (option for option in options(study, name) if (option.grade, option.count) == ("B", 2)),
            key=lambda option: option.cost,
        )
        for name in study["blocks"]
    ]
    study["functions"]["f0"] = {
        "needs": list(study["blocks"]),
        "targets": {"mttf": f"{series_mttf(pairs):.0f} h"},
    }
    return study


def lanes(blocks: int, seed: int, shared: int = 6) -> Json:
    """Pairs of lanes in series at ASIL D. A lane is two blocks of its own and a shared one."""
    rng = random.Random(seed)
    study = _choices(rng, blocks, "10 y")
    names = list(study["blocks"])
    common, rest = names[:shared], names[shared:]
    alone = len(rest) - max(0, len(rest) - 2) // 4 * 4
    needs: list[str | Json] = list(rest[:alone])
    for at in range(alone, len(rest), 4):
        left, right = rng.sample(common, 2)
        pair = [{"all": [left, *rest[at : at + 2]]}, {"all": [right, *rest[at + 2 : at + 4]]}]
        needs.append({"any": pair, "independent": True})
    study["functions"]["f0"] = {"needs": needs, "targets": {"asil": "D"}}
    return study


def bridge(reliability: float) -> Json:
    """Five alike blocks that no series or parallel step reduces."""
    paths = [{"all": list(path)} for path in ("ab", "cd", "aed", "ceb")]
    return {
        "version": 1,
        "mission": {"lifetime": "1000 h"},
        "parts": {"link": {"failure": {"reliability": reliability}, "cost": 1}},
        "blocks": {name: {"parts": ["link"]} for name in "abcde"},
        "functions": {"f0": {"needs": [{"any": paths}]}},
    }


def _choices(rng: random.Random, blocks: int, lifetime: str) -> Json:
    """A study with no function yet: blocks of 2 parts, 3 grades and 1 to 4 units."""
    parts = {f"p{index}": _part(rng) for index in range(PARTS)}
    return {
        "version": 1,
        "mission": {"lifetime": lifetime},
        "parts": parts,
        "blocks": {
            f"b{index}": {
                "parts": rng.sample(list(parts), 2),
                "count": {"min": 1, "max": 4},
                "common_cause": rng.choice([0.002, 0.005]),
                "spare_cost": rng.randrange(4),
            }
            for index in range(blocks)
        },
        "functions": {},
    }


def _part(rng: random.Random) -> Json:
    """A part of 8 to 300 FIT; the better it is, the more it tends to cost."""
    fit = 8 * (300 / 8) ** rng.random()
    price = max(2, round(rng.uniform(30, 110) / fit**0.4))
    return {
        "failure": {"rate": f"{fit:.4g} FIT"},
        "coverage": rng.choice([0.99, 0.999, 0.999]),
        "latent_coverage": rng.choice([0.9, 0.95, 0.99]),
        "grades": {
            "S": {"cost": 3 * price + rng.randrange(9)},
            "B": {"cost": price + rng.randrange(2, 10)},
            "C": {"cost": price},
        },
    }
