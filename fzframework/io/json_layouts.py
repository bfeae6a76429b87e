"""The layout of result and instance files. A change needs a new format number and a migration."""

import json
from typing import Annotated, Any, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    model_serializer,
    model_validator,
)

from fzframework.errors import InputError
from fzframework.io.source import Source
from fzframework.model import fuzzy
from fzframework.model.additions import Changeover, Downtime
from fzframework.model.data import Data
from fzframework.model.instance import Instance

INSTANCE_FORMAT = 2
RESULT_FORMAT = 3
"""In both, format 2 adds an instance's data, families, waits, changeovers and downtime. Format 3
adds variants and constraints. A file is written in the lowest format that holds it."""
_OPTIONAL = {
    *("data", "changeovers", "downtime", "family", "wait", "running"),
    *("held_until", "variants", "constraints", "violation"),
}

Document = TypeVar("Document", bound=BaseModel)

Time = Annotated[list[int | float], Field(min_length=1, max_length=4)]


class _Document(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Growing(_Document):
    """Leaves out the keys of later formats where they are empty.

    So a plain shop is written as it always was, and its runs in a study keep their keys.
    """

    @model_serializer(mode="wrap")
    def _without_empty_keys(self, serialise: Any) -> Any:
        items = serialise(self).items()
        return {key: value for key, value in items if value or key not in _OPTIONAL}


class PartDocument(_Document):
    name: str
    settings: dict[str, Any] = {}


class OriginDocument(_Document):
    model_config = ConfigDict(extra="allow")

    source: str | None = None
    format: str | None = None
    encoding: str | None = None
    shop: str | None = None
    fuzzify: list[PartDocument] = []


class OptionDocument(_Document):
    machine: int
    duration: Time


class StepDocument(_Growing):
    name: str
    options: list[OptionDocument]
    family: str | None = None
    wait: float = 0
    running: bool = False

    @model_validator(mode="after")
    def _has_each_machine_once(self) -> Self:
        if len({option.machine for option in self.options}) < len(self.options):
            raise ValueError("a machine is listed twice")
        return self


class JobDocument(_Document):
    model_config = ConfigDict(extra="forbid")  # A misspelt due date must not pass for none.

    name: str
    release: float = 0
    due: tuple[float, float] | None = None
    weight: float = 1
    steps: list[StepDocument]


class DataDocument(_Document):
    by: Literal["job", "machine", "operation", "option"]
    values: list[float]


class ChangeoverDocument(_Document):
    model_config = ConfigDict(extra="forbid")

    from_family: str | None = None
    to_family: str
    duration: Time
    machine: str | None = None


class DowntimeDocument(_Document):
    machine: str
    start: float
    end: float


class InstanceDocument(_Growing):
    name: str
    origin: OriginDocument = OriginDocument()
    ordered: bool = True
    machines: list[str]
    jobs: list[JobDocument]
    data: dict[str, DataDocument] = {}
    changeovers: list[ChangeoverDocument] = []
    downtime: list[DowntimeDocument] = []

    @property
    def lowest_format(self) -> int:
        marked = (
            step.family or step.wait or step.running for job in self.jobs for step in job.steps
        )
        return 2 if self.data or self.changeovers or self.downtime or any(marked) else 1

    @classmethod
    def of(cls, instance: Instance) -> Self:
        def shown(time: Any) -> list[float]:
            return fuzzy.plain(fuzzy.narrow(np.asarray(time), instance.points))

        durations = fuzzy.narrow(instance.duration, instance.points)
        options = [
            OptionDocument(machine=machine, duration=fuzzy.plain(duration))
            for machine, duration in zip(instance.machine.tolist(), durations, strict=True)
        ]
        steps = [
            StepDocument(
                name=name,
                options=[options[k] for k in instance.options(operation)],
                family=instance.family(operation) if instance.family_names else None,
                wait=float(instance.wait[operation]),
                running=operation in instance.running,
            )
            for operation, name in enumerate(instance.step_names)
        ]
        jobs = [
            JobDocument(
                name=name,
                release=float(instance.release[job]),
                due=tuple(instance.due[job].tolist()) if instance.has_due_date[job] else None,
                weight=float(instance.weight[job]),
                steps=steps[instance.first_operation[job] : instance.first_operation[job + 1]],
            )
            for job, name in enumerate(instance.job_names)
        ]
        return cls(
            name=instance.name,
            origin=OriginDocument.model_validate(dict(instance.origin)),
            ordered=bool(instance.ordered),
            machines=list(instance.machine_names),
            jobs=jobs,
            changeovers=[
                ChangeoverDocument(**row._replace(duration=shown(row.duration))._asdict())
                for row in instance.changeovers
            ],
            downtime=[DowntimeDocument(**row._asdict()) for row in instance.downtime],
            data={
                name: DataDocument.model_validate({"by": data.by, "values": data.values.tolist()})
                for name, data in instance.data.items()
            },
        )

    def to_instance(self) -> Instance:
        steps = [(job.name, step) for job in self.jobs for step in job.steps]
        return Instance.from_jobs(
            [
                [{option.machine: option.duration for option in step.options} for step in job.steps]
                for job in self.jobs
            ],
            name=self.name,
            ordered=self.ordered,
            release=[job.release for job in self.jobs],
            due=[job.due for job in self.jobs],
            weight=[job.weight for job in self.jobs],
            job_names=[job.name for job in self.jobs],
            step_names=[step.name for job in self.jobs for step in job.steps],
            machine_names=self.machines,
        ).replace(
            origin=self.origin.model_dump(exclude_none=True),
            family_names=[job if step.family is None else step.family for job, step in steps],
            wait=[step.wait for _, step in steps],
            running=[operation for operation, (_, step) in enumerate(steps) if step.running],
            changeovers=[Changeover(**dict(row)) for row in self.changeovers],
            downtime=[Downtime(**dict(row)) for row in self.downtime],
            data={name: Data(data.by, np.array(data.values)) for name, data in self.data.items()},
        )


class InstanceFile(InstanceDocument):
    model_config = ConfigDict(extra="forbid")

    format: int = 1


class OperationDocument(_Growing):
    job: int
    step: int
    machine: int
    start: Time
    end: Time
    job_name: str | None = None
    step_name: str | None = None
    machine_name: str | None = None
    held_until: Time | None = None


class SolutionDocument(_Growing):
    objectives: Annotated[dict[str, float], Field(min_length=1)]
    constraints: dict[str, float] = {}
    violation: Annotated[float, Field(ge=0)] = 0
    makespan: Time
    operations: list[OperationDocument]


class ObjectiveDocument(PartDocument):
    maximise: bool = False
    target: float | None = None


class ProblemDocument(_Growing):
    model_config = ConfigDict(extra="allow")

    aim: Literal["single", "goals", "front"] = "single"
    objectives: list[ObjectiveDocument] = []
    maximum: Literal["interpolated", "ranked"] = "interpolated"
    ranking: PartDocument = PartDocument(name="expected")
    variants: list[PartDocument] = []
    constraints: list[ObjectiveDocument] = []


class RunDocument(_Document):
    model_config = ConfigDict(extra="allow")

    problem: ProblemDocument = ProblemDocument()


class ResultDocument(_Document):
    """Only the first keys and `solutions` are required, so other programs can write a result."""

    format: int
    lower_bound: float | None = None
    optimal: bool = False
    seconds: float = 0.0
    interrupted: bool = False
    generations: int = 0
    evaluations: int = 0
    neighbours: int = 0
    hit_rate: float | None = None
    run: RunDocument = RunDocument()
    solutions: Annotated[list[SolutionDocument], Field(min_length=1)]
    trace: list[tuple[float, int, float]] = []
    instance: InstanceDocument | None = None


def parse(layout: type[Document], source: Source, what: str, newest: int) -> Document:
    """Read a file of any format number up to the newest, with errors that name the place."""
    text, path = source.text, source.name
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not valid JSON.") from None
    if not isinstance(content, dict) or "format" not in content:
        raise InputError(f'{path}: not {what} file, as it has no "format".')
    require_format(path, content["format"], newest)
    try:
        return layout.model_validate_json(text)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(step) for step in first["loc"] if step not in ("int", "float"))
        raise InputError(f"{path}, at {place}: {first['msg'].lower()}.") from None


def require_format(path: str, found: object, newest: int) -> None:
    if found not in range(1, newest + 1):
        known = "format 1" if newest == 1 else f"formats 1 to {newest}"
        raise InputError(f"{path}: it has format {found!r}, and this fzframework reads {known}.")
