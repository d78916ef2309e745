"""How far an answer can be trusted: each node's core number, and sentences about ties."""

from pncore.analysis.certainty.numbers import CoreNumbers, core_numbers

__all__ = ["CoreNumbers", "core_numbers"]
