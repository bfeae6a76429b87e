"""What the comparisons share: how an experiment is stated, run, stored, judged and shown."""

from runner.command import main
from runner.experiment import Attainment, Experiment, Trial, by_method
from runner.verdicts import Claim, above, agrees, ahead, ahead_of_quoted, near

__all__ = [
    "Attainment",
    "Claim",
    "Experiment",
    "Trial",
    "above",
    "agrees",
    "ahead",
    "ahead_of_quoted",
    "by_method",
    "main",
    "near",
]
