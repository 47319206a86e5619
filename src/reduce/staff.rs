//! Pools of interchangeable workers.

use std::collections::{BTreeSet, HashMap};

use petgraph::unionfind::UnionFind;

use crate::problem::Instance;

pub(super) const MAX_SKILLS_FOR_ALL_TEAMS: usize = 8;

/// The workers who have exactly the same skills, among those that jobs use.
pub(crate) struct Pool {
    pub skills: Vec<usize>,
    pub workers: Vec<usize>,
    /// How many are present, by day.
    pub heads: Vec<u16>,
}

/// All the workers who have one of some skills. The work of those skills fits on a day exactly
/// when every team has enough workers for its own (Hall's theorem).
pub(crate) struct Team {
    pub pools: BTreeSet<usize>,
    /// The skills that nobody outside the team has.
    pub skills: Vec<usize>,
}

pub(crate) struct Staff {
    pub pools: Vec<Pool>,
    /// For each skill, the pools that have it, least versatile first.
    pub pools_of: Vec<Vec<usize>>,
    /// Skills that compete for workers, directly or through other skills, form a group.
    pub groups: Vec<Vec<usize>>,
    pub group_of: Vec<usize>,
}

impl Staff {
    /// `skills` lists, in rising order, the instance's skills that jobs use.
    pub fn new(instance: &Instance, skills: &[usize]) -> Self {
        let mut pools: Vec<Pool> = Vec::new();
        let mut by_skills = HashMap::new();
        for (index, worker) in instance.workers.iter().enumerate() {
            let used: Vec<usize> = worker.skills.iter().filter_map(|skill| skills.binary_search(skill).ok()).collect();
            if !used.is_empty() {
                let pool = *by_skills.entry(used).or_insert_with_key(|used| {
                    pools.push(Pool { skills: used.clone(), workers: Vec::new(), heads: Vec::new() });
                    pools.len() - 1
                });
                pools[pool].workers.push(index);
            }
        }
        pools.sort_by_key(|pool| pool.skills.len());

        let mut pools_of = vec![Vec::new(); skills.len()];
        let mut competing = UnionFind::new(skills.len());
        for (index, pool) in pools.iter_mut().enumerate() {
            pool.heads = instance.heads(&pool.workers);
            for &skill in &pool.skills {
                pools_of[skill].push(index);
                competing.union(skill, pool.skills[0]);
            }
        }
        let mut groups = vec![Vec::new(); skills.len()];
        (0..skills.len()).for_each(|skill| groups[competing.find(skill)].push(skill));
        groups.retain(|group| !group.is_empty());
        let mut group_of = vec![0; skills.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&skill| group_of[skill] = index);
        }
        Self { pools, pools_of, groups, group_of }
    }

    /// The teams of one group: all that matter, or for a group too large for that, one for each skill and one for all.
    pub fn teams(&self, group: &[usize]) -> Vec<Team> {
        let subsets: Vec<Vec<usize>> = if group.len() <= MAX_SKILLS_FOR_ALL_TEAMS {
            let subset = |bits: usize| (0..group.len()).filter(|at| bits >> at & 1 == 1).map(|at| group[at]).collect();
            (1..1 << group.len()).map(subset).collect()
        } else {
            group.iter().map(|&skill| vec![skill]).chain([group.to_vec()]).collect()
        };
        let pools_with =
            |skills: &Vec<usize>| skills.iter().flat_map(|&skill| self.pools_of[skill].iter().copied()).collect();
        let team = |pools: BTreeSet<usize>| {
            let is_covered = |&skill: &usize| self.pools_of[skill].iter().all(|pool| pools.contains(pool));
            Team { skills: group.iter().copied().filter(is_covered).collect(), pools }
        };
        // Two halves that share no worker say no more together than apart.
        let is_connected = |team: &Team| {
            let mut joined = UnionFind::new(self.pools.len());
            let pairs = team.skills.iter().flat_map(|&skill| self.pools_of[skill].windows(2));
            pairs.filter(|pair| joined.union(pair[0], pair[1])).count() + 1 == team.pools.len()
        };
        subsets.iter().map(pools_with).collect::<BTreeSet<_>>().into_iter().map(team).filter(is_connected).collect()
    }

    /// Whether the workers with this skill have no other.
    pub fn is_alone(&self, skill: usize) -> bool {
        self.groups[self.group_of[skill]].len() == 1
    }
}
