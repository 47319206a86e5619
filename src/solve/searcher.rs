//! Local search, as one of a run's solvers: which episode to run next, and for how long.
//!
//! A large problem gets fresh starts, each three times as long as the last, and between them short
//! reheatings of the best order. A small one gets many short and varied episodes.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;

use super::episode::{Annealing, Episode, Length};
use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::bound::Forest;
use crate::heuristic::{Beam, Bundles, Deadlines, Heat, Lineage, Slots, annealer, orders, take_goals};
use crate::reduce::{Plan, Reduced};

const MAX_JOBS_WHEN_SMALL: usize = 128;
const GROWTH: f64 = 3.0;
const FIRST_WIDTH: usize = 32;
/// A beam this wide that is still far from the best does not suit the problem.
const TELLING_WIDTH: usize = 250;
const WHOLE_ORDER: Range<usize> = 0..usize::MAX;

pub(super) struct Searcher<'a> {
    problem: &'a Reduced,
    /// Only while the problem seems to suit a beam search.
    beam_forest: Option<&'a Forest>,
    bundles: &'a Bundles,
    lineage: &'a Lineage,
    rng: Rng,
    episode: Option<Episode<'a>>,
    /// In seconds of the run: when the episode began, when the next long one may, and when one last raised the score.
    began: f64,
    next_long: f64,
    last_gain: f64,
    /// How long the last long episode took, and how wide the last beam was.
    long_seconds: f64,
    width: Option<usize>,
}

impl<'a> Searcher<'a> {
    pub fn new(
        problem: &'a Reduced,
        forest: Option<&'a Forest>,
        bundles: &'a Bundles,
        lineage: &'a Lineage,
        rng: Rng,
    ) -> Self {
        let beam_forest = forest.filter(|forest| Beam::suits(problem, forest));
        Self {
            problem,
            beam_forest,
            bundles,
            lineage,
            rng,
            episode: None,
            began: 0.0,
            next_long: 0.03,
            last_gain: 0.0,
            long_seconds: 0.01,
            width: None,
        }
    }

    fn is_small(&self) -> bool {
        self.problem.jobs.len() <= MAX_JOBS_WHEN_SMALL
    }

