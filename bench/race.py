"""Times solvers in turn on the same problems, and checks what they answer."""

from __future__ import annotations

import time
import timeit
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eaik_ros._model.chain import Array

from .arms import Arm
from .manual import microseconds, number, share, table

OURS = "eaik_ros"
# How near the pose a row must come: metres, and entries of the rotation matrix.
PROMISED, ANALYTICAL, NUMERICAL = 1e-9, 1e-6, 2e-3
SAME_POSTURE = 1e-4  # radians


@dataclass(frozen=True)
class Entrant:
    """Only `function` is timed: its arguments are ready, and its answers are read afterwards."""

    label: str
    function: Callable[..., Any]
    arguments: Sequence[tuple[Any, ...]]  # of each call
    rows: Callable[[Any], Any]  # an answer's joint vectors; with `batch`, those of each pose
    tolerance: float = ANALYTICAL
    batch: bool = False
    once: bool = False  # takes seconds, so the round that is checked is the one timed

    def call_all(self) -> None:
        deque(starmap(self.function, self.arguments), maxlen=0)

    def answers(self) -> list[ArrayLike]:
        found = [self.rows(answer) for answer in starmap(self.function, self.arguments)]
        return list(found[0]) if self.batch else found


@dataclass(frozen=True)
class Score:
    solved: float  # the share of the poses
    recovered: float  # the share of the postures that the poses came from
    solutions: float  # for each pose
    others: float  # rows for each pose that miss it
    errors: Array  # each solution's, in metres
    distance: float  # from the seed, in the mean


@dataclass(frozen=True)
class Result:
    arm: str
    label: str
    seconds: float  # for each pose
    ratio: float  # to the first entrant's time
    score: Score


def best_times(jobs: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The jobs take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(repeats)]
    return np.min(rounds, axis=0).tolist()


def judge(
    reach: Callable[[Array, Any], Array],
    postures: Array,
    answers: Sequence[ArrayLike],
    tolerance: float,
    seeds: Array | None = None,
) -> Score:
    """`reach(q, problems)` gives each row's pose on the arm of its problem."""
    count, dof = postures.shape
    sets = [np.reshape(np.asarray(answer, float), (-1, dof)) for answer in answers]
    q, problem = np.concatenate(sets), np.repeat(np.arange(count), [len(s) for s in sets])
    given = np.isfinite(q).all(axis=1)
    q, problem = q[given], problem[given]
    miss = reach(q, problem) - reach(postures, np.arange(count))[problem]
    good = np.abs(miss).max(axis=(1, 2)) <= tolerance
    q, problem = q[good], problem[good]
    gap = np.abs((q - postures[problem] + np.pi) % (2 * np.pi) - np.pi).max(axis=1)
    return Score(
        solved=len(set(problem)) / count,
        recovered=len(set(problem[gap < SAME_POSTURE])) / count,
        solutions=len(q) / count,
        others=float(np.sum(~good)) / count,
        errors=np.linalg.norm(miss[good, :3, 3], axis=1),
        distance=np.nan if seeds is None else np.linalg.norm(q - seeds[problem], axis=1).mean(),
    )


def arm_score(
    arm: Arm,
    postures: Array,
    answers: Sequence[ArrayLike],
    tolerance: float,
    seeds: Array | None = None,
) -> Score:
    return judge(lambda q, _: arm.fk(q), postures, answers, tolerance, seeds)


def race_on(
    name: str,
    score: Callable[[list[ArrayLike], float], Score],
    entrants: Sequence[Entrant],
    repeats: int,
) -> list[Result]:
    scores, times = [], []
    for entrant in entrants:  # which also warms each one up
        start = time.perf_counter()
        answers = entrant.answers()
        times.append(time.perf_counter() - start)
        scores.append(score(answers, entrant.tolerance))
    repeated = [i for i, entrant in enumerate(entrants) if not entrant.once]
    for i, best in zip(repeated, best_times([entrants[i].call_all for i in repeated], repeats)):
        times[i] = best
    return [
        Result(name, entrant.label, seconds / len(answers), seconds / times[0], scored)
        for entrant, seconds, scored in zip(entrants, times, scores)
    ]


def race(
    arm: Arm, postures: Array, entrants: Sequence[Entrant], repeats: int, seeds: Array | None = None
) -> list[Result]:
    return race_on(arm.name, partial(arm_score, arm, postures, seeds=seeds), entrants, repeats)


def error_cells(errors: Array) -> list[str]:
    return [f"{np.median(errors):.1e}", f"{errors.max():.0e}"] if len(errors) else ["", ""]


def results_table(results: Iterable[Result], seeded: bool = False) -> str:
    rows = []
    for result in results:
        score = result.score
        others = f" (+{score.others:.2g})" if score.others else ""
        found = [share(score.recovered), f"{score.solutions:.2f}{others}"]
        rows.append(
            [
                *(result.arm, result.label),
                *(microseconds(result.seconds), f"{number(result.ratio)}×", share(score.solved)),
                *([f"{score.distance:.2f}"] if seeded else found),
                *error_cells(score.errors),
            ]
        )
    found = ["From the seed (rad)"] if seeded else ["Recovered", "Solutions"]
    header = ["Arm", "Solver", "µs", "Ratio", "Solved", *found, "Median error", "Largest error"]
    return table(header, rows, words=2)
