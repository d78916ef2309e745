"""Reading networks, in stages: bytes -> edge table -> signed rows -> graph and report."""

from pncore.io.guesses import Guess
from pncore.io.loader import load, read
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded, Imported, ReadWarning, Report

__all__ = [
    "ChoiceNeeded",
    "Guess",
    "Imported",
    "ReadOptions",
    "ReadWarning",
    "Report",
    "load",
    "read",
]
