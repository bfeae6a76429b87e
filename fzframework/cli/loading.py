"""The options by which every command loads its instance."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import fzframework as fz
from fzframework.cli.options import named_parts, option
from fzframework.cli.settings_file import merged
from fzframework.errors import CompositionError


def _text(name: str, metavar: str, text: str, panel: str = "Tables") -> Any:
    return Annotated[str | None, option(name, metavar, text, panel)]


LOADING = {
    "shop": _text("--shop", "job|open|flexible", "With open, steps go in any order.", "Instance"),
    "format": _text("--format", "NAME", "The file's format, if not recognised.", "Instance"),
    "encoding": _text("--encoding", "NAME", "The text's encoding, such as cp1250.", "Instance"),
    "fuzzify": Annotated[
        list[str] | None,
        option("--fuzzify", "METHOD", "Make durations uncertain, or add due dates.", "Instance"),
    ],
    "tables": Annotated[
        list[Path] | None,
        option("--with", "FILE", "A further table: jobs, machines, downtime, progress…", "Tables"),
    ],
    "sheet": _text("--sheet", "NAME", "Which sheet of operations."),
    "columns": Annotated[
        list[str] | None,
        option("--column", "HEADING=MEANING", "What a column is, or ignore.", "Tables"),
    ],
    "kinds": Annotated[
        list[str] | None,
        option("--table", "NAME=KIND", "What a sheet or a file is, or ignore.", "Tables"),
    ],
    "unit": _text("--unit", "s|min|h|d", "For times that state none."),
    "start": _text("--start", "DATE", "When the plan begins, as 2027-01-11T08:00."),
    "hours": _text("--hours", "WEEK", 'Working time, as "Mon-Fri 08:00-16:00".'),
    "dates": _text("--dates", "dmy|mdy", "The order of day and month."),
    "now": _text("--now", "DATE|TIME", "Replan: nothing more starts before then."),
    "explain": Annotated[
        bool | None,
        typer.Option("--explain", help="Say how each column was read.", rich_help_panel="Tables"),
    ],
}


def loads_an_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these options. It gets their values in its parameter `loading`."""

    @wraps(command)
    def run(ctx: typer.Context, **arguments: Any) -> None:
        arguments = merged(ctx, arguments) | ({"context": ctx} if takes_context else {})
        command(loading={name: arguments.pop(name) for name in LOADING}, **arguments)

    own = dict(inspect.signature(command, eval_str=True).parameters)
    kind, takes_context = own.pop("loading").kind, own.pop("context", None) is not None
    own["ctx"] = inspect.Parameter("ctx", kind, annotation=typer.Context)
    added = (inspect.Parameter(n, kind, default=None, annotation=a) for n, a in LOADING.items())
    vars(run)["__signature__"] = signature = inspect.Signature([*own.values(), *added])
    run.__annotations__ = {name: item.annotation for name, item in signature.parameters.items()}
    return run


def load(source: str, loading: dict[str, Any], settings: dict[str, Any]) -> "fz.Instance":
    """It takes the fuzzifiers' settings out of `settings`."""
    options = dict(loading)
    if all(isinstance(name, str) for name in options["fuzzify"] or []):
        options["fuzzify"] = named_parts("fuzzifier", options["fuzzify"] or [], settings)
    for key, usage in (
        ("columns", "--column takes HEADING=MEANING"),
        ("kinds", "--table takes NAME=KIND"),
    ):
        if isinstance(options[key], list):
            for given in (given for given in options[key] if "=" not in given):
                raise CompositionError(f'{usage}, not "{given}".')
            pairs = (given.rpartition("=") for given in options[key])
            options[key] = {name.strip(): meaning.strip() for name, _, meaning in pairs}
    explain = options.pop("explain")
    instance = fz.load(source, **options)
    if explain:
        from fzframework.views.summary import reading

        print(reading(instance), end="\n\n")
    return instance
