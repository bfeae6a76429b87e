"""Slow and obvious versions of the kernels. Times are tuples of four points."""

from functools import reduce
from graphlib import TopologicalSorter
from itertools import pairwise, permutations, product, zip_longest

from fzframework.kernels import MIRRORED

ZERO = (0.0,) * 4


def add(first, second):
    return tuple(a + b for a, b in zip(first, second, strict=True))


def mean(time):
    return sum(time) / 4


def interpolated(*times):
    return tuple(max(points) for points in zip(*times, strict=True))


def ranked(*times):
    return max(times, key=lambda t: (sum(t), t[1] + t[2], t[3] - t[0], t[2] - t[1]))


def duration(instance, option):
    return tuple(instance.duration[option].tolist())


def times(instance, order, options, maximum="interpolated"):
    """The start and the end of each operation, when each goes after all before it in the order."""
    later = {"interpolated": interpolated, "ranked": ranked}[maximum]
    start, end = {}, {}
    for operation in order:
        rivals = [other for other in end if conflict(instance, options, operation, other)]
        release = (float(instance.release[instance.job[operation]]),) * 4
        start[operation] = later(release, *(end[other] for other in rivals))
        end[operation] = add(start[operation], duration(instance, options[operation]))
    return start, end


def conflict(instance, options, one, other):
    same_machine = instance.machine[options[one]] == instance.machine[options[other]]
    return same_machine or instance.job[one] == instance.job[other]


def makespan(instance, order, options, maximum="interpolated"):
    later = {"interpolated": interpolated, "ranked": ranked}[maximum]
    return later(*times(instance, order, options, maximum)[1].values())


def rests(instance, order, options):
    """Duration plus tail of each operation."""
    rest = {}
    for operation in reversed(order):
        rivals = [rest[other] for other in rest if conflict(instance, options, operation, other)]
        rest[operation] = add(interpolated(ZERO, *rivals), duration(instance, options[operation]))
    return rest


def sequences(instance, order, options):
    """The operations of each machine and of each job, in order."""
    machines = [[] for _ in range(instance.n_machines)]
    jobs = [[] for _ in range(instance.n_jobs)]
    for operation in order:
        machines[instance.machine[options[operation]]].append(int(operation))
        jobs[instance.job[operation]].append(int(operation))
    return machines, jobs


def after_move(instance, order, options, move):
    """The order and the options after a move. A cycle raises `graphlib.CycleError`."""
    operation, side, option, after = move
    if side >= MIRRORED:
        own = next(
            s for s in sequences(instance, order, options)[side - MIRRORED] if operation in s
        )
        second = own[own.index(operation) + 1]
        halfway = after_move(instance, order, options, (operation, side - MIRRORED, option, after))
        return after_move(instance, *halfway, (second, side - MIRRORED, options[second], after))
    both, options = sequences(instance, order, options), list(options)
    next(sequence for sequence in both[side] if operation in sequence).remove(operation)
    options[operation] = option
    target = both[side][instance.job[operation] if side else instance.machine[option]]
    target.insert(target.index(after) + 1 if after < len(order) else 0, operation)
    sorter = TopologicalSorter({int(node): [] for node in order})
    for sequence in both[0] + both[1]:
        for earlier, later in pairwise(sequence):
            sorter.add(later, earlier)
    return list(sorter.static_order()), options


def all_solutions(instance):
    """Every order that the jobs allow, with every choice of machines. For tiny shops only."""
    operations = range(instance.n_operations)
    for order in permutations(operations):
        jobs = sequences(instance, order, instance.first_option)[1]
        if not instance.ordered or all(job == sorted(job) for job in jobs):
            for options in product(*map(instance.options, operations)):
                yield order, options


def optimum(instance, maximum="interpolated"):
    return min(mean(makespan(instance, *both, maximum)) for both in all_solutions(instance))


def somewhere_below(first, second):
    return any(a < b for a, b in zip(first, second, strict=True))


