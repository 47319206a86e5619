"""One solver on one instance, as a process whose progress and memory are measured."""

import json
import os
import re
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CREWPLAN = ROOT / "target/release/crewplan"
PROGRESS = re.compile(r"\s*([\d.]+) s  score (\d+)  bound (\d+)")


@dataclass
class Point:
    seconds: float
    score: int
    bound: int | None


@dataclass
class Run:
    instance: str
    solver: str
    seed: int
    points: list[Point] = field(default_factory=list)
    megabytes: float = 0
    remark: str = ""

    @property
    def last(self) -> Point:
        return self.points[-1] if self.points else Point(0, 0, None)


def measure(run: Run, command: list[str], patience: float) -> tuple[list[str], float]:
    """Returns the output's lines and the wall time. Kills the process after `patience` seconds."""
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        killer = threading.Timer(patience, process.kill)
        killer.start()
        lines = list(process.stdout or [])
        killer.cancel()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - began
    run.megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if status != 0:
        run.remark = (
            f"killed after {patience:.0f} s" if seconds >= patience else f"failed: {''.join(lines[-1:]).strip()}"
        )
    return lines, seconds


def run_crewplan(instance: Path, rules: list[str], limit: float, seed: int) -> Run:
    """The time is the whole process's."""
    run = Run(instance.stem, "crewplan", seed)
    options = [*rules, "--time-limit", str(limit), "--seed", str(seed), "--json", "-o", os.devnull]
    lines, seconds = measure(run, [str(CREWPLAN), "solve", str(instance), *options], limit + 10)
    for line in lines:
        if found := PROGRESS.match(line):
            run.points.append(Point(float(found[1]), int(found[2]), int(found[3])))
        elif line.startswith("{"):
            result = json.loads(line)
            run.points.append(Point(seconds, result["score"], result["bound"]))
    return run


def run_peer(instance: Path, rules: list[str], peer: str, limit: float, seed: int, folder: Path) -> Run:
    """The time is the solver's own, without exporting and loading the model."""
    run, model = Run(instance.stem, peer, seed), instance
    if peer != "intervals":
        model = folder / "model.mps"
        arguments = [str(CREWPLAN), "export", str(instance), *rules, "-o", str(model)]
        export = subprocess.run(arguments, capture_output=True, text=True, check=False)
        if export.returncode != 0:
            run.remark = export.stderr.strip().removeprefix("error: ")
            return run
    command = [sys.executable, str(ROOT / "bench/peer.py"), peer, str(model), str(limit), str(seed)]
    lines, _ = measure(run, command, 1.5 * limit + 30)
    run.points = [Point(**json.loads(line)) for line in lines if line.startswith("{")]
    return run
