"""Score and bound over time."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter
from runs import Run

COLOURS = {"crewplan": "#0072b2", "cpsat": "#d55e00", "intervals": "#e69f00", "highs": "#009e73", "scip": "#cc79a7"}
COLUMNS = 2


def plot(runs: list[Run], path: Path) -> None:
    """One panel for each instance, with each solver's first seed."""
    instances = list(dict.fromkeys(run.instance for run in runs))
    rows = -(-len(instances) // COLUMNS)
    figure = Figure(figsize=(5.5 * COLUMNS, 3.2 * rows), layout="constrained")
    for index, instance in enumerate(instances, 1):
        panel = figure.add_subplot(rows, COLUMNS, index, xscale="log", xlabel="seconds")
        panel.set_title(f"{instance}: score (solid) and bound (dashed)", parse_math=False)
        shown = [run for run in runs if run.instance == instance and run.seed == 0 and run.points]
        for run in shown:
            seconds = [max(point.seconds, 0.01) for point in run.points]
            bounds = [float("nan") if point.bound is None else point.bound for point in run.points]
            scores, colour = [point.score for point in run.points], COLOURS[run.solver]
            panel.step(seconds, scores, where="post", color=colour, label=run.solver, marker="o", markevery=[-1])
            panel.step(seconds, bounds, where="post", color=colour, linestyle="--")
        panel.set_ylim(0, 1.5 * max((run.last.score for run in shown), default=0) or 1)
        panel.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        panel.legend(loc="lower left")
    figure.savefig(path, dpi=90)
