"""Keeps the module paths of the first release importing."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "bridges": "algorithms.bridges",
    "bridges.to_deap": "algorithms.bridges.to_deap",
    "bridges.to_pymoo": "algorithms.bridges.to_pymoo",
    "budget": "search.budget kernels.compiling",
    "builder": "model.builder",
    "callbacks": "search.python_kernels",
    "cells": "io.table_files",
    "checker": "model.checker",
    "converting": "io.saving",
    "criteria": "search.criteria",
    "documents": "io.json_layouts io.instance_layout io.result_layout",
    "encodings": "search.encodings",
    "files": "io.atomic_writes",
    "fuzzy": "model.fuzzy",
    "hookspecs": "composition.hookspecs",
    "indicators": "results.indicators",
    "instance": "model.instance",
    "loading": "io.loading",
    "operators": "search.operators",
    "outputs": "views.exporting",
    "parts": "composition.parts",
    "plots": "views.plots studies.charts",
    "plots.gantt": "views.plots.gantt",
    "plots.runs": "views.plots.runs",
    "plots.studies": "studies.charts",
    "pool": "search.pool",
    "problem": "search.problem",
    "profiles": "composition.profiles",
    "protocols": "search.protocols",
    "ranking": "search.ranker",
    "registry": "composition.registry",
    "reporting": "views.report",
    "result": "results.result",
    "schedule": "model.schedule",
    "schedule_tables": "io.schedule_tables",
    "searching": "search.local_search",
    "sheets": "io.table_reading",
    "simulation": "results.simulation",
    "solutions": "search.solutions",
    "solving": "algorithms.solving",
    "source": "io.source",
    "storage": "io.result_files",
    "summary": "views.summary",
    "templates": "algorithms.templates",
    "templates.base": "algorithms.templates.base",
    "templates.breeding": "algorithms.templates.breeding",
    "templates.coevolution": "algorithms.templates.coevolution",
    "templates.deap_ga": "algorithms.templates.deap_ga",
    "templates.estimator": "algorithms.templates.estimator",
    "templates.memetic": "algorithms.templates.memetic",
    "templates.moead": "algorithms.templates.moead",
    "templates.multistart": "algorithms.templates.multistart",
    "templates.stock": "algorithms.templates.stock",
    "templates.swarm": "algorithms.templates.swarm",
    "templates.workers": "algorithms.templates.workers algorithms.templates.aiming",
    "validation": "model.validation",
}
"""Each old path, with the module that it is now, or the modules that it was split into."""


class OldPaths(MetaPathFinder, Loader):
    """Gives the new module itself, so that each class and the registry still exist only once."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "fzframework" or old not in MOVED:
            return None
        return ModuleSpec(name, self, loader_state=MOVED[old].split(), is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        homes = [import_module(f"fzframework.{new}") for new in module.__spec__.loader_state]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        else:
            for home in homes:
                vars(module).update({k: v for k, v in vars(home).items() if k[:2] != "__"})
