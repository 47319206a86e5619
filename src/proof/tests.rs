use fastrand::Rng;

use super::*;
use crate::bound::{Forest, Priced};
use crate::reduce::Reduced;
use crate::testing::{Case, for_cases, for_generated, holds, random_plan, rule_options, windows_around};
use crate::{Instance, Method, Model, Options, Rules, check, solve};

/// The best score above `cutoff` by branching alone, or `cutoff` if there is none.
fn branch(instance: &Instance, rules: Rules, mut cutoff: i64) -> u64 {
    let problem = Reduced::new(instance, rules);
    let (forest, energy) = (Forest::new(&problem).unwrap(), Energy::new(&problem, instance).unwrap());
    let free = Priced { prices: vec![0.0; forest.price_count].into(), bound: problem.earliest_finish_bound() as f64 };
    let tree = Tree::new(problem.windows.clone(), free);
    let mut explorer = Explorer::new(&forest, &energy);
    while tree.has_open_node() {
        let bound = tree.bound();
        if let Some(plan) = explorer.explore(&tree, cutoff, &|| false) {
            assert_eq!(
                check(instance, rules, &plan.to_schedule(&problem, instance)).score(),
                Some(125 * plan.score as u64)
            );
            assert!(plan.score <= bound);
            cutoff = plan.score;
        }
    }
    assert_eq!(tree.bound(), cutoff);
    125 * cutoff as u64
}

#[test]
fn branching_finds_and_proves_the_enumerated_optimum() {
    for_cases(2400, |seed, instance, rules, optimum| {
        // Just below the optimum, every pruning rule is at its sharpest.
        for cutoff in [0, (optimum as i64 / 125 - 1).max(0)] {
            assert_eq!(branch(instance, rules, cutoff), optimum, "seed {seed}");
        }
    });
}

#[test]
fn branching_agrees_with_the_plain_model_beyond_enumeration() {
    for (seed, rules) in (0..72).zip(rule_options().into_iter().cycle()) {
        let instance = &Case::random(seed, 2).instance();
        let options = Options { rules, method: Method::Milp, model: Model::Worker, ..Options::default() };
        let plain = solve(instance, &options).unwrap();
        assert!(plain.is_optimal(), "{instance}");
        for cutoff in [0, (plain.score as i64 / 125 - 1).max(0)] {
            assert_eq!(branch(instance, rules, cutoff), plain.score, "{instance}");
        }
    }
}

#[test]
fn counting_worker_days_and_shaving_keep_every_plan() {
    let (mut narrowed, mut shaved) = (0, 0);
    let mut keeps = |rng: &mut Rng, instance: &Instance, rules| {
        let problem = Reduced::new(instance, rules);
        let energy = Energy::new(&problem, instance).unwrap();
        for _ in 0..20 {
            let plan = random_plan(&problem, rng);
            let before = windows_around(&problem, &plan, rng);
            let mut windows = before.clone();
            assert!(energy.narrow(&mut windows) && holds(&windows, &plan), "{instance}");
            narrowed += u32::from(windows != before);
            let before = windows.clone();
            assert!(energy.shave(&mut windows, &|| false) && holds(&windows, &plan), "{instance}");
            shaved += u32::from(windows != before);
        }
    };
    for_cases(600, |seed, instance, rules, _| keeps(&mut Rng::with_seed(seed), instance, rules));
    for_generated(300, 5, &mut keeps);
    assert!(narrowed > 3000 && shaved > 300, "only {narrowed} were narrowed and {shaved} shaved");
}
