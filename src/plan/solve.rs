//! Solving a plan: on enough days to hold all its work, and on more if that was not enough after all.

use std::num::NonZeroU32;
use std::time::Instant;

use super::compile::Compiled;
use super::{Plan, PlanCheck, PlanError, PlanSchedule, Standing};
use crate::certificate::Certificate;
use crate::problem::{Rules, Schedule, legal_part, quoted, with_all_work};
use crate::solve::{BoundSource, Method, Options, Outcome, SolveError, StopReason, solve, solve_with_progress};

const FIRST_DAYS: u32 = 32;
/// A draft takes at most one part in this many of the run.
const DRAFT_SHARE: u32 = 5;

/// The result of [`Plan::solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanOutcome {
    /// The best schedule found. It does all the work, and the checker has passed it.
    pub schedule: PlanSchedule,
    /// The checker's account of it.
    pub check: PlanCheck,
    /// Its rank, and the bounds.
    pub standing: Standing,
    /// What the bounds rest on.
    pub bound_source: BoundSource,
    /// The certificate, if the options asked for it.
    pub certificate: Option<Certificate>,
    /// Why the run ended.
    pub stop: StopReason,
    /// The counted work.
    pub work: u64,
    /// What the caller should know.
    pub notes: Vec<String>,
}

impl Plan {
    /// Finds the best schedule it can. Among equally good ones it stays close to `old`, which must be valid
    /// unless the plan is [`replanned_from`](Self::replanned_from) some date.
    ///
    /// `options.start` is not used. `options.gap` is the share of the finish sum that may remain in doubt, once
    /// the priority met is proved. `on_progress` is called about 20 times a second.
    pub fn solve(
        &self,
        old: Option<&PlanSchedule>,
        options: &Options,
        mut on_progress: impl FnMut(Standing),
    ) -> Result<PlanOutcome, PlanError> {
        let options = Options { started: Some(options.started.unwrap_or_else(Instant::now)), ..options.clone() };
        self.given(old)?.solve_given(old, options, &mut on_progress)
    }

    fn solve_given(
        &self,
        old: Option<&PlanSchedule>,
        mut options: Options,
        on_progress: &mut dyn FnMut(Standing),
    ) -> Result<PlanOutcome, PlanError> {
        if let Some(old) = old.filter(|_| self.from.is_none()) {
            self.check_given(options.rules, old)?.into_valid()?;
        }
        let limit = options.work_limit;
        let (mut days, mut work, mut completed) = (self.enough_days(old, &options)?, 0, None);
        let draft = if old.is_none() { self.draft_by_the_day(&options, &mut work) } else { None };
        loop {
            options.work_limit = limit.map(|limit| limit.saturating_sub(work));
            let compiled = self.compile(days, options.rules)?;
            let Compiled { instance, ranking, .. } = &compiled;
            let mut run = self.options_on(&compiled, completed.as_ref().or(old).or(draft.as_ref()), &options);
            if old.is_none() {
                run.start = run.start.map(|start| legal_part(instance, compiled.rules, &start));
                run.old = Some(Schedule::default());
            }
            run.finish_sums = Some((ranking.for_deadline, ranking.origin));
            let show =
                |progress: crate::Progress| on_progress(ranking.standing(ranking.rank(progress.score), progress.bound));
            let outcome = solve_with_progress(instance, &run, show)?;
            work += outcome.work;
            self.refuse_if_people_leave_too_soon(&compiled, &outcome)?;

            let (was_whole, found) = (is_whole(&outcome), self.schedule_of(&compiled, &outcome.schedule, old));
            let schedule = if was_whole { found } else { self.completed(&compiled, &found, &options)? };
            if was_whole || !matches!(outcome.stop, StopReason::Proved | StopReason::GapReached) {
                let schedule = self.with_leftovers(schedule, options.rules)?;
                return self.conclude(&compiled, schedule, Outcome { work, ..outcome });
            }
            days = self.days_for(&schedule).max((2 * days).min(self.most_days()));
            completed = Some(schedule);
        }
    }

