//! The price bound for one set of prices: the workers' worth plus each project's best profit.

mod by_day;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::forest::{Event, Forest};
use super::grid::Grid;
use super::lineup::Places;
use super::message::{Days, IMPOSSIBLE, Messenger, position_of_best};
use super::periods::Periods;
use super::picking::Picking;
use super::spans::Spans;
use crate::meter::Meter;
use crate::reduce::{NEVER, Reduced, Window};

/// Up to this many values are all kept, which trimming needs. Beyond, each tree reuses the room.
const MAX_KEPT_VALUES: usize = 600_000;

/// Why prices gave no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unpriced {
    Stopped,
    /// The prices are too high for exact sums, or too uneven for memory.
    TooLarge,
}

pub(crate) struct Pricing<'a> {
    pub problem: &'a Reduced,
    pub forest: Arc<Forest>,
    grid: Grid,
    /// The last prices, as rounded.
    prices: Vec<f64>,
    /// For each price, how far the most profitable projects exceed its limit.
    pub excess: Vec<f32>,
    /// The finish days of those projects.
    pub finish: Vec<u32>,
    start: Vec<u32>,
    spans: Spans,
    picking: Picking<'a>,
    /// Where pools have prices, the skills of the jobs that are not picky.
    plain_skills: Vec<usize>,
    places: Places,
    total_reward: f64,
    total_work: f64,
    /// Where each event's values begin, and the day chosen for it.
    offset: Vec<usize>,
    chosen: Vec<u32>,
    values: Vec<f64>,
    keeps_values: bool,
    rows: [Vec<f64>; 3],
}

impl<'a> Pricing<'a> {
    pub fn new(problem: &'a Reduced, forest: &Arc<Forest>) -> Self {
        let total_reward = problem.earliest_finish_bound() as f64;
        let effort: f64 = problem.jobs.iter().map(|job| f64::from(job.effort)).sum();
        let workers: usize = problem.staff.pools.iter().map(|pool| pool.workers.len()).sum();
        let jobs = problem.jobs.len();
        let plain = problem.jobs.iter().zip(&forest.is_picky).filter(|&(_, is_picky)| forest.pools > 0 && !is_picky);
        let plain_skills = plain.map(|(job, _)| job.skill).collect::<BTreeSet<_>>().into_iter().collect();
        Self {
            problem,
            forest: forest.clone(),
            grid: Grid::new(problem),
            prices: vec![0.0; forest.price_count],
            excess: vec![0.0; forest.price_count],
            finish: vec![NEVER; jobs],
            start: vec![NEVER; jobs],
            spans: Spans::new(problem, forest),
            picking: Picking::new(problem, forest),
            plain_skills,
            places: Places::default(),
            total_reward,
            total_work: effort + workers as f64 * f64::from(problem.days),
            offset: vec![0; 2 * jobs],
            chosen: vec![NEVER; 2 * jobs],
            values: Vec::new(),
            keeps_values: Self::can_trim(&forest.periods.windows),
            rows: std::array::from_fn(|_| vec![0.0; forest.row + 1]),
        }
    }

    /// Whether windows as wide as these are small enough for [`Self::trim`].
    pub fn can_trim(windows: &[Window]) -> bool {
        (0..2 * windows.len()).map(|event| Days::of(Event(event), windows).len + 1).sum::<usize>() <= MAX_KEPT_VALUES
    }

    /// An upper bound, in units, on every timetable within `windows`; minus infinity if there is none.
    pub fn evaluate(&mut self, prices: &[f32], windows: &[Window], meter: &Meter) -> Result<f64, Unpriced> {
        self.estimate(prices, windows, 1, meter)
    }

