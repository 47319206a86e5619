"""Other solvers reach the same optima from the exported models."""

import csv
import subprocess
import sys

import pyscipopt
import pytest

RULES = {"optimum": [], "max_crew_1": ["--max-crew", "1"], "late_goals_base": ["--late-goals", "base"]}


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("model", ["pooled", "worker"])
def test_scip_reaches_the_listed_optima(crewplan, root, tmp_path, model, ending):
    tiny = root / "tests/data/tiny"
    for row in csv.DictReader((tiny / "optima.tsv").read_text().splitlines(), delimiter="\t"):
        for column, rules in RULES.items():
            crewplan("export", tiny / row["file"], "--model", model, "-o", f"model.{ending}", *rules)
            solver = pyscipopt.Model()
            solver.hideOutput()
            solver.readProblem(str(tmp_path / f"model.{ending}"))
            solver.optimize()
            assert (solver.getStatus(), round(solver.getObjVal())) == ("optimal", int(row[column])), (row, column)


def test_every_solver_in_the_benchmark_proves_the_example(root, tmp_path):
    command = [
        sys.executable,
        root / "bench/benchmark.py",
        root / "inputs/example.txt",
        "--plot",
        tmp_path / "plot.png",
    ]
    table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    for solver in ["crewplan", "cpsat", "highs", "scip"]:
        assert f"| example | {solver} | 3,625 | 3,625 | proved |" in table
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
