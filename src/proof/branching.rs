//! Which job to branch on, and at which day.

use crate::reduce::{NEVER, Reduced, Window};

/// How many observations the first guess at a decision's effect counts for.
const PRIOR_WEIGHT: f64 = 4.0;
/// The first guess: this share of the goal's reward, or of a unit for each day.
const PRIOR_DROP: f64 = 0.3;
/// Which goals are met is settled before when, unless that promises this many times less.
const GOALS_FIRST: f64 = 30.0;
/// Keeps a side that no sample disobeys from counting for nothing.
const LITTLE: f64 = 1e-3;

/// One side of a split: the job finishes by `day`, or it finishes later or never.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    pub job: usize,
    day: u32,
    by_then: bool,
    /// Whether the split is about doing the job, or meeting its goal, at all.
    is_whether: bool,
    /// How far the sampled finish days are from obeying this side.
    distance: f64,
}

impl Decision {
    /// Both sides of a split that no samples have judged, the earlier finish last.
    pub fn sides(job: usize, day: u32) -> [Self; 2] {
        [false, true].map(|by_then| Self { job, day, by_then, is_whether: false, distance: 1.0 })
    }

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

/// For each job and kind of decision, the total drop of the bound so far and the total distance.
pub(super) struct PseudoCosts(Vec<[(f64, f64); 4]>);

impl PseudoCosts {
    pub fn new(jobs: usize) -> Self {
        Self(vec![[(0.0, 0.0); 4]; jobs])
    }

    pub fn record(&mut self, decision: Decision, drop: f64) {
        let (total, distance) = &mut self.0[decision.job][decision.kind()];
        *total += drop;
        *distance += decision.distance;
    }

    fn expected_drop(&self, decision: &Decision, prior: f64) -> f64 {
        let (total, distance) = self.0[decision.job][decision.kind()];
        let weight = PRIOR_WEIGHT * decision.distance;
        decision.distance * (total + weight * prior) / (distance + weight)
    }
}

/// The two sides of the most promising split, the likelier last, judged by `samples` of the priced
/// finish days. `None` when every finish day is fixed.
pub(super) fn choose(
    problem: &Reduced,
    windows: &[Window],
    samples: &[Vec<u32>],
    costs: &PseudoCosts,
) -> Option<[Decision; 2]> {
    let mut best: Option<(f64, [Decision; 2])> = None;
    for (index, window) in windows.iter().enumerate().filter(|(_, window)| window.is_open()) {
        let job = &problem.jobs[index];
        let finishes = || samples.iter().map(|finish| finish[index]).filter(|&finish| window.allows(finish));
        let count = finishes().count().max(1) as f64;
        let mut consider = |day: u32, is_whether: bool, [late, early]: [f64; 2], prior: f64| {
            let side =
                |by_then, distance| Decision { job: index, day, by_then, is_whether, distance: distance + LITTLE };
            let mut sides = [side(true, late), side(false, early)];
            sides.sort_by(|a, b| b.distance.total_cmp(&a.distance));
            let urgency = if is_whether && late.min(early) > 0.0 { GOALS_FIRST } else { 1.0 };
            let merit = urgency * sides.iter().map(|side| costs.expected_drop(side, prior) + LITTLE).product::<f64>();
            if best.is_none_or(|(best, _)| merit > best) {
                best = Some((merit, sides));
            }
        };
        let paid = job.last_paid_day();
        let day = if (window.first..window.last).contains(&paid) { paid } else { window.last };
        if day < window.last || !window.required {
            let missed = finishes().filter(|&finish| finish > day).count() as f64 / count;
            consider(day, true, [missed, 1.0 - missed], PRIOR_DROP * job.reward(day).max(1) as f64);
        }
        if window.first < window.last {
            let done = || finishes().filter(|&finish| finish != NEVER);
            let day = (done().sum::<u32>() / done().count().max(1) as u32).clamp(window.first, window.last - 1);
            let mean_root =
                |days: &dyn Fn(u32) -> u32| done().map(|finish| f64::from(days(finish)).sqrt()).sum::<f64>() / count;
            let distances = [
                mean_root(&|finish| finish.saturating_sub(day)),
                mean_root(&|finish| (day + 1).saturating_sub(finish)),
            ];
            consider(day, false, distances, PRIOR_DROP * problem.scale.weight);
        }
    }
    best.map(|(_, sides)| sides)
}