    /// With a step of less than a day, a short search in whole days soon gives a good start.
    fn draft_by_the_day(&self, options: &Options, work: &mut u64) -> Option<PlanSchedule> {
        if self.calendar.steps_per_day == 1 || options.method == Method::Greedy {
            return None;
        }
        let mut daily = self.clone();
        daily.calendar.steps_per_day = 1;
        let brief = Options {
            method: Method::Search,
            time_limit: options.time_limit / DRAFT_SHARE,
            work_limit: Some(
                (2 * self.tasks.len() as u64).min(options.work_limit.unwrap_or(u64::MAX) / u64::from(DRAFT_SHARE)),
            ),
            // The finer step has a bound of its own, which is a little lower.
            gap: 0.75 * options.gap,
            certificate: false,
            is_draft: true,
            ..options.clone()
        };
        let outcome = daily.solve(None, &brief, |_| ()).ok()?;
        *work += outcome.work;
        Some(self.with_whole_days(outcome.schedule))
    }

    fn options_on(&self, compiled: &Compiled, start: Option<&PlanSchedule>, options: &Options) -> Options {
        let start = start.map(|start| self.translate(compiled, start).schedule);
        Options { rules: compiled.rules, start, ..options.clone() }
    }

    /// Somewhat more working days than the greedy needs, and as many as `old` does.
    pub(super) fn enough_days(&self, old: Option<&PlanSchedule>, options: &Options) -> Result<u32, PlanError> {
        let least =
            old.map_or(1, |old| self.days_for(old)).max(self.from.map_or(0, |from| self.calendar.days_up_to(from)));
        let mut days = least.max(self.days_all_together().max(FIRST_DAYS).min(self.most_days()));
        loop {
            let compiled = self.compile(days, options.rules)?;
            let outcome = solve(&compiled.instance, &quick(self.options_on(&compiled, old, options)))?;
            let is_stuck = !compiled.ranking.allows_whole(outcome.score) && days >= self.days_one_at_a_time();
            if is_whole(&outcome) || is_stuck {
                let used = last_step(&outcome.schedule).div_ceil(self.calendar.steps_per_day);
                return Ok((used + used / 4 + 5).max(least).min(self.most_days()).max(if is_stuck { days } else { 1 }));
            }
            days = self.more_days(days);
        }
    }

    /// Twice as many, or else too many to compile.
    fn more_days(&self, days: u32) -> u32 {
        if days < self.most_days() { (2 * days).min(self.most_days()) } else { days + 1 }
    }

    /// No fewer working days can hold the work.
    fn days_all_together(&self) -> u32 {
        let work: u32 =
            self.tasks.iter().filter(|task| self.staffing(task).is_some()).map(|task| self.steps_of(task)).sum();
        work / self.calendar.steps_per_day / self.people.len().max(1) as u32
    }

    /// So many working days hold any work that can be done at all, even one task at a time on one day a week.
    fn days_one_at_a_time(&self) -> u32 {
        let irregular =
            self.people.iter().flat_map(|person| person.away.iter().map(|&(_, last)| last).chain([person.from]));
        let last = irregular.chain(self.tasks.iter().filter_map(|task| task.not_before)).chain(self.from).max();
        let steps = self.tasks.iter().map(|task| self.steps_of(task)).fold(1, u32::saturating_add);
        let days = last
            .map_or(0, |date| self.calendar.days_up_to(date))
            .saturating_add(steps.div_ceil(self.calendar.steps_per_day));
        days.min(self.most_days())
    }

    fn refuse_if_people_leave_too_soon(&self, compiled: &Compiled, outcome: &Outcome) -> Result<(), PlanError> {
        if compiled.ranking.allows_whole(outcome.score) {
            return Ok(());
        }
        let goals = compiled.instance.goals.iter().zip(&outcome.check.goals);
        let Some((goal, fared)) = goals.filter(|(_, fared)| !fared.met).max_by_key(|(goal, _)| goal.base) else {
            return Ok(());
        };
        let (task, skill) = (&self.tasks[fared.task as usize], &self.skills[compiled.instance.tasks[goal.task].skill]);
        let finding = if compiled.ranking.allows_whole(outcome.bound) {
            "no schedule was found that finishes"
        } else {
            "no schedule finishes"
        };
        let cause = format!(
            "{finding} all work before its people leave: {} needs {skill}, and nobody is left for it",
            quoted(&task.name)
        );
        Err(task.place.error(cause))
    }

