"""A result as one HTML page that works offline. Plotly draws all but the Gantt chart."""

import html
import json
import re
from datetime import datetime
from importlib.resources import files
from typing import Any

import numpy as np

from fzframework.model import fuzzy
from fzframework.model.calendar import Calendar
from fzframework.model.schedule import Schedule
from fzframework.results.result import Result
from fzframework.results.simulation import assumptions, simulate
from fzframework.search.protocols import Scenario
from fzframework.search.variants import titles
from fzframework.views.likely import Bar, awaited_names, likely_bars, likely_job_ends, worker_bars
from fzframework.views.outlook import changes, job_outlooks, percent, remarks, unmet
from fzframework.views.plots.gantt import colours
from fzframework.views.summary import reading, solver_figures

_SCRIPTS = ("common.js", "gantt.js", "charts.js", "report.js")


def report(result: Result, scenario: str | Scenario = "proportional", samples: int = 2000) -> str:
    """The page: when all will be done, the jobs, a Gantt chart, work lists, and the search."""
    from plotly.offline import get_plotlyjs

    instance = result.instance
    last = (result.seconds, result.evaluations, result.value)
    data = {
        "jobs": instance.job_names,
        "steps": instance.step_names,
        "machines": instance.machine_names,
        "workers": instance.worker_names,
        "after": awaited_names(instance),
        "families": [instance.family(operation) for operation in range(instance.n_operations)],
        "job": instance.job.tolist(),
        "variants": titles(result.schedule),
        "isFuzzy": instance.points > 1,
        "calendar": _calendar(instance.calendar, result),
        "colours": {"job": _css(instance.n_jobs), "machine": _css(instance.n_machines)},
        "solutions": [_solution(schedule, scenario, samples) for schedule in result.schedules],
        "trace": [*result.trace, last] if result.trace else [],
    }
    texts = {
        "title": instance.name,
        "summary": solver_figures(result).split("\n\n  solution")[0],
        "keep": "the order" + "".join(f" and the rule {v}" for v in titles(result.schedule)),
        "reading": reading(instance),
        "simulation": f"{samples:,} runs with random durations ({assumptions(scenario)})",
    }
    fillings = {key: html.escape(text) for key, text in texts.items()} | {
        "unmet": "".join(f"<p>{html.escape(line)}</p>" for line in unmet(result)),
        "remarks": "".join(f"<li>{html.escape(line)}</li>" for line in remarks(result)),
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "plotly": get_plotlyjs(),
        "style": _asset("report.css"),
        "script": "\n".join(map(_asset, _SCRIPTS)),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda match: fillings[match[1]], _asset("report.html"))


def _solution(schedule: Schedule, scenario: str | Scenario, samples: int) -> dict[str, Any]:
    simulation, bars = simulate(schedule, scenario, samples), likely_bars(schedule)
    counts, edges = np.histogram(simulation.makespans.round(9), bins=40)
    show, planned = schedule.instance.calendar.show, likely_job_ends(schedule, bars)
    return {
        "objectives": dict(schedule.objectives),
        "makespan": fuzzy.widen(schedule.makespan).tolist(),
        "start": schedule.start.round(6).tolist(),
        "end": schedule.end.round(6).tolist(),
        "bars": _rounded(bars),
        "workerBars": _rounded(worker_bars(schedule, bars)),
        "options": list(map(schedule.instance.option, schedule.option.tolist())),
        "critical": simulation.criticality.round(3).tolist(),
        "counts": counts.tolist(),
        "edges": edges.tolist(),
        "percentiles": simulation.percentile([50, 95]).tolist(),
        "changes": changes(schedule),
        "jobs": [
            row._asdict()
            | {"planned": planned[row.job], "atRisk": row.is_at_risk}
            | {"dueText": "" if row.due is None else show(row.due, True)}
            | {"chance": "" if row.chance is None else percent(row.chance)}
            for row in job_outlooks(simulation)
        ],
    }


def _rounded(bars: list[Bar]) -> list[Bar]:
    return [bar._replace(start=round(bar.start, 6), end=round(bar.end, 6)) for bar in bars]


def _calendar(calendar: Calendar, result: Result) -> dict[str, Any]:
    """With dates, each stretch of work as its time and its wall clock's seconds since 1970."""
    stretches, time = [], 0.0
    if calendar.start:
        stops = [stop.end for stop in result.instance.downtime]
        horizon = 1.1 * max(schedule.makespan[-1] for schedule in result.schedules)
        last = calendar.date(max([horizon, *(end for end in stops if end < 100 * horizon)]) + 1)
        for start, end in calendar.working_spans(calendar.start, last):
            stretches.append((time, (start - datetime(1970, 1, 1)).total_seconds()))
            time += (end - start).total_seconds() / calendar.seconds()
    return {
        "unit": calendar.unit,
        "seconds": calendar.seconds(),
        "now": calendar.now,
        "stretches": stretches,
    }


def _css(count: int) -> list[str]:
    return [",".join(str(round(255 * part)) for part in colour[:3]) for colour in colours(count)]


def _asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
