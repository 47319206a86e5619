//! Local search, as one of a run's solvers: which episode to run next, and for how long.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;

use super::run::Run;
use super::scheduler::{Claim, Solver};
use crate::bound::Forest;
use crate::heuristic::{Anneal, Beam, Bundles, Deadlines, Heat, Lineage, Slots, annealer, orders};
use crate::lab::P;
use crate::reduce::{Plan, Reduced};

pub(super) struct Searcher<'a> {
    problem: &'a Reduced,
    /// Only if the problem suits a beam search.
    beam_forest: Option<&'a Forest>,
    bundles: &'a Bundles,
    lineage: &'a Lineage,
    rng: Rng,
    episode: Option<Episode<'a>>,
    /// When the episode began, in seconds of the run.
    began: f64,
    /// How long the last fresh start took, how wide its beam was, and when the next is due.
    fresh_seconds: f64,
    width: usize,
    next_fresh: f64,
    last_gain: f64,
}

enum Episode<'a> {
    Beam(Box<Beam<'a>>),
    Anneal(Annealing<'a>),
    /// With its temperature and the moves it has left.
    Deadlines(Box<Deadlines<'a>>, f64, usize),
}

struct Annealing<'a> {
    annealer: Box<dyn Anneal + 'a>,
    start: Arc<[usize]>,
    heats: [Heat; 2],
    stretch: Range<usize>,
    length: Length,
    moves: usize,
    published: f64,
}

enum Length {
    Moves(f64),
    Seconds(f64),
}

impl<'a> Searcher<'a> {
    pub fn new(problem: &'a Reduced, forest: Option<&'a Forest>, bundles: &'a Bundles, lineage: &'a Lineage, rng: Rng) -> Self {
        let beam_forest = forest.filter(|forest| Beam::suits(problem, forest));
        Self { problem, beam_forest, bundles, lineage, rng, episode: None, began: 0.0, fresh_seconds: 0.01, width: 0, next_fresh: 0.03, last_gain: 0.0 }
    }

    fn is_small(&self) -> bool {
        self.problem.jobs.len() <= P[64] as usize
    }

    /// A random number between two, even on a logarithmic scale.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.rng.f64())
    }

    fn next_episode(&mut self, run: &Run) -> Episode<'a> {
        self.began = run.elapsed().as_secs_f64();
        let plan = run.found().plan.clone();
        if plan.score > self.lineage.best().1 {
            self.publish(run, self.lineage.offer(self.problem, &orders::by_finish(&plan.finish)));
        }
        if self.is_small() {
            return self.move_deadlines(run, &plan).unwrap_or_else(|| self.shake(run));
        }
        let seconds = (P[16] * self.fresh_seconds).min(0.8 * run.time_left().as_secs_f64());
        if self.began < self.next_fresh || seconds < self.fresh_seconds {
            return self.reheat();
        }
        self.beam(run, seconds).unwrap_or_else(|| self.anneal_afresh(run, seconds))
    }

    fn beam(&mut self, run: &Run, seconds: f64) -> Option<Episode<'a>> {
        let forest = self.beam_forest?;
        let priced = { let found = run.found(); found.priced.clone().filter(|_| found.guesses.is_some())? };
        self.width = if self.width == 0 { 16 } else { (self.width as f64 * seconds / self.fresh_seconds) as usize };
        let beam = Beam::new(self.problem, forest, &priced.prices, self.width, &mut self.rng, &|| run.should_stop())?;
        Some(Episode::Beam(Box::new(beam)))
    }

    /// A long annealing of the whole order, from the priced projects' choice of goals if there is one.
    fn anneal_afresh(&mut self, run: &Run, seconds: f64) -> Episode<'a> {
        let start = self.guessed_order(run);
        let hot = Heat { temperature: P[10], late_fade: P[3] };
        self.annealing(start, Slots::suit(self.problem), hot, 0..usize::MAX, Length::Seconds(seconds))
    }

    fn guessed_order(&mut self, run: &Run) -> Arc<[usize]> {
        let guesses = run.found().guesses.clone();
        guesses.map_or_else(|| self.lineage.best().0, |guesses| orders::from_guesses(self.problem, &guesses, &mut self.rng).into())
    }

    /// A short annealing of one stretch of the best order.
    fn reheat(&mut self) -> Episode<'a> {
        let (start, _) = self.lineage.best();
        let size = start.len().min(self.between(P[70], P[71]) as usize);
        let first = self.rng.usize(..=start.len() + size).saturating_sub(size).min(start.len() - size);
        let quick = Slots::suit(self.problem) && self.rng.f64() < P[18];
        let hot = Heat { temperature: self.between(P[72], P[73]), late_fade: self.between(P[74], P[75]) };
        let moves = (size + 1) as f64 * P[76] * if quick { 1.0 } else { P[77] };
        self.annealing(start, quick, hot, first..first + size + 1, Length::Moves(moves))
    }

    /// For small problems: a short annealing of the whole order, often hot enough to change the goals.
    fn shake(&mut self, run: &Run) -> Episode<'a> {
        let rewards = self.problem.jobs.iter().flat_map(|job| &job.rewards);
        let largest = rewards.map(|reward| reward.base).max().unwrap_or(0) as f64;
        let hint = run.found().hint.clone().filter(|_| self.rng.f64() < P[92]);
        let start = if let Some(hint) = hint { orders::with_dependencies(self.problem, orders::by_finish(&hint)).into() } else if self.rng.f64() < P[65] { self.guessed_order(run) } else { self.lineage.best().0 };
        let hot = Heat { temperature: self.between(1.0, 1.0 + P[66] * largest), late_fade: self.between(P[67], 0.3) };
        let moves = self.problem.jobs.len() as f64 * self.between(30.0, 100.0 + P[68] * self.began.min(20.0));
        self.annealing(start, false, hot, 0..usize::MAX, Length::Moves(moves))
    }

    fn move_deadlines(&mut self, run: &Run, plan: &Plan) -> Option<Episode<'a>> {
        if Slots::suit(self.problem) || !Deadlines::suit(self.problem) || self.began < self.next_fresh {
            return None;
        }
        let mut wished = plan.finish.clone();
        let (guesses, hint) = { let f = run.found(); (f.guesses.clone(), f.hint.clone()) };
        let r = self.rng.f64();
        if let Some(hint) = hint.filter(|_| r < P[86]) { wished = hint; }
        else if let Some(guesses) = guesses.filter(|_| r < P[87]) {
            let threshold = 0.3 + 0.6 * self.rng.f32();
            wished = guesses.iter().zip(&self.problem.jobs).map(|(g, j)| if j.rewards.is_empty() || g.paid > threshold { (g.day().round() as u32).min(if j.rewards.is_empty() {u32::MAX} else {j.last_paid_day()}) } else { u32::MAX }).collect();
        }
        let deadlines = Deadlines::new(self.problem, &wished, self.rng.fork())?;
        Some(Episode::Deadlines(Box::new(deadlines), self.between(P[88], P[89]), (P[90] as usize) * self.problem.jobs.len()))
    }

    fn annealing(&mut self, start: Arc<[usize]>, quick: bool, hot: Heat, stretch: Range<usize>, length: Length) -> Episode<'a> {
        let annealer = annealer(self.problem, self.bundles, &start, quick, self.rng.u64(..));
        let cold = Heat { temperature: P[11], late_fade: P[12] };
        Episode::Anneal(Annealing { annealer, start, heats: [hot, cold], stretch, length, moves: 0, published: self.began })
    }

    fn publish(&mut self, run: &Run, plan: Option<Plan>) {
        if let Some(plan) = plan.filter(|plan| plan.score > run.score()) {
            self.last_gain = run.elapsed().as_secs_f64();
            run.offer_plan(plan);
        }
    }

    fn finish_fresh_start(&mut self, run: &Run) {
        let now = run.elapsed().as_secs_f64();
        self.fresh_seconds = now - self.began;
        self.next_fresh = now + P[17] * self.fresh_seconds;
    }
}

