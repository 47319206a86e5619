//! Tiny random cases, and their optima by trying every schedule. Shares no code with the solvers.

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroU32;

use crewplan::{Instance, LateGoals, Rules, limits};
use fastrand::Rng;

#[derive(Clone, Debug)]
pub struct Case {
    pub days: u32,
    /// Skills and days off.
    pub workers: Vec<(Vec<usize>, Vec<u32>)>,
    /// Effort, skill and earlier tasks.
    pub tasks: Vec<(u8, usize, Vec<usize>)>,
    pub goals: Vec<(usize, u32)>,
    /// What only plans have, and `instance` leaves out: each task's crew and first day, each goal's base and weight.
    pub limits: Vec<(u8, u32)>,
    pub worths: Vec<Option<(u64, u64)>>,
    /// Only the schedules that meet this goal count.
    pub must_meet: Option<usize>,
}

/// Every combination of the rule options.
pub fn rule_options() -> Vec<Rules> {
    let mut all = Vec::new();
    for late_goals in [LateGoals::Zero, LateGoals::Base] {
        for crew in 0..=2 {
            let mut rules = Rules::default();
            (rules.max_crew, rules.late_goals) = (NonZeroU32::new(crew), late_goals);
            all.push(rules);
        }
    }
    all
}

/// `count` seeds from `CREWPLAN_TEST_SEED`, or from 0, which take the rule options in turn.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, Rules)> {
    let first = std::env::var("CREWPLAN_TEST_SEED").map_or(0, |seed| seed.parse().expect("a seed is a whole number"));
    let options = rule_options();
    (0..count).map(move |step| step.wrapping_add(first)).map(move |seed| (seed, options[seed as usize % options.len()]))
}

/// Runs `test` with the seed, instance, rules and optimum of `count` cases. About a third have far deadlines.
pub fn for_cases(count: u64, mut test: impl FnMut(u64, &Instance, Rules, u64)) {
    for (seed, rules) in seeds(count) {
        let mut case = Case::random(seed, 1);
        let rng = &mut Rng::with_seed(!seed);
        if rng.u8(..3) == 0 {
            case.postpone_deadlines(rng);
        }
        test(seed, &case.instance(), rules, case.optimum(rules));
    }
}

impl Case {
    /// Size 1 can be enumerated; size 2 has twice the days, tasks and goals.
    pub fn random(seed: u64, size: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (days, skills) = (size as u32 * rng.u32(4..=10), rng.usize(1..=3));
        let worker = |index: usize| {
            let own = [index % skills].into_iter().chain((0..skills).filter(|_| rng.u8(..4) == 0)).collect();
            (own, (1..=days).filter(|_| rng.u8(..7) == 0).collect())
        };
        let workers = (0..1 + seed as usize / 6 % 4).map(worker).collect();
        let mut tasks: Vec<(u8, usize, Vec<usize>)> = Vec::new();
        for index in 0..size * rng.usize(3..=7) {
            if index > 0 && rng.u8(..4) == 0 {
                // Perhaps a twin of the task before.
                tasks.push((rng.u8(1..=3), tasks[index - 1].1, tasks[index - 1].2.clone()));
            } else {
                let density = rng.f32() / size as f32;
                tasks.push((rng.u8(1..=4), rng.usize(..skills), (0..index).filter(|_| rng.f32() < density).collect()));
            }
        }
        let goals: Vec<_> =
            (0..size * rng.usize(2..=5)).map(|_| (rng.usize(..tasks.len()), rng.u32(1..=days + 2))).collect();
        Self {
            days,
            workers,
            limits: vec![(u8::MAX, 1); tasks.len()],
            worths: vec![None; goals.len()],
            tasks,
            goals,
            must_meet: None,
        }
    }

