import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

import fzframework as fz
from fzframework import Floats, Times
from fzframework.kernels import (
    JOB,
    MACHINE,
    ORDER,
    WORKER,
    Graph,
    Kernel,
    Move,
    Moves,
    Points,
    Random,
    Shop,
    arrival,
    as_times,
    awaited,
    awaiting,
    below,
    calendar_of,
    changeover,
    crisp,
    critical_path,
    departure,
    end_of_work,
    expected,
    floor_of,
    head,
    inline,
    kernel,
    last_before,
    link,
    load,
    machine_sentinel,
    makespan,
    maximum,
    offer,
    store,
    tail,
    unlink,
    wait_after,
    worker_of,
    worker_sentinel,
)
from fzplugins.casts import signed
from fzplugins.neighbourhoods.relocation import Relocation

_OPERATIONS, _THRIFT, _FLOOR, _ROOM = range(4)


@dataclass(frozen=True)
class Placement:
    """Put a critical operation at another place of the order, with any of its options.

    A place settles the machine's and the worker's sequence at once, and any between the operation's
    predecessors and successors is feasible. Up to `operations` of a critical path are taken out in
    turn. The estimate is the longest path through the new place, with exact heads and tails, plus
    `thrift` times the work added. In a plain shop it is `relocation`.
    """

    by_place: ClassVar[bool] = True
    unfit_for: ClassVar = ()
    operations: int = 20
    thrift: float = 1.0
    floor: float = 0

    def __post_init__(self) -> None:
        fz.require_count("operations", self.operations, 1, 10**6)
        fz.require_between("thrift", self.thrift, 0)

    def kernel(self, problem: fz.ShopProblem) -> Kernel:
        if not problem.instance.additions:
            return Relocation(self.thrift).kernel(problem)
        instance = problem.instance
        nodes = (
            instance.n_operations
            + instance.n_jobs
            + instance.n_machines
            + len(instance.worker_names)
        )
        room = np.zeros(4 * instance.n_operations + nodes)
        return Kernel(_placement, np.append([self.operations, self.thrift, self.floor], room))


class _Gap(NamedTuple):
    """An operation that is taken out, and where it may go."""

    operation: int
    low: int
    high: int
    """It may come before any position of the order from `low` to `high`."""
    ready: Points
    rest: Points
    """The longest paths that come and go by its ordered job, and by assemblies."""
    floor: Points


@kernel
def _placement(shop: Shop, graph: Graph, moves: Moves, random: Random, parameters: Floats) -> None:
    count, point = len(graph.order), below(random, 4)
    saved = as_times(parameters[_ROOM : _ROOM + 4 * count])
    near = parameters[_ROOM + 4 * count :]
    for sentinel in range(count, len(near)):
        near[sentinel] = sentinel
    _sort_by_end(graph, near)
    first, length = critical_path(shop, graph, moves, point, random), makespan(shop, graph)
    wanted = int(parameters[_OPERATIONS])
    for index in range(first, count):
        if below(random, count - index) < wanted:
            wanted, operation = wanted - 1, signed(moves.path[index])
            gap = _take_out(
                shop,
                graph,
                operation,
                floor_of(graph, operation, length),
                saved,
                parameters[_FLOOR] > 0,
            )
            _offer_places(shop, graph, moves, gap, near, parameters[_THRIFT], length[point], point)
            _put_back(shop, graph, gap, saved)


@inline
def _sort_by_end(graph: Graph, ends: Floats) -> None:
    """So the places between an operation's neighbours are those around its time. Ties stay."""
    order = graph.order
    for position in range(len(order)):
        operation, place = order[position], np.uint64(position)
        end = expected(load(graph.end, operation))
        while place and ends[place - np.uint64(1)] > end:
            other = order[place] = order[place - np.uint64(1)]
            ends[place], graph.position[other] = ends[place - np.uint64(1)], place
            place -= np.uint64(1)
        order[place], ends[place], graph.position[operation] = operation, end, place


@inline
def _take_out(
    shop: Shop, graph: Graph, operation: int, floor: Points, saved: Times, use: bool
) -> _Gap:
    """Unlink it, and bring the heads and tails up to date as far as it may go."""
    count, position, job = len(graph.order), signed(graph.position[operation]), shop.job[operation]
    low, high, ready, rest = 0, count, crisp(shop.release[job]), wait_after(shop, operation)
    if shop.ordered:
        ready, rest = arrival(graph, JOB, operation), departure(graph, JOB, operation)
        low = (
            signed(graph.position[operation - 1]) + 1
            if operation > shop.first_operation[job]
            else 0
        )
        high = (
            signed(graph.position[operation + 1])
            if operation + 1 < shop.first_operation[job + 1]
            else count
        )
    for other in awaited(shop, operation):
        low = max(low, signed(graph.position[other]) + 1)
        ready = maximum(ready, load(graph.end, other) + wait_after(shop, other))
    for other in awaiting(shop, operation):
        high = min(high, signed(graph.position[other]))
        rest = maximum(rest, wait_after(shop, operation) + load(graph.rest, other))
    for side in range(len(graph.prev)):
        if side != JOB or not shop.ordered:
            unlink(graph, side, operation)
    others = floor
    for place in range(position + 1, high):
        other = graph.order[np.uint64(place)]
        store(saved, place, load(graph.end, other))
        start = head(graph, other)
        store(graph.end, other, start + load(graph.duration, other))
        others = maximum(others, start + load(graph.rest, other))
    for place in range(position - 1, low - 1, -1):
        other = graph.order[np.uint64(place)]
        store(saved, place, load(graph.rest, other))
        after = tail(graph, other)
        store(graph.rest, other, after + load(graph.duration, other))
        others = maximum(others, after + load(graph.end, other))
    return _Gap(operation, low, high, ready, rest, others if use else floor)


