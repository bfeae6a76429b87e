"""Writing a result to a file, in the form that its extension asks for."""

from __future__ import annotations

import base64
import html
import io
import secrets
import tempfile
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import fzframework as fz
from fzframework.errors import FzError, InputError, require_one_of
from fzframework.io.atomic_writes import require_writable, write_whole

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fzframework.model.instance import Instance
    from fzframework.model.schedule import Schedule
    from fzframework.results.result import Result

CHARTS = (".png", ".svg", ".pdf")
_TABLES = (".csv", ".tsv", ".xlsx")
EXTENSIONS = (".json", *_TABLES, ".html", *CHARTS)
_SIMULATING = (".html", ".xlsx")


def require_output(path: Path, extensions: tuple[str, ...] = EXTENSIONS) -> None:
    """Refuse a path that `write_output` could not write."""
    require_writable(path)
    if path.suffix.lower() not in extensions:
        raise InputError(f"{path}: an output file must end in one of {', '.join(extensions)}.")


def require_view(instance: Instance, by: str) -> None:
    require_one_of("view", by, ("machine", "job", "worker"))
    if by == "worker" and "workers" not in instance.additions:
        raise InputError(f"{instance.name} has no workers, so there is no chart by worker.")


def require_other_than(inputs: list[Any], path: Path) -> None:
    if path.resolve() in [Path(name).resolve() for name in inputs]:
        raise InputError(f"{path}: the output would overwrite the instance.")


def require_simulating(paths: list[Path], option: str) -> None:
    if not any(path.suffix.lower() in _SIMULATING for path in paths):
        raise InputError(f"{option} has an effect only on an output in {' or '.join(_SIMULATING)}.")


def write_output(
    result: Result, path: Path, by: Any = "machine", style: Any = "fuzzy", **simulation: Any
) -> None:
    """`simulation` is a `scenario` and a number of `samples`."""
    extension = path.suffix.lower()
    if extension in CHARTS:
        write_chart(_chart(result, by, style), path)
    elif extension in _TABLES:
        from fzframework.views.tables import jobs, operations, table_of, work_lists, worker_lists

        further: dict[str, Any] = (
            {"Jobs": partial(jobs, **simulation), "Work lists": work_lists}
            if extension == ".xlsx"
            else {}
        )
        if further and "workers" in result.instance.additions:
            further["Workers"] = worker_lists
        sheets = {title: table_of(result, records) for title, records in further.items()}
        write_whole(path, fz.table_bytes(table_of(result, operations), extension, sheets))
    elif extension == ".html":
        write_whole(path, fz.report(result, **simulation).encode())
    else:
        from fzframework.io.result_files import save_result

        save_result(result, path)


def write_outputs(result: Result, paths: list[Path], solution: int | None, **chart: Any) -> None:
    """Write all that can be. If anything fails, keep the result beside it, and say where."""
    failures = []
    # The result itself goes first, so that no chart can fail before it is safe.
    for path in sorted(paths, key=lambda path: path.suffix.lower() != ".json"):
        try:
            write_output(result if solution is None else result.solution(solution), path, **chart)
        except FzError as error:
            failures.append((path, str(error)))
    if failures:
        causes = " ".join(dict.fromkeys(cause for _, cause in failures))
        kept = _kept_beside(result, failures[0][0])
        raise InputError(
            f"{causes} The result is kept in {kept}; fz report writes outputs from it."
        )


def _kept_beside(result: Result, path: Path) -> Path:
    name = f"{path.stem}-kept-{secrets.token_hex(3)}.json"
    try:
        write_output(result, kept := path.with_name(name))
    except InputError:
        write_output(result, kept := Path(tempfile.gettempdir(), name))
    return kept


def write_chart(ax: Axes, path: Path) -> None:
    write_whole(path, _picture(ax, path.suffix[1:].lower(), dpi=130))


def for_a_notebook(shown: Result | Schedule) -> str:
    """Its summary and its chart, as HTML."""
    ax = fz.plot_gantt(shown) if isinstance(shown, fz.Schedule) else _chart(shown, "machine")
    picture = base64.b64encode(_picture(ax, "png", dpi=80)).decode()
    return f'<pre>{html.escape(repr(shown))}</pre><img src="data:image/png;base64,{picture}">'


def _chart(result: Result, by: Any, style: Any = "fuzzy") -> Axes:
    if len(result.schedules) > 1:
        return fz.plot_front(result)
    return fz.plot_gantt(result.schedule, by, style=style)


def _picture(ax: Axes, format: str, dpi: int) -> bytes:
    figure, content = ax.get_figure(root=True), io.BytesIO()
    assert figure is not None
    figure.savefig(content, format=format, dpi=dpi)
    return content.getvalue()