    /// Moves most deadlines far off: all near 10⁶, all near the limit, or each to one of those or anywhere.
    /// Goals of nearly equal worth are the hardest for a solver in floating point to tell apart.
    fn postpone_deadlines(&mut self, rng: &mut Rng) {
        let limit = limits::MAX_DEADLINE as u32;
        let kind = rng.usize(..3);
        for (_, deadline) in &mut self.goals {
            let far = [1_000_000, limit, rng.u32(100..=limit)];
            if rng.u8(..4) > 0 {
                *deadline = far[if kind < 2 { kind } else { rng.usize(..3) }] - rng.u32(..10);
            }
        }
    }

    /// With sparse ids, and each task listed before those it needs.
    pub fn instance(&self) -> Instance {
        let id = |task: usize| 100 - 7 * task as u64;
        let name = |skill: &usize| format!("S{skill}");
        let mut builder = Instance::builder(self.days.into());
        for (index, (skills, off)) in (0..).zip(&self.workers) {
            builder =
                builder.worker(3 * index, skills.iter().map(name), off.iter().map(|&day| day.into()..=day.into()));
        }
        for (index, (effort, skill, needs)) in self.tasks.iter().enumerate().rev() {
            builder = builder.task(id(index), (*effort).into(), name(skill), needs.iter().map(|&need| id(need)));
        }
        self.goals.iter().fold(builder, |builder, &(task, due)| builder.goal(id(task), due.into())).build().unwrap()
    }

    pub fn optimum(&self, rules: Rules) -> u64 {
        let mut best = HashMap::from([(self.tasks.iter().map(|task| task.0).collect::<Vec<u8>>(), 0)]);
        for day in 1..=self.days {
            let mut next = HashMap::new();
            for (morning, score) in best {
                for evening in self.evenings(rules, day, &morning) {
                    let has_finished =
                        |&goal: &usize| morning[self.goals[goal].0] > 0 && evening[self.goals[goal].0] == 0;
                    let finished = (0..self.goals.len()).filter(has_finished);
                    let score = score + finished.map(|goal| self.points(rules, goal, day)).sum::<u64>();
                    next.entry(evening).and_modify(|old: &mut u64| *old = score.max(*old)).or_insert(score);
                }
            }
            let due =
                self.must_meet.map(|goal| self.goals[goal]).filter(|&(_, deadline)| deadline.min(self.days) == day);
            next.retain(|left, _| due.is_none_or(|(task, _)| left[task] == 0));
            best = next;
        }
        best.into_values().max().unwrap()
    }

    /// The efforts that can be left after one day.
    fn evenings(&self, rules: Rules, day: u32, morning: &[u8]) -> BTreeSet<Vec<u8>> {
        let crew = rules.max_crew.map_or(u8::MAX, |crew| crew.get() as u8);
        let mut states = BTreeSet::from([morning.to_vec()]);
        for (skills, _) in self.workers.iter().filter(|(_, off)| !off.contains(&day)) {
            for left in states.clone() {
                for (task, (_, skill, needs)) in self.tasks.iter().enumerate() {
                    let ready = skills.contains(skill) && needs.iter().all(|&need| morning[need] == 0);
                    let (own_crew, first_day) = self.limits[task];
                    if ready && day >= first_day && left[task] > 0 && morning[task] - left[task] < crew.min(own_crew) {
                        let mut left = left.clone();
                        left[task] -= 1;
                        states.insert(left);
                    }
                }
            }
        }
        states
    }

    fn points(&self, rules: Rules, goal: usize, finish: u32) -> u64 {
        let (task, deadline) = self.goals[goal];
        let mut chain = BTreeSet::from([task]);
        for earlier in (0..=task).rev() {
            if chain.contains(&earlier) {
                chain.extend(&self.tasks[earlier].2);
            }
        }
        let base = 250 * chain.iter().map(|&task| u64::from(self.tasks[task].0)).sum::<u64>();
        let (base, weight) = self.worths[goal].map_or((base, 1), |(base, weight)| (125 * base, weight));
        match deadline.checked_sub(finish) {
            Some(early) => base + 125 * weight * u64::from(early),
            None if rules.late_goals == LateGoals::Base => base,
            None => 0,
        }
    }
}
