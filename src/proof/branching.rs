//! Which job to branch on, and at which day.

use crate::lab::P;
use crate::reduce::{NEVER, Reduced, Window};

/// One side of a split: the job finishes by `day`, or it finishes later or never.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    pub job: usize,
    pub day: u32,
    pub by_then: bool,
    /// Whether the split is about doing the job, or meeting its goal, at all.
    is_whether: bool,
    /// How far the sampled finish days are from obeying this side.
    pub distance: f64,
}

impl Decision {
    pub fn apply(&self, window: &mut Window) {
        if self.by_then {
            window.required = true;
            window.last = window.last.min(self.day);
        } else {
            window.first = window.first.max(self.day + 1);
        }
    }

    fn kind(&self) -> usize {
        2 * usize::from(self.is_whether) + usize::from(self.by_then)
    }
}

/// How much each kind of decision on each job has lowered the bound, for each unit of distance.
pub(super) struct PseudoCosts {
    by_job: Vec<[(f64, f64); 4]>,
    overall: [(f64, f64); 4],
}

impl PseudoCosts {
    pub fn new(jobs: usize) -> Self {
        Self { by_job: vec![[(0.0, 0.0); 4]; jobs], overall: [(1.0, 1.0); 4] }
    }

    pub fn record(&mut self, decision: Decision, drop: f64) {
        for (total, distance) in [&mut self.by_job[decision.job][decision.kind()], &mut self.overall[decision.kind()]] {
            *total += drop;
            *distance += decision.distance;
        }
    }

    fn expected_drop(&self, decision: &Decision, prior: f64) -> f64 {
        let (total, distance) = self.by_job[decision.job][decision.kind()];
        let weight = P[40] * decision.distance;
        decision.distance * (total + weight * prior) / (distance + weight + 1e-9)
    }
}

/// The two sides of the most promising split, judged by `samples` of the priced finish days.
/// `None` when every finish day is fixed.
pub(super) fn choose(problem: &Reduced, windows: &[Window], samples: &[Vec<u32>], costs: &PseudoCosts) -> Option<[Decision; 2]> {
    let mut best = None;
    let mut best_merit = -1.0;
    for (index, window) in windows.iter().enumerate().filter(|(_, window)| window.is_open()) {
        let job = &problem.jobs[index];
        let finishes = || samples.iter().map(|finish| finish[index]).filter(|&finish| window.allows(finish));
        let count = finishes().count().max(1) as f64;
        let mut consider = |day: u32, is_whether: bool, distances: [f64; 2], prior: f64| {
            let sides = [0, 1].map(|side| Decision { job: index, day, by_then: side == 0, is_whether, distance: distances[side] + 1e-3 });
            let merit: f64 = sides.iter().map(|side| costs.expected_drop(side, prior) + 1e-3).product();
            let merit = if is_whether && distances[0].min(distances[1]) > P[43] {merit*P[44]} else {merit};
            if merit > best_merit {
                (best, best_merit) = (Some(sides), merit);
            }
        };
        let paid = job.last_paid_day();
        let day = if (window.first..window.last).contains(&paid) { paid } else { window.last };
        if day < window.last || !window.required {
            let missed = finishes().filter(|&finish| finish > day).count() as f64 / count;
            consider(day, true, [missed, 1.0 - missed], P[41] * (job.reward(day) as f64).max(1.0));
        }
        if window.first < window.last {
            let done = || finishes().filter(|&finish| finish != NEVER).map(f64::from);
            let mean = done().sum::<f64>() / done().count().max(1) as f64;
            let day = (mean as u32).clamp(window.first, window.last - 1);
            let over = done().map(|finish| (finish - f64::from(day)).max(0.0).powf(P[45])).sum::<f64>() / count;
            let under = done().map(|finish| (f64::from(day) + 1.0 - finish).max(0.0).powf(P[45])).sum::<f64>() / count;
            consider(day, false, [over, under], P[42]);
        }
    }
    best
}
