"""Ranks the ways to hold a redundant arm down to six joints."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from .._model.arm import Arm
from .._model.postures import moving_joints
from ._geometry import degeneracy, special_values, value_range
from ._survey import DEGENERATE, SWEEP_STEPS, Survey, Trial, grade

_MAX_JOINT_SETS = 1000  # twelve joints have 924
# Effort is counted, not timed, so that every machine gives the same ranking.
_SCOUTING_TRIALS = 3000
_SCOUTING_QUERIES = 100_000
_SLIDING_COST = 10  # algebraic queries are that much slower, or more, with a sliding joint
_FEWEST_STEPS = 3
_FEWEST_POSES = 16
_FINALISTS = 4
_FINAL_EFFORT = 6  # times as many poses as in scouting


@dataclass(frozen=True)
class Lock:
    """One way to hold a redundant arm down to six joints. `robot.lock(lock.held)` applies it."""

    joints: tuple[str, ...]
    values: tuple[float, ...]
    """The best value found for each of `joints`."""
    method: str
    class_name: str
    coverage: float
    """The share of the arm's poses still reached, from 0 to 1."""
    any_value: bool
    """Whether `method` holds at general values, and not just at special ones such as `values`."""
    reason: str
    """Why the lock is degenerate; otherwise empty."""
    seconds_per_query: float = field(compare=False)
    """The time of one `ik` call on this machine; NaN for a degenerate lock."""

    @property
    def degenerate(self) -> bool:
        """Whether the joints left cannot move the tip in six ways."""
        return bool(self.reason)

    @property
    def held(self) -> dict[str, float]:
        """Each of `joints` with its value."""
        return dict(zip(self.joints, self.values, strict=True))


def rank_locks(robot: Arm, samples: int, progress: Callable[[int, int], None] | None) -> list[Lock]:
    """Use `Robot.rank_locks`."""
    survey = Survey(robot, samples)
    joint_sets = _joint_sets(robot)
    sweeps = sum(map(len, joint_sets))
    winners: list[Trial] = []
    for done, joints in enumerate(joint_sets):
        if progress:
            progress(done, len(joint_sets))
        steps, poses = _effort(robot, joints, sweeps)
        winners += _winners(survey, _scout(survey, joints, steps, poses), _FINAL_EFFORT * poses)
    # The sort is stable, so equals stay in the order of the chain.
    locks = [_describe(survey, trial) for trial in sorted(winners, key=_merit)]
    if progress and joint_sets:
        progress(len(joint_sets), len(joint_sets))
    return locks


def _joint_sets(robot: Arm) -> list[tuple[str, ...]]:
    moving = moving_joints(robot)
    if len(moving) <= 6:
        return []
    if (count := math.comb(len(moving), 6)) > _MAX_JOINT_SETS:
        raise ValueError(
            f"{len(moving)} joints can be locked in {count} ways, past the limit of "
            f"{_MAX_JOINT_SETS}; lock some of them first, or take a shorter chain"
        )
    return list(itertools.combinations(moving, len(moving) - 6))


def _effort(robot: Arm, joints: tuple[str, ...], sweeps: int) -> tuple[int, int]:
    """How many values of each joint to scout, and on how many poses if there is no closed form."""
    types = dict(zip(robot.joint_names, robot.joint_types, strict=True))
    slides = any(types[name] == "prismatic" for name in moving_joints(robot) if name not in joints)
    queries = _SCOUTING_QUERIES // (sweeps * (_SLIDING_COST if slides else 1))
    steps = min(SWEEP_STEPS, _SCOUTING_TRIALS // sweeps, queries // _FEWEST_POSES)
    steps = max(steps, _FEWEST_STEPS)
    return steps, max(queries // steps, _FEWEST_POSES)


def _merit(trial: Trial) -> tuple[bool, bool, int, float]:
    return trial.grade == DEGENERATE, trial.coverage == 0, trial.grade, -trial.coverage


def _scout(survey: Survey, joints: tuple[str, ...], steps: int, poses: int) -> list[Trial]:
    """Sweeps one joint at a time, with the others at their best values so far."""
    robot = survey.robot
    generic = survey.generic_values(joints)
    start = {name: _first_choice(robot, name) for name in joints}
    if robot.lock(generic).degenerate:  # then it is so at every value
        return [survey.trial(start)]
    trials = {tuple(held.values()): survey.trial(held, poses) for held in (start, generic)}
    for name in joints:
        best = min(trials.values(), key=_merit).held
        for value in survey.values_to_try(name, best, steps):
            held = {**best, name: value}
            if tuple(held.values()) not in trials:
                trials[tuple(held.values())] = survey.trial(held, poses)
    tidy = [trial for trial in trials.values() if trial.held != generic]
    return tidy if any(trial.grade != DEGENERATE for trial in tidy) else list(trials.values())


def _first_choice(robot: Arm, name: str) -> float:
    return next(iter(special_values(robot, name, {})), sum(value_range(robot, name)) / 2)


def _winners(survey: Survey, trials: Iterable[Trial], poses: int) -> list[Trial]:
    """The best trial of the best method, and that of a slower method if it reaches more."""
    winners: list[Trial] = []
    ranked = sorted(trials, key=lambda trial: (trial.grade, -trial.coverage))
    for found, group in itertools.groupby(ranked, key=lambda trial: trial.grade):
        finalists = list(group)[:_FINALISTS]
        if found == DEGENERATE:
            return winners or finalists[:1]
        leader = min((survey.trial(trial.held, poses) for trial in finalists), key=_merit)
        best = survey.trial(leader.held)
        if not winners or best.coverage > winners[-1].coverage:
            winners.append(best)
    return winners


def _describe(survey: Survey, trial: Trial) -> Lock:
    locked = survey.robot.lock(trial.held)
    joints = tuple(trial.held)
    return Lock(
        joints=joints,
        values=tuple(trial.held.values()),
        method=locked.method,
        class_name=locked.class_name,
        coverage=trial.coverage,
        any_value=grade(survey.robot.lock(survey.generic_values(joints))) == trial.grade,
        reason=degeneracy(locked) if locked.degenerate else "",
        seconds_per_query=math.nan if locked.degenerate else survey.seconds_per_query(locked),
    )
