"""Runs crewplan beside CP-SAT, HiGHS and SCIP, one at a time, and prints a Markdown table."""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

from peer import PEERS
from runs import Run, run_crewplan, run_peer

SOLVERS = ["crewplan", *PEERS]


def is_instance(path: Path) -> bool:
    """Schedules often lie beside their instances, with names like `input.best.txt`."""
    return path.suffixes == [".txt"]


def row(runs: list[Run]) -> str:
    """The median of each figure over the seeds."""
    ends = [run.last for run in runs]
    bounds = [end.bound for end in ends if end.bound is not None]
    gaps = [(end.bound - end.score) / end.bound if end.bound else 0 for end in ends if end.bound is not None]
    cells = [
        runs[0].instance,
        runs[0].solver,
        f"{median(end.score for end in ends):,.0f}",
        f"{median(bounds):,.0f}" if bounds else "none",
        "" if not gaps else "proved" if median(gaps) == 0 else f"{median(gaps):.2%}",
        next((run.remark for run in runs if run.remark), f"{median(end.seconds for end in ends):.2f}"),
        f"{median(run.megabytes for run in runs):.0f}",
    ]
    return f"| {' | '.join(cells)} |"


def contradictions(runs: list[Run]) -> list[str]:
    return [
        f"{one.instance}: {one.solver}'s bound {one.last.bound} is below {other.solver}'s score {other.last.score}"
        for one in runs
        for other in runs
        if one.instance == other.instance and one.last.bound is not None and one.last.bound < other.last.score
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", help="instances, or folders of NAME.txt instances")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each run (default: 60)")
    parser.add_argument("--seeds", type=int, default=3, help="runs of crewplan for each instance (default: 3)")
    parser.add_argument("--peer-seeds", type=int, default=1, help="runs of each other solver (default: 1)")
    parser.add_argument("--max-crew", type=int, help="the most workers on a task in one day (default: any)")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--plot", type=Path, help="draw score and bound over time into this image")
    args = parser.parse_args()
    instances = [
        file
        for path in args.paths
        for file in (sorted(filter(is_instance, path.iterdir())) if path.is_dir() else [path])
    ]
    if not instances or min(args.seeds, args.peer_seeds) < 1:
        parser.error("nothing to run: give at least one instance and one seed")
    rules = [] if args.max_crew is None else ["--max-crew", str(args.max_crew)]

    print("| instance | solver | score | bound | gap | seconds | peak MB |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    every_run: list[Run] = []
    with tempfile.TemporaryDirectory() as folder:
        for instance in instances:
            for solver in args.solvers:
                if solver == "crewplan":
                    runs = [run_crewplan(instance, rules, args.time_limit, seed) for seed in range(args.seeds)]
                else:
                    runs = [
                        run_peer(instance, rules, solver, args.time_limit, seed, Path(folder))
                        for seed in range(args.peer_seeds)
                    ]
                print(row(runs), flush=True)
                every_run += runs
    if args.plot:
        # Imported late: a child's peak memory counts from its parent's size.
        from plot import plot

        plot(every_run, args.plot)
    sys.exit("\n".join(contradictions(every_run)) or None)


if __name__ == "__main__":
    main()