    /// Prices one project in `stride` against that share of the workers. Only a stride of 1 gives a bound.
    pub(super) fn estimate(
        &mut self,
        prices: &[f32],
        windows: &[Window],
        stride: usize,
        meter: &Meter,
    ) -> Result<f64, Unpriced> {
        self.round(prices)?;
        let forest = self.forest.clone();
        meter.spend(4 * prices.len() + 12 * windows.len());
        self.plain_skills.iter().for_each(|&skill| forest.follow_pools(self.problem, skill, &mut self.prices));
        self.picking.stock(&forest, &self.prices, windows, meter);
        if !self.spans.list(self.problem, &forest, &self.prices, windows, meter) {
            return Err(if meter.is_stopped() { Unpriced::Stopped } else { Unpriced::TooLarge });
        }
        self.excess.fill(0.0);
        let mut bound = self.value_workers(1.0 / stride as f64, meter)
            + self.places.price(self.problem, &self.forest.lineups, &self.prices);
        self.values.clear();
        meter.spend(2 * forest.lineups.iter().map(|lineup| lineup.work(self.problem)).sum::<usize>());
        for tree in forest.trees.iter().step_by(stride) {
            if !self.keeps_values {
                self.values.clear();
            }
            bound += self.price_tree(tree, windows, meter).ok_or(Unpriced::Stopped)?;
            if bound == IMPOSSIBLE {
                return Ok(bound);
            }
        }
        self.pass_demand_to_pools(meter);
        if !self.forest.lineups.is_empty() {
            // A later finish may now be the cheaper one, so the day the work ends cannot stand in for it.
            self.finish.iter_mut().enumerate().for_each(|(job, finish)| *finish = self.chosen[Event::finish(job).0]);
            self.places.count(self.problem, &self.forest.lineups, &self.finish, &mut self.excess);
        }
        for link in &self.forest.links {
            let days = Days { first: link.first_day, len: link.prices.len() };
            let (started, allowed) = (self.start[link.succ], self.finish[link.pred].saturating_add(forest.periods.lag));
            let differ = days.before(started.min(allowed))..days.before(started.max(allowed));
            self.excess[link.prices.clone()][differ].fill(if started < allowed { 1.0 } else { -1.0 });
        }
        Ok(bound)
    }

    fn round(&mut self, prices: &[f32]) -> Result<(), Unpriced> {
        self.prices.iter_mut().zip(prices).for_each(|(rounded, &price)| *rounded = self.grid.round(price));
        let links = self.forest.link_prices();
        let work = self.prices[..links.start].iter().chain(&self.prices[links.end..]);
        let dearest = work.fold(0.0, |most: f64, &price| most.max(price));
        let largest_sum =
            self.total_reward + 2.0 * (dearest * self.total_work + self.prices[links].iter().sum::<f64>());
        if largest_sum < self.grid.limit { Ok(()) } else { Err(Unpriced::TooLarge) }
    }

    /// Each worker is worth their pool's price, or else the highest among their skills.
    fn value_workers(&mut self, share: f64, meter: &Meter) -> f64 {
        let row = self.forest.row;
        let mut worth = 0.0;
        for (index, (pool, supply)) in self.problem.staff.pools.iter().zip(&self.forest.periods.supply).enumerate() {
            let rows = if self.forest.pools > 0 { &[self.forest.skills + index] } else { &pool.skills[..] };
            meter.spend(row * (1 + rows.len()));
            for (day, &heads) in supply.iter().enumerate() {
                let cells = rows.iter().map(|at| at * row + day);
                let dearest = cells.reduce(|a, b| if self.prices[b] > self.prices[a] { b } else { a }).unwrap_or(0);
                worth += share * f64::from(heads) * self.prices[dearest];
                self.excess[dearest] -= share as f32 * heads as f32;
            }
        }
        worth
    }

    /// A job that is not picky takes its workers from the cheapest pool.
    fn pass_demand_to_pools(&mut self, meter: &Meter) {
        for &skill in &self.plain_skills {
            let pools = &self.problem.staff.pools_of[skill];
            meter.spend(self.forest.row * (2 + 2 * pools.len()));
            for (day, cell) in self.forest.skill_prices(skill).enumerate() {
                if self.excess[cell] > 0.0
                    && let Some(cheapest) = self.forest.cheapest_pool(pools, day, &self.prices)
                {
                    self.excess[cheapest] += self.excess[cell];
                }
            }
        }
    }

