"""What is measured. Each function checks the answers, and returns its rows of the table."""

from collections.abc import Callable

from ..measure import Bench
from ..table import Row
from . import (
    can,
    emi,
    everyday,
    fyffe,
    growth,
    hard,
    immediate,
    large,
    markov,
    module,
    programme,
    published,
)

ROWS: dict[str, Callable[[Bench], list[Row]]] = {
    "everyday": everyday.named,
    "generated": everyday.generated,
    "hard": hard.named,
    "drawn": hard.drawn,
    "padded": hard.padded,
    "questions": hard.questions,
    "second-opinion": programme.second_opinion,
    "programme": programme.hard,
    "networks": published.networks,
    "fault-trees": published.fault_trees,
    "spares": published.spares,
    "fyffe": fyffe.optima,
    "vehicle": large.vehicle,
    "mttf": large.mttf,
    "lanes": large.lanes,
    "assembly": large.assembly,
    "placement": large.placement,
    "front": fyffe.front,
    "three-objectives": fyffe.three_objectives,
    "markov": markov.chains,
    "route": emi.route,
    "can-analyze": can.analyze,
    "can-trace": can.trace,
    "built-in": immediate.built_in,
    "report": immediate.report,
    "evaluate": immediate.evaluate,
    "python": module.evaluate,
    "bom": immediate.bom,
    "zones": emi.zones,
    "recording": emi.recording,
    "can-simulate": can.simulate,
    "growth": growth.growth,
}