def insertion(instance, order, options):
    """The starts when each operation goes, in turn, to the earliest place that delays no one."""
    start, end = {}, {}
    for operation in order:
        job, length = instance.job[operation], duration(instance, options[operation])
        rivals = [other for other in end if conflict(instance, options, operation, other)]
        before = {other for other in rivals if instance.ordered and instance.job[other] == job}
        while True:
            begin = interpolated((instance.release[job],) * 4, *(end[other] for other in before))
            blocking = {
                other for other in rivals if somewhere_below(start[other], add(begin, length))
            }
            if blocking <= before:
                break
            before |= blocking
        start[operation], end[operation] = begin, add(begin, length)
    return start


def conflict_set(instance, done, order, options, scheme, delta):
    """Those that a G&T scheme may schedule next, by the papers' formulas, for positive times."""
    ready = [int(o) for o in order if o not in done]
    if instance.ordered:
        ready = [o for o in ready if o - 1 in done or o in instance.first_operation]
    start = {o: times(instance, [*done, o], options)[0][o] for o in ready}
    end = {o: add(start[o], duration(instance, options[o])) for o in ready}
    first = tuple(min(points) for points in zip(*end.values(), strict=True))
    leaders = [o for o in ready if any(a == b for a, b in zip(end[o], first, strict=True))]
    soonest, leader = min(map(mean, start.values())), min(ready, key=lambda o: end[o][0])
    limit = soonest + delta * (min(map(mean, end.values())) - soonest)
    return {
        "gt1": [o for o in ready if somewhere_below(start[o], first)],
        "gt2": [o for o in ready if all(somewhere_below(start[o], end[x]) for x in leaders)],
        "gt-ranked": [o for o in ready if somewhere_below(start[o], min(end.values(), key=mean))],
        "gt-delta": [o for o in ready if mean(start[o]) < limit or mean(start[o]) == soonest],
        "gt-extended": [
            o
            for o in ready
            if conflict(instance, options, o, leader) and somewhere_below(start[o], end[leader])
        ],
    }[scheme]


def giffler_thompson(instance, order, options, scheme, delta=1):
    done = []
    while len(done) < len(order):
        done.append(conflict_set(instance, done, order, options, scheme, delta)[0])
    return done


def beam(instance, order, options, width, delta):
    """The thesis's beam search with two extensions."""

    def bound(done):
        end, totals = times(instance, done, options)[1], []
        machines, jobs = sequences(instance, order, options)
        for sequence, release in zip_longest(jobs + machines, instance.release, fillvalue=0):
            free = interpolated((release,) * 4, *(end[o] for o in sequence if o in done))
            left = (duration(instance, options[o]) for o in sequence if o not in done)
            totals.append(reduce(add, left, free))
        return mean(interpolated(*totals))

    plain, level = giffler_thompson(instance, order, options, "gt-delta", delta), [[]]
    for _ in order:
        children = []
        for done in level:
            eligible = conflict_set(instance, done, order, options, "gt-delta", delta)
            hopeful = [o for o in eligible if bound([*done, o]) < bound(plain)]
            related = [o for o in hopeful if conflict(instance, options, o, hopeful[0])]
            children += [[*done, o] for o in related[:2]]
        level = sorted(children, key=bound)[:width]
    return level[0] if level else plain


def is_active(instance, order, options):
    """Whether no operation could move to an earlier gap without delaying another."""
    start, end = times(instance, order, options)
    for operation in order:
        job, length = instance.job[operation], duration(instance, options[operation])
        rivals = [o for o in order if o != operation and conflict(instance, options, operation, o)]
        earlier = [o for o in rivals if list(order).index(o) < list(order).index(operation)]
        fixed = {o for o in earlier if instance.ordered and instance.job[o] == job}
        for kept in product([False, True], repeat=len(earlier)):
            before = fixed | {o for o, keep in zip(earlier, kept, strict=True) if keep}
            begin = interpolated((instance.release[job],) * 4, *(end[o] for o in before))
            passed = [o for o in earlier if o not in before]
            if passed and not any(somewhere_below(start[o], add(begin, length)) for o in passed):
                return False
    return True
