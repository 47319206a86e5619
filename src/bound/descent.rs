//! Moves prices against the excess demand, at every time scale at once.
//!
//! Work moves easily between neighbouring days, so steps day by day take very long to shape a
//! whole season's prices. Here each row of excess is summed over 1, 2, 4, ... days, and each sum
//! moves its days at a speed set by its own recent size, as in the Adam method.

use std::ops::Range;

use super::forest::Forest;
use crate::lab::P;

pub(crate) struct Descent {
    /// Each row of prices, where its sums' mean squares lie, and its speed.
    rows: Vec<(Range<usize>, usize, f32, f32)>,
    pub momentum: Vec<f32>,
    heading: Vec<f32>,
    mean_squares: Vec<f32>,
    steps: i32,
    /// The share of the momentum that outlasts a step.
    pub inertia: f32,
    direction: Vec<f32>,
    raw: Vec<f32>,
}

impl Descent {
    pub fn new(forest: &Forest, skills: usize) -> Self {
        let skills = (0..skills).map(|skill| (forest.skill_prices(skill), 1.0, P[20] as f32));
        let links = forest.links.iter().map(|link| (link.prices.clone(), P[21] as f32, P[22] as f32));
        let mut sums = 0;
        let with_sums = |(row, speed, growth): (Range<usize>, f32, f32)| {
            sums += sums_for(row.len());
            (row.clone(), sums - sums_for(row.len()), speed, growth)
        };
        let lineups = forest.lineups.iter().map(|lineup| (lineup.prices.clone(), P[59] as f32, P[49+9] as f32));
        let rows: Vec<_> = skills.chain(links).chain(lineups).map(with_sums).collect();
        let room = vec![0.0; sums_for(rows.iter().map(|row| row.0.len()).max().unwrap_or(0))];
        Self { rows, heading: vec![0.0; forest.price_count], momentum: vec![0.0; forest.price_count], mean_squares: vec![0.0; sums], steps: 0, inertia: P[23] as f32, direction: room.clone(), raw: room }
    }

    /// Drops what is known of the excess's size, when that is about to change.
    pub fn forget(&mut self) {
        self.steps = 0;
    }

    pub fn halt(&mut self) {
        self.momentum.fill(0.0);
    }

    /// Moves `prices` against `excess`. `step` says how far, given how steeply the bound should then fall.
    pub fn advance(&mut self, prices: &mut [f32], excess: &[f32], step: impl FnOnce(f64) -> f64) {
        let slope = self.aim(prices, excess);
        let step = step(slope.into()) as f32;
        prices.iter_mut().zip(&self.heading).for_each(|(price, heading)| *price = (*price + step * heading).max(0.0));
    }

    /// Sets the heading and returns the slope along it.
    fn aim(&mut self, prices: &[f32], excess: &[f32]) -> f32 {
        let mut slope = 0.0;
        self.steps = (self.steps + 1).min(100);
        let fresh = 1.0 / self.steps as f32;
        let (keep, ahead, rel) = (self.inertia, (1.0-self.inertia)*P[24] as f32*10., P[25] as f32);
        for (row, sums, speed, growth) in &self.rows {
            let (prices, excess, momentum) = (&prices[row.clone()], &excess[row.clone()], &mut self.momentum[row.clone()]);
            let out = &mut self.heading[row.clone()];
            let (direction, raw) = (&mut self.direction[..row.len()], &mut self.raw[..row.len()]);
            let mut any = false;
            for day in 0..row.len() {
                let mean = keep * momentum[day] + (1.0 - keep) * excess[day];
                momentum[day] = if mean.abs() < 1e-6 { 0.0 } else { mean };
                // A price at zero that would fall must not drag its neighbours down.
                let free = prices[day] > 0.0 || momentum[day] > 0.0;
                any |= free;
                out[day] = if free { 1.0 + rel * prices[day] } else { 0.0 };
                direction[day] = if free { mean + ahead * (excess[day] - mean) } else { 0.0 };
                raw[day] = if free { excess[day] } else { 0.0 };
            }
            if any {
                spread(&mut self.direction, &mut self.raw, &mut self.mean_squares[*sums..], row.len(), *speed, *growth, fresh);
                out.iter_mut().zip(&self.direction).for_each(|(out, direction)| *out *= direction);
                slope += out.iter().zip(&*momentum).map(|(heading, mean)| heading * mean).sum::<f32>();
            }
        }
        slope
    }
}

fn sums_for(len: usize) -> usize {
    if len > 2 { len + sums_for(len / 2 + 1) } else { len + 1 }
}

/// Replaces the first `len` of `direction` by its normalised sums at this and all coarser scales.
fn spread(direction: &mut [f32], raw: &mut [f32], mean_squares: &mut [f32], len: usize, speed: f32, growth: f32, fresh: f32) {
    let (direction, coarse) = direction.split_at_mut(len);
    let (raw, coarse_raw) = raw.split_at_mut(len);
    let (mean_squares, coarse_squares) = mean_squares.split_at_mut(len);
    if len > 2 {
        coarsen(direction, coarse);
        coarsen(raw, coarse_raw);
        spread(coarse, coarse_raw, coarse_squares, len / 2 + 1, speed * growth, growth, fresh);
    }
    for ((direction, raw), mean_square) in direction.iter_mut().zip(&*raw).zip(mean_squares) {
        *mean_square += fresh * (raw * raw + 0.01 - *mean_square);
        *direction *= speed / mean_square.sqrt();
    }
    if len > 2 {
        for (pair, ends) in direction.chunks_mut(2).zip(coarse.windows(2)) {
            pair[0] += ends[0];
            if let [_, odd] = pair {
                *odd += 0.5 * (ends[0] + ends[1]);
            }
        }
    }
}

/// Each coarse sum takes one even day, and half of each day beside it.
fn coarsen(fine: &[f32], coarse: &mut [f32]) {
    let mut carried = 0.0;
    let pairs = fine.chunks_exact(2);
    coarse[fine.len() / 2] = pairs.remainder().first().copied().unwrap_or(0.0);
    for (pair, sum) in pairs.zip(coarse.iter_mut()) {
        *sum = carried + pair[0] + 0.5 * pair[1];
        carried = 0.5 * pair[1];
    }
    coarse[fine.len() / 2] += carried;
}
