//! Local search, as one of a run's solvers.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::heuristic::{Anneal, Annealer, Bundles, Decoder, Heat, Queues, Timeline, orders};
use crate::lab::P;
use crate::reduce::Reduced;

pub(super) struct Searcher<'a> {
    problem: &'a Reduced,
    bundles: &'a Bundles,
    rng: Rng,
    episode: Option<Episode<'a>>,
    length: f64,
}

struct Episode<'a> {
    annealer: Box<dyn Anneal + 'a>,
    heats: [Heat; 2],
    began: Duration,
    length: f64,
    polish: bool,
}

impl<'a> Searcher<'a> {
    pub fn new(problem: &'a Reduced, bundles: &'a Bundles, seed: u64, index: u64, _priced: bool) -> Self {
        Self { problem, bundles, rng: Rng::with_seed(seed * 1000 + index), episode: None, length: 0.02 }
    }
}

impl Solver for Searcher<'_> {
    fn claim(&self, _run: &Run) -> Claim {
        Claim::Share(1.0)
    }

    fn work(&mut self, run: &Run, until: Instant) {
        let (p, rng) = (self.problem, &mut self.rng);
        let e = self.episode.get_or_insert_with(|| {
            let (plan, guesses) = { let f = run.found(); (f.plan.clone(), f.guesses.clone()) };
            let order = match guesses { Some(g) => orders::from_guesses(p, &g, rng), None => orders::by_finish(&plan) };
            self.length *= 2.0;
            let left = run.time_left().as_secs_f64() * 0.9;
            let length = if left < 3.0 * self.length { left } else { self.length };
            let annealer: Box<dyn Anneal> = if Queues::suit(p) { Box::new(Annealer::<Queues>::new(p, self.bundles, &order, rng.u64(..))) } else { Box::new(Annealer::<Timeline>::new(p, self.bundles, &order, rng.u64(..))) };
            Episode { annealer, heats: [Heat { temperature: P[10], late_fade: P[3] }, Heat { temperature: P[11], late_fade: P[12] }], began: run.elapsed(), length, polish: false }
        });
        let mut progress = 0.0;
        while Instant::now() < until && !run.should_stop() && progress < 1.0 {
            progress = (run.elapsed() - e.began).as_secs_f64() / e.length;
            e.annealer.run(32, e.heats[0].towards(e.heats[1], progress.min(1.0)), 0..usize::MAX);
        }
        if e.annealer.best_score() > run.score() || progress >= 1.0 {
            run.offer_plan(Timeline::new(p, &e.annealer.best_order()).plan());
        }
        if progress >= 1.0 {
            if e.polish { self.episode = None } else {
                *e = Episode { annealer: Box::new(Annealer::<Timeline>::new(p, self.bundles, &e.annealer.best_order(), rng.u64(..))), heats: [Heat { temperature: P[15], late_fade: P[12] }, Heat { temperature: P[11], late_fade: 1.0 }], began: run.elapsed(), length: e.length * 0.1, polish: true };
            }
        }
    }
}
