use fastrand::Rng;

use super::moves::{Move, Mover};
use super::*;
use crate::reduce::{NEVER, Reduced};
use crate::testing::{for_cases, for_generated, random_order};
use crate::{Instance, Rules, check};

const MOVES: [Move; 7] =
    [Move::ShiftJob, Move::ShiftBundle, Move::SwapJobs, Move::SwapBundles, Move::DropGoal, Move::AddGoal, Move::ExchangeGoals];

/// Makes random moves, keeping some and undoing others, and compares each with a fresh decoding.
fn walk<'a, D: Decoder<'a>>(problem: &'a Reduced, bundles: &Bundles, rng: &mut Rng, mut inspect: impl FnMut(&D)) {
    let mut decoder = D::new(problem, &random_order(problem, rng));
    let mut mover = Mover::new(bundles, rng.u64(..));
    for kind in MOVES.into_iter().cycle().take(140) {
        let at = rng.usize(..=decoder.sequence().order.len());
        if !mover.propose(kind, decoder.sequence(), at) {
            continue;
        }
        let (before, mut order) = (decoder.sequence().score, decoder.sequence().order.clone());
        order.splice(mover.edit.range.clone(), mover.edit.segment.iter().copied());
        assert_eq!(orders::with_dependencies(problem, order.clone()), order, "{kind:?} broke a dependency");
        let gain = D::new(problem, &order).sequence().score - before;

        let least = gain + rng.i64(-2..=1);
        let kept = decoder.replace(mover.edit.range.clone(), &mover.edit.segment, least as f64, usize::MAX);
        assert_eq!(kept, gain >= least, "{kind:?}");
        assert_eq!(decoder.sequence().score, before + if kept { gain } else { 0 }, "{kind:?}");
        assert_eq!(decoder.sequence().finish, D::new(problem, &decoder.sequence().order).sequence().finish, "{kind:?}");
        inspect(&decoder);
    }
}

fn walk_both(rng: &mut Rng, instance: &Instance, rules: Rules) {
    let problem = Reduced::new(instance, rules);
    if problem.jobs.is_empty() {
        return;
    }
    let bundles = Bundles::new(&problem);
    walk(&problem, &bundles, rng, |timeline: &Timeline| {
        let checked = check(instance, rules, &timeline.plan().to_schedule(&problem, instance));
        assert_eq!(checked.score(), Some(125 * timeline.sequence().score as u64));
    });
    if Slots::suit(&problem) {
        walk(&problem, &bundles, rng, |queues: &Queues| {
            let queued = queues.sequence();
            let placed: Vec<usize> = queued.order.iter().copied().filter(|&job| queued.finish[job] != NEVER).collect();
            let timeline = Timeline::new(&problem, &placed);
            assert!(timeline.sequence().finish.iter().zip(&queued.finish).all(|(filled, queued)| filled <= queued));
        });
    }
}

#[test]
fn each_move_gains_what_a_full_rescoring_says() {
    for_cases(240, |seed, instance, rules, _| walk_both(&mut Rng::with_seed(seed), instance, rules));
    for_generated(180, 12, walk_both);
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
