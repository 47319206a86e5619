//! Who is still free on each day, as work is booked and released.
//!
//! Work is booked by skill. Where workers have several skills, earlier bookings move between
//! pools to make room, so what can be booked depends only on the totals booked so far.

use std::ops::Range;

use super::{Bookings, Reduced};

#[derive(Clone)]
pub(crate) struct Board<'a> {
    problem: &'a Reduced,
    /// Pool and skill of every way to use a worker, ordered by skill.
    roles: Vec<(usize, usize)>,
    roles_of_skill: Vec<Range<usize>>,
    roles_of_pool: Vec<Vec<usize>>,
    /// For each skill whose workers have no other, its one pool.
    only_pool: Vec<Option<usize>>,
    /// Free heads by day and pool, and booked heads by day and role.
    free: Vec<u16>,
    booked: Vec<u16>,
    /// For each skill, one bit a day: clear when it is known that nobody can be had.
    open: Vec<u64>,
    words: usize,
    reached: Vec<Reached>,
    is_reached: Vec<bool>,
}

/// A skill that could give up a worker to the skill at `from`, who would change from role
/// `leaves` to role `joins`.
#[derive(Clone, Copy)]
struct Reached {
    skill: usize,
    from: usize,
    leaves: usize,
    joins: usize,
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Reduced) -> Self {
        let staff = &problem.staff;
        let (mut roles, mut roles_of_skill) = (Vec::new(), Vec::new());
        let mut roles_of_pool = vec![Vec::new(); staff.pools.len()];
        for (skill, pools) in staff.pools_of.iter().enumerate() {
            roles_of_skill.push(roles.len()..roles.len() + pools.len());
            for &pool in pools {
                roles_of_pool[pool].push(roles.len());
                roles.push((pool, skill));
            }
        }
        let (days, skills) = (problem.days as usize + 1, problem.skills.len());
        // A spare word at the end stays open, which ends every scan.
        let words = days / 64 + 2;
        Self {
            problem,
            only_pool: (0..skills).map(|skill| staff.is_alone(skill).then(|| staff.pools_of[skill][0])).collect(),
            free: (0..days).flat_map(|day| staff.pools.iter().map(move |pool| pool.heads[day])).collect(),
            booked: vec![0; days * roles.len()],
            open: vec![u64::MAX; words * skills],
            words,
            reached: Vec::new(),
            is_reached: vec![false; skills],
            roles,
            roles_of_skill,
            roles_of_pool,
        }
    }

    /// Just after `book` found nobody for `skill`: the skills of which any booking could give way to it.
    pub fn rivals(&self, skill: usize) -> impl Iterator<Item = usize> {
        let shared = if self.only_pool[skill].is_some() { &[] } else { &self.reached[1..] };
        shared.iter().map(|reached| reached.skill).chain([skill])
    }

    /// Each pool with the heads it gives to `skill` on `day`.
    pub fn sources(&self, skill: usize, day: u32) -> impl Iterator<Item = (usize, u16)> {
        let (free, booked) = self.rows(day);
        self.roles_of_skill[skill].clone().map(move |role| match self.only_pool[skill] {
            Some(pool) => (pool, self.problem.staff.pools[pool].heads[day as usize] - self.free[free + pool]),
            None => (self.roles[role].0, self.booked[booked + role]),
        })
    }

    /// Where `day` begins in `free` and in `booked`.
    fn rows(&self, day: u32) -> (usize, usize) {
        (day as usize * self.roles_of_pool.len(), day as usize * self.roles.len())
    }

    fn book_shared(&mut self, skill: usize, day: u32, wanted: u32) -> u32 {
        let (free, booked) = self.rows(day);
        let wanted = wanted.min(u16::MAX.into()) as u16;
        let mut left = wanted;
        for role in self.roles_of_skill[skill].clone() {
            let free = &mut self.free[free + self.roles[role].0];
            let heads = left.min(*free);
            *free -= heads;
            self.booked[booked + role] += heads;
            left -= heads;
        }
        while left > 0 {
            let Some(role) = self.find_swaps(skill, day) else {
                // No skill that was reached can get another worker either.
                for reached in &self.reached {
                    self.open[reached.skill * self.words + day as usize / 64] &= !(1 << (day % 64));
                }
                break;
            };
            left -= self.apply_swaps(role, day, left);
        }
        (wanted - left).into()
    }

    /// Searches breadth first for a chain of reassignments that ends at a free worker, and returns
    /// that worker's role. The chain ends at the last entry of `reached`.
    fn find_swaps(&mut self, skill: usize, day: u32) -> Option<usize> {
        let (free, booked) = self.rows(day);
        self.reached.drain(..).for_each(|reached| self.is_reached[reached.skill] = false);
        self.reached.push(Reached { skill, from: 0, leaves: 0, joins: 0 });
        self.is_reached[skill] = true;
        let mut from = 0;
        while let Some(&Reached { skill, .. }) = self.reached.get(from) {
            for joins in self.roles_of_skill[skill].clone() {
                for &leaves in &self.roles_of_pool[self.roles[joins].0] {
                    let skill = self.roles[leaves].1;
                    if self.booked[booked + leaves] == 0 || self.is_reached[skill] {
                        continue;
                    }
                    self.is_reached[skill] = true;
                    self.reached.push(Reached { skill, from, leaves, joins });
                    let spare =
                        self.roles_of_skill[skill].clone().find(|&role| self.free[free + self.roles[role].0] > 0);
                    if spare.is_some() {
                        return spare;
                    }
                }
            }
            from += 1;
        }
        None
    }

    /// Moves up to `most` workers along the chain just found, and returns how many.
    fn apply_swaps(&mut self, role: usize, day: u32, most: u16) -> u16 {
        let (free, booked) = self.rows(day);
        let free = free + self.roles[role].0;
        let reached = &self.reached;
        let chain = std::iter::successors(reached.last(), |step| (step.from > 0).then(|| &reached[step.from]));
        let heads =
            chain.clone().map(|step| self.booked[booked + step.leaves]).fold(most.min(self.free[free]), u16::min);
        self.free[free] -= heads;
        self.booked[booked + role] += heads;
        for step in chain {
            self.booked[booked + step.leaves] -= heads;
            self.booked[booked + step.joins] += heads;
        }
        heads
    }
}

