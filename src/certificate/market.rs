//! The worker-days of one skill that a job can buy, and their order by price.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::CertificateError;
use super::budget::Budget;
use super::projects::Projects;

const STEPS_PER_SORTED_DAY: usize = 30;

pub(super) struct Market<'a> {
    supply: &'a [u32],
    prices: &'a [u64],
    /// The days with workers, from the first to the last that any job can use, dearest first.
    order: Vec<u32>,
    /// Each day's place in that order, counting days from `first_day`.
    places: Vec<u32>,
    first_day: usize,
    /// From this day on, no day with workers costs more than the one before.
    pub falls_from: usize,
}

impl<'a> Market<'a> {
    pub fn of_each_skill(
        projects: &'a Projects,
        prices: &[&'a [u64]],
        budget: &mut Budget,
    ) -> Result<Vec<Self>, CertificateError> {
        let days_of = |skill: usize| {
            let first = projects.jobs_of(skill).map(|job| *job.starts.start()).min().unwrap_or(1);
            first..=projects.jobs_of(skill).map(|job| *job.finishes.end()).max().unwrap_or(0)
        };
        let days: Vec<_> = (0..prices.len()).map(days_of).collect();
        budget.reserve::<[u32; 2]>(days.iter().map(|days| days.clone().count()).sum())?;
        let market = |(skill, days): (usize, RangeInclusive<usize>)| {
            budget.spend(STEPS_PER_SORTED_DAY * days.clone().count())?;
            Ok(Self::new(&projects.supply[skill], prices[skill], days))
        };
        days.into_iter().enumerate().map(market).collect()
    }

    fn new(supply: &'a [u32], prices: &'a [u64], days: RangeInclusive<usize>) -> Self {
        let mut market =
            Self { supply, prices, order: Vec::new(), places: Vec::new(), first_day: *days.start(), falls_from: 0 };
        let working_days = market.working_days(days.clone());
        let rises = |pair: &&[u32]| market.price(pair[0] as usize) < market.price(pair[1] as usize);
        market.falls_from = working_days.windows(2).rfind(rises).map_or(0, |pair| pair[0] as usize + 1);
        market.order = market.sorted(working_days);
        market.places = vec![0; days.count()];
        for (place, &day) in (0..).zip(&market.order) {
            market.places[day as usize - market.first_day] = place;
        }
        market
    }

    #[inline]
    pub fn heads(&self, day: usize) -> u32 {
        self.supply[day] - self.supply[day - 1]
    }

    #[inline]
    pub fn price(&self, day: usize) -> u64 {
        self.prices.get(day - 1).copied().unwrap_or(0)
    }

    /// Those of `days` that have workers, dearest first.
    pub fn dearest_first(
        &self,
        days: RangeInclusive<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<u32>, CertificateError> {
        let steps_to_sort = STEPS_PER_SORTED_DAY * days.clone().count();
        budget.spend(steps_to_sort.min(self.order.len()))?;
        if self.order.len() <= steps_to_sort {
            let mut order = self.order.clone();
            order.retain(|&day| days.contains(&(day as usize)));
            return Ok(order);
        }
        let mut order = self.working_days(days);
        order.sort_unstable_by_key(|&day| self.places[day as usize - self.first_day]);
        Ok(order)
    }

    fn working_days(&self, days: RangeInclusive<usize>) -> Vec<u32> {
        days.filter(|&day| self.heads(day) > 0).map(|day| day as u32).collect()
    }

    /// Any order of equal prices gives the same costs, but a day with cheaper ones on both sides is in many
    /// purchases. So of two such days, the one nearer to the middle of all cheaper days counts as cheaper.
    fn sorted(&self, mut order: Vec<u32>) -> Vec<u32> {
        let price = |day: &u32| self.price(*day as usize);
        order.sort_by_key(|day| Reverse(price(day)));
        let (mut cheaper_days, mut their_sum) = (0u64, 0u64);
        for equals in order.chunk_by_mut(|one, other| price(one) == price(other)).rev() {
            let middle = their_sum / cheaper_days.max(1);
            equals.sort_by_key(|&day| Reverse(middle.abs_diff(day.into())));
            cheaper_days += equals.len() as u64;
            their_sum += equals.iter().map(|&day| u64::from(day)).sum::<u64>();
        }
        order
    }
}
