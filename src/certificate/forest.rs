//! Joins the jobs' starts and finishes into trees, by the dependencies that the certificate keeps.

use std::cmp::Reverse;

use super::CertificateError;
use super::budget::Budget;
use super::projects::Projects;

const STEPS_PER_EVENT: usize = 100;

/// A job's first day of work, or its finish.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Event(pub usize);

impl Event {
    pub fn start(job: usize) -> Self {
        Self(2 * job)
    }

    pub fn finish(job: usize) -> Self {
        Self(2 * job + 1)
    }

    pub fn job(self) -> usize {
        self.0 / 2
    }

    pub fn is_start(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

/// An event, and its parent unless it is a root.
pub(super) type Branch = (Event, Option<Event>);

/// Every event of a possible job, each after its children.
///
/// The child with the largest subtree comes first. An event that has met one child and waits for
/// another then has over twice that one's descendants, so no more than 18 events ever wait at once.
pub(super) fn leaves_first(
    projects: &Projects,
    kept: &[(u64, u64)],
    budget: &mut Budget,
) -> Result<Vec<Branch>, CertificateError> {
    let mut neighbours = Vec::with_capacity(2 * projects.jobs.len());
    for job in 0..projects.jobs.len() {
        budget.spend(STEPS_PER_EVENT)?;
        neighbours.extend([vec![Event::finish(job)], vec![Event::start(job)]]);
    }
    for &(before, after) in kept {
        budget.spend(STEPS_PER_EVENT)?;
        let (pred, succ) = projects.dependency(before, after)?;
        neighbours[Event::finish(pred).0].push(Event::start(succ));
        neighbours[Event::start(succ).0].push(Event::finish(pred));
    }
    let mut sizes = vec![1; neighbours.len()];
    for (event, parent) in walk(projects, &neighbours, budget)? {
        if let Some(parent) = parent {
            sizes[parent.0] += sizes[event.0];
        }
    }
    neighbours.iter_mut().for_each(|events| events.sort_by_key(|event| Reverse(sizes[event.0])));
    walk(projects, &neighbours, budget)
}

/// Goes through each tree depth first. In the result, an event follows its subtrees in the order of `neighbours`.
fn walk(projects: &Projects, neighbours: &[Vec<Event>], budget: &mut Budget) -> Result<Vec<Branch>, CertificateError> {
    let mut seen = vec![false; neighbours.len()];
    let mut order = Vec::new();
    for root in (0..projects.jobs.len()).filter(|&job| projects.jobs[job].is_possible()).map(Event::start) {
        let mut stack = if seen[root.0] { Vec::new() } else { vec![(root, None)] };
        while let Some((event, parent)) = stack.pop() {
            budget.spend(STEPS_PER_EVENT)?;
            if std::mem::replace(&mut seen[event.0], true) {
                return Err(CertificateError::Damaged("its kept dependencies are no forest".into()));
            }
            order.push((event, parent));
            let children = neighbours[event.0].iter().filter(|&&other| Some(other) != parent);
            stack.extend(children.map(|&child| (child, Some(event))));
        }
    }
    order.reverse();
    Ok(order)
}
