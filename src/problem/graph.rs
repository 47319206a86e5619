//! Walks over the dependency graph. None recurses, so long chains are safe.

use petgraph::unionfind::UnionFind;

use super::instance::Task;

/// Task indices with each after its dependencies, or the indices along a cycle.
pub(super) fn dependency_order(tasks: &[Task]) -> Result<Vec<usize>, Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        OnPath,
        Done,
    }
    let mut marks = vec![Mark::New; tasks.len()];
    let mut order = Vec::with_capacity(tasks.len());
    let mut path = Vec::new();
    for root in 0..tasks.len() {
        if marks[root] == Mark::New {
            path.push((root, tasks[root].needs.iter()));
        }
        while let Some((task, needs)) = path.last_mut() {
            marks[*task] = Mark::OnPath;
            match needs.find(|&&need| marks[need] != Mark::Done) {
                Some(&need) if marks[need] == Mark::OnPath => {
                    let on_path = path.iter().map(|(task, _)| *task);
                    return Err(on_path.skip_while(|&task| task != need).collect());
                }
                Some(&need) => path.push((need, tasks[need].needs.iter())),
                None => {
                    marks[*task] = Mark::Done;
                    order.push(*task);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}

/// For each of `wanted`, its effort plus that of all it depends on, each task once.
pub(super) fn chain_efforts(tasks: &[Task], order: &[usize], wanted: &[usize]) -> Vec<u64> {
    // A task with one dependency just adds to that one's chain; only joins need a sweep.
    let mut needed = vec![false; tasks.len()];
    wanted.iter().for_each(|&task| needed[task] = true);
    let mut projects = UnionFind::new(tasks.len());
    for &task in order.iter().rev() {
        if let [only] = tasks[task].needs[..] {
            needed[only] |= needed[task];
        }
        for &need in &tasks[task].needs {
            projects.union(task, need);
        }
    }
    let project = projects.into_labeling();
    let mut by_project = order.to_vec();
    by_project.sort_by_key(|&task| project[task]);

    let mut chain = vec![0; tasks.len()];
    let mut serves = vec![0u64; tasks.len()];
    for members in by_project.chunk_by(|&a, &b| project[a] == project[b]) {
        let is_join = |&at: &usize| needed[members[at]] && tasks[members[at]].needs.len() > 1;
        let joins: Vec<usize> = (0..members.len()).filter(is_join).collect();
        for batch in joins.chunks(64) {
            for (bit, &at) in batch.iter().enumerate() {
                serves[members[at]] = 1 << bit;
            }
            let totals = sweep(tasks, &members[..=batch[batch.len() - 1]], &mut serves);
            for (&at, total) in batch.iter().zip(totals) {
                chain[members[at]] = total;
            }
        }
    }
    for &task in order {
        match tasks[task].needs[..] {
            [] => chain[task] = u64::from(tasks[task].effort),
            [only] => chain[task] = u64::from(tasks[task].effort) + chain[only],
            _ => {}
        }
    }
    wanted.iter().map(|&task| chain[task]).collect()
}

/// Passes each task's bits in `serves` down to all it depends on, clearing them on the way,
/// and returns the effort that each bit met.
fn sweep(tasks: &[Task], members: &[usize], serves: &mut [u64]) -> [u64; 64] {
    // Summing by half-byte takes 16 steps a task in place of 64.
    let mut by_nibble = [[0; 16]; 16];
    for &task in members.iter().rev() {
        let bits = std::mem::take(&mut serves[task]);
        if bits == 0 {
            continue;
        }
        tasks[task].needs.iter().for_each(|&need| serves[need] |= bits);
        for (nibble, sums) in by_nibble.iter_mut().enumerate() {
            sums[(bits >> (4 * nibble)) as usize & 15] += u64::from(tasks[task].effort);
        }
    }
    std::array::from_fn(|bit| {
        let with_bit = (0..16).filter(|value| value >> (bit % 4) & 1 == 1);
        with_bit.map(|value| by_nibble[bit / 4][value]).sum()
    })
}
