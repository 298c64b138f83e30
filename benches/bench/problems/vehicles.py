"""Seeded studies of whole vehicles: controllers with many mechanisms, many functions, a layout for
each function, and tasks on hosts. All prices and rates are illustrative.
"""

import random
from collections.abc import Callable

from .blocks import Json

# An item's range of rates in FIT, and of prices.
ITEMS = {
    "mcu": ((50, 110), (7, 14)),
    "pmic": ((12, 30), (1, 3)),
    "ram": ((6, 25), (0.5, 2)),
    "flash": ((8, 25), (1, 3)),
    "clock": ((5, 20), (0.5, 2)),
    "phy": ((15, 50), (1, 3)),
    "driver": ((15, 45), (2, 5)),
}
FIGURES = [0.97, 0.99, 0.99, 0.995, 0.999]


class Vehicle:
    """A study that is being drawn."""

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.study: Json = {"version": 2, "mission": {"lifetime": "8000 h"}}
        self.study |= {"parts": {}, "blocks": {}, "functions": {}}

    def price(self, low: float, high: float) -> float:
        return round(self.rng.uniform(low, high), 2)

    def block(self, name: str, parts: list[str], most: int) -> str:
        self.study["blocks"][name] = {
            "parts": parts,
            "count": {"min": 1, "max": most},
            "common_cause": self.rng.choice([0.01, 0.02]),
            "repair": "20 h",
            "spare_cost": self.price(0.5, 3),
        }
        return name

    def plain(self, name: str, most: int, price: float = 5, offers: int = 0) -> str:
        """A block of a standard part and one with better diagnostics."""
        rng, cost = self.rng, price * self.rng.uniform(0.6, 1.6)
        kinds = {"std": [0.9, 0.97, 0.99], "safe": [0.99, 0.995, 0.999]}
        for size, (kind, coverages) in enumerate(kinds.items(), 1):
            cost *= rng.uniform(1, 1.5)
            self.study["parts"][f"{name}-{kind}"] = {
                "failure": {"rate": f"{9 * 13 ** rng.random():.1f} FIT"},
                "coverage": rng.choice(coverages),
                "latent_coverage": rng.choice([0.9, 0.95, 0.99]),
                "safe_fraction": rng.choice([0, 0.2, 0.4]),
                "uses": {"weight": self.price(0.05, 1.1)},
                "grades": {"B": {"cost": round(cost, 2)}, "S": {"cost": round(1.7 * cost, 2)}},
            } | _offers(size * offers)
        return self.block(name, [f"{name}-{kind}" for kind in kinds], most)

    def controller(self, name: str, items: int, mechanisms: int, offers: int = 0) -> str:
        """A block of an assembly, whose last mechanisms test the others."""
        rng, names = self.rng, list(ITEMS)[:items]
        tests = mechanisms // 6
        guards = {f"sm{at}": self.guard(names, at) for at in range(mechanisms - tests)}
        start_up = {
            f"test{at}": {
                "cost": self.price(0.1, 0.5),
                "failure": {"rate": "0 FIT"},
                "reveals": {other: rng.choice([0.9, 0.99]) for other in rng.sample([*guards], 3)},
            }
            for at in range(tests)
        }
        self.study["parts"][f"{name}-ecu"] = {
            "cost": self.price(5, 12),
            "items": {item: {"parts": self.chips(name, item, offers)} for item in names},
            "mechanisms": guards | start_up,
        }
        return self.block(name, [f"{name}-ecu"], 2)

    def chips(self, owner: str, item: str, offers: int) -> list[str]:
        """A plain chip, and mostly one that checks itself."""
        rng, (rates, prices) = self.rng, ITEMS[item]
        fit, cost, is_graded = rng.uniform(*rates), rng.uniform(*prices), rng.random() < 0.5
        kinds = [(1, 1, 0.6, 0.9), (1.25, 1.7, 0.99, 0.99)]
        names = []
        for at, (size, markup, wrong, stops) in enumerate(kinds):
            if at > 0 and item != "mcu" and rng.random() < 0.4:
                break
            price = round(cost * markup, 2)
            grades = {"B": {"cost": price}, "S": {"cost": round(1.6 * price, 2)}}
            names.append(f"{owner}-{item}{at}")
            self.study["parts"][names[-1]] = {
                "failure": {"rate": f"{fit * size:.1f} FIT"},
                "uses": {"weight": round(rng.uniform(0.01, 0.06), 3)},
                "modes": {
                    "wrong": _mode(wrong),
                    "stops": _mode(stops),
                    "benign": {"share": 0.3, "effect": "safe"},
                },
                **({"grades": grades} if is_graded else {"cost": price}),
            } | _offers((at + 1) * offers * (item == "mcu"))
        return names

    def guard(self, items: list[str], at: int) -> Json:
        """The first for each item covers all of it, and later ones a mode."""
        rng, item = self.rng, items[at % len(items)]
        target = item if at < len(items) else f"{item}.{rng.choice(['wrong', 'stops'])}"
        covers = {target: rng.choice(FIGURES[2:] if at < len(items) else FIGURES)}
        if rng.random() < 0.2:
            covers.setdefault(f"{rng.choice(items)}.stops", 0.99)
        return {
            "cost": self.price(0.2, 1.7),
            "failure": {"rate": f"{rng.uniform(1, 7):.1f} FIT"},
            "own_latent_coverage": rng.choice([0, 0.6, 0.9]),
            "covers": covers,
        } | ({"reveals": {item: rng.choice([0.9, 0.99])}} if rng.random() < 0.4 else {})

    def function(self, needs: list[object], levels: str = "ABBCCD") -> Json:
        """One that must keep going asks for less than the highest level."""
        level = self.rng.choice(levels)
        stops = level == "D" or self.rng.random() < 0.7
        function = {"needs": needs, "safe_state": stops, "targets": {"asil": level}}
        self.study["functions"][f"f{len(self.study['functions'])}"] = function
        return function


