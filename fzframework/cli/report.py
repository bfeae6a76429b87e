"""`fz report`."""

from pathlib import Path
from typing import Annotated, Any

import fzframework as fz
from fzframework.cli.check import checked_result
from fzframework.cli.loading import loads_an_instance
from fzframework.cli.options import (
    By,
    Correlation,
    Plugins,
    ResultFile,
    Scenario,
    Solution,
    Source,
    Style,
    TableMaximum,
    Variants,
    VariantSettings,
    option,
    scenario_of,
)
from fzframework.io.atomic_writes import write_whole
from fzframework.views.exporting import require_other_than, require_output, write_output


@loads_an_instance
def report(
    instance: Source,
    result: ResultFile,
    output: Annotated[
        Path | None, option("--output", "FILE", "By default RESULT, as .html.")
    ] = None,
    scenario: Scenario = "proportional",
    samples: Annotated[int, option("--samples", "N", "By default 2,000.")] = 2000,
    maximum: TableMaximum = "interpolated",
    solution: Solution = None,
    by: By = "machine",
    style: Style = "fuzzy",
    plugin: Plugins = None,
    variants: Variants = None,
    assignments: VariantSettings = None,
    correlation: Correlation = None,
    *,
    loading: dict[str, Any],
) -> None:
    """Write a result as one HTML page that works offline, or as any other output of solve."""
    output = output or result.with_suffix(".html")
    require_output(output)
    require_other_than([instance, *(loading["tables"] or [])], output)
    checked = checked_result(instance, result, maximum, loading, variants, assignments)
    checked = checked if solution is None else checked.solution(solution)
    if output.suffix.lower() == ".html":
        write_whole(
            output, fz.report(checked, scenario_of(scenario, correlation), samples).encode()
        )
    else:
        write_output(checked, output, by, style)
    print(output)
