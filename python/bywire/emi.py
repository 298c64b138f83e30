"""Which TDMA cycles survive a road's interference. Each takes its command's flags as keywords.

A route is a built-in name or a file, or else is given by keywords such as `duration` and `loss`.
"""

from typing import Literal

from . import results
from ._analyses import analyze
from ._flags import File, Flag


def route(route: File | None = None, **flags: Flag) -> results.EmiRoute:
    """The failure probability of each zone and of the trip, at one `cycle`."""
    return analyze(results.EmiRoute, "emi route", [route], flags)


def sweep(route: File | None = None, **flags: Flag) -> results.EmiSweep:
    """Every cycle that meets the target, and the one to take."""
    return analyze(results.EmiSweep, "emi sweep", [route], flags)


def map(route: File | None = None, **flags: Flag) -> results.EmiMap:
    """The failure probability over cycle and loss probability."""
    return analyze(results.EmiMap, "emi map", [route], flags)


def limits(route: File | None = None, **flags: Flag) -> results.EmiLimits:
    """The largest loss, the least tolerated outage and the least diversity that meet the target."""
    return analyze(results.EmiLimits, "emi limits", [route], flags)


def risk(*routes: File, **flags: Flag) -> results.EmiRisk:
    """The risk an hour of a mix of routes, each as in `"radio-mast=100h"`."""
    return analyze(results.EmiRisk, "emi risk", routes, flags)


def recording(file: File, **flags: Flag) -> results.EmiRecording:
    """The zones in a drive's field strength."""
    return analyze(results.EmiRecording, "emi recording", [file], flags)


def fit(
    model: Literal["constant", "radio", "radar", "arrhenius"], file: File, **flags: Flag
) -> results.EmiFit:
    """Fits a loss model to counts of lost frames, or an Arrhenius law to life tests."""
    return analyze(results.EmiFit, f"emi fit {model}", [file], flags)