impl Bookings for Board<'_> {
    #[inline]
    fn book(&mut self, skill: usize, day: u32, wanted: u32) -> u32 {
        let Some(pool) = self.only_pool[skill] else { return self.book_shared(skill, day, wanted) };
        let free = &mut self.free[day as usize * self.roles_of_pool.len() + pool];
        let heads = wanted.min(u32::from(*free));
        *free -= heads as u16;
        self.open[skill * self.words + day as usize / 64] &= !(u64::from(*free == 0) << (day % 64));
        heads
    }

    #[inline]
    fn release(&mut self, skill: usize, day: u32, heads: u32) {
        let (free, booked) = self.rows(day);
        let (word, bit) = (day as usize / 64, 1 << (day % 64));
        if let Some(pool) = self.only_pool[skill] {
            self.free[free + pool] += heads as u16;
            self.open[skill * self.words + word] |= bit;
            return;
        }
        let mut left = heads as u16;
        for role in self.roles_of_skill[skill].clone().rev() {
            let freed = left.min(self.booked[booked + role]);
            self.booked[booked + role] -= freed;
            self.free[free + self.roles[role].0] += freed;
            left -= freed;
        }
        let staff = &self.problem.staff;
        staff.groups[staff.group_of[skill]].iter().for_each(|&other| self.open[other * self.words + word] |= bit);
    }

    #[inline]
    fn open_days(&self, skill: usize, word: usize) -> u64 {
        self.open[skill * self.words + word]
    }
}
