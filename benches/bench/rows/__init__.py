"""What is measured. Each function checks the answers, and returns its rows of the table."""

from collections.abc import Callable

from ..measure import Bench
from ..table import Row
from . import can, emi, everyday, fyffe, growth, large, markov

ROWS: dict[str, Callable[[Bench], list[Row]]] = {
    "fyffe": fyffe.optima,
    "vehicle": large.vehicle,
    "mttf": large.mttf,
    "lanes": large.lanes,
    "assembly": large.assembly,
    "placement": large.placement,
    "front": fyffe.front,
    "markov": markov.chains,
    "route": emi.route,
    "can-analyze": can.analyze,
    "can-trace": can.trace,
    "built-in": everyday.built_in,
    "report": everyday.report,
    "evaluate": everyday.evaluate,
    "bom": everyday.bom,
    "zones": emi.zones,
    "recording": emi.recording,
    "can-simulate": can.simulate,
    "growth": growth.growth,
}
