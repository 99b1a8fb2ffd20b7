"""Calling the objective: point by point or on rows, here or on workers."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain
from typing import Any, Self

import numpy as np
from numpy import ndarray as Array

from pso.problem.constraints import Constraints
from pso.problem.one_constraint import Constraint
from pso.problem.pickling import can_be_sent
from pso.problem.returned_values import as_args, explain_mix_up, one_value, row_values
from pso.problem.workers import Workers, read_workers

Answer = tuple[Iterable[Any], list[Any]]  # a value a point, and what each constraint returned
Reader = Callable[[Any, Array], Iterable[Any]]  # (what was returned, x) -> a value a point


def _one_value(returned: Any, point: Array) -> tuple[float]:
    return (returned if isinstance(returned, float) else one_value(returned, point),)


class Objective:
    """The user's function. Its workers, if it has any, live until its `with` block ends.

    At each point the constraints are called just before it, in the same process, so that they can
    share one simulation. Constraints that cannot be sent to a worker are left to the run.
    """

    readers: tuple[Reader, Reader] = (_one_value, row_values)  # for a point, and for rows

    def __init__(
        self, fun: Callable[..., Any], args: Any, constraints: Constraints, vectorized: bool,
        workers: Any,
    ) -> None:  # fmt: skip
        if not callable(fun):
            raise TypeError(f"fun must be a function, not {type(fun).__name__}: pass f, not f(x).")
        self._fun, self._args, self._constraints = fun, as_args(args), constraints
        self._vectorized, self._given_workers, self._tried = vectorized, workers, False

    def __enter__(self) -> Self:
        self._stack = ExitStack()
        self._workers: Workers | None = read_workers(self._given_workers, self._stack)
        each = self._constraints.each
        self.measures_constraints = bool(each) and (not self._workers or can_be_sent(each))
        each = each if self.measures_constraints else []
        read = self.readers[bool(self._vectorized)]
        self._answer = partial(_answer, self._fun, read, each, self._vectorized)
        self._direct = read is row_values and not (each or self._workers)
        return self

    def __exit__(self, *error: Any) -> None:
        self._stack.__exit__(*error)

    def evaluate(
        self, points: Array, deadline: float, keep: Callable[[Array], None], at_once: bool = False
    ) -> None:
        """Give `keep` the outcomes of `points`: all together, or each `at_once`.

        An outcome is a value or, where constraints are measured, a row that begins with the value.
        If the time runs out or an exception comes, `keep` gets the outcomes as far as they go.
        """
        if self._direct and self._tried and len(points):
            returned = self._fun(points, *self._args) if self._args else self._fun(points)
            keep(row_values(returned, points))
            return
        if not len(points):
            return
        first, self._tried = not self._tried, True
        given = points.copy()  # the objective may change its argument
        parts = self._split(given, first) if self._vectorized else given
        tasks = [(x, first and k == 0) for k, x in enumerate(parts)]
        answers: list[Answer] = []

        def hand_over() -> None:
            nonlocal points
            arrived, answers[:] = answers[:], []
            if arrived:
                outcomes = self._outcomes(points, arrived)
                points = points[len(outcomes) :]
                keep(outcomes)

        def take(answer: Answer) -> None:
            answers.append(answer)
            if at_once:
                hand_over()

        try:
            if self._workers:
                self._workers.in_order(self._answer, self._args, tasks, take)
            else:
                for task in tasks:
                    take(self._answer(task, self._args))
                    if time.monotonic() >= deadline:
                        break
        finally:
            hand_over()

    def _outcomes(self, points: Array, answers: list[Answer]) -> Array:
        values = self._column(chain.from_iterable(values for values, _ in answers))
        if not self.measures_constraints:
            return values
        by_constraint = zip(*(returned for _, returned in answers), strict=True)
        returned = [
            np.vstack(parts) if c.vectorized else [*chain.from_iterable(parts)]
            for c, parts in zip(self._constraints.each, by_constraint, strict=True)
        ]
        return np.column_stack([values, self._constraints.measure(points[: len(values)], returned)])

    def _column(self, values: Iterable[Any]) -> Array:
        return np.array([*values], dtype=float)

    def _split(self, points: Array, first: bool) -> list[Array]:
        chunks = np.array_split(points, self._workers.count) if self._workers else [points]
        # Given as many rows as variables, a function of one point returns the right shape by
        # accident. So the first call is never square.
        if first and len(chunks[0]) == points.shape[1]:
            chunks[:1] = chunks[0][:-1], chunks[0][-1:]
        return [chunk for chunk in chunks if len(chunk)]


def _answer(
    fun: Callable[..., Any], read: Reader, constraints: list[Constraint], vectorized: bool,
    task: tuple[Array, bool], args: Sequence[Any],
) -> Answer:  # fmt: skip
    """The answer for one point, or for one set of rows."""
    x, first = task
    if not constraints:
        return _values(fun, read, x, args, vectorized, first), []
    rows, barred = x if vectorized else x[None], None
    returned = [c.call(rows, first) for c in constraints]
    for c, own in zip(constraints, returned, strict=True):
        if c.keep_feasible is not False and (bars := c.bars(c.table(own, rows))).any():
            barred = bars if barred is None else barred | bars
    if barred is None:
        return _values(fun, read, x, args, vectorized, first), returned
    allowed = rows[~barred]
    values = iter(_values(fun, read, allowed, args, vectorized, first) if len(allowed) else ())
    return [np.nan if bar else next(values) for bar in barred], returned


def _values(
    fun: Callable[..., Any], read: Reader, x: Array, args: Sequence[Any], vectorized: bool,
    first: bool,
) -> Iterable[Any]:  # fmt: skip
    """The objective's values for one call. If the very first call fails, the shape may be why."""
    try:
        returned = fun(x.copy() if first else x, *args)
    except Exception as error:
        if first:
            rows = np.atleast_2d(x)
            explain_mix_up(error, lambda x: fun(x, *args), rows, vectorized, "The objective")
        raise
    return read(returned, x)
