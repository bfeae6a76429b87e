"""A TOML file that stands for the instance and for any options of `fz solve`."""

import json
import os
import tomllib
from pathlib import Path
from typing import Any

from fzframework.errors import InputError, unknown

FORMAT = 1
_PATHS = {"instance", "with", "from", "output", "plugin", "algorithm"}
_PAIRS = {"column", "table", "set", "constraint"}
"""These may be tables. The command line adds to them, and replaces any other setting."""
_FOR_ANY_COMMAND = {"plugin", "max"}
_EXCLUDING = {"objectives": "goals", "goals": "objectives"}


def key_of(parameter: Any) -> str:
    """The option's name without its dashes. `format` is the file's own version."""
    name = str(parameter.opts[0]).removeprefix("--")
    return "instance-format" if name == "format" else name


def open_settings(ctx: Any, instance: str) -> str:
    """Make a settings file's values the command's defaults, and return its instance."""
    if not instance.lower().endswith(".toml") or not Path(instance).is_file():
        return instance
    from fzframework.cli.loading import LOADING

    solve = ctx.parent.command.get_command(ctx.parent, "solve")
    parameters, path = {key_of(each): each for each in solve.params}, Path(instance)
    if "instance" not in (content := _read(path)):
        return instance  # It may be in a plugin's format.
    defaults = {}
    for key, value in content.items():
        if key not in parameters:
            raise InputError(f"{path}: {unknown('setting', key, parameters)}")
        parameter = parameters[key]
        if (
            ctx.command is solve
            or parameter.name in LOADING
            or key in {*_FOR_ANY_COMMAND, "instance"}
        ):
            defaults[parameter.name] = _as_option(
                path, key, value, parameter.multiple or parameter.nargs > 1
            )
    ctx.default_map = ctx.meta["settings"] = defaults
    ctx.meta["pairs"] = [parameters[key].name for key in _PAIRS]
    return str(defaults.pop("instance"))


def merged(ctx: Any, arguments: dict[str, Any]) -> dict[str, Any]:
    """Pairs from the file and the command line together; an aim given there replaces the file's."""
    arguments, defaults = dict(arguments), ctx.meta.get("settings", {})
    for name in (name for name in arguments if _is_typed(ctx, name) and defaults):
        if name in ctx.meta["pairs"]:
            pairs = (*defaults.get(name, ()), *arguments[name])
            arguments[name] = list(
                {pair.rpartition("=")[0] or pair: pair for pair in pairs}.values()
            )
        if name in _EXCLUDING and not _is_typed(ctx, _EXCLUDING[name]):
            arguments[_EXCLUDING[name]] = None
    return arguments


def _is_typed(ctx: Any, name: str) -> bool:
    return getattr(ctx.get_parameter_source(name), "name", "") == "COMMANDLINE"


def _read(path: Path) -> dict[str, Any]:
    from fzframework.io.json_layouts import require_format
    from fzframework.io.source import Source

    try:
        content = tomllib.loads(Source.read(path).text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML ({error}).") from None
    if "instance" in content:
        require_format(str(path), content.pop("format", FORMAT), FORMAT)
    return content


def _as_option(path: Path, key: str, value: Any, is_repeated: bool) -> Any:
    if isinstance(value, dict) and key in {*_PAIRS, "goal"}:
        value = [f"{name}={_text(each)}" for name, each in value.items()]
    if isinstance(value, dict) or (isinstance(value, list) and not is_repeated):
        raise InputError(f"{path}: {key} takes one value.")
    texts = list(map(_text, value if isinstance(value, list) else [value]))
    if key in _PATHS:
        is_name = [key in ("instance", "algorithm") and not Path(text).suffix for text in texts]
        texts = [
            t if name and not (path.parent / t).is_file() else str(path.parent / t)
            for t, name in zip(texts, is_name, strict=True)
        ]
    return texts if is_repeated else texts[0]


def _text(value: Any) -> str:
    if isinstance(value, bool | list):
        return json.dumps(value)
    return str(value.isoformat() if hasattr(value, "isoformat") else value)


def settings_text(ctx: Any, target: Path, notes: str) -> str:
    """The options that a command was given, as a file in which paths start from its own folder."""
    lines, tables = [f"format = {FORMAT}"], []
    arguments = merged(ctx, ctx.params)
    for parameter in ctx.command.params:
        key, value = key_of(parameter), arguments.get(parameter.name)
        source = getattr(ctx.get_parameter_source(parameter.name), "name", "")
        if source == "DEFAULT" or value in (None, (), []) or key == "explain":
            continue
        is_list = parameter.multiple or parameter.nargs > 1
        values = [str(v) if isinstance(v, Path) else v for v in (value if is_list else [value])]
        if key == "output":
            values = [each for each in values if not each.lower().endswith(".toml")]
        if key in _PATHS:
            is_path = [key not in ("instance", "algorithm") or Path(each).suffix for each in values]
            values = [
                Path(os.path.relpath(each, target.parent)).as_posix() if yes else each
                for each, yes in zip(values, is_path, strict=True)
            ]
        if key in ("column", "table"):
            pairs = (each.rpartition("=") for each in values)
            tables += [
                "",
                f"[{key}]",
                *(f"{_toml(a.strip())} = {_toml(b.strip())}" for a, _, b in pairs),
            ]
        elif values:
            lines.append(f"{key} = {_toml(values if is_list else values[0])}")
    return "\n".join([*lines, *tables, "", *(f"# {line}" for line in notes.splitlines()), ""])


def _toml(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
