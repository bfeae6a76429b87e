"""`fz instances` and `fz fetch`."""

from collections import defaultdict
from typing import Annotated

import typer

import fzframework as fz
from fzframework.cli.options import Plugins
from fzframework.errors import InputError, counted, require_one_of, unknown


def instances(
    name: Annotated[
        str | None, typer.Argument(help="A set or an instance, to list in full.")
    ] = None,
    plugin: Plugins = None,
) -> None:
    """List the instances that can be given by name."""
    from fzframework.views.summary import columns

    sets = _sets()
    if name is None:
        table = [["set", "instances", "operations", "for instance", "source", "licence"]]
        for title, rows in sets.items():
            sizes = sorted(int(row["operations"] or 0) for row in rows)
            about = (rows[0][key] for key in ("name", "source", "licence"))
            table.append([title, str(len(rows)), f"{sizes[0]} to {sizes[-1]}", *about])
        print(
            *columns(table),
            "\n`fz instances SET` shows sizes, bounds and published results.",
            sep="\n",
        )
        return
    everything = [row for rows in sets.values() for row in rows]
    chosen = sets.get(name) or [row for row in everything if row["name"].lower() == name.lower()]
    if not chosen:
        raise InputError(
            unknown("set or instance", name, [*sets, *(row["name"] for row in everything)])
        )
    keys = ("name", "jobs", "machines", "operations", "lower_bound", "best_known", "published")
    shown = [key for key in keys if any(row[key] for row in chosen)]
    for key, label in (("source", "Source: "), ("licence", "Licence: "), ("figures", "")):
        if chosen[0][key]:
            print(label + chosen[0][key])
    print()
    print(
        *columns(
            [
                [key.replace("_", " ") for key in shown],
                *([row[key] for key in shown] for row in chosen),
            ]
        ),
        sep="\n",
    )


def fetch(
    names: Annotated[list[str], typer.Argument(metavar="SET...", help="As `fz instances` lists.")],
    plugin: Plugins = None,
) -> None:
    """Download whole sets of instances, so that their names work offline."""
    sets = _sets()
    for name in names:
        require_one_of("set", name, sets)
    for name in names:
        for row in sets[name]:
            fz.load(row["name"])
        print(f"{name}: {counted(len(sets[name]), 'instance')} at hand")


def _sets() -> dict[str, list[dict[str, str]]]:
    from fzframework.composition import registry

    sets: dict[str, list[dict[str, str]]] = defaultdict(list)
    for entry, found in registry.usable("source"):
        source = fz.part("source", found)
        for row in (
            source.describe()
            if hasattr(source, "describe")
            else ({"name": n} for n in source.names())
        ):
            sets[row.get("set", entry.name)].append(defaultdict(str, row))
    return dict(sets)
