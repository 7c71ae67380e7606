"""Finds the fastest single-machine solver for each request: a line of JSON in, and one out.

One process serves a whole benchmark, so that skglm is compiled once. Each solver runs in a fork
of it, which an alarm ends at the time cap.
"""

import json
import multiprocessing
import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np
from scipy import sparse

import solvers
from problem import Model, Problem, Request, read

LEAST_TOLERANCE = 1e-14

# No further fit starts once a solver has used this many caps in all.
PATIENCE = 3


@dataclass(frozen=True)
class Attempt:
    solver: str
    seconds: float
    error: float
    model: Model


def tighten(solver: solvers.Solver, problem: Problem, request: Request, out: Connection) -> None:
    """Fits from nothing at ever less tolerance, until one fit is accurate or the alarm rings."""
    fit = solver.prepare(problem)
    tolerance, spent = solver.first_tolerance, 0.0
    while tolerance > LEAST_TOLERANCE and spent < PATIENCE * request["cap"]:
        signal.setitimer(signal.ITIMER_REAL, request["cap"])
        start = time.perf_counter()
        model = fit(tolerance)
        seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        spent += seconds
        error = problem.objective(model) / request["reference"] - 1
        out.send(Attempt(solver.name, seconds, error, model))
        if error <= request["accuracy"]:
            return
        # Aim just inside the accuracy, so that the solver is not charged for spare digits.
        tolerance *= np.clip((request["accuracy"] / error / 2) ** (1 / solver.order), 0.03, 0.5)


def attempts(solver: solvers.Solver, problem: Problem, request: Request) -> Iterator[Attempt]:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    fork = multiprocessing.get_context("fork")
    child = fork.Process(target=tighten, args=(solver, problem, request, sender))
    child.start()
    sender.close()
    try:
        while True:
            yield receiver.recv()
    except EOFError:
        child.join()
    if child.exitcode not in (0, -signal.SIGALRM):
        raise ChildProcessError(f"{solver.name} failed with the exit code {child.exitcode}")


def compile_skglm(problem: Problem) -> None:
    """Numba compiles for each loss and layout, and only what a fit reaches."""
    x = np.eye(3) + 1
    toy = sparse.csr_matrix(x) if sparse.issparse(problem.x) else x
    solvers.skglm(Problem(problem.loss, toy, np.array([0.0, 1, 1]), np.zeros(3), 0.01, 0))(1e-3)


def fastest(problem: Problem, request: Request) -> tuple[Attempt | None, list[str]]:
    """The fastest accurate fit, else the nearest within the cap; and the solvers that failed."""
    best: Attempt | None = None
    failed: list[str] = []
    for solver in solvers.suited(problem):
        try:
            if solver is solvers.SKGLM:
                compile_skglm(problem)
            for fit in attempts(solver, problem, request):
                print(f"  {solver.name}: {fit.seconds:.2f} s to {fit.error:.1e}", file=sys.stderr)
                if fit.error <= request["accuracy"]:
                    best, request = fit, {**request, "cap": fit.seconds}
                elif fit.error < (best.error if best else np.inf):
                    best = fit
        except Exception:
            traceback.print_exc()
            failed.append(solver.name)
    return best, failed


def answer(request: Request) -> dict[str, object]:
    """Leaves the model in the request's folder: for each output, its slopes and its intercept."""
    problem, scaling = read(request)
    best, failed = fastest(problem, request)
    if best is None:
        return {"failed": failed}
    model = scaling.undo(best.model)
    np.c_[model.slopes, model.intercepts].astype("<f8").tofile(Path(request["folder"], "model"))
    return {"failed": failed, "solver": best.solver, "seconds": best.seconds}


def main() -> None:
    warnings.simplefilter("ignore")
    # Native solvers print, so the answers take the standard output for themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    main()
