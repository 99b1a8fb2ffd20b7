"""Starting a run, afresh or from where its checkpoint ends.

A seeded run is the same every time, so resuming is replaying: the run starts from the beginning,
and takes its values from the file until there are none left.
"""

import copy
import math
import secrets
from typing import Any

import numpy as np
from numpy import ndarray as Array

from pso.problem.arguments import warn_of_slip
from pso.problem.constraints import CALLED, VIOLATION
from pso.problem.objective import Objective
from pso.search.checkpoint import Checkpoint
from pso.search.options import Plan
from pso.search.run import Run

CARRIED_OVER = 8  # the most points of an earlier run on which particles start


def start_run(plan: Plan, objective: Objective | None, path: Any, sign: float, record: bool) -> Run:
    """The run that `plan` describes, with the checkpoint at `path` unless that is None."""
    screens = not (objective and objective.measures_constraints)
    if path is None:
        return Run(plan, sign=sign, record=record, screens=screens)
    file = Checkpoint(path, plan.box, len(plan.constraints.each), sign)
    end = len(file.runs)
    first, number = end, (end if plan.seeded else secrets.randbits(48))
    if end:
        if objective:
            _check_objective(file, objective)
        last_began = int(np.flatnonzero(file.runs == file.runs[-1])[0])
        trial = plan._replace(rng=copy.deepcopy(plan.rng))
        if _replays(_run_from(trial, file, last_began, file.runs[-1], sign, False, False), file):
            first, number = last_began, file.runs[-1]
        else:
            warn_of_slip(
                f"The checkpoint {file.path} was written with another limit, seed or option, or by "
                f"another release of pso. Its {end} rows are kept and count as evaluations, and a "
                "new swarm starts on their best points."
            )
    file.check_writable()
    return _run_from(plan, file, first, number, sign, record, screens)


def _run_from(
    plan: Plan, file: Checkpoint, first: int, number: int, sign: float, record: bool, screens: bool
) -> Run:
    """The run whose rows begin at `first`. It inherits what the rows before those have found."""
    file.begin(first, int(number))
    if not plan.seeded:  # the run's number is its seed, so that the same call can repeat it
        plan = plan._replace(rng=np.random.default_rng(number))
    if first == 0:
        return Run(plan, sign=sign, record=record, screens=screens, checkpoint=file)

    outcomes, constrained = file.outcomes[:first], plan.constraints.any
    f = np.where(np.isfinite(outcomes[:, 0]), sign * outcomes[:, 0], np.inf)
    violation = np.where(f < np.inf, outcomes[:, VIOLATION] if constrained else 0.0, np.inf)
    n = plan.algorithm.n_particles
    best = np.lexsort([f, violation])[: CARRIED_OVER if callable(n) else min(n, CARRIED_OVER)]
    x0 = plan.box.read_x0(file.points[best].clip(plan.box.lowest, plan.box.highest))
    run = Run(plan._replace(x0=x0), sign=sign, record=record, screens=screens, checkpoint=file)
    run.log.inherit(x0, outcomes[best], int(outcomes[:, CALLED].sum()) if constrained else first)
    return run


def _replays(run: Run, file: Checkpoint) -> bool:
    """Whether the run asks for the very points that the file holds."""
    while file.replaying and not run.stopping.done and len(run.ask()) == 0:
        run.tell()
    return not file.diverged


def _check_objective(file: Checkpoint, objective: Objective) -> None:
    """Repeat one evaluation. If it differs, repeat it twice more, to see whether that is noise."""
    usable = np.flatnonzero(np.isfinite(file.outcomes[:, 0]))
    if not len(usable):
        return
    point, stored = file.points[usable[-1:]], file.outcomes[usable[-1]]
    fresh: list[Array] = []
    for _ in range(3):
        objective.evaluate(point.copy(), math.inf, fresh.append)
        now, then = fresh[-1].ravel(), stored[: fresh[-1].size]
        noisy = not np.array_equal(fresh[0], fresh[-1], equal_nan=True)
        if noisy or np.allclose(now, then, rtol=1e-9, atol=0):
            return
    what = f"fun was {then[0]!s} and is {now[0]!s}" if now[0] != then[0] else "a constraint differs"
    raise file.refusal(f"is another problem's: at x = {point[0]}, {what}")
