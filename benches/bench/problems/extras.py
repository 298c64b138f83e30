"""A study with seeded backups, levels or a programme added. Their figures are illustrative."""

import random

from .blocks import Json


def with_backups(study: Json) -> Json:
    """In every third function, a copy of its last plain block can take that block's place."""
    for at, function in enumerate(list(study["functions"].values())[::3]):
        needs = function["needs"]
        plain = [
            name
            for name in needs
            if isinstance(name, str) and "parts" in study["blocks"].get(name, {})
        ]
        if plain:
            backup = f"backup{at}"
            study["blocks"][backup] = study["blocks"][plain[-1]] | {"repair": "20 h"}
            needs[needs.index(plain[-1])] = {"any": [plain[-1], backup], "independent": True}
            function["safe_state"] = False
    return study


def with_levels(study: Json) -> Json:
    """Tasks and the dearest candidates have level D, so that every goal can be met."""
    rng, parts = random.Random(1), study["parts"]
    items = [item for part in parts.values() for item in part.get("items", {}).values()]
    places = [place["parts"] for place in [*study["blocks"].values(), *items] if "parts" in place]
    dearest = {max(names, key=lambda name: parts[name].get("cost", 0)) for names in places}
    for name, part in parts.items():
        if "items" not in part:
            part["asil"] = "D" if name in dearest else rng.choice("BCD")
            part["family"] = rng.choice("xyz")
        for mechanism in part.get("mechanisms", {}).values():
            mechanism["asil"] = rng.choice("BCD")
    for gate in study.get("gates", {}).values():
        if "uses" in gate:
            gate["asil"] = "D"
    return study


def with_programme(study: Json) -> Json:
    rng = random.Random(1)
    for part in study["parts"].values():
        part["development_cost"] = rng.choice([0, 100_000, 200_000, 400_000])
    missions = {
        "taxi": {"lifetime": "12000 h"},
        "short": {"lifetime": "4000 h"},
        "worn": {"rate_margin": 1.1},
    }
    return study | {"volume": 200_000, "missions": missions}
