"""Seeded studies of the kind that an engineer would write, from the built-in catalog.

Each has 2 to 10 functions of 10 to 80 blocks in all, around a shared supply and a central ECU. It
may have a bus, lanes, blocks that neighbours share, assemblies, decisions, a weight limit and MTTF
targets. All prices and rates are illustrative.
"""

import copy
import random

from .blocks import Json

SENSORS = ["angle-sensor", "hall-sensor"]
ECUS = ["ecu-basic", "ecu-checked", "ecu-lockstep"]
SUPPLIES = ["supply-basic", "supply-guarded"]
# A function's blocks in the order in which it gets them: parts, the most units, and the β.
ROLES = {
    "sensor": (SENSORS, 3, "2 %"),
    "ecu": (ECUS, 3, "1 %"),
    "motor": (["small-motor"], 2, "2 %"),
    "force": (["force-sensor"], 3, "2 %"),
    "position": (SENSORS, 3, "2 %"),
    "supply": (SUPPLIES, 2, "1 %"),
}
NETWORK: Json = {
    "buses": ["flexray", "flexray-shielded", "ttp", "ttp-shielded"],
    "coverage": "99 %",
    "latent_coverage": "99 %",
    "common_cause": "2 %",
    "repair": "20 h",
    "cycle": {"from": "2 ms", "to": "10 ms", "step": "0.25 ms"},
    "producer": "central",
    "producer_loss": 1e-4,
    "producer_diversity": 0.5,
    "other_slots": 8,
    "tolerated_outage": "40 ms",
}
ROUTES: Json = {
    "town": {"profile": "x-by-wire", "target": 5e-10, "every": "10 h"},
    "airport": {"profile": "airport-radar", "target": 1e-8, "every": "100 h"},
}


def _block(parts: list[str], most: int, beta: str) -> Json:
    count = {"min": 1, "max": most}
    block: Json = {"parts": parts, "count": count, "common_cause": beta, "repair": "20 h"}
    return (
        block | ({"voted": True} if most > 2 else {}) | ({"spare_cost": 6} if parts == ECUS else {})
    )


def _assembly() -> Json:
    """A controller with two choices of part and three optional mechanisms."""

    def part(fit: float, cost: float, coverage: str) -> Json:
        faults = {"failure": {"rate": f"{fit} FIT"}, "coverage": coverage}
        return {**faults, "latent_coverage": "90 %", "cost": cost, "uses": {"weight": 0}}

    def mechanism(cost: float, item: str, coverage: str) -> Json:
        claims = {"covers": {item: coverage}, "reveals": {item: "95 %"}}
        return {"cost": cost, "failure": {"rate": "2 FIT"}, "own_latent_coverage": "90 %", **claims}

    return {
        "core": part(90, 9, "60 %"),
        "core-checked": part(110, 15, "97 %"),
        "regulator": part(25, 2, "60 %"),
        "regulator-derated": part(12, 4, "60 %"),
        "controller": {
            "cost": 5,
            "items": {
                "mcu": {"parts": ["core", "core-checked"]},
                "rail": {"parts": ["regulator", "regulator-derated"]},
            },
            "mechanisms": {
                "watchdog": mechanism(1, "mcu", "90 %"),
                "companion": mechanism(6, "mcu", "99.5 %"),
                "supervisor": mechanism(1, "rail", "99 %"),
            },
        },
    }


def study(seed: int) -> Json:
    """Without its weight limit and MTTF targets; see `tightened`."""
    rng = random.Random(seed)
    count = rng.randint(2, 10)
    has_bus, has_lanes, has_chain = (rng.random() < share for share in (0.7, 0.35, 0.4))
    has_assembly, has_decisions = (rng.random() < share for share in (0.2, 0.2))
    supplies = ["power_a", "power_b"] if has_lanes else ["power"]
    blocks = {name: _block(*ROLES["supply"]) for name in supplies}
    blocks["central"] = _block(*ROLES["ecu"])
    functions: Json = {}

    def add(name: str, role: str, most: int) -> str:
        parts, usual, beta = ROLES[role]
        is_built = role == "ecu" and has_assembly and rng.random() < 0.5
        blocks[name] = _block(["controller"] if is_built else parts, min(most, usual), beta)
        return name

    for at in range(count):
        name = f"f{at}"
        needs: list[object] = ["central"]
        if has_lanes and rng.random() < 0.8:
            lanes = [
                [*(add(f"{name}_{role}_{side}", role, 2) for role in [*ROLES][:3]), f"power_{side}"]
                for side in "ab"
            ]
            needs.append({"any": [{"all": lane} for lane in lanes], "independent": True})
        else:
            roles = [*ROLES][: rng.choice([4, 4, 4, 5, 6])]
            needs += [supplies[0], *(add(f"{name}_{role}", role, 3) for role in roles)]
            if has_chain and f"f{at - 1}_sensor" in blocks:
                needs += [f"f{at - 1}_sensor", f"f{at - 1}_ecu"]
        if has_decisions and rng.random() < 0.4:
            options = {"angle": "sensor", "force": "force"}
            of = {label: add(f"{name}_by_{label}", role, 3) for label, role in options.items()}
            needs.append({"choose": f"{name}_feedback", "of": of})
        targets = {"asil": rng.choice("BCCD" if at else "D")}
        functions[name] = {"needs": needs + ["network"] * has_bus, "targets": targets}
    return {
        "version": 2,
        "catalogs": ["automotive"],
        "mission": {"lifetime": "8000 h", "temperature": "warm"},
        **({"parts": _assembly()} if has_assembly else {}),
        **({"network": NETWORK, "routes": ROUTES} if has_bus else {}),
        "blocks": blocks,
        "functions": functions,
    }


def tightened(plain: Json, optimum: Json, seed: int) -> Json:
    """The study with a weight limit, MTTF targets, both or neither, that its `optimum` misses."""
    rng, tight = random.Random(-seed), copy.deepcopy(plain)
    if optimum["design"] is not None and rng.random() < 0.45:
        tight["limits"] = {"weight": round(optimum["uses"]["weight"] * rng.uniform(0.93, 0.995), 2)}
    if optimum["design"] is not None and rng.random() < 0.3:
        for name, function in tight["functions"].items():
            hours = optimum["functions"][name]["mttf_h"] * rng.uniform(0.9, 1.2)
            function["targets"]["mttf"] = f"{hours:.2e} h"
    return tight
