//! Simulated annealing over the order of jobs.

use std::ops::Range;

use super::bundles::Bundles;
use super::moves::{Move, Mover};
use super::{Decoder, Queues, Timeline};
use crate::lab::P;
use crate::reduce::{NEVER, Reduced};

/// How freely the search moves.
#[derive(Clone, Copy)]
pub(crate) struct Heat {
    /// In units of score.
    pub temperature: f64,
    /// The share of its base that a late goal loses each day.
    pub late_fade: f64,
}

impl Heat {
    /// The heat `progress` of the way, from 0 to 1, to `end`.
    pub fn towards(self, end: Self, progress: f64) -> Self {
        let between = |from: f64, to: f64| from * (to / from).powf(progress);
        Self { temperature: between(self.temperature, end.temperature), late_fade: between(self.late_fade, end.late_fade) }
    }
}

pub(crate) trait Anneal: Send {
    /// Tries `moves` changes that begin within `stretch` of the order.
    fn run(&mut self, moves: usize, heat: Heat, stretch: Range<usize>);

    fn best_score(&self) -> i64;

    /// The best order met, without the jobs that found no room.
    fn best_order(&self) -> Vec<usize>;
}

/// `quick` decodes with `Queues`, which the problem must suit, in place of `Timeline`.
pub(crate) fn annealer<'a>(problem: &'a Reduced, bundles: &'a Bundles, order: &[usize], quick: bool, seed: u64) -> Box<dyn Anneal + 'a> {
    if quick {
        Box::new(Annealer::<Queues>::new(problem, bundles, order, seed))
    } else {
        Box::new(Annealer::<Timeline>::new(problem, bundles, order, seed))
    }
}

struct Annealer<'a, D> {
    decoder: D,
    mover: Mover<'a>,
    /// Moves begin at this position, which sweeps along the order so that the decoder need not jump.
    focus: f64,
    best_order: Vec<usize>,
    best_score: i64,
}

impl<'a, D: Decoder<'a>> Annealer<'a, D> {
    fn new(problem: &'a Reduced, bundles: &'a Bundles, order: &[usize], seed: u64) -> Self {
        let decoder = D::new(problem, order);
        let best_score = decoder.sequence().score;
        Self { decoder, mover: Mover::new(bundles, seed), focus: 0.0, best_order: order.to_vec(), best_score }
    }

    fn pick_move(&mut self) -> Move {
        let rng = &mut self.mover.rng;
        // Changing the goals shifts all later work, so it costs as much as many other moves.
        if rng.f64() < (P[4] / self.decoder.sequence().order.len() as f64).min(0.2) {
            return [Move::DropGoal, Move::AddGoal, Move::ExchangeGoals, Move::ExchangeGoals][rng.usize(..4)];
        }
        if rng.f64() < P[5] { if rng.f64() < P[6] { Move::SwapJobs } else { Move::ShiftJob } } else if rng.f64() < P[7] { Move::SwapBundles } else { Move::ShiftBundle }
    }
}

impl<'a, D: Decoder<'a> + Send> Anneal for Annealer<'a, D> {
    fn run(&mut self, moves: usize, heat: Heat, stretch: Range<usize>) {
        self.decoder.sequence_mut().late_fade = heat.late_fade;
        for _ in 0..moves {
            let len = self.decoder.sequence().order.len();
            self.focus += 0.25;
            if !(stretch.start..stretch.end.min(len + 1)).contains(&(self.focus as usize)) {
                self.focus = stretch.start.min(len) as f64;
            }
            let kind = self.pick_move();
            if !self.mover.propose(kind, self.decoder.sequence(), self.focus as usize) {
                continue;
            }
            let rng = &mut self.mover.rng;
            let mut least = heat.temperature * (1.0 - rng.f64()).ln();
            if matches!(kind, Move::ShiftJob | Move::SwapJobs) && len > P[13] as usize && rng.f64() < P[14] {
                // Jobs that drift apart for no gain make every later move of their bundle long and slow.
                least = 1e-6;
            }
            let patience = if kind.changes_goals() || rng.f64() < P[8] { usize::MAX } else { P[9] as usize };
            let edit = &self.mover.edit;
            if self.decoder.replace(edit.range.clone(), &edit.segment, least, patience) && self.decoder.sequence().score >= self.best_score + i64::from(heat.temperature > 0.15 || len > 5000) {
                self.best_score = self.decoder.sequence().score;
                self.best_order.clone_from(&self.decoder.sequence().order);
            }
        }
    }

    fn best_score(&self) -> i64 {
        self.best_score
    }

    fn best_order(&self) -> Vec<usize> {
        let decoder = D::new(self.decoder.sequence().problem, &self.best_order);
        self.best_order.iter().copied().filter(|&job| decoder.sequence().finish[job] != NEVER).collect()
    }
}