    /// What the event earns by itself on each day: its goals' rewards and its links' prices.
    fn add_own_values(&mut self, event: Event, windows: &[Window]) {
        let days = Days::of(event, windows);
        let offset = self.values.len();
        self.offset[event.0] = offset;
        self.values.resize(offset + days.len, 0.0);
        self.values.push(if windows[event.job()].required { IMPOSSIBLE } else { 0.0 });
        let values = &mut self.values[offset..offset + days.len];
        if !event.is_start() {
            self.places.charge(event.job(), windows[event.job()], values);
            add_rewards(self.problem, &self.forest.periods, event.job(), days, values);
        }
        for link in self.forest.links_at[event.0].iter().map(|&link| &self.forest.links[link]) {
            // A start pays for its own day and all later ones; a finish earns all later ones.
            let (sign, first_day) =
                if event.is_start() { (-1.0, days.first) } else { (1.0, days.first + self.forest.periods.lag) };
            let priced = Days { first: link.first_day, len: link.prices.len() };
            let prices = &self.prices[link.prices.clone()];
            let mut uncounted = priced.before(first_day + days.len as u32);
            let mut sum: f64 = prices[uncounted..].iter().sum();
            for (index, value) in values.iter_mut().enumerate().rev() {
                if priced.before(first_day + index as u32) < uncounted {
                    uncounted -= 1;
                    sum += prices[uncounted];
                }
                *value += sign * sum;
            }
        }
    }

    /// The tree's best profit. Records the days and the work that reach it.
    fn price_tree(&mut self, tree: &[(Event, Event)], windows: &[Window], meter: &Meter) -> Option<f64> {
        for &(event, _) in tree {
            self.add_own_values(event, windows);
            meter.spend(20 + Days::of(event, windows).len * (1 + 2 * self.forest.links_at[event.0].len()) / 2);
            if meter.is_stopped() {
                return None;
            }
        }
        let [scratch, message, _] = &mut self.rows;
        self.picking.clear();
        let mut messenger =
            Messenger { forest: &self.forest, spans: &self.spans, picking: &mut self.picking, windows, scratch };
        let range = |event: Event| self.offset[event.0]..self.offset[event.0] + Days::of(event, windows).len + 1;
        for &(event, parent) in tree[1..].iter().rev() {
            messenger.send(event, parent, &self.values[range(event)], message);
            self.values[range(parent)].iter_mut().zip(&*message).for_each(|(value, gain)| *value += gain);
            meter.spend(messenger.steps(event));
            if meter.is_stopped() {
                return None;
            }
        }
        let root = tree[0].0;
        let best = position_of_best(&self.values[range(root)]);
        let profit = self.values[range(root)][best];
        if profit == IMPOSSIBLE {
            return Some(profit);
        }
        self.chosen[root.0] = Days::of(root, windows).day(best);
        for &(event, parent) in &tree[1..] {
            let (values, market) = (&self.values[range(event)], (self.problem, &self.prices[..]));
            let (day, work) =
                messenger.explain((event, parent), values, self.chosen[parent.0], market, &mut self.excess);
            self.chosen[event.0] = day;
            let (index, window) = (event.job(), windows[event.job()]);
            if let Some(work) = work {
                self.start[index] = window.latest_start.min(*work.start());
                self.finish[index] = window.first.max(*work.end());
            } else if index == parent.job() {
                (self.start[index], self.finish[index]) = (NEVER, NEVER);
            }
        }
        Some(profit)
    }
}

/// Adds to `values` what the job earns by finishing in each of `periods`, on the first day it can there.
fn add_rewards(problem: &Reduced, all: &Periods, job: usize, periods: Days, values: &mut [f64]) {
    let (payoff, length) = (&problem.jobs[job].payoff, f64::from(all.length));
    let Some((first, later)) = values.split_first_mut() else { return };
    *first += payoff.on(all.first_day(periods.first).max(problem.windows[job].first)) as f64;
    let (periods, mut from) = (Days { first: periods.first + 1, len: later.len() }, 0);
    for piece in payoff.pieces() {
        let to = periods.before(all.of(piece.last) + 1);
        let (height, fall) =
            (piece.on(all.first_day(periods.first + from as u32)) as f64, piece.weight as f64 * length);
        later[from..to].iter_mut().zip(0..).for_each(|(value, index)| *value += height - fall * f64::from(index));
        from = to;
    }
}
