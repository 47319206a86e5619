//! Takes the goals one at a time by a priority rule, and keeps each only if it is met.

use crate::reduce::{Board, Bookings, NEVER, Plan, Reduced, Shift};

/// What the priority rules know about a job with goals.
struct Candidate {
    job: usize,
    deadline: f64,
    chain_effort: f64,
    earliest: f64,
    reward: f64,
}

/// The candidate with the lowest value goes first.
const RULES: [fn(&Candidate) -> f64; 6] = [
    |goal| goal.chain_effort,
    |goal| goal.deadline,
    |goal| goal.chain_effort / goal.reward,
    |goal| goal.chain_effort * goal.deadline,
    |goal| goal.earliest,
    |goal| -goal.reward,
];

/// The best plan over all priority rules. When `stop` says so, returns the best so far.
pub(crate) fn greedy(problem: &Reduced, stop: &dyn Fn() -> bool) -> Plan {
    let with_goals = problem.jobs.iter().enumerate().filter(|(_, job)| !job.rewards.is_empty());
    let mut candidates: Vec<Candidate> = with_goals
        .map(|(index, job)| {
            // Goals that share all their dependencies also share the effort.
            let sharing = job.preds.iter().map(|&pred| problem.jobs[pred].succs.len()).min().unwrap_or(1);
            let goals = (job.rewards.len() * sharing) as f64;
            Candidate {
                job: index,
                deadline: job.rewards.iter().map(|reward| reward.deadline).max().unwrap_or(0).into(),
                chain_effort: job.rewards[0].base as f64 / 2.0 / goals,
                earliest: problem.windows[index].first.into(),
                reward: (job.reward(problem.windows[index].first) * sharing as i64).max(1) as f64,
            }
        })
        .collect();
    let mut best = Plan::new(problem, Vec::new());
    for rule in RULES.iter().take_while(|_| !stop()) {
        candidates.sort_by(|a, b| rule(a).total_cmp(&rule(b)).then(a.job.cmp(&b.job)));
        let plan = take_goals(problem, candidates.iter().map(|goal| goal.job).take_while(|_| !stop()));
        if plan.score > best.score {
            best = plan;
        }
    }
    best
}

/// Gives each of `goals` in turn, with what it still needs, the earliest free worker-days.
pub(crate) fn take_goals(problem: &Reduced, goals: impl Iterator<Item = usize>) -> Plan {
    let mut board = Board::new(problem);
    let mut shifts: Vec<Shift> = Vec::new();
    let mut finish = vec![NEVER; problem.jobs.len()];
    // A job that found no room once will hardly find it on a fuller board.
    let mut hopeless = vec![false; problem.jobs.len()];
    for goal in goals {
        if finish[goal] != NEVER {
            continue;
        }
        let before = shifts.len();
        let mut path = vec![(goal, problem.jobs[goal].preds.iter())];
        while let Some((job, preds)) = path.last_mut().filter(|(job, _)| !hopeless[*job]) {
            if let Some(&pred) = preds.find(|&&pred| finish[pred] == NEVER) {
                path.push((pred, problem.jobs[pred].preds.iter()));
                continue;
            }
            let days = problem.jobs[*job].release(&finish)..problem.windows[*job].last + 1;
            let Some(day) = board.place(problem, *job, days, &mut shifts) else { break };
            finish[*job] = day;
            path.pop();
        }
        path.iter().for_each(|(job, _)| hopeless[*job] = true);
        if problem.jobs[goal].reward(finish[goal]) == 0 {
            for shift in shifts.drain(before..) {
                board.release(problem.jobs[shift.job as usize].skill, shift.day, shift.heads);
                finish[shift.job as usize] = NEVER;
            }
        }
    }
    Plan::new(problem, shifts)
}
