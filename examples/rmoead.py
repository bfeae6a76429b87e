"""MOEA/D whose neighbourhood size is chosen by Q-learning, after RMOEA/D (Li, Gong and Lu, 2022).

The paper's own starts and its variable neighbourhood search are left out.
"""

from dataclasses import dataclass

import numpy as np

import fzframework as fz

SIZES = (5, 10, 15, 20)


@dataclass(eq=False, kw_only=True)
class LearningMOEAD(fz.MOEAD):
    learning_rate: float = 0.4
    discount: float = 0.6
    greed: float = 0.8

    def propose(self):
        if self.pool is None:
            self.table, self.state, self.marks = np.zeros((4, len(SIZES))), 0, np.zeros(2)
        is_greedy = self.rng.random() < self.greed
        self.action = self.table[self.state].argmax() if is_greedy else self.rng.integers(4)
        self.neighbourhood_size = SIZES[self.action]
        return super().propose()

    def accept(self, evaluated):
        front = self.best.costs
        convergence = -np.linalg.norm(front, axis=1).mean()
        spread = np.linalg.norm(np.diff(front, axis=0), axis=1).sum()
        has_converged, has_spread = np.array([convergence, spread]) > self.marks
        state = 2 * has_converged + has_spread
        aim = 10 * has_spread + self.discount * self.table[state].max()
        self.table[self.state, self.action] += self.learning_rate * (
            aim - self.table[self.state, self.action]
        )
        self.state, self.marks = state, (convergence, spread)
        return super().accept(evaluated)

    def records(self):
        return {"neighbourhood_size": self.neighbourhood_size}


def rmoead():
    return LearningMOEAD(sgs="insertion", mutation=["swap", "reassignment"], mutation_rate=0.8)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    times = np.sort(rng.integers(1, 20, (8, 4, 5, 3))).tolist()
    shop = fz.Instance.from_jobs([[dict(enumerate(step)) for step in job] for job in times])
    problem = fz.problem_for(shop, objectives=["makespan", "total-workload"])
    result = fz.solve(problem, rmoead(), generations=200, seed=1)
    print(result)
    print("The last sizes:", result.records["neighbourhood_size"][-10:])