def _mode(coverage: float) -> Json:
    latent = 0.6 if coverage < 0.9 else 0.9
    return {"share": 0.35, "effect": "violates", "coverage": coverage, "latent_coverage": latent}


def _offers(amount: int) -> Json:
    return {"offers": {"memory": amount, "compute": amount}} if amount else {}


def controllers(seed: int, mix: bool = False) -> Json:
    """Two or three controllers with 15 to 20 mechanisms each."""
    car = Vehicle(seed)
    rng = car.rng
    count = 2 if mix else rng.randint(2, 3)
    ecus = [
        car.controller(f"ecu{at}", rng.randint(5, 7), rng.randint(15, 20)) for at in range(count)
    ]
    car.study["blocks"][ecus[0]]["mix"] = mix
    power = car.plain("power", 2)
    car.function([*ecus, car.plain("sensor", 3), power], "D")
    car.function([ecus[0], power], "B")["safe_state"] = False
    return car.study


def zones(seed: int) -> Json:
    """20 to 40 functions around three or four zone controllers."""
    car = Vehicle(seed)
    rng = car.rng
    hubs = [car.controller(f"zone{at}", 5, rng.randint(9, 13)) for at in range(rng.randint(3, 4))]
    power, backbone = car.plain("power", 2), car.plain("backbone", 2)
    for at in range(rng.randint(20, 40)):
        used = rng.sample(hubs, rng.choice([1, 1, 2]))
        ends = [car.plain(f"sensor{at}", 3), car.plain(f"actuator{at}", 2)]
        car.function([*ends, *used, power, *[backbone] * (len(used) - 1)])
    return car.study


