"""This package reads tables of votes, answers or measurements, whose nodes are compared."""
