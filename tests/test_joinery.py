"""The joinery's plan and its replan, replayed by the clock with none of the project's code."""

import csv
import json
from collections import defaultdict
from datetime import datetime, timedelta

import openpyxl
import pytest

from fzframework.cli import main
from tests.support import data

pytestmark = pytest.mark.exhaustive

FOLDER = data.ROOT / "examples" / "joinery"
START, NOW, FREEZE = datetime(2027, 3, 22, 6), datetime(2027, 3, 24, 8), datetime(2027, 3, 24, 14)
MINUTE, DAYS = timedelta(minutes=1), ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
POINTS = ("Optimistic", "Most likely", "Pessimistic")


def records(rows):
    header, *rest = rows
    return [dict(zip(header, row, strict=True)) for row in rest]


def table(name):
    return list(csv.DictReader((FOLDER / f"{name}.csv").read_text().splitlines()))


def minutes(text):
    number, unit = text.split()
    return round(float(number) * {"min": 1, "h": 60}[unit])


BOOK = {s.title: records(list(s.values)) for s in openpyxl.load_workbook(FOLDER / "joinery.xlsx")}


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("joinery")
    replan = [FOLDER / "wednesday.toml", "--from", folder / "plan.xlsx"]
    for name, given in (("plan", [FOLDER / "week.toml"]), ("replan", replan)):
        outputs = [x for end in ("json", "xlsx") for x in ("--output", folder / f"{name}.{end}")]
        assert (
            main(["solve", *map(str, [*given, *outputs]), "--evaluations=20000", "--seed=1"]) == 0
        )
    return folder


def works(name, moment, stops):
    """Whether a machine or a worker works in the minute that begins then."""
    rows = [row for row in BOOK["Machines"] if name in names_of(row)]
    [row] = rows or [row for row in BOOK["Workers"] if row["Worker"] == name]
    days, clock = row["Hours"].split()
    first, last = (DAYS.index(day) for day in days.split("-"))
    opens, closes = clock.split("-")
    is_stopped = any(who in (None, name) and begins <= moment < ends for who, begins, ends in stops)
    return (
        first <= moment.weekday() <= last and opens <= f"{moment:%H:%M}" < closes and not is_stopped
    )


def names_of(row):
    count = row["Count"] if isinstance(row["Count"], int) else 0
    return [f"{row['Machine']} {k + 1}" for k in range(count)] or [row["Machine"]]


def after(work, moment, who, stops):
    """When so many minutes' work begins and ends."""
    while not all(works(name, moment, stops) for name in who):
        moment += MINUTE
    start = moment
    while work > 0:
        work -= all(works(name, moment, stops) for name in who)
        moment += MINUTE
    return start, moment


def steps(point, is_replan):
    """By job and step: the minutes on each machine, and the rest of its row."""
    found = defaultdict(lambda: {"minutes": {}})

    def note(job, step, where, work, **more):
        for row in BOOK["Machines"]:
            if where in (row["Machine"], row["Work centre"]):
                found[job, step]["minutes"] |= dict.fromkeys(names_of(row), work)
        found[job, step] |= more
        found[job, step].setdefault("workers", {})[where] = (more["worker"] or "").split("; ")

    for order in BOOK["Orders"]:
        for row in (row for row in BOOK["Routings"] if row["Product"] == order["Product"]):
            work = row["Setup (min)"] + order["Qty"] * row[f"{POINTS[point]} (min per piece)"]
            more = {"family": row["Family"], "wait": row["Wait (min)"] or 0, "after": row["After"]}
            more |= {"worker": row["Worker"], "release": order["Release"] or START}
            note(order["Order"], row["Op No"], row["Work centre"], work, **more)
    for row in table("rush-order") if is_replan else ():
        more = {"family": row["family"], "wait": minutes(row["wait"] or "0 h"), "after": None}
        work = minutes(row[("min", "likely", "max")[point]])
        note(
            row["job"],
            int(row["step"]),
            row["machine"],
            work,
            **more,
            worker=row["worker"],
            release=NOW,
        )
    return found


@pytest.mark.parametrize("point", range(3))
@pytest.mark.parametrize("name", ["plan", "replan"])
def test_every_time_is_that_of_a_replay_by_the_minute(plans, name, point):
    is_replan, todo = name == "replan", steps(point, name == "replan")
    stops = [
        (row["Machine"], row["From"], row["To"] + timedelta(days=not row["Machine"]))
        for row in BOOK["Downtime"]
    ]
    changeovers = {
        (row["From"], row["To"]): minutes(row[("Min", "Likely", "Max")[point]])
        for row in BOOK["Changeovers"]
    }
    free, family, running = defaultdict(lambda: NOW if is_replan else START), {}, {}
    for row in table("breakdown") if is_replan else ():
        stops.append((row["machine"], *map(datetime.fromisoformat, (row["from"], row["to"]))))
    for row in table("progress") if is_replan else ():
        job, step = key = row["job"], int(row["step"])
        own, family[row["machine"]] = todo[key], todo[key]["family"] or job
        for done in [k for k in todo if k[0] == job and k[1] < step + (row["status"] == "done")]:
            del todo[done]
        if row["status"] == "running":
            running[key] = left = own["minutes"][row["machine"]]
            moment = datetime.fromisoformat(row["start"] or NOW.isoformat())
            while moment < NOW:
                left -= all(
                    works(who, moment, stops) for who in (row["machine"], row["worker"]) if who
                )
                moment += MINUTE
            running[key] = minutes(row["remaining"]) if row["remaining"] else max(left, 0)

    for row in json.loads((plans / f"{name}.json").read_text())["solutions"][0]["operations"]:
        job, machine, worker = row["job_name"], row["machine_name"], row.get("worker_name")
        key = job, int(row["step_name"])
        assert key == min(k for k in todo if k[0] == job)
        step = todo.pop(key)
        assert any((worker or "") in names for names in step["workers"].values())
        assert not any(other == step["after"] for other, _ in todo)
        ready = free[machine] if machine != "Glazier" else START
        if key not in running and (work := changeovers.get((family.get(machine), step["family"]))):
            ready = after(work, ready, [machine], stops)[1]
        ready = max(ready, step["release"], free[job], free[worker], free[step["after"]])
        work = running.get(key, step["minutes"][machine])
        start, end = after(work, ready, [machine, *[worker] * bool(worker)], stops)
        assert [START + row[time][point] * MINUTE for time in ("start", "end")] == [start, end]
        free[job], free[machine] = end + step["wait"] * MINUTE, end
        free[worker or machine], family[machine] = end, step["family"] or job
    assert not todo


def test_what_was_to_start_before_the_freeze_goes_first_and_as_planned(plans):
    old, new = (
        records(list(openpyxl.load_workbook(plans / f"{name}.xlsx")["Operations"].values))
        for name in ("plan", "replan")
    )
    done = {(row["job"], row["step"]): row for row in table("progress")}
    left = {(row["job"], row["step"]) for row in new} - done.keys()
    frozen = [r for r in old if r["start_date"] < FREEZE and (r["job"], r["step"]) in left]
    assert len(frozen) > 2
    for owner in ("machine", "worker"):
        for name in {row[owner] for row in frozen} - {None, "Glazier"}:
            was, now = (
                [
                    (r["job"], r["step"])
                    for r in rows
                    if r[owner] == name and (r["job"], r["step"]) in left
                ]
                for rows in (frozen, new)
            )
            assert now[: len(was)] == was
    assert {row["change"] for row in new if row["job"].startswith("Rush")} == {"new"}
