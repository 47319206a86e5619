//! The cheapest ways to buy a job's effort at given prices.
//!
//! Within any range of days, a job buys all it can on the cheapest days, and the rest on one
//! dearest day. Listing those purchases by their dearest day takes about days × duration entries,
//! where a table of all ranges would take days².

use std::collections::BTreeMap;

use super::forest::Forest;
use crate::meter::Meter;
use crate::reduce::{Pace, Reduced, Window};

/// The most to hold in memory.
const MAX_SPANS: usize = 3_000_000;

/// All that is on sale from `first` to `last` for less than on `dearest`, and the rest on that day.
/// Of two days with one price, the earlier counts as cheaper.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub first: u32,
    pub last: u32,
    pub dearest: u32,
    pub cost: f64,
}

/// Jobs with the same skill and effort share their spans.
#[derive(Default)]
struct Size {
    effort: u32,
    first_day: u32,
    last_day: u32,
    /// In order of their dearest day.
    spans: Vec<Span>,
}

/// The cheaper days from one day out to `day`, in total.
#[derive(Clone, Copy)]
struct Reach {
    day: u32,
    heads: u32,
    cost: f64,
}

pub(super) struct Spans {
    /// For each skill, its sizes by rising effort.
    sizes: Vec<Vec<Size>>,
    size_of: Vec<usize>,
    /// One skill's prices, infinite on days without workers, and each day's nearest cheaper days.
    price: Vec<f64>,
    cheaper_before: Vec<u32>,
    cheaper_after: Vec<u32>,
    before: Vec<Reach>,
    after: Vec<Reach>,
}

impl Spans {
    pub fn new(problem: &Reduced, forest: &Forest) -> Self {
        let mut ranks = vec![BTreeMap::new(); problem.skills.len()];
        for job in &problem.jobs {
            ranks[job.skill].insert(job.effort, 0);
        }
        for efforts in &mut ranks {
            efforts.values_mut().enumerate().for_each(|(rank, slot)| *slot = rank);
        }
        let size = |&effort: &u32| Size { effort, ..Size::default() };
        let days = forest.row + 1;
        Self {
            sizes: ranks.iter().map(|efforts| efforts.keys().map(size).collect()).collect(),
            size_of: problem.jobs.iter().map(|job| ranks[job.skill][&job.effort]).collect(),
            price: vec![0.0; days],
            cheaper_before: vec![0; days],
            cheaper_after: vec![0; days],
            before: Vec::new(),
            after: Vec::new(),
        }
    }

    /// Lists the spans for `prices` within `windows`. False if there are too many, or the meter stops.
    pub fn list(
        &mut self,
        problem: &Reduced,
        forest: &Forest,
        prices: &[f64],
        windows: &[Window],
        meter: &Meter,
    ) -> bool {
        for size in self.sizes.iter_mut().flatten() {
            (size.first_day, size.last_day) = (u32::MAX, 0);
            size.spans.clear();
        }
        for (job, window) in windows.iter().enumerate().filter(|(_, window)| !window.is_empty()) {
            let size = &mut self.sizes[problem.jobs[job].skill][self.size_of[job]];
            (size.first_day, size.last_day) = (size.first_day.min(window.start), size.last_day.max(window.last));
        }
        let mut count = 0;
        for (skill, pace) in forest.periods.paces.iter().enumerate() {
            let first = self.sizes[skill].iter().map(|size| size.first_day).min().unwrap_or(1);
            let last = self.sizes[skill].iter().map(|size| size.last_day).max().unwrap_or(0);
            self.link_cheaper_days(pace, &prices[forest.skill_prices(skill)], first, last);
            for day in (first..=last).filter(|&day| pace.on(day) > 0) {
                let added = self.list_around(skill, pace, day);
                count += added;
                meter.spend(30 + 9 * (added + self.before.len() + self.after.len()) + 4 * self.sizes[skill].len());
                if count > MAX_SPANS || meter.is_stopped() {
                    self.sizes.iter_mut().flatten().for_each(|size| size.spans = Vec::new());
                    return false;
                }
            }
        }
        true
    }

    /// About how many of the job's spans there are for each day.
    pub fn density(&self, job: usize, skill: usize) -> f32 {
        let size = &self.sizes[skill][self.size_of[job]];
        size.spans.len() as f32 / (size.last_day.saturating_sub(size.first_day) + 1) as f32
    }

