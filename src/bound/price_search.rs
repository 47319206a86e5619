//! Looks for the prices with the lowest bound on the whole problem.

use std::sync::Arc;

use super::descent::Descent;
use super::forest::Forest;
use super::guide::Guide;
use super::pricing::{Pricing, Unpriced};
use crate::reduce::Reduced;

/// With several times more projects than this, the prices are first roughed out on about this many.
const SAMPLE: usize = 300;
/// A pass ends at this share of its largest step, and the next starts at this share of it.
const COLD: f64 = 0.005;
const REHEAT: f64 = 0.3;

/// Prices and the bound they give, in units.
#[derive(Clone)]
pub(crate) struct Priced {
    pub prices: Arc<[f32]>,
    pub bound: f64,
}

/// Runs in passes. Each cools its step until little moves, and the next starts again more slowly.
pub(crate) struct PriceSearch<'a> {
    pricing: Pricing<'a>,
    descent: Descent,
    prices: Vec<f32>,
    best_prices: Vec<f32>,
    /// What `best_prices` give: a bound once `stride` is 1, and until then an estimate from a sample.
    best_value: f64,
    stride: usize,
    /// While true, the prices are one falling ramp whose height is being tried out.
    on_ramp: bool,
    step: f64,
    largest_step: f64,
    /// How fast the step changes in this pass.
    haste: f64,
    bound_before_pass: f64,
    /// How far the last whole pass lowered the bound.
    pub last_gain: f64,
    pub passes: u32,
    guide: Guide,
}

impl<'a> PriceSearch<'a> {
    pub fn new(problem: &'a Reduced, forest: &'a Forest) -> Self {
        let stride = sample_stride(forest);
        Self {
            pricing: Pricing::new(problem, forest),
            descent: Descent::new(problem, forest, 0.9),
            prices: ramp(problem, forest),
            best_prices: vec![0.0; forest.price_count],
            best_value: if stride == 1 && forest.lineups.is_empty() {
                problem.earliest_finish_bound() as f64
            } else {
                f64::INFINITY
            },
            stride,
            on_ramp: true,
            step: 0.01,
            largest_step: 0.01,
            haste: 1.0,
            bound_before_pass: f64::INFINITY,
            last_gain: f64::INFINITY,
            passes: 0,
            guide: Guide::new(problem),
        }
    }

    /// Goes on from `plain` prices, with each day's price moved to its places in the line-up.
    pub fn lined_up(problem: &'a Reduced, forest: &'a Forest, plain: &Priced) -> Self {
        let mut prices = plain.prices.to_vec();
        prices.resize(forest.price_count, 0.0);
        for lineup in &forest.lineups {
            let (daily, places) = prices.split_at_mut(lineup.prices.start);
            for (price, day) in daily[forest.skill_prices(lineup.skill)][1..].iter_mut().zip(lineup.up_to.windows(2)) {
                if day[0] < day[1] {
                    places[day[0]..day[1]].fill(std::mem::take(price));
                }
            }
        }
        let mut search = Self {
            prices,
            stride: 1,
            on_ramp: false,
            step: 0.002,
            largest_step: 0.002,
            haste: 0.15,
            ..Self::new(problem, forest)
        };
        // Each place is taken only now and then, so its excess needs a long memory.
        search.descent = Descent::new(problem, forest, 0.97);
        search
    }

    /// The best bound so far, in units; infinite while there is none.
    pub fn bound(&self) -> f64 {
        if self.stride == 1 { self.best_value } else { f64::INFINITY }
    }

    pub fn best(&self) -> Priced {
        Priced { prices: self.best_prices[..].into(), bound: self.bound() }
    }

    pub fn guide(&self) -> Option<Guide> {
        // Prices roughed out on a sample are worth following almost at once.
        let enough = if sample_stride(self.pricing.forest) > 1 { 3 } else { 50 };
        (self.guide.rounds >= enough).then(|| self.guide.clone())
    }

    /// Prices the projects once and moves the prices.
    pub fn round(&mut self, stop: &dyn Fn() -> bool) {
        let value = match self.pricing.estimate(&self.prices, &self.pricing.problem.windows, self.stride, stop) {
            Ok(value) => value,
            Err(Unpriced::TooLarge) => f64::INFINITY,
            Err(Unpriced::Stopped) => return,
        };
        let improved = value < self.best_value;
        if improved {
            self.best_value = value;
            self.best_prices.copy_from_slice(&self.prices);
        }
        if self.on_ramp && improved && self.prices.iter().any(|&price| price > 0.0) {
            self.prices.iter_mut().for_each(|price| *price *= 1.6);
        } else if self.on_ramp {
            self.on_ramp = false;
            self.prices.copy_from_slice(&self.best_prices);
        } else if value >= 1.02 * self.best_value + 20.0 {
            // The momentum has carried the prices far past the mark.
            self.descent.momentum.fill(0.0);
            self.step *= 0.7;
            self.largest_step = self.largest_step.min(30.0 * self.step);
            self.prices.copy_from_slice(&self.best_prices);
        } else {
            self.step *= if improved { 1.13_f64 } else { 0.92 }.powf(self.haste);
            self.largest_step = self.largest_step.max(self.step);
            if self.stride == 1 {
                self.guide.add(self.pricing.problem, &self.pricing.finish, (0.02 * self.haste as f32).max(0.003));
            }
            self.descent.advance(&mut self.prices, &self.pricing.excess, |_| self.step);
        }
        if self.stride > 1 && self.step < 0.05 * self.largest_step {
            self.leave_sample();
        } else if self.step < (COLD * self.largest_step).max(1e-7) {
            self.begin_pass();
        }
    }

    /// From now on prices every project, which gives a bound.
    pub fn leave_sample(&mut self) {
        if self.stride > 1 {
            (self.stride, self.best_value, self.on_ramp) = (1, f64::INFINITY, false);
            self.step = self.step.min(0.2 * self.largest_step);
            self.prices.copy_from_slice(&self.best_prices);
            self.descent.forget();
        }
    }

    fn begin_pass(&mut self) {
        self.passes += 1;
        self.last_gain = std::mem::replace(&mut self.bound_before_pass, self.best_value) - self.best_value;
        self.largest_step = (self.largest_step * REHEAT).max(1e-4);
        self.step = self.largest_step;
        self.haste *= 0.4;
        self.prices.copy_from_slice(&self.best_prices);
    }
}

fn sample_stride(forest: &Forest) -> usize {
    Some(forest.trees.len() / SAMPLE).filter(|&stride| stride >= 3).unwrap_or(1)
}

/// Low prices that fall to zero by the day on which each skill's work could all be done.
fn ramp(problem: &Reduced, forest: &Forest) -> Vec<f32> {
    let staff = &problem.staff;
    let mut effort = vec![0.0; staff.groups.len()];
    let mut workers = effort.clone();
    problem.jobs.iter().for_each(|job| effort[staff.group_of[job.skill]] += job.effort as f32);
    staff.pools.iter().for_each(|pool| workers[staff.group_of[pool.skills[0]]] += pool.workers.len() as f32);
    let busy_days = |group: usize| (effort[group] / workers[group]).min(1.2 * problem.days as f32);
    let longest = (0..effort.len()).map(busy_days).fold(1.0, f32::max);
    let mut prices = vec![0.0; forest.price_count];
    for (skill, &group) in staff.group_of.iter().enumerate() {
        for (day, price) in prices[forest.skill_prices(skill)].iter_mut().enumerate().skip(1) {
            *price = 0.25 * (busy_days(group) - day as f32).max(0.0) / longest;
        }
    }
    prices
}
