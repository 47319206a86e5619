//! An event's profit for each day on which it can fall.

use std::ops::RangeInclusive;

/// Below any real profit, and far above overflow.
pub(super) const NO_PROFIT: i128 = i128::MIN / 2;

#[derive(Default)]
pub(super) struct Table {
    first_day: usize,
    by_day: Vec<i128>,
    /// The profit if the job is not done.
    pub never: i128,
}

impl Table {
    /// Starts again with `value` on each of `days`, of which there must be some.
    pub fn reset(&mut self, days: &RangeInclusive<usize>, value: i128) {
        (self.first_day, self.never) = (*days.start(), 0);
        self.by_day.clear();
        self.by_day.resize(days.clone().count(), value);
    }

    /// The value on `day`, or on the last day if that is sooner. `day` must not come before the first.
    #[inline]
    pub fn on(&mut self, day: usize) -> &mut i128 {
        let index = (day - self.first_day).min(self.by_day.len() - 1);
        &mut self.by_day[index]
    }

    /// Adds `amount` on `day`, or on the last day if that is sooner. A day before the first gets nothing.
    pub fn add_by(&mut self, day: usize, amount: i128) {
        if day >= self.first_day {
            *self.on(day) += amount;
        }
    }

    /// Adds `gain(day)` on each day, first to last.
    pub fn add_each(&mut self, mut gain: impl FnMut(usize) -> i128) {
        self.by_day.iter_mut().zip(self.first_day..).for_each(|(value, day)| *value += gain(day));
    }

    /// Adds on each day the best of `other` that is at least `gap` days earlier.
    pub fn add_best_earlier(&mut self, other: &Table, gap: usize) {
        let mut best = highest(other.split_before(self.first_day - gap).0, NO_PROFIT);
        self.add_each(|day| {
            best = other.at_least(best, day - gap);
            best
        });
    }

    /// Adds on each day the best of `other` that is at least `gap` days later, or `otherwise` if that is more.
    pub fn add_best_later(&mut self, other: &Table, gap: usize, otherwise: i128) {
        let days = self.first_day..self.first_day + self.by_day.len();
        let mut best = highest(other.split_before(days.end + gap).1, otherwise);
        for (value, day) in self.by_day.iter_mut().zip(days).rev() {
            best = other.at_least(best, day + gap);
            *value += best;
        }
    }

    /// Replaces each day's value with the sum from that day on.
    pub fn sum_from_each_day(&mut self) {
        accumulate(self.by_day.iter_mut().rev(), 0, |sum, value| sum + value);
    }

    /// Replaces each day's value with the best from that day on.
    pub fn best_from_each_day(&mut self) {
        accumulate(self.by_day.iter_mut().rev(), NO_PROFIT, i128::max);
    }

    /// Replaces each day's value with the best up to that day.
    pub fn best_up_to_each_day(&mut self) {
        accumulate(self.by_day.iter_mut(), NO_PROFIT, i128::max);
    }

    pub fn best(&self) -> i128 {
        highest(&self.by_day, self.never)
    }

    fn split_before(&self, day: usize) -> (&[i128], &[i128]) {
        self.by_day.split_at(day.saturating_sub(self.first_day).min(self.by_day.len()))
    }

    /// The higher of `least` and the value on `day`, if the table has that day.
    #[inline]
    fn at_least(&self, least: i128, day: usize) -> i128 {
        day.checked_sub(self.first_day)
            .and_then(|index| self.by_day.get(index))
            .map_or(least, |&value| value.max(least))
    }
}

fn highest(values: &[i128], least: i128) -> i128 {
    values.iter().copied().fold(least, i128::max)
}

fn accumulate<'a>(values: impl Iterator<Item = &'a mut i128>, mut so_far: i128, join: impl Fn(i128, i128) -> i128) {
    for value in values {
        so_far = join(so_far, *value);
        *value = so_far;
    }
}
