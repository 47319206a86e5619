//! The checker applies each rule, and each reading of the statement.

use std::num::NonZeroU32;

use crate::common::{EXAMPLE, EXAMPLE_SCHEDULE};
use crewplan::{Check, Instance, LateGoals, Rules, Schedule, ViolationKind, check};
use fastrand::Rng;

/// Workers 1 and 2 have A, and 2 is away on day 2; worker 3 has B. Task 20 waits for task 10.
const SMALL: &str = "3 3 2 1\n1 0 A\n2 1 2:2 A\n3 0 B\n10 2 A\n20 1 B 10\n20 2";

fn checked(instance: &str, rules: Rules, schedule: &str) -> Check {
    check(&Instance::parse(instance).unwrap(), rules, &Schedule::parse(schedule).unwrap())
}

#[test]
fn the_statements_example_scores_3625() {
    let found = checked(EXAMPLE, Rules::default(), EXAMPLE_SCHEDULE);
    assert_eq!((found.score(), found.goals[0].finish, found.goals_met()), (Some(3625), Some(15), 1));
}

#[test]
fn each_broken_rule_is_named_with_its_place() {
    let cases = [
        ("1 9:10\n2\n3", ViolationKind::UnknownWorker, "day 1, worker 9, task 10"),
        ("1 1:99\n2\n3", ViolationKind::UnknownTask, "day 1, worker 1, task 99"),
        ("1 1:10 1:10\n2\n3", ViolationKind::WorkerBusy, "day 1, worker 1, task 10"),
        ("1\n2 2:10\n3", ViolationKind::OnHoliday, "day 2, worker 2, task 10"),
        ("1 3:10\n2\n3", ViolationKind::LacksSkill, "day 1, worker 3, task 10"),
        ("1 1:10 2:10 3:20\n2\n3", ViolationKind::DependencyUnfinished, "day 1, worker 3, task 20"),
        ("1\n3", ViolationKind::MissingDay, "day 2"),
        ("1\n2\n2\n3", ViolationKind::MisplacedDay, "day 2"),
        ("1\n2\n3\n4", ViolationKind::MisplacedDay, "day 4"),
    ];
    for (schedule, kind, place) in cases {
        let found = checked(SMALL, Rules::default(), schedule);
        assert_eq!((found.score(), found.violations.len()), (None, 1), "{schedule}");
        assert_eq!(found.violations[0].to_string(), format!("{place}: {kind}"));
    }
}

#[test]
fn workers_share_a_task_unless_the_crew_is_limited() {
    let schedule = "1 1:10 2:10\n2 3:20\n3";
    let mut rules = Rules::default();
    assert_eq!(checked(SMALL, rules, schedule).score(), Some(750));
    rules.max_crew = NonZeroU32::new(1);
    assert_eq!(checked(SMALL, rules, schedule).violations[0].kind, ViolationKind::CrewTooLarge);
}

#[test]
fn a_late_goal_scores_only_its_base_and_only_if_asked() {
    let schedule = "1 1:10\n2 1:10\n3 3:20";
    let mut rules = Rules::default();
    assert_eq!(checked(SMALL, rules, schedule).score(), Some(0));
    rules.late_goals = LateGoals::Base;
    let found = checked(SMALL, rules, schedule);
    assert_eq!((found.score(), found.goals_met()), (Some(750), 0));
}

#[test]
fn a_shared_dependency_counts_once_and_a_repeated_goal_twice() {
    let diamond = "3 2 4 2\n1 0 A\n2 0 A\n0 1 A\n1 1 A 0\n2 1 A 0\n3 1 A 1 2\n3 3\n3 10";
    let found = checked(diamond, Rules::default(), "1 1:0\n2 1:1 2:2\n3 1:3");
    assert_eq!(found.score(), Some(2 * 4 * 250 + 7 * 125));
}

#[test]
fn chain_effort_is_right_past_64_joins() {
    // Each task needs the two before it, so its chain is all tasks up to it.
    let mut builder = Instance::builder(150).worker(0, ["A"], []);
    let mut schedule = Schedule::idle(150);
    for task in 0..150u64 {
        builder = builder.task(task, 1, "A", task.saturating_sub(2)..task).goal(task, task + 1);
        schedule.assign(task as u32 + 1, 0, task);
    }
    let found = check(&builder.build().unwrap(), Rules::default(), &schedule);
    assert!(found.goals.iter().map(|goal| goal.points).eq((1..=150).map(|chain| 250 * chain)));
}

#[test]
fn chain_efforts_match_a_plain_walk_on_large_graphs() {
    for (seed, (reach, most_needs)) in (0..).zip([(1, 2), (3, 4), (40, 6), (2000, 2), (2000, 8)]) {
        let rng = &mut Rng::with_seed(seed);
        let mut ids: Vec<u64> = (0..2000).collect();
        rng.shuffle(&mut ids);
        let mut builder = Instance::builder(1);
        for id in ids {
            let count = if id == 0 { 0 } else { rng.usize(1..most_needs) };
            let needs: Vec<u64> = (0..count).map(|_| rng.u64(id.saturating_sub(reach)..id)).collect();
            builder = builder.task(id, rng.u64(1..=1_000_000_000), "A", needs).goal(rng.u64(..2000), 1);
        }
        for goal in builder.build().unwrap().goals() {
            let (mut seen, mut stack, mut effort) = (vec![false; 2000], vec![goal.task()], 0);
            while let Some(task) = stack.pop() {
                effort += task.effort();
                stack.extend(task.dependencies().filter(|need| !std::mem::replace(&mut seen[need.index()], true)));
            }
            assert_eq!(goal.chain_effort(), effort);
        }
    }
}

#[test]
fn every_holiday_is_noticed_however_many_were_passed() {
    let instance = "12 1 1 0\n0 4 1:1 3:4 6:6 9:10 A\n0 9 A";
    let schedule: String = [1, 2, 9, 10, 11, 12].map(|day| format!("{day} 0:0\n")).concat();
    let found = checked(instance, Rules::default(), &schedule);
    let on_holiday = found.violations.iter().filter(|violation| violation.kind == ViolationKind::OnHoliday);
    assert!(on_holiday.map(|violation| violation.day).eq([1, 9, 10]));
}

#[test]
fn work_on_a_finished_task_is_legal_and_wasted() {
    let found = checked(SMALL, Rules::default(), "1 1:10 2:10\n2 3:20 1:10\n3");
    assert_eq!((found.score(), found.wasted), (Some(750), 1));
}

#[test]
fn a_skipped_pair_leaves_its_worker_free() {
    let found = checked(SMALL, Rules::default(), "1 1:20 1:10 2:10\n2 3:20\n3");
    assert_eq!((found.score(), found.lenient_score, found.has_every_day()), (None, 750, true));
}
