"""From a study's folder to its table of runs."""

from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fzframework.algorithms.solving import published_references
from fzframework.arrays import Floats
from fzframework.composition.parts import part
from fzframework.io.json_layouts import PartDocument
from fzframework.io.result_files import load_result, problem_of, read_document
from fzframework.io.result_layout import ResultDocument
from fzframework.results.indicators import hypervolumes, igd_plus
from fzframework.search.valuing import values_of
from fzframework.studies import folder as store


class StudyRun(NamedTuple):
    """A row of the tidy table. A run with no result has an `error`, and no figures."""

    instance: str
    algorithm: str
    seed: int
    value: float | None = None
    """The first objective's."""
    relative_error: float | None = None
    """How much worse the value is than the `reference`, as a share of that."""
    hypervolume: float | None = None
    """A front's, normalised over all the fronts of its instance."""
    seconds: float | None = None
    evaluations: int | None = None
    error: str | None = None
    file: str | None = None
    igd_plus: float | None = None
    """A front's, against the best of all those fronts."""
    reference: float | None = None


def collect(folder: Path, index: store.Index) -> dict[str, Any]:
    """The fields of `StudyResults`."""
    runs: list[StudyRun] = []
    fronts, known = defaultdict[str, dict[int, Floats]](dict), defaultdict[str, list[Any]](list)
    versions, objective = defaultdict[str, set[str]](set), None
    for instance, algorithm, seed, key in index.runs:
        if not store.is_finished(folder, key):
            runs.append(StudyRun(instance, algorithm, seed, error=store.failure(folder, key)))
            continue
        found = read_document(path := store.result_path(folder, key))
        if violation := found.solutions[0].violation:
            cause = f"No schedule met the constraints: the least violation was {violation:.6g}."
            runs.append(StudyRun(instance, algorithm, seed, error=cause, file=str(path)))
            continue
        values, references = _valued(found, path, index.ranking)
        known[instance] += references
        problem, objective = found.run.problem, found.run.problem.objectives[0]
        if problem.aim == "front":
            fronts[instance][len(runs)] = np.where(
                [o.maximise for o in problem.objectives], -values, values
            )
        for package, version in _versions(found):
            versions[package].add(version)
        run = StudyRun(instance, algorithm, seed, float(values[0, 0]), file=str(path))
        runs.append(run._replace(seconds=found.seconds, evaluations=found.evaluations))
    for group in fronts.values():
        costs = list(group.values())
        for at, volume, distance in zip(group, hypervolumes(costs), igd_plus(costs), strict=True):
            runs[at] = runs[at]._replace(hypervolume=volume, igd_plus=distance)

    maximise, notes = bool(objective and objective.maximise), []
    chosen = {name: _reference(own, index.references.get(name)) for name, own in known.items()}
    for at, run in enumerate(runs):
        if run.value is not None and (reference := chosen[run.instance][0]):
            error = (run.value - reference) / abs(reference) * (-1 if maximise else 1)
            runs[at] = run._replace(relative_error=error, reference=reference)
    for source in dict.fromkeys(source for value, source in chosen.values() if value):
        names = [name for name, (value, own) in chosen.items() if value and own == source]
        notes.append(f"Relative errors on {', '.join(names)} are to {source}.")
    if index.ranking:
        notes.append(f"All values are by the ranking {index.ranking.name}, whichever a run used.")
    for package, used in ((package, used) for package, used in versions.items() if len(used) > 1):
        notes.append(
            f"The runs come from different versions of {package}: {', '.join(sorted(used))}."
        )
    name = objective.name if objective else "value"
    return {"runs": runs, "maximise": maximise, "objective": name, "notes": notes}


def _valued(
    found: ResultDocument, path: Path, ranking: PartDocument | None
) -> tuple[Floats, list[Any]]:
    """A row of objective values for each solution, and the references that hold for them."""
    used, bound = found.run.problem, found.lower_bound
    values = np.array([list(each.objectives.values()) for each in found.solutions])
    references = list(getattr(found.run, "references", []))
    if ranking and used.ranking != ranking:
        result = load_result(path)
        objectives = [part("objective", each.name, **each.settings) for each in used.objectives]
        problem = problem_of(result, objectives, ranking)
        values = np.array([[*values_of(problem, each).values()] for each in result.schedules])
        bound, references = problem.lower_bound, published_references(problem)
        if used.variants or used.constraints:
            references = [each for each in references if each["kind"] == "lower-bound"]
    return values, references + [{"kind": "lower-bound", "value": bound}] * bool(bound)


def _reference(known: list[Any], given: float | None) -> tuple[float | None, str]:
    """The user's, or else the best-known value, or else the tightest bound; and which it is."""
    if given is not None:
        return given, "the references given"
    for kind, best, words in (
        ("best-known", min, "best-known values"),
        ("lower-bound", max, "lower bounds"),
    ):
        if own := [each for each in known if each["kind"] == kind]:
            chosen = best(own, key=lambda each: each["value"])
            source = chosen.get("source", "the runs themselves").rpartition(" in ")[2]
            return chosen["value"], f"the {words} of {source}"
    return None, ""


def _versions(found: ResultDocument) -> list[tuple[str, str]]:
    parts = [(each["package"], each["version"]) for each in getattr(found.run, "parts", [])]
    listed = [*getattr(found.run, "versions", {}).items(), *parts]
    return [(package, version) for package, version in listed if version]
