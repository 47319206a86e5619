use super::program::Program;
use super::*;
use crate::reduce::{Plan, Reduced};
use crate::testing::for_cases;
use crate::{Schedule, check};

const SETTINGS: Settings = Settings { threads: 1, seed: 0 };

/// The last solution and the last bound that HiGHS reports.
fn solved(program: Program) -> (Vec<Fact>, i64) {
    let (mut solution, mut bound) = (Vec::new(), i64::MAX);
    let mut on_report = |report| match report {
        Report::Solution(facts) => solution = facts,
        Report::Bound(units) => bound = units,
    };
    solve_in_child(|| program, &SETTINGS, &|| false, &mut on_report).unwrap();
    (solution, bound)
}

#[test]
fn both_models_reach_the_enumerated_optimum_unaided() {
    for_cases(180, |seed, instance, rules, optimum| {
        let (facts, bound) = solved(worker::build(instance, rules, &Schedule::default()));
        let score = check(instance, rules, &worker::schedule(instance, &facts)).score();
        assert_eq!((score, 125 * bound as u64), (Some(optimum), optimum), "seed {seed}");

        let problem = Reduced::new(instance, rules);
        if optimum == 0 {
            return;
        }
        let pooled = || pooled::build(&problem, instance, &problem.windows, &Plan::new(&problem, Vec::new()));
        let (facts, bound) = solved(pooled());
        let score = check(
            instance,
            rules,
            &Plan::from_finish_days(&problem, &pooled::finish_days(&problem, &facts))
                .unwrap()
                .to_schedule(&problem, instance),
        )
        .score();
        assert_eq!((score, 125 * bound as u64), (Some(optimum), optimum), "seed {seed}");

        for (cutoff, expected) in [(bound - 1, bound), (bound, -1)] {
            let mut program = pooled();
            program.demand_more_than(cutoff);
            assert_eq!(solved(program).1, expected, "seed {seed}");
        }
    });
}

#[test]
fn a_start_satisfies_every_row_of_both_models() {
    crate::testing::for_generated(60, 3, |rng, instance, rules| {
        let problem = Reduced::new(instance, rules);
        let plan = crate::testing::random_plan(&problem, rng);
        let schedule = plan.to_schedule(&problem, instance);
        for program in
            [pooled::build(&problem, instance, &problem.windows, &plan), worker::build(instance, rules, &schedule)]
        {
            assert_eq!(program.rows_broken_by_start(), Vec::<String>::new());
            assert_eq!(
                program.start.iter().zip(&program.gains).map(|(value, gain)| value * gain).sum::<f64>(),
                plan.score as f64
            );
        }
    });
}

#[test]
fn a_child_that_dies_is_an_error() {
    let result = solve_in_child(|| std::panic::resume_unwind(Box::new(())), &SETTINGS, &|| false, &mut |_| ());
    assert_eq!(result, Err("its process ended without an answer".into()));
}
