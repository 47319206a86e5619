//! From finish days to daily work. With the finish days fixed, the work is a maximum flow.

use std::collections::HashMap;

use petgraph::Direction::Incoming;
use petgraph::algo::maximum_flow::dinics;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{Shift, Timetable};
use crate::reduce::{NEVER, Reduced};

impl Timetable {
    /// Whether the flow is quick. It takes time in the square of its nodes, and cannot be stopped.
    pub fn flow_is_quick(problem: &Reduced) -> bool {
        (problem.skills.len() + problem.staff.pools.len()) * problem.days as usize <= 30_000
    }

    /// A timetable in which every job finishes by its day in `finish` and starts after those of the jobs
    /// it waits for. If there is none, the skills and days that are short of workers: a minimum cut.
    pub fn from_finish_days(problem: &Reduced, finish: &[u32]) -> Result<Self, Vec<(usize, u32)>> {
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
                let edge = network.add_edge(
                    job_node,
                    skill_node,
                    if job.pace.on(day) > 0 { job.crew.min(job.effort) } else { 0 },
                );
                shift_edges.push((index as u32, day, edge));
            }
        }
        let (total, flows) = dinics(&network, source, sink);
        let shifts = shift_edges.into_iter().map(|(job, day, edge)| Shift { job, day, heads: flows[edge.index()] });
        if u64::from(total) == demand {
            return Ok(Self::new(problem, shifts.filter(|shift| shift.heads > 0).collect()));
        }
        let is_short = reached_by_more_flow(&network, &flows, source);
        Err(skill_days.into_iter().filter(|(_, node)| is_short[node.index()]).map(|(skill_day, _)| skill_day).collect())
    }
}

fn reached_by_more_flow(network: &DiGraph<(), u32>, flows: &[u32], source: NodeIndex) -> Vec<bool> {
    let (mut is_reached, mut stack) = (vec![false; network.node_count()], vec![source]);
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut is_reached[node.index()], true) {
            let onward = network.edges(node).filter(|edge| flows[edge.id().index()] < *edge.weight());
            let back = network.edges_directed(node, Incoming).filter(|edge| flows[edge.id().index()] > 0);
            stack.extend(onward.map(|edge| edge.target()).chain(back.map(|edge| edge.source())));
        }
    }
    is_reached
}
