"""From a solution to its times: through the variants' repairs and timing, if there are any."""

from typing import Any

from numba import types

from fzframework.arrays import Floats, Indices, Times
from fzframework.errors import PluginError
from fzframework.kernels.additions import Additions
from fzframework.kernels.calls import FLOATS, caller
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.orders import put_behind
from fzframework.kernels.points import load
from fzframework.kernels.shop import REAL_SHOP, RealShop, Shop
from fzframework.kernels.timetable import (
    REAL_TIMETABLE,
    Timetable,
    append_all,
    clear,
    copy,
    place,
)
from fzframework.kernels.versions import in_plain_shops, in_real_shops

TIMING = types.float64(REAL_SHOP, REAL_TIMETABLE, FLOATS)
REPAIR = types.none(REAL_SHOP, REAL_TIMETABLE, FLOATS)
_call_timing, _call_repair = caller(TIMING), caller(REPAIR)


class BadRule(PluginError):
    """A variant's kernel broke its protocol. A kernel cannot say which, so Python adds that."""


@kernel
def lay_out(shop: Shop, timetable: Timetable) -> None:
    """Fill in the times of the timetable's order and options, which a variant may rewrite."""
    _lay_out(shop, timetable)


@in_plain_shops
def _lay_out(shop: Shop, timetable: Timetable) -> None:
    append_all(shop, timetable)


@in_real_shops(_lay_out)
def _lay_out_real(shop: Any, timetable: Any) -> None:
    rule = timetable.rule
    follows_a_plan = rule.is_planned and rule.is_fuzzy
    if rule.timing or len(rule.repairs):
        seen = with_durations(shop, rule.durations, follows_a_plan)
        _repair(seen, timetable)
        if rule.timing:
            run_timing(seen, timetable)
    if not rule.timing:
        append_all(shop, timetable)
    elif follows_a_plan:
        place_as_held(shop, timetable, rule.parameters)


@inline
def run_timing(shop: Any, timetable: Any) -> None:
    rule = timetable.rule
    rule.violation[0] = _call_timing(rule.timing, (shop, timetable, rule.parameters))
    if not 0 <= rule.violation[0] < 1e100:
        raise BadRule("its timing must return a finite number of at least 0")
    for job in range(len(shop.release)):
        if not timetable.job_end[job, 3] < 1e100:
            raise BadRule("its timing placed an operation at a time that is not finite")


@kernel
def place_as_held(shop: Shop, timetable: Any, parameters: Floats) -> float:
    """The timing that repeats the delays which the timetable has."""
    clear(shop, timetable)
    for operation in timetable.order:
        place(shop, timetable, operation, load(timetable.held_until, operation))
    return 0.0


@in_plain_shops
def violation(shop: Shop, timetable: Timetable) -> float:
    """By how much the timing found its rule broken."""
    return 0.0


@in_real_shops(violation)
def _violation(shop: Any, timetable: Any) -> float:
    return float(timetable.rule.violation[0])


@inline
def with_durations(shop: Any, durations: Times, instead: bool) -> Any:
    """The shop; or `instead` one with these crisp durations of options and then of changeovers."""
    real, options = shop.real, len(shop.machine)
    own, between = durations[:options], durations[options : options + len(real.changeover)]
    times = (own, own) if instead else (shop.duration, shop.given_duration)
    changeovers = (between, between) if instead else (real.changeover, real.given_changeover)
    real = Additions(*(real[:5] + changeovers + real[7:]))
    return RealShop(*(shop[:4] + times + shop[6:12] + (shop.ranked and not instead, real)))


@inline
def _repair(shop: Any, timetable: Any) -> None:
    repairs, at = timetable.rule.repairs, 0
    while at < len(repairs):
        end = at + 2 + int(repairs[at + 1])
        _call_repair(int(repairs[at]), (shop, timetable, repairs[at + 2 : end]))
        _require_solution(shop, timetable)
        mend(shop, timetable, timetable.order)
        at = end


@inline
def _require_solution(shop: Any, timetable: Any) -> None:
    order, is_seen = timetable.order, timetable.changeover
    is_seen[:] = 0
    for operation in order:
        if operation >= len(order) or is_seen[operation]:
            raise BadRule("its repair left an order that does not hold each operation once")
        is_first = operation == shop.first_operation[shop.job[operation]]
        if shop.ordered and not (is_first or is_seen[operation - 1]):
            raise BadRule("its repair broke a job's order")
        first, beyond = shop.first_option[operation], shop.first_option[operation + 1]
        if not first <= timetable.option[operation] < beyond:
            raise BadRule("its repair gave an operation an option of another")
        is_seen[operation] = 1


@in_plain_shops
def mend(shop: Shop, timetable: Timetable, order: Indices) -> None:
    """Put running operations at the front of an order, and each behind those that it awaits."""


@in_real_shops(mend)
def _mend(shop: Any, timetable: Any, order: Indices) -> None:
    running = 0
    for position in range(len(order) if shop.real.has_running else 0):
        operation = order[position]
        if shop.real.is_running[operation]:
            for later in range(position, running, -1):
                order[later] = order[later - 1]
            order[running] = operation
            running += 1
    if shop.real.has_assemblies:
        put_behind(order, shop.real.awaiting, shop.job, shop.ordered, timetable.changeover)


@kernel
def repair_all(shop: Shop, timetable: Timetable, orders: Indices, options: Indices) -> None:
    """Replace each solution by what the variants leave of it."""
    for row in range(len(orders)):
        copy(orders[row], timetable.order)
        copy(options[row], timetable.option)
        lay_out(shop, timetable)
        copy(timetable.order, orders[row])
        copy(timetable.option, options[row])