def layouts(seed: int, built: bool = False) -> Json:
    """Each function runs on its own controller, its domain's or both, and may get a backup."""
    car = Vehicle(seed)
    rng = car.rng
    net, battery = car.plain("net", 1), car.plain("battery", 1)
    domains = [
        car.controller(f"domain{at}", 5, rng.randint(12, 15))
        if built
        else car.plain(f"domain{at}", 3, 30)
        for at in range(3)
    ]
    for at in range(rng.randint(4, 7) if built else rng.randint(10, 16)):
        own, shared = car.plain(f"ecu{at}", 2, 15), domains[at % 3]
        both = {"any": [own, shared], "independent": True}
        layout = {"choose": f"layout{at}", "of": {"own": own, "shared": shared, "both": both}}
        backup = {"choose": f"backup{at}", "of": {"none": [], "fitted": battery}}
        car.function([car.plain(f"io{at}", 2), layout, {"any": [net, backup], "independent": True}])
    return car.study


def tasks(seed: int, built: bool = False) -> Json:
    """Each function has a task to place, and some a monitor that must lie apart from it."""
    car = Vehicle(seed)
    rng = car.rng
    count = rng.randint(9, 13) if built else rng.randint(25, 45)
    hosts = [
        car.controller(f"zone{at}", 3, 5, 30) if built else car.plain(f"zone{at}", 2, 30, 50)
        for at in range(4 if built else count // 5)
    ]
    backbone = car.plain("backbone", 2, 25)
    car.study |= {"gates": {}, "apart": []}
    for at in range(count):
        names = [f"task{at}", f"monitor{at}"][: 1 + (rng.random() < 0.4)]
        for name, most in zip(names, [12, 4], strict=False):
            near = [hosts[(at + step) % len(hosts)] for step in range(3)]
            uses = {"memory": rng.randint(1, most), "compute": rng.randint(1, most)}
            car.study["gates"][name] = {"choose": name, "of": near, "uses": uses}
        car.study["apart"] += [names] * (len(names) - 1)
        car.function([car.plain(f"io{at}", 2), backbone, *names])
    return car.study


def domains(seed: int) -> Json:
    """30 to 60 functions around six hubs, for `everyday.tightened` to add MTTFs and a weight to."""
    car = Vehicle(seed)
    hubs = [car.plain(f"hub{at}", 3) for at in range(6)]
    for at in range(car.rng.randint(30, 60)):
        ends = [car.plain(f"sensor{at}", 3), car.plain(f"actuator{at}", 3)]
        car.function([*ends, *car.rng.sample(hubs, car.rng.randint(2, 3))])
    return car.study


KINDS: dict[str, Callable[[int], Json]] = {
    "controllers": controllers,
    "mixed-controllers": lambda seed: controllers(seed, mix=True),
    "zones": zones,
    "layouts": layouts,
    "layouts-on-controllers": lambda seed: layouts(seed, built=True),
    "tasks": tasks,
    "tasks-on-controllers": lambda seed: tasks(seed, built=True),
    "domains": domains,
}


def padded(study: Json, functions: int, blocks: int) -> Json:
    """The study with free blocks, and with functions whose targets every design meets."""
    free = {f"inert{at}": {"parts": ["inert"]} for at in range(blocks)}
    # A block that only an alternative names would be there for good if another function needed it.
    entries = [entry for function in study["functions"].values() for entry in function["needs"]]
    sure = [entry for entry in entries if isinstance(entry, str) and entry in study["blocks"]]
    needs = [[sure[at % len(sure)], f"inert{at % blocks}"] for at in range(functions)]
    idle = {"targets": {"reliability": 0.001}}
    uses = {resource: 0 for resource in study.get("limits", {}) if resource != "cost"}
    inert = {"failure": {"rate": "1 FIT"}, "cost": 0, "uses": uses}
    return study | {
        "parts": study.get("parts", {}) | {"inert": inert},
        "blocks": study["blocks"] | free,
        "functions": study["functions"]
        | {f"idle{at}": {"needs": both} | idle for at, both in enumerate(needs)},
    }
