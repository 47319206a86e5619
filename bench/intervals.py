"""CP-SAT as schedulers usually use it: each task is one unbroken interval, done by one worker.

Its schedules are valid under any crew limit. It never pauses or shares a task, so its bound is no bound here.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from ortools.sat.python import cp_model


@dataclass(frozen=True)
class Worker:
    skills: frozenset[str]
    days_off: frozenset[int]


@dataclass
class Task:
    effort: int
    skill: str
    needs: list[int]


@dataclass
class Instance:
    days: int
    workers: list[Worker]
    tasks: dict[int, Task]
    goals: list[tuple[int, int]]


def read(path: Path) -> Instance:
    """Reads a tidy file in the contest's format."""
    records = (line.split() for line in path.read_text().upper().splitlines() if line.strip())
    days, worker_count, task_count, goal_count = map(int, next(records))
    instance = Instance(days, [], {}, [])
    for _ in range(worker_count):
        _, count, *rest = next(records)
        holidays = [[int(day) for day in holiday.split(":")] for holiday in rest[: int(count)]]
        days_off = frozenset(day for first, last in holidays for day in range(first, min(last, days) + 1))
        instance.workers.append(Worker(frozenset(rest[int(count) :]), days_off))
    for _ in range(task_count):
        name, effort, skill, *needs = next(records)
        instance.tasks[int(name)] = Task(int(effort), skill, [int(need) for need in needs])
    for _ in range(goal_count):
        name, deadline = next(records)
        instance.goals.append((int(name), int(deadline)))
    return instance


def chains(instance: Instance) -> dict[int, set[int]]:
    """Each task with all that it depends on."""
    chain: dict[int, set[int]] = {}
    for name in TopologicalSorter({name: task.needs for name, task in instance.tasks.items()}).static_order():
        chain[name] = {name}.union(*(chain[need] for need in instance.tasks[name].needs))
    return chain


def build(instance: Instance) -> cp_model.CpModel:
    """Maximises the score in units of 125 points."""
    model, tasks = cp_model.CpModel(), instance.tasks
    is_done = {name: model.new_bool_var("") for name in tasks}
    end = {name: model.new_int_var(0, instance.days, "") for name in tasks}
    pools = Counter(instance.workers)
    booked: dict[Worker, list[cp_model.IntervalVar]] = defaultdict(list)
    for name, task in tasks.items():
        start = end[name] - task.effort
        model.add(start >= 0).only_enforce_if(is_done[name])
        for need in task.needs:
            model.add_implication(is_done[name], is_done[need])
            model.add(start >= end[need]).only_enforce_if(is_done[name])
        takes = {pool: model.new_bool_var("") for pool in pools if task.skill in pool.skills}
        model.add_exactly_one([*takes.values(), ~is_done[name]])
        for pool, is_taken in takes.items():
            booked[pool].append(model.new_optional_fixed_size_interval_var(start, task.effort, is_taken, ""))

    for pool, work in booked.items():
        away = [model.new_fixed_size_interval_var(day - 1, 1, "") for day in pool.days_off]
        if pools[pool] == 1:
            model.add_no_overlap(work + away)
        else:
            model.add_cumulative(work + away, [1] * len(work) + [pools[pool]] * len(away), pools[pool])

    chain, gains = chains(instance), []
    for (name, deadline), copies in Counter(instance.goals).items():
        most = deadline + 2 * sum(tasks[link].effort for link in chain[name])
        is_met, gain = model.new_bool_var(""), model.new_int_var(0, most, "")
        model.add_implication(is_met, is_done[name])
        model.add(end[name] <= deadline).only_enforce_if(is_met)
        model.add(gain == most - end[name]).only_enforce_if(is_met)
        model.add(gain == 0).only_enforce_if(~is_met)
        gains.append(copies * gain)
    model.maximize(sum(gains))
    return model
