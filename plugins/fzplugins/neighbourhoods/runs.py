"""Operations that follow each other on a machine, or in a job, summed up in four path lengths.

Two runs join in constant time, so a move is estimated without a loop over what it passes. Paths
enter and leave a run along its own sequence, or *across*: by an operation's other sequence.
"""

from typing import NamedTuple

from fzframework.kernels import Graph, Points, crisp, inline, load, maximum


class Run(NamedTuple):
    work: Points
    """The sum of the durations."""
    end: Points
    """The longest path that enters across, up to the end of the run."""
    rest: Points
    """The longest path from the start of the run that leaves across."""
    through: Points
    """The longest path that enters and leaves across."""


@inline
def empty_run() -> Run:
    return Run(crisp(0.0), crisp(0.0), crisp(0.0), crisp(0.0))


@inline
def alone(graph: Graph, side: int, operation: int) -> Run:
    work, tail = load(graph.duration, operation), load(graph.rest, graph.next[1 - side, operation])
    end = load(graph.end, graph.prev[1 - side, operation]) + work
    return Run(work, end, work + tail, end + tail)


@inline
def joined(first: Run, second: Run) -> Run:
    return Run(
        first.work + second.work,
        maximum(first.end + second.work, second.end),
        maximum(first.rest, first.work + second.rest),
        maximum(maximum(first.through, second.through), first.end + second.rest),
    )


@inline
def longest_path(before: Points, run: Run, after: Points) -> Points:
    """Through a run that may start at `before`, and has work of length `after` behind it."""
    return maximum(
        maximum(run.through, before + run.rest), maximum(run.end, before + run.work) + after
    )
