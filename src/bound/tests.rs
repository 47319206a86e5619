use fastrand::Rng;

use super::*;
use crate::reduce::Reduced;
use crate::testing::{for_cases, for_generated, holds, random_plan, windows_around};
use crate::verify;

/// Whole prices bring ties, and fractional ones rounding.
fn random_prices(forest: &Forest, rng: &mut Rng) -> Vec<f32> {
    let (height, whole) = (4.0 * rng.f32(), rng.bool());
    let price = |_| if whole { (height * rng.f32()).floor() } else { height * rng.f32() };
    (0..forest.price_count).map(price).collect()
}

fn forests(problem: &Reduced) -> impl Iterator<Item = Forest> {
    Forest::new(problem).into_iter().chain(Forest::with_lineups(problem))
}

fn searched_prices(problem: &Reduced, forest: &Forest, rounds: u32) -> Priced {
    let mut search = PriceSearch::new(problem, forest);
    (0..rounds).for_each(|_| search.round(&|| false));
    search.best()
}

#[test]
fn no_prices_give_a_bound_below_the_optimum() {
    let mut tight = [0; 2];
    for_cases(1200, |seed, instance, rules, optimum| {
        let problem = Reduced::new(instance, rules);
        let rng = &mut Rng::with_seed(seed);
        for forest in forests(&problem) {
            let mut pricing = Pricing::new(&problem, &forest);
            for _ in 0..5 {
                let bound = pricing.evaluate(&random_prices(&forest, rng), &problem.windows, &|| false).unwrap();
                assert!(125.0 * bound >= optimum as f64, "seed {seed}");
            }
            let bound = 125 * searched_prices(&problem, &forest, 150).bound as u64;
            assert!(bound >= optimum, "seed {seed}");
            tight[usize::from(!forest.lineups.is_empty())] += u32::from(bound == optimum);
        }
    });
    assert!(
        tight[0] > 700 && tight[1] > 100,
        "without and with line-ups, the bound met the optimum only {tight:?} times"
    );
}

#[test]
fn the_verifier_computes_the_same_bound() {
    let agree = |rng: &mut Rng, instance: &crate::Instance, rules| {
        let problem = Reduced::new(instance, rules);
        let forest = forests(&problem).take(rng.usize(1..=2)).last().unwrap();
        let prices = random_prices(&forest, rng);
        let bound = Pricing::new(&problem, &forest).evaluate(&prices, &problem.windows, &|| false).unwrap();
        let (random, searched) = (Priced { prices: prices.into(), bound }, searched_prices(&problem, &forest, 40));
        for found in [None, Some((&forest, &random)), Some((&forest, &searched))] {
            let certificate = certify(instance, rules, &problem, found);
            assert_eq!(verify(instance, rules, &certificate), Ok(certificate.bound()), "{instance}");
        }
    };
    for_cases(600, |seed, instance, rules, _| agree(&mut Rng::with_seed(seed), instance, rules));
    for_generated(120, 5, agree);
}

#[test]
fn trimming_keeps_every_plan_that_reaches_the_target() {
    let mut trimmed = 0;
    let mut keeps = |rng: &mut Rng, instance: &crate::Instance, rules| {
        let problem = Reduced::new(instance, rules);
        let forest = Forest::new(&problem).unwrap();
        let mut pricing = Pricing::new(&problem, &forest);
        for prices in [random_prices(&forest, rng), searched_prices(&problem, &forest, 60).prices.to_vec()] {
            let plan = (0..20).map(|_| random_plan(&problem, rng)).max_by_key(|plan| plan.score).unwrap();
            for mut windows in [problem.windows.clone(), windows_around(&problem, &plan, rng)] {
                let slack = pricing.evaluate(&prices, &windows, &|| false).unwrap() - plan.score as f64;
                assert!(slack >= 0.0, "{instance}");
                trimmed += u32::from(pricing.trim(&mut windows, slack));
                assert!(problem.tighten(&mut windows) && holds(&windows, &plan), "{instance}");
            }
        }
    };
    for_cases(900, |seed, instance, rules, _| keeps(&mut Rng::with_seed(seed), instance, rules));
    for_generated(240, 4, &mut keeps);
    assert!(trimmed > 1000, "only {trimmed} windows were trimmed");
}
