"""Runs one general solver and prints its progress as JSON lines.

    peer.py cpsat|highs|scip MODEL.mps SECONDS SEED
    peer.py intervals INSTANCE.txt SECONDS SEED

Each line has `seconds`, `score` and `bound`, in points; the last is the result. Times leave out loading the model.
"""

import json
import math
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

POINTS_PER_UNIT = 125


class Log:
    """Takes values in units of 125 points, in which every solver can see that the objective is whole."""

    def __init__(self) -> None:
        self.began = time.monotonic()
        self.score = 0
        self.bound: int | None = None

    def report(self, score: float = 0, bound: float = math.inf, last: bool = False) -> None:
        before = (self.score, self.bound)
        if abs(score) < 1e15:
            self.score = max(self.score, POINTS_PER_UNIT * round(score))
        if abs(bound) < 1e15:
            points = POINTS_PER_UNIT * math.floor(bound + 1e-6)
            self.bound = points if self.bound is None else min(self.bound, points)
        if last or (self.score, self.bound) != before:
            line = {"seconds": time.monotonic() - self.began, "score": self.score, "bound": self.bound}
            print(json.dumps(line), flush=True)


def cpsat(path: str, seconds: float, seed: int) -> None:
    from ortools.linear_solver.python import model_builder
    from ortools.sat.python import cp_model

    source = model_builder.Model()
    source.import_from_mps_file(path)
    program = source.export_to_proto()
    # Work is continuous in the export, but whole in some optimum, and CP-SAT is at its best on integers.
    model = cp_model.CpModel()
    columns = [model.new_int_var(int(column.lower_bound), int(column.upper_bound), "") for column in program.variable]
    for row in program.constraint:
        total = cp_model.LinearExpr.weighted_sum([columns[i] for i in row.var_index], [int(a) for a in row.coefficient])
        low = int(row.lower_bound) if math.isfinite(row.lower_bound) else cp_model.INT_MIN
        high = int(row.upper_bound) if math.isfinite(row.upper_bound) else cp_model.INT_MAX
        model.add_linear_constraint(total, low, high)
    gains = [round(column.objective_coefficient / POINTS_PER_UNIT) for column in program.variable]
    model.maximize(cp_model.LinearExpr.weighted_sum(columns, gains))
    run_cpsat(model, seconds, seed, is_exact=True)


def intervals(path: str, seconds: float, seed: int) -> None:
    from intervals import build, read

    run_cpsat(build(read(Path(path))), seconds, seed, is_exact=False)


def run_cpsat(model: Any, seconds: float, seed: int, is_exact: bool) -> None:
    """Bounds count only if the model `is_exact`."""
    from ortools.sat.python import cp_model

    def report(score: float, bound: float) -> None:
        log.report(score, bound if is_exact else math.inf)

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report(self.objective_value, self.best_objective_bound)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed
    # Its portfolio of strategies needs eight workers, even on fewer cores.
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    log = Log()
    solver.best_bound_callback = lambda bound: report(0, bound)
    if solver.solve(model, Listener()) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        report(solver.objective_value, solver.best_objective_bound)
    log.report(last=True)


def highs(path: str, seconds: float, seed: int) -> None:
    import highspy

    solver: Any = highspy.Highs()
    options = {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0, "random_seed": seed}
    for name, value in (options | {"threads": os.cpu_count() or 1}).items():
        solver.setOptionValue(name, value)
    solver.readModel(path)
    gains = [gain / POINTS_PER_UNIT for gain in solver.getLp().col_cost_]
    solver.changeColsCost(len(gains), list(range(len(gains))), gains)
    log = Log()
    solver.cbMipInterrupt.subscribe(
        lambda event: log.report(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
    )
    solver.run()
    info = solver.getInfo()
    is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    log.report(info.objective_function_value if is_feasible else 0, info.mip_dual_bound, last=True)


def scip(path: str, seconds: float, seed: int) -> None:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path)
    solver.setObjective(solver.getObjective() / POINTS_PER_UNIT, "maximize")
    solver.setParams({"limits/time": seconds, "randomization/randomseedshift": seed})
    log = Log()

    def report(*_: object) -> None:
        log.report(solver.getSolObjVal(solver.getBestSol()) if solver.getNSols() else 0, solver.getDualbound())

    events = pyscipopt.SCIP_EVENTTYPE
    solver.attachEventHandlerCallback(report, [events.BESTSOLFOUND, events.NODESOLVED, events.LPSOLVED])
    solver.optimize()
    report()
    log.report(last=True)


PEERS: dict[str, Callable[[str, float, int], None]] = {
    "cpsat": cpsat,
    "intervals": intervals,
    "highs": highs,
    "scip": scip,
}

if __name__ == "__main__":
    PEERS[sys.argv[1]](sys.argv[2], float(sys.argv[3]), int(sys.argv[4]))
