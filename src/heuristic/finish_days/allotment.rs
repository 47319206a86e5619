//! As much of each job's work as fits within given days: a maximum flow, kept up as the days change.

use std::ops::RangeInclusive;

use crate::booking::{Board, Bookings, Shift};
use crate::meter::Meter;
use crate::reduce::Reduced;

/// A set of jobs, one bit each.
type Jobs = u128;
pub(super) const MAX_JOBS: usize = Jobs::BITS as usize;

pub(super) struct Allotment<'a> {
    problem: &'a Reduced,
    board: Board<'a>,
    /// The days each job may use; empty for a job that is not done.
    pub days: Vec<RangeInclusive<u32>>,
    /// Heads by day and job, the jobs at work on each day, and the jobs of each skill.
    heads: Vec<u32>,
    at_work: Vec<Jobs>,
    of_skill: Vec<Jobs>,
    /// The worker-days that each job still lacks, and all together.
    short: Vec<u32>,
    pub shortfall: u32,
    /// Each change of heads since the last `keep`.
    log: Vec<(usize, u32, i32)>,
    /// For the search for a path: the jobs reached, each with the position of the job it would give way to, and on what day.
    reached: Vec<(usize, usize, u32)>,
    /// The search in which each day and skill was last found full.
    full_in: Vec<u64>,
    search: u64,
}

impl<'a> Allotment<'a> {
    pub fn new(problem: &'a Reduced, days: Vec<RangeInclusive<u32>>, meter: &Meter) -> Self {
        let rows = problem.days as usize + 1;
        let mut of_skill = vec![0; problem.skills.len()];
        problem.jobs.iter().enumerate().for_each(|(index, job)| of_skill[job.skill] |= 1 << index);
        let short: Vec<u32> =
            problem.jobs.iter().zip(&days).map(|(job, days)| if days.is_empty() { 0 } else { job.effort }).collect();
        let mut allotment = Self {
            problem,
            board: Board::new(problem),
            days,
            heads: vec![0; rows * problem.jobs.len()],
            at_work: vec![0; rows],
            of_skill,
            shortfall: short.iter().sum(),
            short,
            log: Vec::new(),
            reached: Vec::new(),
            full_in: vec![0; rows * problem.skills.len()],
            search: 0,
        };
        allotment.fill(u32::MAX, meter);
        allotment.keep();
        allotment
    }

    pub fn shifts(&self) -> Vec<Shift> {
        let all = self.days.iter().enumerate().flat_map(|(job, days)| days.clone().map(move |day| (job, day)));
        all.map(|(job, day)| Shift { job: job as u32, day, heads: self.heads(job, day) })
            .filter(|shift| shift.heads > 0)
            .collect()
    }

    /// Gives the job other days, and takes away its work outside them.
    pub fn move_to(&mut self, job: usize, days: RangeInclusive<u32>) {
        for day in self.days[job].clone().filter(|day| !days.contains(day)) {
            self.take_away(job, day, self.heads(job, day));
        }
        self.days[job] = days;
    }

    /// Fits in all the work that can be, and says whether the shortfall is then at most `tolerated`.
    /// Stops as soon as it is sure not to be.
    pub fn fill(&mut self, tolerated: u32, meter: &Meter) -> bool {
        // Jobs that a failed search has reached can neither get a worker nor give one up.
        let (mut stuck, mut hopeless) = (0, 0);
        for job in 0..self.short.len() {
            while self.short[job] > 0 && stuck >> job & 1 == 0 {
                stuck |= self.find_room(job, stuck, meter).err().unwrap_or(0);
            }
            hopeless += self.short[job];
            if hopeless > tolerated {
                return false;
            }
        }
        self.shortfall <= tolerated
    }

    pub fn keep(&mut self) {
        self.log.clear();
    }

    /// Puts the work back as it was at the last `keep`. The caller puts back the days.
    pub fn undo(&mut self, meter: &Meter) {
        while let Some((job, day, change)) = self.log.pop() {
            let skill = self.problem.jobs[job].skill;
            if change > 0 {
                self.board.release(skill, day, change.unsigned_abs());
            } else {
                self.board.book(skill, day, change.unsigned_abs(), meter);
            }
            self.count(job, day, -change);
        }
    }

    fn heads(&self, job: usize, day: u32) -> u32 {
        self.heads[day as usize * self.short.len() + job]
    }

    fn count(&mut self, job: usize, day: u32, change: i32) {
        let heads = &mut self.heads[day as usize * self.short.len() + job];
        *heads = heads.wrapping_add_signed(change);
        self.at_work[day as usize] = self.at_work[day as usize] & !(1 << job) | Jobs::from(*heads > 0) << job;
        self.short[job] = self.short[job].wrapping_add_signed(-change);
        self.shortfall = self.shortfall.wrapping_add_signed(-change);
    }

    fn take_away(&mut self, job: usize, day: u32, heads: u32) {
        if heads > 0 {
            self.board.release(self.problem.jobs[job].skill, day, heads);
            self.count(job, day, -(heads as i32));
            self.log.push((job, day, -(heads as i32)));
        }
    }

    fn give(&mut self, job: usize, day: u32, wanted: u32, meter: &Meter) -> bool {
        let heads = self.board.book(self.problem.jobs[job].skill, day, wanted, meter) as i32;
        if heads > 0 {
            self.count(job, day, heads);
            self.log.push((job, day, heads));
        }
        heads > 0
    }

    /// Gets the job more work, if need be through a chain of jobs that each give way to the one before.
    /// If it cannot, returns the jobs it reached.
    fn find_room(&mut self, first: usize, stuck: Jobs, meter: &Meter) -> Result<(), Jobs> {
        self.search += 1;
        self.reached.clear();
        self.reached.push((first, 0, 0));
        let mut seen: Jobs = stuck | 1 << first;
        let mut at = 0;
        while let Some(&(job, ..)) = self.reached.get(at) {
            let skill = self.problem.jobs[job].skill;
            meter.spend(30 + 8 * self.days[job].clone().count());
            for day in self.days[job].clone() {
                let room = self.problem.jobs[job].pace.on(day) - self.heads(job, day);
                let row = day as usize * self.of_skill.len();
                if room == 0 || self.full_in[row + skill] == self.search {
                    continue;
                }
                if self.give(job, day, if at == 0 { room.min(self.short[job]) } else { 1 }, meter) {
                    return if self.pass_back(at, meter) { Ok(()) } else { Err(seen) };
                }
                let mut rivals = 0;
                for rival in self.board.rivals(skill) {
                    self.full_in[row + rival] = self.search;
                    rivals |= self.of_skill[rival];
                }
                rivals &= self.at_work[day as usize] & !seen;
                seen |= rivals;
                while rivals != 0 {
                    self.reached.push((rivals.trailing_zeros() as usize, at, day));
                    rivals &= rivals - 1;
                }
            }
            at += 1;
        }
        Err(seen)
    }

    /// The job reached at `at` has a worker-day too many, so hands one back along the chain.
    fn pass_back(&mut self, mut at: usize, meter: &Meter) -> bool {
        while at > 0 {
            let (job, before, day) = self.reached[at];
            self.take_away(job, day, 1);
            if !self.give(self.reached[before].0, day, 1, meter) {
                return false;
            }
            at = before;
        }
        true
    }
}