@inline
def _put_back(shop: Shop, graph: Graph, gap: _Gap, saved: Times) -> None:
    position = signed(graph.position[gap.operation])
    for place in range(position + 1, gap.high):
        store(graph.end, graph.order[np.uint64(place)], load(saved, place))
    for place in range(gap.low, position):
        store(graph.rest, graph.order[np.uint64(place)], load(saved, place))
    for side in range(len(graph.prev)):
        has_side = side != WORKER or worker_of(shop, graph.option[gap.operation]) >= 0
        if has_side and (side != JOB or not shop.ordered):
            link(graph, side, gap.operation, signed(graph.prev[side, gap.operation]))


@inline
def _offer_places(
    shop: Shop,
    graph: Graph,
    moves: Moves,
    gap: _Gap,
    near: Floats,
    thrift: float,
    length: float,
    point: int,
) -> None:
    """Every other place for its own option, and the best for each of the most promising others."""
    operation, count, nobody = gap.operation, len(graph.order), len(graph.position) - 1
    own, position = signed(graph.option[operation]), signed(graph.position[operation])
    lowest = second = math.inf
    for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
        work = load(shop.duration, option)
        added = (work - load(shop.duration, own)) * crisp(thrift)
        if (
            option != own
            and expected(maximum(gap.ready + work + gap.rest, gap.floor) + added) >= second
        ):
            continue
        machine, worker = shop.machine[option], worker_of(shop, option)
        on_machine = _entry(graph, MACHINE, machine_sentinel(shop, machine), near, gap)
        with_worker = (
            _entry(graph, WORKER, worker_sentinel(shop, worker), near, gap)
            if worker >= 0
            else nobody
        )
        in_job = (
            nobody
            if shop.ordered
            else _entry(graph, JOB, count + signed(shop.job[operation]), near, gap)
        )
        place, best, best_place, best_cost = gap.low, work, 0, math.inf
        while True:
            next_on_machine = signed(graph.next[MACHINE, np.uint64(on_machine)])
            next_with_worker = (
                signed(graph.next[WORKER, np.uint64(with_worker)]) if worker >= 0 else nobody
            )
            next_in_job = nobody if shop.ordered else signed(graph.next[JOB, np.uint64(in_job)])
            start = load(graph.end, on_machine) + changeover(shop, machine, on_machine, operation)
            start = maximum(maximum(start, gap.ready), load(graph.end, with_worker))
            rest = load(graph.rest, next_on_machine) + changeover(
                shop, machine, operation, next_on_machine
            )
            rest = maximum(maximum(rest, gap.rest), load(graph.rest, next_with_worker))
            if not shop.ordered:
                start = maximum(start, load(graph.end, in_job) + wait_after(shop, in_job))
                rest = maximum(rest, wait_after(shop, operation) + load(graph.rest, next_in_job))
            longest = end_of_work(shop, calendar_of(shop, option), start, work) + rest
            estimate = maximum(longest, gap.floor) + added
            beyond = min(
                _place_of(graph, next_on_machine),
                _place_of(graph, next_with_worker),
                _place_of(graph, next_in_job),
            )
            if option == own:
                is_new = (
                    not place <= position <= beyond and abs(longest[point] - length) > 1e-9 * length
                )
                offer(moves, _move(graph, operation, option, place), estimate, is_new)
            elif expected(estimate + longest * crisp(1e-6)) < best_cost:
                best, best_place, best_cost = (
                    estimate,
                    place,
                    expected(estimate + longest * crisp(1e-6)),
                )
            if beyond >= gap.high:
                break
            passed, place = signed(graph.order[np.uint64(beyond)]), beyond + 1
            on_machine = passed if passed == next_on_machine else on_machine
            with_worker = passed if passed == next_with_worker else with_worker
            in_job = passed if passed == next_in_job else in_job
        if best_cost < second:
            offer(moves, _move(graph, operation, option, best_place), best, True)
            lowest, second = min(lowest, best_cost), max(lowest, best_cost)


@inline
def _entry(graph: Graph, side: int, sentinel: int, near: Floats, gap: _Gap) -> int:
    """The last node of a sequence before the gap. `near` remembers it for the next operation."""
    known = int(near[sentinel])
    found = last_before(graph, side, sentinel if known == gap.operation else known, gap.low)
    near[sentinel] = found
    return found


@inline
def _place_of(graph: Graph, node: int) -> int:
    return signed(graph.position[np.uint64(node)]) if node < len(graph.order) else len(graph.order)


@inline
def _move(graph: Graph, operation: int, option: int, place: int) -> Move:
    """To before a position of the order."""
    place -= place > 0 and graph.order[np.uint64(place - 1)] == operation
    after = signed(graph.order[np.uint64(place - 1)]) if place else len(graph.order)
    return Move(operation, ORDER, signed(option), after)
