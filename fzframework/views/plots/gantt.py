"""Gantt charts."""

from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fzframework.arrays import Floats, Times
from fzframework.errors import InputError, require_one_of
from fzframework.model import fuzzy
from fzframework.model.calendar import Calendar
from fzframework.model.schedule import Schedule
from fzframework.search.variants import titles
from fzframework.views.exporting import require_view
from fzframework.views.likely import downtime_bars, likely_bars

_HEIGHT = 0.8
_MOST_IN_LEGEND = 30
_MOST_LABELLED = 60
_MOST_DATES = 10
_LETTERS_ACROSS = 150
_STYLES: dict[str, dict[str, Any]] = {
    "changeover": {
        "facecolor": "0.95",
        "edgecolor": "0.45",
        "hatch": "////",
        "linewidth": 0.4,
        "zorder": 0.5,
    },
    "downtime": {"facecolor": "0.5", "edgecolor": "0.5", "linewidth": 0, "alpha": 0.85},
}

_Spans = dict[str, list[tuple[int, Any, Any]]]
"""By kind: an operation or a machine, a start and an end."""


def plot_gantt(
    schedule: Schedule,
    by: Literal["machine", "job", "worker"] = "machine",
    ax: Axes | None = None,
    style: Literal["fuzzy", "plain"] = "fuzzy",
) -> Axes:
    """A Gantt chart, with a row for each machine, job or worker. The last row is the makespan.

    In the `fuzzy` style (Fortemps, 1997), the foot of a bar runs from its earliest start to its
    latest end, and its top from the most likely start to the most likely end. The `plain` style has
    labelled bars at the most likely times, and by job a mark at each due date. By job, a line
    leads to each assembly from what it awaits.
    """
    require_view(schedule.instance, by)
    require_one_of("style", style, ("fuzzy", "plain"))
    instance, calendar = schedule.instance, schedule.instance.calendar
    views = [(schedule.machine, instance.machine_names), (instance.job, instance.job_names)]
    (rows, row_names), (groups, group_names) = views if by != "job" else views[::-1]
    if by == "worker":
        rows, row_names = schedule.worker, instance.worker_names
    if ax is None:
        height = min(2.2 + 0.32 * len(row_names), 24)
        ax = Figure(figsize=(11, height), layout="constrained").subplots()

    spans = _fuzzy_spans(schedule) if style == "fuzzy" else _plain_spans(schedule)
    if by == "worker":
        stops = downtime_bars(schedule, schedule.makespan[-1], "worker")
        work = [span for span in spans["operation"] if rows[span[0]] >= 0]
        spans = {"operation": work, "downtime": [bar[1:4] for bar in stops]}
        if not work:
            raise InputError(f"No operation of this schedule of {instance.name} takes a worker.")
    (operations, start, end), shades = _arrays(spans.pop("operation")), colours(len(group_names))
    alpha, faces = 0.75 if style == "fuzzy" else 0.6, shades[groups[operations]]
    outlines = list(_outlines(start, end, rows[operations]))
    ax.add_collection(
        PolyCollection(
            outlines,
            facecolors=faces,
            edgecolors=faces * [0.55, 0.55, 0.55, 1],
            linewidths=0.5,
            alpha=alpha,
        )
    )
    entries = [
        (name, Patch(facecolor=shade, alpha=alpha))
        for name, shade in zip(group_names, shades, strict=True)
    ]
    entries = entries if len(entries) <= _MOST_IN_LEGEND else []
    for kind in (kind for kind in spans if spans[kind] and by != "job"):
        machines, begins, ends = _arrays(spans[kind])
        ax.add_collection(PolyCollection(list(_outlines(begins, ends, machines)), **_STYLES[kind]))
        entries.append((kind, Patch(**_STYLES[kind])))

    if by == "job" and instance.after:
        begins, ends = (times[operations.argsort(), 1:3].mean(axis=1) for times in (start, end))
        lines = [
            [(ends[one], rows[one]), (begins[other], rows[other])] for one, other in instance.arcs
        ]
        ax.add_collection(LineCollection(lines, colors="0.25", linewidths=0.8))
    horizon = _add_makespan(ax, schedule, len(row_names))
    ax.set(xlim=(calendar.now, horizon), ylim=(len(row_names) + 0.6, -0.6))
    if style == "plain":
        _add_labels(ax, [group_names[k] for k in groups[operations]], start, end, rows[operations])
        if by == "job":
            ax.scatter(
                instance.due[:, 0],
                np.arange(instance.n_jobs) - 0.4,
                c="#b00020",
                marker="v",
                zorder=3,
            )
    shown = range(0, len(row_names), -(-len(row_names) // _MOST_LABELLED))
    ax.set_yticks(
        [*shown, len(row_names)], [*(row_names[row] for row in shown), "makespan"], parse_math=False
    )
    _label_time(ax, calendar)
    if entries:
        _add_legend(ax, entries, per_column=max(6, int(1.4 * len(row_names)) + 4))
    return ax


def _fuzzy_spans(schedule: Schedule) -> _Spans:
    stops = downtime_bars(schedule, schedule.makespan[-1])
    return {
        "operation": list(
            zip(range(len(schedule.order)), schedule.start, schedule.end, strict=True)
        ),
        "changeover": [(row.machine, row.start, row.end) for row in schedule.changeovers],
        "downtime": [(bar.machine, bar.start, bar.end) for bar in stops],
    }


def _plain_spans(schedule: Schedule) -> _Spans:
    spans: _Spans = {"operation": [], "changeover": [], "downtime": []}
    for kind, machine, start, end, operation in likely_bars(schedule):
        spans[kind].append((operation if kind == "operation" else machine, start, end))
    return spans


def _arrays(spans: list[tuple[int, Any, Any]]) -> tuple[Any, Times, Times]:
    owners, starts, ends = (np.array(column) for column in zip(*spans, strict=True))
    return (
        owners,
        fuzzy.widen(starts.reshape(len(spans), -1)),
        fuzzy.widen(ends.reshape(len(spans), -1)),
    )


def _add_makespan(ax: Axes, schedule: Schedule, row: int) -> float:
    """Draw it, put it into the title, and return where the axis ends."""
    instance, makespan = schedule.instance, fuzzy.widen(schedule.makespan)[None]
    outline = _outlines(makespan, makespan, np.array([row]))[0]
    ax.fill(*outline.T, facecolor="0.75", edgecolor="0.2", linewidth=0.8)
    ax.axvline(schedule.expected_makespan, color="0.2", linestyle="--", linewidth=0.8)
    title = f"{instance.name}: makespan {fuzzy.show(np.round(schedule.makespan, 2))}"
    if instance.points > 1:
        title += f", expected {fuzzy.show(round(schedule.expected_makespan, 3))}"
    if (calendar := instance.calendar).start:
        title = f"{instance.name}: expected end {calendar.show(schedule.expected_makespan, True)}"
    title += "".join(f", {name}" for name in titles(schedule))
    title += " (not feasible)" * bool(schedule.violation)
    ax.set_title(title, loc="left", parse_math=False)
    return float(1.02 * makespan.max() or 1)


def _add_labels(ax: Axes, names: list[str], start: Times, end: Times, rows: Floats) -> None:
    """Those that fit their bars."""
    letter = np.ptp(ax.get_xlim()) / _LETTERS_ACROSS
    for name, left, right, row in zip(names, start[:, 0], end[:, 0], rows, strict=True):
        if len(name) * letter <= right - left:
            ax.text(
                (left + right) / 2, row, name, size=7, ha="center", va="center", parse_math=False
            )


def _label_time(ax: Axes, calendar: Calendar) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    if not calendar.start:
        ax.set_xlabel(f"time ({calendar.unit})" if calendar.unit else "time")
        return
    first, last = (calendar.date(time) for time in ax.get_xlim())
    days = {start.date(): start for start, _ in list(calendar.working_spans(first, last))[::-1]}
    starts = sorted(days.values())[:: -(-len(days) // _MOST_DATES) or 1]
    ticks = [calendar.time(start) for start in starts]
    if len(ticks) < 3:
        ticks = [tick for tick in ax.get_xticks() if calendar.now <= tick <= ax.get_xlim()[1]]
    ax.set_xticks(ticks, [calendar.show(tick).replace(" ", "\n") for tick in ticks], size=8)
    ax.grid(axis="x", color="0.88")
    ax.set_axisbelow(True)


def _outlines(start: Times, end: Times, rows: Floats) -> Floats:
    x = np.column_stack([start[:, :2], end[:, 2:]])
    y = rows[:, None] + np.array([1, -1, -1, 1]) * _HEIGHT / 2
    return np.stack([x, y], axis=-1)


def colours(count: int) -> Floats:
    if count <= 20:
        return np.asarray(colormaps["tab10" if count <= 10 else "tab20"](np.arange(count)))
    return np.asarray(colormaps["turbo"](np.linspace(0.03, 0.97, count)))


def _add_legend(ax: Axes, entries: list[tuple[str, Patch]], per_column: int) -> None:
    legend = ax.legend(
        [patch for _, patch in entries],
        [name for name, _ in entries],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=-(-len(entries) // per_column),
        frameon=False,
        fontsize="small",
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
