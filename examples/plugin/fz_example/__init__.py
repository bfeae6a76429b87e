"""An example plugin. Parts are named by their paths, so each is imported only when it is used."""

from fzframework import hookimpl


@hookimpl
def fz_crossovers() -> dict[str, str]:
    return {"prefix": "fz_example.crossover:Prefix"}


@hookimpl
def fz_rankings() -> dict[str, str]:
    return {"cautious": "fz_example.ranking:Cautious"}


@hookimpl
def fz_objectives() -> dict[str, str]:
    return {"energy": "fz_example.energy:Energy"}


@hookimpl
def fz_neighbourhoods() -> dict[str, str]:
    return {"path-swaps": "fz_example.neighbourhood:PathSwaps"}


@hookimpl
def fz_surrogates() -> dict[str, str]:
    return {"regression": "fz_example.surrogate:Regression"}


@hookimpl
def fz_problems() -> dict[str, str]:
    return {"flow": "fz_example.flow_shop:FlowShop"}


@hookimpl
def fz_variants() -> dict[str, str]:
    return {"transport": "fz_example.transport:Transport"}


@hookimpl
def fz_algorithms() -> dict[str, str]:
    return {"flow-ga": "fz_example.flow_shop:FlowGenetic"}
