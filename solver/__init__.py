"""Resource-constrained project scheduling by Discrete Cuckoo Search.

The names below are the public ones. Every submodule is private to the application.
"""

from solver.checker import check
from solver.params import Params
from solver.problem import Activity, Link, LinkType, Problem, ProblemError, Resource
from solver.result import Result
from solver.search.solve import solve

__all__ = [
    "Activity",
    "Link",
    "LinkType",
    "Params",
    "Problem",
    "ProblemError",
    "Resource",
    "Result",
    "check",
    "solve",
]
