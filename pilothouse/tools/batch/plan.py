"""A batch as it was asked for, checked before any worker starts."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace

from pilothouse.runtime.choices import Choices
from pilothouse.runtime.scenario import Scenario, load_scenario
from pilothouse.tools.batch.messages import Job
from pilothouse.world.errors import InputError

_SEEDS_TRIED = 10


@dataclass(frozen=True)
class Plan:
    job: Job
    seeds: range
    jobs: int | None
    # Wall seconds that a run may go without a step.
    timeout: float
    # That of the first seed that has one.
    scenario: Scenario

    def command(self, seed: int | str) -> str:
        """The shell command that repeats one seed."""
        choices, words = self.job.choices, ["pilothouse", "run"]
        if choices.course:
            course = str(choices.course)
            words.append(f"./{course}" if course.startswith("-") else course)
        options = [
            *(("--models", folder) for folder in choices.models),
            ("--mission", choices.mission),
            ("--boat", choices.boat),
            ("--true-boat", choices.true_boat),
            ("--tasks", ",".join(choices.tasks)),
            ("--competition", choices.competition),
            ("--conditions", choices.conditions),
            ("--sensors", choices.sensors),
            *(("--fault", fault) for fault in choices.faults),
            ("--seed", str(seed)),
        ]
        return shlex.join(words + [str(word) for pair in options if pair[1] for word in pair])


def make_plan(
    job: Job, seeds: range, jobs: int | None, timeout: float, warn: Callable[[str], None]
) -> Plan:
    faults = []
    # A layout or a rule that fails for some seeds spoils only those.
    for seed in seeds[: 1 if job.choices.course else _SEEDS_TRIED]:
        try:
            return Plan(job, seeds, jobs, timeout, _checked(replace(job.choices, seed=seed), warn))
        except InputError as error:
            faults.append(error)
    raise faults[0]


def _checked(choices: Choices, warn: Callable[[str], None]) -> Scenario:
    warnings: list[str] = []
    scenario = load_scenario(choices, warnings.append)
    for text in warnings:
        warn(text)
    return scenario
