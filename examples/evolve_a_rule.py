"""Evolve a dispatching rule with DEAP's genetic programming, and try it on unseen shops."""

import operator
import random
from dataclasses import dataclass
from typing import Any

import numpy as np
from deap import algorithms, base, gp, tools

import fzframework as fz

FEATURES = ("duration", "work_left", "slack", "weight", "delay")
primitives = gp.PrimitiveSet("rule", len(FEATURES))
primitives.renameArguments(**{f"ARG{k}": name for k, name in enumerate(FEATURES)})
for function in (operator.add, operator.sub, operator.mul, np.maximum, np.minimum):
    primitives.addPrimitive(function, 2)
primitives.addPrimitive(lambda a, b: a / (np.abs(b) + 1e-6), 2, name="div")


@dataclass(frozen=True)
class Rule:
    """A sampling. Of the options that start before any ends, it takes the lowest priority."""

    priority: Any

    def sample(self, problem, count, rng):
        shop, partial = problem.instance, fz.PartialSchedules(problem, count)
        work = np.minimum.reduceat(fz.expected(shop.duration), shop.first_option[:-1])
        left = work.cumsum()[shop.first_operation[shop.job + 1] - 1] - work.cumsum() + work
        table = np.array([work, left, shop.due[shop.job, 0] - left]) / work.mean()
        while not partial.done:
            operations = partial.operations
            start, end = (fz.expected(t) / work.mean() for t in (partial.start, partial.end))
            now, weight = start.min(axis=1, keepdims=True), shop.weight[shop.job[operations]]
            is_open = partial.ready & (start <= end.min(axis=1, keepdims=True))
            duration, work_left, latest = table[:, operations]
            delay = np.where(is_open, start - now, 0)
            values = self.priority(duration, work_left, latest - now, weight, delay)
            partial.take(np.where(is_open, values, np.inf).argmin(axis=1))
        return problem.encoding.encode(partial.solutions())


def invented(seed, jobs=12, machines=5):
    rng = np.random.default_rng(seed)
    routes = [
        [(int(m), int(rng.integers(1, 100))) for m in rng.permutation(machines)]
        for _ in range(jobs)
    ]
    due = [1.5 * sum(time for _, time in route) for route in routes]
    shop = fz.Instance.from_jobs(routes, due=due, weight=rng.choice([1, 2, 4], jobs))
    return fz.problem_for(
        fz.part("fuzzifier", "symmetric").fuzzify(shop), objectives=["total-tardiness"]
    )


def tardiness(sampling, problems):
    rng = np.random.default_rng(0)
    return np.mean([each.score(sampling.sample(each, 1, rng)).costs[0, 0] for each in problems])


class Fitness(base.Fitness):
    weights = (-1.0,)


class Tree(gp.PrimitiveTree):
    def __init__(self, content):
        super().__init__(content)
        self.fitness = Fitness()


def evolve(problems, population, generations):
    random.seed(1)  # DEAP draws from the global generator.
    toolbox, best = base.Toolbox(), tools.HallOfFame(1)
    toolbox.register("grow", gp.genHalfAndHalf, min_=1, max_=3)
    toolbox.register(
        "evaluate", lambda tree: (tardiness(Rule(gp.compile(tree, primitives)), problems),)
    )
    toolbox.register("select", tools.selTournament, tournsize=4)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.grow, pset=primitives)
    for name in ("mate", "mutate"):
        toolbox.decorate(name, gp.staticLimit(operator.attrgetter("height"), 4))
    trees = [Tree(toolbox.grow(primitives)) for _ in range(population)]
    algorithms.eaSimple(trees, toolbox, 0.7, 0.3, generations, halloffame=best, verbose=False)
    return best[0]


if __name__ == "__main__":
    tree = evolve([invented(seed) for seed in range(4)], population=30, generations=6)
    unseen = [invented(seed, jobs=20) for seed in range(100, 120)]
    ours = tardiness(Rule(gp.compile(tree, primitives)), unseen)
    rules = {
        name: tardiness(fz.part("sampling", "dispatching", rule=name, noise=0), unseen)
        for name in ("atc", "wspt", "mdd", "mod", "edd", "slack", "lrpt")
    }
    rival = min(rules, key=rules.get)
    print(f"The evolved rule: {tree}")
    print(f"Mean tardiness on 20 unseen shops: {ours:.0f}, and by {rival} {rules[rival]:.0f}.")
    print(f"It {'beats' if ours < rules[rival] else 'does not beat'} the best built-in rule.")
