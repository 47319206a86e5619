//! One lane's days with their prices, and the spans around each.

use super::Span;
use super::size::Size;
use crate::meter::Meter;
use crate::reduce::Pace;

/// The cheaper days from one day out to `day`, in total.
#[derive(Clone, Copy)]
struct Reach {
    day: u32,
    heads: u32,
    cost: f64,
}

#[derive(Clone, Copy)]
struct Offer {
    day: u32,
    heads: u32,
    price: f64,
}

pub(super) struct Shop {
    /// By day: the price, infinite without workers, and the nearest cheaper days.
    price: Vec<f64>,
    cheaper_before: Vec<u32>,
    cheaper_after: Vec<u32>,
    /// Around one day: over 0, 1, 2, ... cheaper days on each side, and all those days by price.
    before: Vec<Reach>,
    after: Vec<Reach>,
    offers: Vec<Offer>,
}

impl Shop {
    pub fn new(days: usize) -> Self {
        Self {
            price: vec![0.0; days],
            cheaper_before: vec![0; days],
            cheaper_after: vec![0; days],
            before: Vec::new(),
            after: Vec::new(),
            offers: Vec::new(),
        }
    }

    pub fn open(&mut self, pace: &Pace, prices: &[f64], first: u32, last: u32) {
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
    pub fn list_around(&mut self, dearest: u32, pace: &Pace, sizes: &mut [Size], meter: &Meter) -> usize {
        let covers = |size: &Size| size.first_day <= dearest && dearest <= size.last_day;
        let (mut first, mut last, mut effort, mut days) = (dearest, dearest, 0, 0);
        for size in sizes.iter().filter(|size| covers(size)) {
            (first, last) = (first.min(size.first_day), last.max(size.last_day));
            (effort, days) = (size.need.effort, days.max(size.need.too_few_days()));
        }
        self.reach_out(dearest, pace, [first, last], effort, days);
        let (on_sale, price) = (pace.on(dearest), self.price[dearest as usize]);
        self.offers.clear();
        // If the dearest day is free, all are.
        if days > 0 && price > 0.0 {
            self.sort_offers(pace);
            meter.spend(15 * self.offers.len());
        }
        let (mut count, mut usable) = (0, 0);
        meter.spend(30 + 9 * (self.before.len() + self.after.len()) + 4 * sizes.len());
        for size in sizes.iter_mut().filter(|size| covers(size)) {
            while self.after.get(usable).is_some_and(|reach| reach.heads < size.need.effort) {
                usable += 1;
            }
            let listed = size.spans.len();
            if size.need.is_plain() {
                self.list_plain(size, dearest, on_sale, price, usable);
            } else {
                self.list_stage(size, dearest, on_sale, price);
                meter.spend((size.spans.len() - listed) * 2 * self.offers.len());
            }
            count += size.spans.len() - listed;
        }
        meter.spend(9 * count);
        count
    }

    /// Goes out on both sides until the cheaper days alone have `effort` heads, on more than `days` days.
    fn reach_out(&mut self, dearest: u32, pace: &Pace, [first, last]: [u32; 2], effort: u32, days: usize) {
        let price = self.price[dearest as usize];
        let nothing = Reach { day: dearest, heads: 0, cost: 0.0 };
        let extend = |reach: Reach, day: u32, prices: &[f64]| {
            let heads = pace.on(day);
            Reach { day, heads: reach.heads + heads, cost: reach.cost + f64::from(heads) * prices[day as usize] }
        };
        self.before.clear();
        let mut reach = nothing;
        while reach.heads < effort || self.before.len() <= days {
            self.before.push(reach);
            let day = self.cheaper_from_left(reach.day - 1, first, price);
            if day < first {
                break;
            }
            reach = extend(reach, day, &self.price);
        }
        self.after.clear();
        let mut reach = nothing;
        while reach.heads < effort || self.after.len() <= days {
            self.after.push(reach);
            let day = self.cheaper_from_right(reach.day + 1, last, price);
            if day > last {
                break;
            }
            reach = extend(reach, day, &self.price);
        }
    }

    fn sort_offers(&mut self, pace: &Pace) {
        let offer =
            |reach: &Reach| Offer { day: reach.day, heads: pace.on(reach.day), price: self.price[reach.day as usize] };
        // Prices tend to fall, so this is nearly the order already.
        self.offers.extend(self.after[1..].iter().rev().chain(&self.before[1..]).map(offer));
        self.offers.sort_unstable_by_key(|offer| offer.price.to_bits());
    }

    /// The first `usable` reaches after the day have too few heads by themselves.
    #[inline]
    fn list_plain(&self, size: &mut Size, dearest: u32, on_sale: u32, price: f64, usable: usize) {
        let (effort, mut end) = (size.need.effort, usable);
        while self.after[end - 1].day > size.last_day {
            end -= 1;
        }
        for left in self.before.iter().take_while(|left| left.heads < effort && left.day >= size.first_day) {
            let wanted = effort - left.heads;
            while self.after[end - 1].heads >= wanted {
                end -= 1;
            }
            for right in self.after[..end].iter().rev().take_while(|right| right.heads + on_sale >= wanted) {
                let cost = left.cost + right.cost + f64::from(wanted - right.heads) * price;
                size.spans.push(Span { first: left.day, last: right.day, dearest, cost });
            }
        }
    }

    fn list_stage(&self, size: &mut Size, dearest: u32, on_sale: u32, price: f64) {
        let Size { need, first_day, last_day, spans } = size;
        let is_enough = |days: usize, heads: u32| days > need.too_few_days() && heads >= need.effort;
        let mut end = self.after.partition_point(|right| right.day <= *last_day);
        for (left_days, left) in self.before.iter().enumerate().take_while(|(_, left)| left.day >= *first_day) {
            while end > 0 && is_enough(left_days + end - 1, left.heads + self.after[end - 1].heads) {
                end -= 1;
            }
            for (right_days, right) in self.after[..end].iter().enumerate().rev() {
                if !is_enough(left_days + right_days + 1, left.heads + right.heads + on_sale) {
                    break;
                }
                let mut basket = need.basket();
                let is_within = |offer: &Offer| offer.day.wrapping_sub(left.day) <= right.day - left.day;
                // What the cheaper days save against buying all on the dearest.
                let savings = self
                    .offers
                    .iter()
                    .map(|offer| f64::from(basket.take_if(is_within(offer), offer.heads)) * (price - offer.price));
                let cost = f64::from(need.effort) * price - savings.sum::<f64>();
                spans.push(Span { first: left.day, last: right.day, dearest, cost });
            }
        }
    }
}