impl Solver for Searcher<'_> {
    /// On a small problem the search soon has all it will get, and the time is better spent on the proof.
    fn claim(&self, run: &Run) -> Claim {
        let recency = 2.0 * (self.last_gain + 0.05) / run.elapsed().as_secs_f64();
        Claim::Share(if self.is_small() { recency.clamp(P[69], 1.0) } else { 1.0 })
    }

    fn work(&mut self, run: &Run, until: Instant) {
        let has_time = || Instant::now() < until && !run.should_stop();
        match self.episode.take().unwrap_or_else(|| self.next_episode(run)) {
            Episode::Beam(mut beam) => {
                while beam.advance(&|| run.should_stop()) {
                    if !has_time() {
                        self.episode = Some(Episode::Beam(beam));
                        return;
                    }
                }
                let order=beam.best_order();
                if P[79]>1.{use crate::heuristic::*; eprintln!("BEAM {} {:.2} {}",self.width,run.elapsed().as_secs_f64()-self.began,Timeline::new(self.problem,&order).sequence().score);}
                self.publish(run, self.lineage.offer(self.problem, &order));
                self.finish_fresh_start(run);
            }
            Episode::Deadlines(mut deadlines, temperature, mut left) => {
                while left > 0 && has_time() {
                    let plan = deadlines.run(32, temperature, run.score());
                    if P[79]>1. && let Some(p)=&plan {eprintln!("DL {temperature:.2} left {left} {}",p.score);}
                    self.publish(run, plan);
                    left = left.saturating_sub(32);
                }
                if P[79]>1.&&left==0{eprintln!("END {temperature:.2} {:?} {:.3}",deadlines.st(),run.elapsed().as_secs_f64()-self.began);}
                let now=run.elapsed().as_secs_f64(); self.next_fresh = now + P[85]*(now-self.began);
                self.episode = (left > 0).then_some(Episode::Deadlines(deadlines, temperature, left));
            }
            Episode::Anneal(mut episode) => {
                let mut progress = 0.0;
                while progress < 1.0 && has_time() {
                    progress = match episode.length {
                        Length::Moves(moves) => episode.moves as f64 / moves,
                        Length::Seconds(seconds) => (run.elapsed().as_secs_f64() - self.began) / seconds,
                    };
                    episode.annealer.run(16, episode.heats[0].towards(episode.heats[1], progress.min(1.0)), episode.stretch.clone());
                    episode.moves += 16;
                }
                let now = run.elapsed().as_secs_f64();
                let is_due = now > episode.published + 1e-5 * self.problem.jobs.len() as f64 || run.should_stop();
                if progress >= 1.0 || (is_due && episode.annealer.best_score() > run.score()) {
                    episode.published = now;
                    let s=self.lineage.best().1;
                    self.publish(run, self.lineage.offer_change(self.problem, &episode.start, &episode.annealer.best_order()));
                    if P[79]>1.&&(self.lineage.best().1>s||episode.stretch.end>99999)&&progress>=1.0{eprintln!("EP {:?} {:.2} {:.3} {} {}",episode.stretch,episode.heats[0].temperature,episode.heats[0].late_fade,episode.moves,episode.annealer.best_score());}
                }
                if progress < 1.0 {
                    self.episode = Some(Episode::Anneal(episode));
                } else if matches!(episode.length, Length::Seconds(_)) {
                    self.finish_fresh_start(run);
                }
            }
        }
    }
}
