//! The cheapest ways to buy a job's effort.
//!
//! Within any range of days, the cheapest purchase takes all that costs less than some day, and the
//! rest on that day. To find every such purchase, the days are struck out from dearest to cheapest.
//! Each day left has a *stretch*: the fewest days left, from that one on, that hold the effort. The
//! stretches through a day that is struck out are the purchases in which it is the dearest. So the
//! work grows with the days and the purchases, and not with the effort.

use std::ops::RangeInclusive;

use super::CertificateError;
use super::budget::Budget;
use super::market::Market;

const STEPS_PER_FALLING_DAY: usize = 3;
const STEPS_PER_DAY: usize = 9;
const STEPS_PER_STRETCH: usize = 3;
const STEPS_PER_PURCHASE: usize = 3;
/// Stretches over more days than a processor's cache holds take longer to reach.
const DAYS_IN_CACHE: usize = 40_000;

/// A day that is left, with its neighbours among those.
#[derive(Clone, Copy, Default)]
struct Day {
    before: u32,
    after: u32,
    heads: u32,
    price: u64,
}

#[derive(Clone, Copy, Default)]
struct Stretch {
    last: u32,
    heads: u32,
    cost: i128,
}

/// Stands for the day before the first and the day after the last.
const NO_DAY: u32 = 0;

impl Stretch {
    /// Takes in the next day, if there is one.
    #[inline]
    fn grow(&mut self, days: &[Day]) -> bool {
        self.last = days[self.last as usize].after;
        let day = days[self.last as usize];
        self.heads += day.heads;
        self.cost += day.cost_of(day.heads);
        self.last != NO_DAY
    }

    #[inline]
    fn without(self, day: Day) -> Self {
        Self { last: self.last, heads: self.heads - day.heads, cost: self.cost - day.cost_of(day.heads) }
    }
}

impl Day {
    #[inline]
    fn at(market: &Market, day: usize) -> Self {
        Self { before: NO_DAY, after: NO_DAY, heads: market.heads(day), price: market.price(day) }
    }

    #[inline]
    fn cost_of(self, heads: u32) -> i128 {
        i128::from(heads) * i128::from(self.price)
    }
}

pub(super) struct Finder {
    /// Both by day, and reused from job to job.
    days: Vec<Day>,
    stretches: Vec<Stretch>,
}

impl Finder {
    pub fn new(last_day: usize) -> Self {
        Self { days: vec![Day::default(); last_day + 1], stretches: vec![Stretch::default(); last_day + 1] }
    }

    /// Gives `visit` the first day, last day and cost of purchases within `range`, which must hold the
    /// effort. For every part of the range, its cheapest purchase is among them.
    pub fn for_each(
        &mut self,
        market: &Market,
        effort: u64,
        range: RangeInclusive<usize>,
        budget: &mut Budget,
        visit: impl FnMut(usize, usize, i128),
    ) -> Result<(), CertificateError> {
        if market.falls_from <= *range.start() {
            budget.spend(STEPS_PER_FALLING_DAY * range.clone().count())?;
            slide(market, effort as u32, range, visit);
            return Ok(());
        }
        budget.spend(STEPS_PER_DAY * range.clone().count())?;
        link_days(&mut self.days, market, range.clone());
        self.strike_out(&market.dearest_first(range, budget)?, effort as u32, budget, visit)
    }

    fn strike_out(
        &mut self,
        dearest_first: &[u32],
        effort: u32,
        budget: &mut Budget,
        mut visit: impl FnMut(usize, usize, i128),
    ) -> Result<(), CertificateError> {
        let (days, stretches) = (&mut self.days[..], &mut self.stretches[..]);
        let mut last_with_stretch = lay_stretches(stretches, days, effort);
        let slowness = 1 + dearest_first.len() / DAYS_IN_CACHE;
        for &dearest in dearest_first {
            let (struck, mut steps) = (days[dearest as usize], 0);
            let mut first = dearest.min(last_with_stretch);
            while first != NO_DAY && stretches[first as usize].last >= dearest {
                let before = days[first as usize].before;
                let mut stretch = stretches[first as usize].without(struck);
                while stretch.heads < effort {
                    visit(first as usize, stretch.last as usize, stretch.cost + struck.cost_of(effort - stretch.heads));
                    steps += STEPS_PER_PURCHASE;
                    if !stretch.grow(days) {
                        last_with_stretch = before;
                        break;
                    }
                }
                stretches[first as usize] = stretch;
                steps += STEPS_PER_STRETCH;
                first = before;
            }
            days[struck.before as usize].after = struck.after;
            days[struck.after as usize].before = struck.before;
            if last_with_stretch == dearest {
                last_with_stretch = struck.before;
            }
            budget.spend(slowness * steps)?;
        }
        Ok(())
    }
}

/// Where prices never rise, the days are struck out first to last, so one stretch slides along them all.
fn slide(market: &Market, effort: u32, range: RangeInclusive<usize>, mut visit: impl FnMut(usize, usize, i128)) {
    let (mut first, end) = range.into_inner();
    let mut struck = Day::at(market, first);
    // The days after `first`, up to `last`.
    let (mut last, mut heads, mut cost) = (first, 0, 0);
    loop {
        while heads >= effort {
            first += 1;
            struck = Day::at(market, first);
            (heads, cost) = (heads - struck.heads, cost - struck.cost_of(struck.heads));
        }
        if heads + struck.heads >= effort {
            visit(first, last, cost + struck.cost_of(effort - heads));
        }
        if last == end {
            return;
        }
        last += 1;
        let day = Day::at(market, last);
        (heads, cost) = (heads + day.heads, cost + day.cost_of(day.heads));
    }
}

/// Links those days of `range` that have workers.
fn link_days(days: &mut [Day], market: &Market, range: RangeInclusive<usize>) {
    let mut before = NO_DAY;
    for index in *range.start()..*range.end() + 1 {
        let day = Day::at(market, index);
        if day.heads > 0 {
            days[index] = Day { before, ..day };
            days[before as usize].after = index as u32;
            before = index as u32;
        }
    }
}

/// Finds each day's stretch, and returns the last day that has one.
fn lay_stretches(stretches: &mut [Stretch], days: &[Day], effort: u32) -> u32 {
    let (mut first, mut stretch) = (NO_DAY, Stretch::default());
    loop {
        while stretch.heads < effort {
            if !stretch.grow(days) {
                return first;
            }
        }
        first = days[first as usize].after;
        stretches[first as usize] = stretch;
        stretch = stretch.without(days[first as usize]);
    }
}
