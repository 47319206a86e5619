use std::sync::Arc;

use fastrand::Rng;

use super::energy::Narrower;
use super::*;
use crate::booking::Roster;
use crate::bound::Forest;
use crate::count::{Workforce, counted_windows};
use crate::meter::Meter;
use crate::reduce::Reduced;
use crate::testing::{
    Case, checked_units, for_cases, for_generated, holds, random_timetable, searched_prices, seeds, windows_around,
};
use crate::{Instance, Method, Model, Options, Rules, solve};

/// Runs `test` on the root of a tree with prices and of one without, each with its explorer.
fn for_both_trees(problem: &Reduced, rounds: u32, mut test: impl FnMut(&Tree, &mut Explorer)) {
    let meter = &Meter::unlimited();
    let mut workforce = Workforce::new(problem, meter);
    let windows = counted_windows(&mut workforce, meter);
    let energy = Energy::new(&workforce).unwrap();
    let priced = searched_prices(problem, &Arc::new(Forest::new(problem, 1)), rounds);
    test(
        &Tree::new(windows.clone(), priced.prices.to_vec(), priced.bound),
        &mut Explorer::new(&energy, Some(&priced.forest), meter),
    );
    let bound = problem.bound_within(&windows) as f64;
    test(&Tree::new(windows, Vec::new(), bound), &mut Explorer::new(&energy, None, meter));
}

/// Branching alone must reach `optimum` from nothing, and from just below, where every rule is at its sharpest.
fn assert_branching_proves(instance: &Instance, rules: Rules, optimum: u64) {
    let problem = Reduced::new(instance, rules);
    for first_cutoff in [0, (optimum as i64 / 125 - 1).max(0)] {
        for_both_trees(&problem, 0, |tree, explorer| {
            let mut cutoff = first_cutoff;
            while tree.has_open_node() {
                let bound = tree.bound();
                if let Some(found) = explorer.explore(tree, cutoff, &Meter::unlimited()) {
                    assert!(found.score == checked_units(&problem, instance, rules, &found) && found.score <= bound);
                    cutoff = found.score;
                }
            }
            assert_eq!((125 * cutoff as u64, tree.bound()), (optimum, cutoff), "{rules}\n{instance}");
        });
    }
}

#[test]
fn branching_finds_and_proves_the_enumerated_optimum() {
    for_cases(2400, |_, instance, rules, optimum| assert_branching_proves(instance, rules, optimum));
}

#[test]
fn branching_agrees_with_the_plain_model_beyond_enumeration() {
    for (seed, rules) in seeds(72) {
        let instance = &Case::random(seed, 2).instance();
        let options = Options { rules, method: Method::Milp, model: Model::Worker, ..Options::default() };
        let plain = solve(instance, &options).unwrap();
        assert!(plain.is_optimal(), "{instance}");
        assert_branching_proves(instance, rules, plain.score);
    }
}

/// Good heuristics hide a rule that prunes too much, since they have found the optimum already. So the
/// cutoff is set just below a good schedule, which must then survive all the way down the tree.
#[test]
fn no_step_down_the_tree_prunes_a_good_schedule() {
    let mut steps = 0;
    for_generated(36, 7, |rng, instance, rules| {
        let options = Options {
            rules,
            method: Method::Search,
            work_limit: Some(30),
            seed: rng.u64(..),
            threads: Some(1.try_into().unwrap()),
            ..Options::default()
        };
        let schedule = solve(instance, &options).unwrap().schedule;
        let problem = Reduced::new(instance, rules);
        let good = Roster::from_schedule(&problem, instance, &schedule).timetable;
        for_both_trees(&problem, 200, |tree, explorer| {
            let mut next = tree.take();
            while let Some(node) = next.take() {
                assert!(holds(&node.windows, &good) && node.bound >= good.score as f64, "{rules}\n{instance}");
                let explored = explorer.split(tree, node, good.score - 1, &Meter::unlimited());
                let is_leaf = explored.children.is_empty();
                next = explored.children.into_iter().find(|child| holds(&child.windows, &good));
                assert!(next.is_some() || (is_leaf && explored.covered >= good.score), "{rules}\n{instance}");
                steps += 1;
            }
        });
    });
    assert!(steps > 300, "only {steps} steps were taken");
}

#[test]
fn counting_worker_days_and_shaving_keep_every_timetable() {
    let (meter, mut narrowed, mut shaved) = (&Meter::unlimited(), 0, 0);
    let mut keeps = |rng: &mut Rng, instance: &Instance, rules| {
        let problem = Reduced::new(instance, rules);
        let workforce = Workforce::new(&problem, meter);
        let energy = &Energy::new(&workforce).unwrap();
        for _ in 0..20 {
            let kept = random_timetable(&problem, rng);
            let narrower = Narrower { energy, target: kept.score, meter };
            let before = windows_around(&problem, &kept, rng);
            let mut windows = before.clone();
            assert!(narrower.narrow(&mut windows) && holds(&windows, &kept), "{instance}");
            narrowed += u32::from(windows != before);
            let before = windows.clone();
            assert!(narrower.try_goals(&mut windows) && narrower.shave(&mut windows, &mut before.len()), "{instance}");
            assert!(holds(&windows, &kept), "{instance}");
            shaved += u32::from(windows != before);
        }
    };
    for_cases(600, |seed, instance, rules, _| keeps(&mut Rng::with_seed(seed), instance, rules));
    for_generated(300, 5, &mut keeps);
    assert!(narrowed > 3000 && shaved > 300, "only {narrowed} were narrowed and {shaved} shaved");
}
