//! Orders of jobs to start the search from.

use fastrand::Rng;

use crate::bound::FinishGuess;
use crate::reduce::{NEVER, Reduced};

/// The jobs that are done, by finish day. With one skill a worker and no crew limit, a plan's jobs in this
/// order decode to a plan as good.
pub(crate) fn by_finish(finish: &[u32]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..finish.len()).filter(|&job| finish[job] != NEVER).collect();
    order.sort_by_key(|&job| finish[job]);
    order
}

/// Each of `wanted` in turn, after those of its dependencies that have no place yet.
pub(crate) fn with_dependencies(problem: &Reduced, wanted: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut placed = vec![false; problem.jobs.len()];
    let mut order = Vec::new();
    let mut path = Vec::new();
    for job in wanted {
        if !placed[job] {
            path.push((job, problem.jobs[job].preds.iter()));
        }
        while let Some((job, preds)) = path.last_mut() {
            if let Some(&pred) = preds.find(|&&pred| !placed[pred]) {
                path.push((pred, problem.jobs[pred].preds.iter()));
            } else {
                placed[*job] = true;
                order.push(*job);
                path.pop();
            }
        }
    }
    order
}

/// The goals that the priced projects mostly meet, in the order in which they meet them.
pub(crate) fn from_guesses(problem: &Reduced, guesses: &[FinishGuess], rng: &mut Rng) -> Vec<usize> {
    let threshold = 0.3 + 0.4 * rng.f32();
    let mut goals: Vec<usize> = (0..guesses.len()).filter(|&job| guesses[job].paid > threshold).collect();
    goals.sort_by(|&a, &b| guesses[a].day().total_cmp(&guesses[b].day()));
    with_dependencies(problem, goals)
}

/// How many jobs two orders share at the front, and how many more at the back.
pub(super) fn common_ends(one: &[usize], other: &[usize]) -> (usize, usize) {
    let front = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    (front, one[front..].iter().rev().zip(other[front..].iter().rev()).take_while(|(a, b)| a == b).count())
}