    /// The spans of `job` that lie within `first..=last`.
    #[inline(always)]
    pub fn within(&self, job: usize, skill: usize, first: u32, last: u32) -> impl Iterator<Item = &Span> {
        let Size { spans, first_day, last_day, .. } = &self.sizes[skill][self.size_of[job]];
        let from = if first <= *first_day { 0 } else { spans.partition_point(|span| span.dearest < first) };
        let to =
            if last >= *last_day { spans.len() } else { spans.partition_point(|span| span.dearest <= last).max(from) };
        spans[from..to].iter().filter(move |span| span.first >= first && span.last <= last)
    }

    fn link_cheaper_days(&mut self, pace: &Pace, prices: &[f64], first: u32, last: u32) {
        for day in first..=last {
            let price = if pace.on(day) > 0 { prices[day as usize] } else { f64::INFINITY };
            self.price[day as usize] = price;
            self.cheaper_before[day as usize] = self.cheaper_from_left(day - 1, first, price);
        }
        for day in (first..=last).rev() {
            self.cheaper_after[day as usize] = self.cheaper_from_right(day + 1, last, self.price[day as usize]);
        }
    }

    /// The last day up to `day` that costs at most `price`; one before `first` if there is none.
    #[inline]
    fn cheaper_from_left(&self, mut day: u32, first: u32, price: f64) -> u32 {
        while day >= first && self.price[day as usize] > price {
            day = self.cheaper_before[day as usize];
        }
        day
    }

    /// The first day from `day` that costs less than `price`; one after `last` if there is none.
    #[inline]
    fn cheaper_from_right(&self, mut day: u32, last: u32, price: f64) -> u32 {
        while day <= last && self.price[day as usize] >= price {
            day = self.cheaper_after[day as usize];
        }
        day
    }

    /// Lists the spans whose dearest day is `dearest`, and returns how many.
    fn list_around(&mut self, skill: usize, pace: &Pace, dearest: u32) -> usize {
        let covers = |size: &Size| size.first_day <= dearest && dearest <= size.last_day;
        let (mut first, mut last, mut effort) = (dearest, dearest, 0);
        for size in self.sizes[skill].iter().filter(|size| covers(size)) {
            (first, last, effort) = (first.min(size.first_day), last.max(size.last_day), size.effort);
        }
        let price = self.price[dearest as usize];
        let nothing = Reach { day: dearest, heads: 0, cost: 0.0 };
        let extend = |reach: Reach, day: u32, prices: &[f64]| {
            let heads = pace.on(day);
            Reach { day, heads: reach.heads + heads, cost: reach.cost + f64::from(heads) * prices[day as usize] }
        };
        self.before.clear();
        let mut reach = nothing;
        while reach.heads < effort {
            self.before.push(reach);
            let day = self.cheaper_from_left(reach.day - 1, first, price);
            if day < first {
                break;
            }
            reach = extend(reach, day, &self.price);
        }
        self.after.clear();
        let mut reach = nothing;
        while reach.heads < effort {
            self.after.push(reach);
            let day = self.cheaper_from_right(reach.day + 1, last, price);
            if day > last {
                break;
            }
            reach = extend(reach, day, &self.price);
        }

        let on_sale = pace.on(dearest);
        let mut count = 0;
        let mut usable = 0;
        for size in self.sizes[skill].iter_mut().filter(|size| covers(size)) {
            while self.after.get(usable).is_some_and(|reach| reach.heads < size.effort) {
                usable += 1;
            }
            let mut end = usable;
            while self.after[end - 1].day > size.last_day {
                end -= 1;
            }
            for left in self.before.iter().take_while(|left| left.heads < size.effort && left.day >= size.first_day) {
                let wanted = size.effort - left.heads;
                while self.after[end - 1].heads >= wanted {
                    end -= 1;
                }
                for right in self.after[..end].iter().rev().take_while(|right| right.heads + on_sale >= wanted) {
                    let cost = left.cost + right.cost + f64::from(wanted - right.heads) * price;
                    size.spans.push(Span { first: left.day, last: right.day, dearest, cost });
                    count += 1;
                }
            }
        }
        count
    }
}

impl Span {
    /// Adds the workers it buys to `demand`, a row by day like `prices`.
    pub fn add_demand(&self, effort: u32, pace: &Pace, prices: &[f64], demand: &mut [f32]) {
        let dearest = self.dearest as usize;
        let mut left = effort;
        for day in self.first as usize..=self.last as usize {
            if (prices[day], day) < (prices[dearest], dearest) {
                demand[day] += pace.on(day as u32) as f32;
                left -= pace.on(day as u32);
            }
        }
        demand[dearest] += left as f32;
    }
}
