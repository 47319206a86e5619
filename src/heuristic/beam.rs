//! Beam search over the order of independent projects, judged by prices.
//!
//! A partial schedule is worth its score, plus the price of the worker-days still ahead of its queues,
//! plus what each remaining project could still earn at those prices. That is the price bound of what
//! is left, so it sees the cost of idle workers and of waiting projects long before the score does.

use std::collections::HashMap;

use fastrand::Rng;

use super::slots::Slots;
use crate::bound::{Forest, Pricing};
use crate::lab::P;
use crate::reduce::{NEVER, Reduced};

const MAX_SKILLS: usize = 12;
const MAX_JOBS_IN_PROJECT: usize = 24;

type Ends = [u32; MAX_SKILLS];

struct Step { job: usize, skill: usize, effort: u32, preds: Vec<usize>, first: u32, profits: Vec<f32>, paid: u32, leaf: bool }
struct Project {
    steps: Vec<Step>,
    profit: f32,
    key: u64,
}

#[derive(Clone, Copy)]
struct State {
    ends: Ends,
    key: u64,
    score: i64,
    /// How far what is placed has lowered the bound, and how far what waits is sure to.
    spent: f32,
    waiting: f32,
    parent: u32,
    project: u32,
}

pub(crate) struct Beam<'a> {
    problem: &'a Reduced,
    slots: Slots,
    /// The price of all slots up to each one.
    price_up_to: Vec<f64>,
    projects: Vec<Project>,
    pub width: usize, lead: [u32; MAX_SKILLS],
    states: Vec<State>,
    placed: Vec<u64>,
    words: usize,
    trail: Vec<Vec<(u32, u32)>>,
    best: (i64, usize, usize),
}

impl<'a> Beam<'a> {
    pub fn suits(problem: &Reduced, forest: &Forest) -> bool {
        Slots::suit(problem) && problem.skills.len() <= MAX_SKILLS && forest.projects().all(|jobs| jobs.len() <= MAX_JOBS_IN_PROJECT)
    }

    pub fn new(problem: &'a Reduced, forest: &Forest, prices: &[f32], width: usize, rng: &mut Rng, stop: &dyn Fn() -> bool) -> Option<Self> {
        let mut pricing = Pricing::new(problem, forest);
        pricing.evaluate(prices, &problem.windows, stop).ok()?;
        let mut profits = pricing.profits_by_finish(stop)?;
        let slots = Slots::new(problem);
        let (mut total, mut skill) = (0.0, usize::MAX);
        let price_up_to = slots.days().iter().map(|&day| {
            if day == 0 { skill = skill.wrapping_add(1) } else { total += f64::from(prices[forest.skill_prices(skill)][day as usize]) }
            total
        }).collect();
        let projects: Vec<Project> = forest.projects().map(|jobs| {
            let steps: Vec<Step> = jobs.iter().map(|&index| { let job = &problem.jobs[index];
                Step { job: index, skill: job.skill, effort: job.effort, preds: job.preds.iter().map(|p| jobs.binary_search(p).unwrap()).collect(), first: problem.windows[index].first, profits: std::mem::take(&mut profits[index]), paid: job.last_paid_day(), leaf: job.succs.is_empty() } }).collect();
            Project { profit: steps[0].profits[0], steps, key: rng.u64(..) }
        }).collect();
        let ends = std::array::from_fn(|skill| if skill < problem.skills.len() { slots.start(skill) } else { 0 });
        let lead = std::array::from_fn(|skill| { let (mut n, mut t) = (1e-9, 0.0);
            for p in &projects { let last = p.steps.iter().map(|s| s.first).max().unwrap(); for s in p.steps.iter().filter(|s| s.skill == skill) { n += 1.0; t += (last - problem.windows[s.job].start) as f64; } }
            (t / n).round() as u32 });
        let words = projects.len().div_ceil(64);
        let states = vec![State { ends, key: 0, score: 0, spent: 0.0, waiting: 0.0, parent: 0, project: 0 }];
        Some(Self { problem, slots, price_up_to, projects, width, lead, states, placed: vec![0; words], words, trail: Vec::new(), best: (0, 0, 0) })
    }

    /// Returns reward, price of the slots passed, price of the slots used.
    #[inline]
    fn place(&self, project: &Project, ends: &mut Ends, mut done: impl FnMut(usize)) -> (i64, f32, f32) {
        let mut finish = [0; MAX_JOBS_IN_PROJECT];
        let (mut reward, mut passed, mut used) = (0, 0.0, 0.0);
        for (at, step) in project.steps.iter().enumerate() {
            let waited = step.preds.iter().map(|&pred| finish[pred]).max().unwrap_or(0);
            let (end, day) = self.slots.join(step.skill, ends[step.skill], waited, step.effort);
            finish[at] = day;
            if day == NEVER || (step.leaf && day > step.paid) { continue }
            if step.paid > 0 { reward += self.problem.jobs[step.job].reward(day); }
            passed += self.price_up_to[end as usize] - self.price_up_to[ends[step.skill] as usize];
            used += self.price_up_to[end as usize] - self.price_up_to[(end - step.effort) as usize];
            ends[step.skill] = end;
            done(step.job);
        }
        (reward, passed as f32, used as f32)
    }

    #[inline]
    fn waiting_loss(&self, project: &Project, ends: &Ends) -> f32 {
        let mut profit = project.profit;
        for step in &project.steps {
            let (_, day) = self.slots.join(step.skill, ends[step.skill], 0, step.effort);
            profit = profit.min(step.profits[(day.saturating_sub(step.first) as usize).min(step.profits.len() - 1)]);
        }
        project.profit - profit
    }

