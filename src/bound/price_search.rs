//! Looks for the prices with the lowest bound on the whole problem.

use std::sync::Arc;

use super::descent::Descent;
use super::forest::Forest;
use super::pricing::{Pricing, Unpriced};
use crate::lab::P;
use crate::reduce::{NEVER, Reduced};

/// Prices and the bound they give, in units.
#[derive(Clone)]
pub(crate) struct Priced {
    pub prices: Arc<[f32]>,
    pub bound: f64,
}

/// What the priced projects have lately done with a job.
#[derive(Clone, Copy, Default)]
pub(crate) struct FinishGuess {
    /// How often it was done, and how often it was paid, from 0 to 1.
    pub done: f32,
    pub paid: f32,
    days: f32,
}

impl FinishGuess {
    /// The mean finish day when it was done.
    pub fn day(self) -> f32 {
        if self.done > 1e-6 { self.days / self.done } else { f32::INFINITY }
    }
}

/// Runs in passes. Each cools its step until little moves, and the next starts again more slowly.
pub(crate) struct PriceSearch<'a> {
    pricing: Pricing<'a>,
    descent: Descent,
    prices: Vec<f32>,
    best_prices: Vec<f32>,
    pub best_bound: f64,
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
    pub rounds: u32,
    pub guesses: Vec<FinishGuess>,
}

impl<'a> PriceSearch<'a> {
    pub fn new(problem: &'a Reduced, forest: &'a Forest) -> Self {
        Self {
            pricing: Pricing::new(problem, forest),
            descent: Descent::new(forest, problem.skills.len()),
            prices: ramp(problem, forest),
            best_prices: vec![0.0; forest.price_count],
            best_bound: problem.earliest_finish_bound() as f64,
            on_ramp: true,
            step: 0.01,
            largest_step: 0.01,
            haste: 1.0,
            bound_before_pass: f64::INFINITY,
            last_gain: f64::INFINITY,
            passes: 0,
            rounds: 0,
            guesses: vec![FinishGuess::default(); problem.jobs.len()],
        }
    }

    /// Goes on from `plain` prices, with each day's price moved to its places in the line-up.
    pub fn lined_up(problem: &'a Reduced, forest: &'a Forest, plain: &Priced) -> Self {
        let mut search = Self::new(problem, forest);
        search.prices.fill(0.0);
        search.prices[..plain.prices.len()].copy_from_slice(&plain.prices);
        for lineup in &forest.lineups {
            let (daily, places) = search.prices.split_at_mut(lineup.prices.start);
            let daily = &mut daily[forest.skill_prices(lineup.skill)];
            for day in 1..daily.len() {
                let places = &mut places[lineup.up_to[day - 1]..lineup.up_to[day]];
                if !places.is_empty() {
                    places.fill(std::mem::take(&mut daily[day]));
                }
            }
        }
        search.on_ramp = false;
        search.step=crate::lab::env("ST",0.002); search.largest_step=search.step; search.haste=crate::lab::env("HA",0.15); search.descent.inertia=P[19] as f32; search.best_bound = f64::INFINITY;
        search
    }

    pub fn best(&self) -> Priced {
        Priced { prices: self.best_prices[..].into(), bound: self.best_bound }
    }

    /// Prices the projects once and moves the prices.
    pub fn round(&mut self, stop: &dyn Fn() -> bool) {
        let bound = match self.pricing.evaluate(&self.prices, &self.pricing.problem.windows, stop) {
            Ok(bound) => bound,
            Err(Unpriced::TooLarge) => f64::INFINITY,
            Err(Unpriced::Stopped) => return,
        };
        self.rounds += 1;
        let improved = bound < self.best_bound;
        if improved {
            self.best_bound = bound;
            self.best_prices.copy_from_slice(&self.prices);
        }
        if self.on_ramp && improved {
            self.prices.iter_mut().for_each(|price| *price *= 1.6);
        } else if self.on_ramp {
            self.on_ramp = false;
            self.prices.copy_from_slice(&self.best_prices);
        } else if bound > self.best_bound * (1.0 + P[28]) + 20.0 {
            // The momentum has carried the prices far past the mark.
            self.descent.halt();
            self.step *= 0.7;
            self.largest_step = self.largest_step.min(30.0 * self.step);
            self.prices.copy_from_slice(&self.best_prices);
        } else {
            self.step *= if improved { P[26] } else { P[27] }.powf(self.haste);
            self.largest_step = self.largest_step.max(self.step);
            self.update_guesses();
            self.descent.advance(&mut self.prices, &self.pricing.excess, |_| self.step);
        }
        if self.step < (P[29] * self.largest_step).max(1e-7) {
            self.begin_pass();
        }
    }

    fn begin_pass(&mut self) {
        self.passes += 1;
        self.last_gain = std::mem::replace(&mut self.bound_before_pass, self.best_bound) - self.best_bound;
        self.largest_step = (self.largest_step * P[60]).max(1e-4);
        self.step = self.largest_step;
        self.haste *= 0.4;
        self.prices.copy_from_slice(&self.best_prices);
    }

    fn update_guesses(&mut self) {
        let fresh = (0.03 * self.haste as f32).max(0.003);
        for ((guess, &finish), job) in self.guesses.iter_mut().zip(&self.pricing.finish).zip(&self.pricing.problem.jobs) {
            let done = f32::from(finish != NEVER);
            // The floor keeps old shares from fading into denormal numbers, which are slow.
            guess.done += fresh * (done.max(1e-9) - guess.done);
            guess.paid += fresh * (f32::from(finish <= job.last_paid_day()).max(1e-9) - guess.paid);
            guess.days += fresh * ((done * finish as f32).max(1e-9) - guess.days);
        }
    }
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
