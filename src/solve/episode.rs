//! One bout of local search, run in short turns.

use std::ops::Range;
use std::sync::Arc;

use super::run::Run;
use crate::heuristic::{Anneal, Beam, Deadlines, Heat, Lineage};
use crate::reduce::Plan;

const COLD: Heat = Heat { temperature: 0.14, late_fade: 0.15 };

pub(super) enum Episode<'a> {
    Beam(Box<Beam<'a>>),
    Annealing(Annealing<'a>),
    Deadlines { search: Box<Deadlines<'a>>, temperature: f64, moves_left: usize },
}

pub(super) struct Annealing<'a> {
    pub annealer: Box<dyn Anneal + 'a>,
    pub start: Arc<[usize]>,
    pub hot: Heat,
    pub stretch: Range<usize>,
    pub length: Length,
    pub moves: usize,
}

pub(super) enum Length {
    Moves(f64),
    /// From and until these seconds of the run.
    Time(f64, f64),
}

impl Episode<'_> {
    /// Works while it `has_time`. Returns whether it is over, and a plan if it has a good one.
    pub fn advance(&mut self, run: &Run, lineage: &Lineage, has_time: &dyn Fn() -> bool) -> (bool, Option<Plan>) {
        match self {
            Self::Beam(beam) => {
                while beam.advance(&|| run.should_stop()) {
                    if !has_time() {
                        return (false, None);
                    }
                }
                (true, lineage.offer(run.problem, &beam.best_order()))
            }
            Self::Annealing(annealing) => {
                let is_over = annealing.advance(run, has_time);
                let has_news = is_over || annealing.annealer.best_score() > run.score();
                let offer = || lineage.offer_change(run.problem, &annealing.start, annealing.annealer.best_order());
                (is_over, has_news.then(offer).flatten())
            }
            Self::Deadlines { search, temperature, moves_left } => {
                let mut plan = None;
                while *moves_left > 0 && plan.is_none() && has_time() {
                    plan = search.run(batch(run), *temperature, run.score());
                    *moves_left = moves_left.saturating_sub(batch(run));
                }
                (*moves_left == 0, plan)
            }
        }
    }
}

impl Annealing<'_> {
    fn advance(&mut self, run: &Run, has_time: &dyn Fn() -> bool) -> bool {
        loop {
            let progress = match self.length {
                Length::Moves(moves) => self.moves as f64 / moves,
                Length::Time(from, until) => (run.elapsed().as_secs_f64() - from) / (until - from),
            };
            if progress >= 1.0 || run.should_stop() {
                return true;
            }
            self.annealer.run(batch(run), self.hot.towards(COLD, progress), self.stretch.clone());
            self.moves += batch(run);
            if !has_time() {
                return false;
            }
        }
    }
}

/// How many moves to try between looks at the clock. One move may decode every job on every day.
fn batch(run: &Run) -> usize {
    (2_000_000 / (run.problem.jobs.len() * run.problem.days as usize).max(1)).clamp(1, 16)
}