    /// A random number between two, even on a logarithmic scale.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.rng.f64())
    }

    fn next_episode(&mut self, run: &Run) -> Episode<'a> {
        self.began = run.elapsed().as_secs_f64();
        let plan = run.found().plan.clone();
        if plan.score > self.lineage.best().1 {
            self.publish(run, self.lineage.offer(self.problem, &orders::by_finish(self.problem, &plan.finish)));
        }
        let is_due = self.began >= self.next_long;
        if self.is_small() {
            return is_due.then(|| self.move_deadlines(run, &plan)).flatten().unwrap_or_else(|| self.shake(run));
        }
        let seconds = (GROWTH * self.long_seconds).min(0.8 * run.time_left().as_secs_f64());
        if is_due && seconds >= self.long_seconds { self.start_afresh(run, seconds) } else { self.reheat() }
    }

    /// A beam search, or else an annealing of the whole order, of about this many seconds.
    fn start_afresh(&mut self, run: &Run, seconds: f64) -> Episode<'a> {
        let (priced, has_guide) = {
            let found = run.found();
            (found.priced.clone(), found.guide.is_some())
        };
        let start = self.guided_order(run);
        // On a huge problem, this is far ahead of the greedy long before either search ends.
        let goals = start.iter().copied().filter(|&job| !self.problem.jobs[job].rewards.is_empty());
        self.publish(run, Some(take_goals(self.problem, goals.take_while(|_| !run.should_stop()))));
        if let (Some(forest), Some(priced), true) = (self.beam_forest, priced, has_guide) {
            let width = self.width.map_or(FIRST_WIDTH, |width| (width as f64 * seconds / self.long_seconds) as usize);
            if let Some(beam) =
                Beam::new(self.problem, forest, &priced.prices, width, &mut self.rng, &|| run.should_stop())
            {
                self.width = Some(width);
                return Episode::Beam(Box::new(beam));
            }
        }
        // Until the prices can guide it, a long episode would only be in the way.
        let seconds = if has_guide { seconds } else { seconds.min(0.01 + 0.25 * self.began) };
        let hot = Heat { temperature: 8.0, late_fade: 0.005 };
        self.annealing(
            start,
            Slots::suit(self.problem),
            hot,
            WHOLE_ORDER,
            Length::Time(self.began, self.began + seconds),
        )
    }

    /// A short annealing of one stretch of the best order.
    fn reheat(&mut self) -> Episode<'a> {
        let (start, _) = self.lineage.best();
        let size = start.len().min(self.between(30.0, 300.0) as usize);
        let first = self.rng.usize(..=start.len() + size).saturating_sub(size).min(start.len() - size);
        let quick = Slots::suit(self.problem) && self.rng.bool();
        let hot = Heat { temperature: self.between(0.5, 5.0), late_fade: self.between(0.01, 0.2) };
        let moves = (size + 1) as f64 * if quick { 400.0 } else { 60.0 };
        self.annealing(start, quick, hot, first..first + size + 1, Length::Moves(moves))
    }

    /// A short annealing of the whole order, often hot enough to change the goals.
    fn shake(&mut self, run: &Run) -> Episode<'a> {
        let hint = run.found().hint.clone();
        let start = match (self.rng.u8(..10), hint) {
            (0..3, Some(hint)) => orders::by_finish(self.problem, &hint).into(),
            (3..5, _) => self.guided_order(run),
            _ => self.lineage.best().0,
        };
        let rewards = self.problem.jobs.iter().flat_map(|job| &job.rewards);
        let largest = rewards.map(|reward| reward.base).max().unwrap_or(0) as f64;
        let hot = Heat { temperature: self.between(1.0, 1.0 + 0.2 * largest), late_fade: self.between(0.01, 0.3) };
        let moves = self.problem.jobs.len() as f64 * self.between(30.0, 100.0 + 500.0 * self.began.min(20.0));
        self.annealing(start, false, hot, WHOLE_ORDER, Length::Moves(moves))
    }

    /// Where orders may miss the optimum, anneals the finish days of a node, of the prices or of the best plan.
    fn move_deadlines(&mut self, run: &Run, best: &Plan) -> Option<Episode<'a>> {
        if Slots::suit(self.problem) || !Deadlines::suit(self.problem) {
            return None;
        }
        let wished = match self.rng.u8(..10) {
            0..3 => run.found().hint.clone(),
            3..7 => self.guided_days(run),
            _ => None,
        };
        let search = Box::new(Deadlines::new(self.problem, wished.as_ref().unwrap_or(&best.finish), self.rng.fork())?);
        Some(Episode::Deadlines {
            search,
            temperature: self.between(0.06, 0.2),
            moves_left: 300 * self.problem.jobs.len(),
        })
    }

    fn guided_days(&mut self, run: &Run) -> Option<Vec<u32>> {
        let guide = run.found().guide.clone()?;
        Some(guide.finish_days(self.problem, 0.2 + 0.5 * self.rng.f32()))
    }

    fn guided_order(&mut self, run: &Run) -> Arc<[usize]> {
        self.guided_days(run).map_or_else(|| self.lineage.best().0, |days| orders::by_goal(self.problem, &days).into())
    }

    fn annealing(
        &mut self,
        start: Arc<[usize]>,
        quick: bool,
        hot: Heat,
        stretch: Range<usize>,
        length: Length,
    ) -> Episode<'a> {
        let annealer = annealer(self.problem, self.bundles, &start, quick, self.rng.u64(..));
        Episode::Annealing(Annealing { annealer, start, hot, stretch, length, moves: 0 })
    }

    fn publish(&mut self, run: &Run, plan: Option<Plan>) {
        if let Some(plan) = plan.filter(|plan| plan.score > run.score()) {
            self.last_gain = run.elapsed().as_secs_f64();
            run.offer_plan(plan);
        }
    }

    /// After a long episode, leaves about as much time to the short ones.
    fn conclude(&mut self, run: &Run, episode: &Episode) {
        if let Episode::Beam(beam) = episode {
            let (score, bound) = (run.score(), run.found().bound);
            let is_far = score - beam.best_score() > (bound - score) / 2;
            self.beam_forest = self.beam_forest.filter(|_| !is_far || self.width < Some(TELLING_WIDTH));
        }
        if !matches!(episode, Episode::Annealing(Annealing { length: Length::Moves(_), .. })) {
            let now = run.elapsed().as_secs_f64();
            self.long_seconds = (now - self.began).max(1e-3);
            self.next_long = now + self.long_seconds * if matches!(episode, Episode::Beam(_)) { 0.3 } else { 1.2 };
        }
    }
}

impl Solver for Searcher<'_> {
    /// On a small problem the search soon has all it will get, and the time is better spent on the proof.
    fn claim(&self, run: &Run) -> Claim {
        let recency = 2.0 * (self.last_gain + 0.05) / run.elapsed().as_secs_f64();
        Claim::Share(if self.is_small() { recency.clamp(0.3, 1.0) } else { 1.0 })
    }

    fn work(&mut self, run: &Run, until: Instant) {
        let mut episode = self.episode.take().unwrap_or_else(|| self.next_episode(run));
        let (is_over, plan) = episode.advance(run, self.lineage, &|| Instant::now() < until && !run.should_stop());
        self.publish(run, plan);
        if is_over {
            self.conclude(run, &episode);
        } else {
            self.episode = Some(episode);
        }
    }
}
