"""The cheapest design that meets its reliability, ASIL and EMI targets, with a proof.

>>> import bywire
>>> bywire.Study.load("power-steering").optimize().cost.total
126.6
"""

from . import can, emi, results
from ._analyses import bom, fmeda, markov
from ._diagnostics import Diagnostic, InputError, InputWarning
from ._native import VERSION, Panic
from ._records import Named, Record, Rows
from ._study import Report, Study

__version__ = VERSION
__all__ = [
    "Diagnostic",
    "InputError",
    "InputWarning",
    "Named",
    "Panic",
    "Record",
    "Report",
    "Rows",
    "Study",
    "bom",
    "can",
    "emi",
    "fmeda",
    "markov",
    "results",
]
