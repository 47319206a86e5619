//! What the solvers of one run share: the best plan, the best bound, and when to stop.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{BoundSource, Options, Progress, StopReason, gap};
use crate::bound::{Guide, Priced};
use crate::problem::{Instance, POINTS_PER_UNIT};
use crate::reduce::{Plan, Reduced};

pub(super) struct Run<'a> {
    pub instance: &'a Instance,
    pub problem: &'a Reduced,
    pub options: &'a Options,
    started: Instant,
    /// The time limit, less the time it takes to wind up: to decode the last orders, which is about
    /// half of what the greedy took, and to name, check and write a schedule.
    limit: Duration,
    score: AtomicI64,
    /// The gap is as small as was asked for, or a solver has failed.
    settled: AtomicBool,
    found: Mutex<Found>,
}

pub(super) struct Found {
    pub plan: Arc<Plan>,
    pub bound: i64,
    pub source: BoundSource,
    /// The best prices without line-ups, and with.
    pub priced: Option<Priced>,
    pub lined_up: Option<Priced>,
    pub guide: Option<Arc<Guide>>,
    /// How many passes the search for prices has completed.
    pub price_passes: u32,
    /// The mean finish days in the last node that branching split.
    pub hint: Option<Vec<u32>>,
    pub notes: Vec<String>,
    pub fault: Option<String>,
}

/// About what one worker-day of a schedule takes to name, check and write.
const TIME_PER_ASSIGNMENT: Duration = Duration::from_nanos(200);

impl<'a> Run<'a> {
    pub fn new(
        instance: &'a Instance,
        problem: &'a Reduced,
        options: &'a Options,
        started: Instant,
        plan: Plan,
    ) -> Self {
        let assignments: u32 = plan.shifts.iter().map(|shift| shift.heads).sum();
        let run = Self {
            instance,
            problem,
            options,
            started,
            limit: options.time_limit.saturating_sub(TIME_PER_ASSIGNMENT * assignments + started.elapsed() / 2),
            score: AtomicI64::new(plan.score),
            settled: AtomicBool::new(false),
            found: Mutex::new(Found {
                plan: Arc::new(plan),
                bound: problem.earliest_finish_bound(),
                source: BoundSource::EarliestFinish,
                priced: None,
                lined_up: None,
                guide: None,
                price_passes: 0,
                hint: None,
                notes: Vec::new(),
                fault: None,
            }),
        };
        run.update(|_| ());
        run
    }

    pub fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn score(&self) -> i64 {
        self.score.load(Relaxed)
    }

    pub fn offer_plan(&self, plan: Plan) {
        self.update(|found| {
            if plan.score > found.plan.score {
                found.plan = Arc::new(plan);
            }
        });
    }

    pub fn offer_bound(&self, bound: i64, source: BoundSource) {
        self.update(|found| {
            if bound < found.bound {
                (found.bound, found.source) = (bound, source);
            }
        });
    }

    /// Ends the run with an internal error.
    pub fn fail(&self, cause: String) {
        self.update(|found| found.fault = found.fault.take().or(Some(cause)));
    }

    fn update(&self, change: impl FnOnce(&mut Found)) {
        let mut found = self.found();
        change(&mut found);
        self.score.store(found.plan.score, Relaxed);
        self.settled.store(found.fault.is_some() || self.is_close_enough(&found), Relaxed);
    }

    fn is_close_enough(&self, found: &Found) -> bool {
        let [score, bound] = [found.plan.score, found.bound].map(points);
        found.bound <= found.plan.score || gap(score, bound) <= self.options.gap
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn time_left(&self) -> Duration {
        self.limit.saturating_sub(self.elapsed())
    }

    pub fn is_out_of_time(&self) -> bool {
        self.options.cancel.is_cancelled() || self.time_left().is_zero()
    }

    pub fn should_stop(&self) -> bool {
        self.settled.load(Relaxed) || self.is_out_of_time()
    }

    pub fn progress(&self) -> Progress {
        let found = self.found();
        Progress { elapsed: self.elapsed(), score: points(found.plan.score), bound: points(found.bound) }
    }

    pub fn stop_reason(&self) -> StopReason {
        let found = self.found();
        if found.bound == found.plan.score {
            StopReason::Proved
        } else if self.is_close_enough(&found) {
            StopReason::GapReached
        } else if self.options.cancel.is_cancelled() {
            StopReason::Cancelled
        } else if self.time_left().is_zero() {
            StopReason::TimeLimit
        } else {
            StopReason::MethodFinished
        }
    }
}

pub(super) fn points(units: i64) -> u64 {
    (units.max(0) * POINTS_PER_UNIT) as u64
}
