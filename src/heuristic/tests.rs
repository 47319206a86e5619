use fastrand::Rng;

use super::moves::{Move, Mover};
use super::*;
use crate::bound::{Forest, PriceSearch};
use crate::reduce::{NEVER, Reduced};
use crate::testing::{for_cases, for_generated, random_order, random_plan};
use crate::{Instance, Rules, check};

const MOVES: [Move; 7] = [
    Move::ShiftJob,
    Move::ShiftBundle,
    Move::SwapJobs,
    Move::SwapBundles,
    Move::DropGoal,
    Move::AddGoal,
    Move::ExchangeGoals,
];

/// Makes random moves, keeping some and undoing others, and compares each with a fresh decoding.
fn walk<'a, D: Decoder<'a>>(
    problem: &'a Reduced,
    bundles: &Bundles,
    rng: &mut Rng,
    decode: impl Fn(&[usize]) -> D,
    mut inspect: impl FnMut(&D),
) {
    let mut decoder = decode(&random_order(problem, rng));
    let mut mover = Mover::new(bundles, rng.u64(..));
    for kind in MOVES.into_iter().cycle().take(140) {
        let at = rng.usize(..=decoder.sequence().order.len());
        if !mover.propose(kind, decoder.sequence(), at) {
            continue;
        }
        let (before, mut order) = (decoder.sequence().score, decoder.sequence().order.clone());
        order.splice(mover.edit.range.clone(), mover.edit.segment.iter().copied());
        assert_eq!(orders::with_dependencies(problem, order.clone()), order, "{kind:?} broke a dependency");
        let gain = decode(&order).sequence().score - before;

        let least = gain + rng.i64(-2..=1);
        let kept = decoder.replace(mover.edit.range.clone(), &mover.edit.segment, least as f64, usize::MAX);
        assert_eq!(kept, gain >= least, "{kind:?}");
        assert_eq!(decoder.sequence().score, before + if kept { gain } else { 0 }, "{kind:?}");
        assert_eq!(decoder.sequence().finish, decode(&decoder.sequence().order).sequence().finish, "{kind:?}");
        inspect(&decoder);
    }
}

fn walk_with_every_decoder(rng: &mut Rng, instance: &Instance, rules: Rules) {
    let problem = Reduced::new(instance, rules);
    if problem.jobs.is_empty() {
        return;
    }
    let bundles = Bundles::new(&problem);
    walk(
        &problem,
        &bundles,
        rng,
        |order| Timeline::new(&problem, order),
        |timeline| {
            let checked = check(instance, rules, &timeline.plan().to_schedule(&problem, instance));
            assert_eq!(checked.score(), Some(125 * timeline.sequence().score as u64));
        },
    );
    if let Some(margins) = problem.margins() {
        walk(
            &problem,
            &bundles,
            rng,
            |order| Timeline::on(margins.clone(), &problem, order),
            |counted| {
                assert_eq!(counted.plan().shifts, Timeline::new(&problem, &counted.sequence().order).plan().shifts);
            },
        );
    }
    if Slots::suit(&problem) {
        walk(
            &problem,
            &bundles,
            rng,
            |order| Queues::new(&problem, order),
            |queues| {
                let queued = queues.sequence();
                let placed: Vec<usize> =
                    queued.order.iter().copied().filter(|&job| queued.finish[job] != NEVER).collect();
                let timeline = Timeline::new(&problem, &placed);
                assert!(timeline.sequence().finish.iter().zip(&queued.finish).all(|(filled, queued)| filled <= queued));
            },
        );
    }
}

#[test]
fn each_move_gains_what_a_full_rescoring_says() {
    for_cases(240, |seed, instance, rules, _| walk_with_every_decoder(&mut Rng::with_seed(seed), instance, rules));
    for_generated(180, 12, walk_with_every_decoder);
}

#[test]
fn the_greedy_is_valid_and_wastes_nothing() {
    for_generated(120, 12, |_, instance, rules| {
        let problem = Reduced::new(instance, rules);
        let plan = greedy(&problem, &|| false);
        let mut schedule = plan.to_schedule(&problem, instance);
        let checked = check(instance, rules, &schedule);
        assert_eq!((checked.score(), checked.wasted), (Some(125 * plan.score as u64), 0));
        // The last piece of work must count, or it should not be there.
        if let Some((_, pairs)) = schedule.lines.iter_mut().rfind(|(_, pairs)| !pairs.is_empty()) {
            pairs.pop();
            assert!(check(instance, rules, &schedule).score() < checked.score());
        }
    });
}

#[test]
fn moving_finish_days_gives_only_valid_plans_and_finds_optima() {
    let mut optimal = 0;
    for_cases(300, |seed, instance, rules, optimum| {
        let problem = Reduced::new(instance, rules);
        let start = random_plan(&problem, &mut Rng::with_seed(seed));
        let Some(mut deadlines) = Deadlines::new(&problem, &start.finish, Rng::with_seed(seed)) else { return };
        let plan = deadlines.run(2000, 0.15, start.score - 1).unwrap();
        assert_eq!(
            check(instance, rules, &plan.to_schedule(&problem, instance)).score(),
            Some(125 * plan.score as u64)
        );
        optimal += u32::from(plan.score > start.score && 125 * plan.score as u64 == optimum);
    });
    assert!(optimal > 20, "only {optimal} plans were improved to the optimum");
}

#[test]
fn the_beam_comes_close_to_the_bound_on_independent_projects() {
    let instance = crate::generate(&crate::Recipe { projects: 80, days: 200, ..crate::Recipe::default() }).unwrap();
    let problem = Reduced::new(&instance, Rules::default());
    let forest = Forest::new(&problem).unwrap();
    let mut search = PriceSearch::new(&problem, &forest);
    (0..400).for_each(|_| search.round(&|| false));
    let mut beam =
        Beam::new(&problem, &forest, &search.best().prices, 1000, &mut Rng::with_seed(0), &|| false).unwrap();
    while beam.advance(&|| false) {}
    let plan = Timeline::new(&problem, &beam.best_order()).plan();
    assert!(plan.score as f64 > 0.98 * search.bound(), "{} of {}", plan.score, search.bound());
}
