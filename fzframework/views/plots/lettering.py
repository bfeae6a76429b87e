"""The words of a Gantt chart: dates, the legend, and labels that fit their bars."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Patch
from matplotlib.textpath import TextToPath

from fzframework.arrays import Floats, Integers
from fzframework.model.instance import Instance
from fzframework.views.layout import axis_of, labels_of

_MOST_DATES = 12
_SIZE = 7
_MARGIN = 2
"""Both in points."""
_LABEL: dict[str, Any] = {
    "size": _SIZE,
    "ha": "center",
    "va": "center_baseline",
    "rotation_mode": "anchor",
}


def label_time(ax: Axes, instance: Instance) -> None:
    calendar, (first, last) = instance.calendar, ax.get_xlim()
    ax.spines[["top", "right"]].set_visible(False)
    axis = axis_of(instance, first, last)
    if instance.time_off:
        far = 10 * (last - first)
        times, knots = ([own[0] - far, *own, own[-1] + far] for own in axis[:2])
        there, back = (
            (lambda t: np.interp(t, times, knots)),
            (lambda x: np.interp(x, knots, times)),
        )
        ax.set_xscale("function", functions=(there, back))
        ax.set_xlim(first, last)
    if not calendar.start:
        ax.set_xlabel(f"time ({calendar.unit})" if calendar.unit else "time")
        return
    ticks = axis.days if len(axis.days) <= _MOST_DATES else [week[0] for week in axis.weeks]
    if len(axis.days) < 3:
        evenly = np.linspace(axis.places[0], axis.places[-1], 6, endpoint=False)
        ticks = np.interp(evenly, axis.places, axis.times).tolist()
    elif len(ticks) < 3:
        ticks = axis.days
    ticks = ticks[:: -(-len(ticks) // _MOST_DATES)]
    places = np.interp(ticks, axis.times, axis.places)
    is_apart = np.diff(places, append=np.inf) > (axis.places[-1] - first) / (_MOST_DATES + 2)
    texts = [
        calendar.show(t).replace(" ", "\n") * bool(yes)
        for t, yes in zip(ticks, is_apart, strict=True)
    ]
    ax.set_xticks(ticks, texts, size=8)
    ax.set_xticks(axis.days if len(axis.days) < 10 * _MOST_DATES else [], minor=True)
    ax.grid(axis="x", color="0.8", which="both", linewidth=0.6)
    ax.set_axisbelow(True)


def add_legend(ax: Axes, entries: list[tuple[str, Patch]], per_column: int) -> None:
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


def add_labels(
    ax: Axes, names: Sequence[str], named: Integers, operations: Integers, outlines: Floats
) -> None:
    """In the widest piece of each operation, along or across. Call it when all else is drawn."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    corners = (
        outlines[:, [1, 3]].reshape(-1, 2).clip([ax.get_xlim()[0], -1], [ax.get_xlim()[1], np.inf])
    )
    pixels = ax.transData.transform(corners).reshape(-1, 2, 2)
    sizes = np.abs(pixels[:, 1] - pixels[:, 0]) * 72 / figure.dpi - _MARGIN
    middles = ax.transData.inverted().transform(pixels.mean(axis=1))
    labels, widest = labels_of(names), {operations[k]: k for k in sizes[:, 0].argsort()}
    for k in (k for k in widest.values() if sizes[k].min() >= _SIZE - _MARGIN):
        ways = ((text, turn) for turn in (0, 1) for text in labels[named[k]])
        if way := next((w for w in ways if _width(w[0]) <= sizes[k, w[1]]), None):
            x, y = middles[k]
            text = ax.text(x, y, way[0], rotation=90 * way[1], parse_math=False, **_LABEL)
            text.set_in_layout(False)


@cache
def _width(text: str) -> float:
    return float(
        TextToPath().get_text_width_height_descent(text, FontProperties(size=_SIZE), False)[0]
    )