    #[inline]
    fn lag_loss(&self, ends: &Ends) -> f32 {
        let k = self.problem.skills.len();
        let now = ends[..k].iter().map(|&e| self.slots.days()[e as usize]).max().unwrap_or(0);
        let mut loss = 0.0;
        for s in 0..k {
            let to = self.slots.join(s, 0, now.saturating_sub(self.lead[s] + 1), 0).0 as usize; let from = ends[s] as usize;
            if to > from { loss += (self.price_up_to[to] - self.price_up_to[from] - (to - from) as f64 * (self.price_up_to[to] - self.price_up_to[to - 1])).max(0.0); }
        }
        (loss * P[57]) as f32
    }

    fn has(&self, state: usize, project: usize) -> bool {
        self.placed[state * self.words + project / 64] >> (project % 64) & 1 == 1
    }

    /// Places one more project in every state. False when none can be.
    pub fn advance(&mut self) -> bool {
        let mut everywhere = vec![u64::MAX; self.words];
        for row in self.placed.chunks(self.words) { everywhere.iter_mut().zip(row).for_each(|(all, own)| *all &= own); }
        let open = (0..self.projects.len()).filter(|p| everywhere[p / 64] >> (p % 64) & 1 == 0);
        let mut earliest = self.states[0].ends;
        for s in &self.states { for k in 0..MAX_SKILLS { earliest[k] = earliest[k].min(s.ends[k]); } }
        let mut ranked: Vec<(f32, usize)> = open.clone().filter_map(|p| {
            let project = &self.projects[p];
            let mut e = self.states[0].ends; let (reward, _, used) = self.place(project, &mut e, |_| ());
            if reward == 0 { return (self.place(project, &mut earliest.clone(), |_| ()).0 > 0).then_some((0.0, p)) }
            Some((project.profit - self.waiting_loss(project, &self.states[0].ends) - (reward as f32 - used) + self.lag_loss(&e).min(self.lag_loss(&self.states[0].ends)), p))
        }).collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut children: Vec<State> = Vec::new();
        let keep = (self.width as f64 * P[54]) as usize;
        let mut limit = f32::INFINITY;
        let by_loss = |a: &State, b: &State| (a.spent + a.waiting).total_cmp(&(b.spent + b.waiting));
        let mut seen: HashMap<u64, u32> = HashMap::new();
        for (index, state) in self.states.iter().enumerate() {
            for &(_, p) in ranked.iter().filter(|(_, p)| !self.has(index, *p)).take(P[53] as usize) {
                let project = &self.projects[p];
                let mut ends = state.ends;
                let (reward, passed, used) = self.place(project, &mut ends, |_| ());
                if reward == 0 { continue }
                let spent = state.spent + project.profit + passed - reward as f32;
                if spent > limit { continue }
                let waiting = state.waiting - P[56] as f32 * self.waiting_loss(project, &state.ends) - self.lag_loss(&state.ends) + self.lag_loss(&ends);
                if spent + waiting > limit { continue }
                let child = State { ends, key: state.key ^ project.key, score: state.score + reward, spent, waiting, parent: index as u32, project: p as u32 };
                let key = if P[55] == 0. { child.key } else { ends.iter().fold(child.key, |k, &e| (k ^ e as u64).wrapping_mul(0x9E3779B97F4A7C15)) };
                let at = *seen.entry(key).or_insert(children.len() as u32) as usize;
                if at == children.len() { children.push(child) } else if by_loss(&child, &children[at]).is_lt() { children[at] = child }
                if children.len() % keep == 0 && at + 1 == children.len() {
                    let mut losses: Vec<f32> = children.iter().map(|c| c.spent + c.waiting).collect();
                    limit = *losses.select_nth_unstable_by(keep - 1, f32::total_cmp).1;
                }
            }
        }
        if children.is_empty() { return false }
        if children.len() > keep { children.select_nth_unstable_by(keep, by_loss); children.truncate(keep); }
        let mut latest = children[0].ends;
        for s in &children { for k in 0..MAX_SKILLS { latest[k] = latest[k].max(s.ends[k]); } }
        let overdue: Vec<usize> = open.filter(|&p| self.waiting_loss(&self.projects[p], &latest) > 0.0).collect();
        for child in &mut children {
            child.waiting = self.lag_loss(&child.ends) + P[56] as f32 * overdue.iter().filter(|&&p| p != child.project as usize && !self.has(child.parent as usize, p)).map(|&p| self.waiting_loss(&self.projects[p], &child.ends)).sum::<f32>();
        }
        children.sort_unstable_by(by_loss);
        children.truncate(self.width);
        let mut placed = Vec::with_capacity(children.len() * self.words);
        for (index, child) in children.iter().enumerate() {
            placed.extend_from_slice(&self.placed[child.parent as usize * self.words..][..self.words]);
            placed[index * self.words + child.project as usize / 64] |= 1 << (child.project % 64);
            if child.score > self.best.0 { self.best = (child.score, self.trail.len() + 1, index); }
        }
        if P[79] > 2. { eprint!("{:.0}+{:.0} ", children[0].spent, children[0].waiting); }
        self.trail.push(children.iter().map(|child| (child.parent, child.project)).collect());
        (self.states, self.placed) = (children, placed);
        true
    }

    pub fn best_order(&self) -> Vec<usize> {
        let (_, depth, mut index) = self.best;
        let mut projects = Vec::new();
        for level in self.trail[..depth].iter().rev() {
            projects.push(level[index].1 as usize);
            index = level[index].0 as usize;
        }
        let mut ends = std::array::from_fn(|skill| if skill < self.problem.skills.len() { self.slots.start(skill) } else { 0 });
        let mut order = Vec::new();
        projects.iter().rev().for_each(|&p| { self.place(&self.projects[p], &mut ends, |job| order.push(job)); });
        order
    }
}
