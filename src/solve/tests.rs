use super::*;
use crate::testing::for_cases;
use crate::verify;

/// Unlike the tests from outside, these cases have each task's own crew and first day, and goals with weights.
#[test]
fn every_method_is_right_about_the_enumerated_optimum_and_certifies_its_bound() {
    let methods = [Method::Auto, Method::Milp, Method::Milp, Method::Search, Method::Greedy];
    for_cases(240, |_, instance, rules, optimum| {
        for (at, method) in methods.into_iter().enumerate() {
            let (model, is_exact) = (if at == 2 { Model::Worker } else { Model::Pooled }, at < 3);
            let work_limit = (!is_exact).then_some(2);
            let options = Options { rules, method, model, work_limit, certificate: true, ..Options::default() };
            let Outcome { score, bound, certified_bound, certificate, .. } = solve(instance, &options).unwrap();
            assert!(
                score <= optimum && optimum <= bound && (!is_exact || score == bound),
                "{method:?} {rules}\n{instance}"
            );
            assert_eq!(verify(instance, rules, &certificate.unwrap()), Ok(certified_bound));
            assert!(method == Method::Milp || certified_bound == bound);
        }
    });
}

#[test]
fn a_run_that_has_stalled_stays_stopped() {
    let instance = Instance::parse("9 1 1 1\n0 0 A\n0 1 A\n0 9").unwrap();
    let options = Options { patience: Some(Duration::ZERO), ..Options::default() };
    let budget = Budget::new(&Reduced::new(&instance, options.rules), &options, Instant::now());
    assert_eq!(budget.end(), None);
    budget.renew_patience();
    while budget.end().is_none() {}
    budget.renew_patience();
    assert_eq!(budget.end(), Some(StopReason::Stalled));
}
