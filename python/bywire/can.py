"""Whether a CAN bus meets its deadlines. Each takes its command's flags as keywords."""

from . import _analyses, results
from ._flags import File, Flag


def analyze(file: File, **flags: Flag) -> results.CanAnalysis:
    """The worst-case response time of each message of a DBC file or a table."""
    return _analyses.analyze(results.CanAnalysis, "can analyze", [file], flags)


def simulate(file: File, **flags: Flag) -> results.CanSimulation:
    """The response times that a simulated bus shows."""
    return _analyses.analyze(results.CanSimulation, "can simulate", [file], flags)


def trace(log: File, **flags: Flag) -> results.CanTrace:
    """The load, periods and gaps in the log of a real bus."""
    return _analyses.analyze(results.CanTrace, "can trace", [log], flags)
