//! From finish days to daily work. With the finish days fixed, the work is a maximum flow.

use std::collections::HashMap;

use petgraph::algo::maximum_flow::dinics;
use petgraph::graph::DiGraph;

use super::{Shift, Timetable};
use crate::reduce::{NEVER, Reduced};

impl Timetable {
    /// Whether the flow is quick. It takes time in the square of its nodes, and cannot be stopped.
    pub fn flow_is_quick(problem: &Reduced) -> bool {
        (problem.skills.len() + problem.staff.pools.len()) * problem.days as usize <= 30_000
    }

    /// A timetable in which every job finishes by its day in `finish` and starts after those of the jobs
    /// it waits for, if there is one.
    pub fn from_finish_days(problem: &Reduced, finish: &[u32]) -> Option<Self> {
        let mut network = DiGraph::<(), u32>::new();
        let (source, sink) = (network.add_node(()), network.add_node(()));
        let mut skill_days = HashMap::new();
        let mut pool_days = HashMap::new();
        let mut shift_edges = Vec::new();
        let mut demand = 0;
        for (index, job) in problem.jobs.iter().enumerate().filter(|&(index, _)| finish[index] != NEVER) {
            let job_node = network.add_node(());
            network.add_edge(source, job_node, job.effort);
            demand += u64::from(job.effort);
            for day in job.release(finish)..=finish[index] {
                let skill_node = *skill_days.entry((job.skill, day)).or_insert_with(|| {
                    let skill_node = network.add_node(());
                    for &pool in &problem.staff.pools_of[job.skill] {
                        let heads = problem.staff.pools[pool].heads[day as usize].into();
                        let pool_node = *pool_days.entry((pool, day)).or_insert_with(|| {
                            let pool_node = network.add_node(());
                            network.add_edge(pool_node, sink, heads);
                            pool_node
                        });
                        network.add_edge(skill_node, pool_node, heads);
                    }
                    skill_node
                });
                let edge = network.add_edge(job_node, skill_node, problem.paces[job.skill].on(day));
                shift_edges.push((index as u32, day, edge));
            }
        }
        let (total, flows) = dinics(&network, source, sink);
        let shifts = shift_edges.into_iter().map(|(job, day, edge)| Shift { job, day, heads: flows[edge.index()] });
        (u64::from(total) == demand).then(|| Self::new(problem, shifts.filter(|shift| shift.heads > 0).collect()))
    }
}