    /// `schedule`, with the work that it left out after the last of `compiled`'s days.
    fn completed(
        &self,
        compiled: &Compiled,
        schedule: &PlanSchedule,
        options: &Options,
    ) -> Result<PlanSchedule, PlanError> {
        let mut days = compiled.days.dates.len() as u32;
        loop {
            days = self.more_days(days);
            let longer = self.compile(days, options.rules)?;
            let rules = Rules {
                facts_before: NonZeroU32::new(compiled.instance.days + 1).max(longer.rules.facts_before),
                ..longer.rules
            };
            let outcome = solve(
                &longer.instance,
                &quick(Options { rules, ..self.options_on(&longer, Some(schedule), options) }),
            )?;
            if is_whole(&outcome) {
                return Ok(self.schedule_of(&longer, &outcome.schedule, Some(schedule)));
            }
            if days >= self.days_one_at_a_time() {
                self.refuse_if_people_leave_too_soon(&longer, &outcome)?;
            }
        }
    }

    /// Where the past has finished a task out of turn, what it waited for may serve no goal any more. That work gets
    /// the days that the goals leave free.
    fn with_leftovers(&self, schedule: PlanSchedule, rules: Rules) -> Result<PlanSchedule, PlanError> {
        if self.from.is_none() {
            return Ok(schedule);
        }
        let mut days = self.days_for(&schedule);
        loop {
            let compiled = self.compile(days, rules)?;
            let core = self.translate(&compiled, &schedule).schedule;
            if let Some(whole) = with_all_work(&compiled.instance, compiled.rules, &core) {
                return Ok(self.schedule_of(&compiled, &whole, Some(&schedule)));
            }
            days = self.more_days(days);
        }
    }

    fn conclude(
        &self,
        compiled: &Compiled,
        schedule: PlanSchedule,
        outcome: Outcome,
    ) -> Result<PlanOutcome, PlanError> {
        let internal = |cause: String| PlanError::Solve(SolveError::Internal { cause, schedule: None });
        let check =
            self.check_given(compiled.rules, &schedule)?.into_valid().map_err(|error| internal(error.to_string()))?;
        let standing = compiled.ranking.standing(check.rank(), outcome.bound);
        if standing.priority_bound < standing.priority_met || standing.finish_sum_bound > standing.finish_sum {
            return Err(internal(format!("a bound is beyond the checked schedule: {standing:?}")));
        }
        let Outcome { bound_source, certificate, work, mut notes, stop, .. } = outcome;
        let certified = compiled.ranking.standing(check.rank(), outcome.certified_bound);
        if certificate.is_some() && certified != standing {
            let Standing { priority_bound, finish_sum_bound, .. } = certified;
            notes.push(format!(
                "the certificate lacks the bound from HiGHS; it proves a priority of at most {priority_bound}, and a \
                 finish sum of at least {finish_sum_bound} steps"
            ));
        }
        let stop = if standing.is_optimal() { StopReason::Proved } else { stop };
        Ok(PlanOutcome { schedule, check, standing, bound_source, certificate, stop, work, notes })
    }
}

/// The greedy alone. It must not be cut short, or a whole schedule would never be seen.
fn quick(options: Options) -> Options {
    let Options { rules, start, .. } = options;
    Options { rules, start, method: Method::Greedy, is_draft: true, ..Options::default() }
}

fn is_whole(outcome: &Outcome) -> bool {
    outcome.check.goals.iter().all(|goal| goal.finish.is_some())
}

fn last_step(schedule: &Schedule) -> u32 {
    schedule.days().filter(|(_, pairs)| !pairs.is_empty()).last().map_or(0, |(step, _)| step as u32)
}
