"""Simulate an insurer's surplus under reinsurance, and check it against the formulas.

This module calls the ruinsim program and reads its JSON. It has no mathematics of its own.

>>> import ruinsim
>>> result = ruinsim.run("motor", paths=10000)
>>> result.table
"""
from ._commands import fit, run, solve
from ._program import CrossCheckWarning, InputError, RuinsimError
from ._results import Fit, Result

__all__ = ["CrossCheckWarning", "Fit", "InputError", "Result", "RuinsimError", "fit", "run", "solve"]
