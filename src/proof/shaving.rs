//! Narrows windows by trial: a choice that at once leaves no room is ruled out.
//!
//! The windows must be narrowed already. Each function returns false if they hold no timetable.

use super::energy::Narrower;
use super::record::Case;
use crate::meter::Steps;
use crate::reduce::Window;

/// Trials stop after about this much work, so that a large problem's node does not hold up the other solvers.
pub(super) const MAX_STEPS: Steps = 20_000_000;

impl Narrower<'_> {
    /// Tries to meet each goal that is still in doubt.
    pub(super) fn try_goals(self, windows: &mut [Window]) -> bool {
        let until = self.meter.spent() + MAX_STEPS;
        (0..windows.len()).rev().take_while(|_| self.is_before(until)).all(|job| {
            let window = windows[job];
            let paid = self.energy.problem.jobs[job].payoff.deadline_from(window.first).min(window.last);
            let in_doubt = window.is_open() && paid >= window.first && (!window.required || paid < window.last);
            if in_doubt && self.fails(windows, job, Window { required: true, last: paid, ..window }) {
                self.log.refuted(Case::FinishesBy(job, paid));
                return self.settle(windows, job, Window { first: paid + 1, ..window });
            }
            true
        })
    }

    /// Tries the ends of each goal's and each required job's window, from the last of the first `left`
    /// jobs down. Counts `left` down, and stops after about `steps`.
    pub(super) fn shave(self, windows: &mut [Window], left: &mut usize, steps: Steps) -> bool {
        let until = self.meter.spent() + steps;
        while *left > 0 && self.is_before(until) {
            *left -= 1;
            let shaved = self.shaved(windows, *left);
            if shaved != windows[*left] && !self.settle(windows, *left, shaved) {
                return false;
            }
        }
        true
    }

    pub(super) fn is_before(self, until: Steps) -> bool {
        self.meter.spent() < until && !self.meter.is_stopped()
    }

    fn shaved(self, windows: &[Window], index: usize) -> Window {
        let (job, mut window) = (&self.energy.problem.jobs[index], windows[index]);
        if !window.is_open() || (!window.required && !job.is_goal()) {
            return window;
        }
        let fails = |trial: Window| self.fails(windows, index, trial);
        let (finishes, starts) = (window.last - window.first, window.latest_start - window.start);
        window.first +=
            most_days(finishes, |days| fails(Window { required: true, last: window.first + days - 1, ..window }));
        // A job that need not be done fails no trial of being late.
        if window.required {
            window.latest_start -=
                most_days(starts, |days| fails(Window { start: window.latest_start + 1 - days, ..window }));
        }
        if window.required && !job.succs.is_empty() {
            window.last -=
                most_days(window.last - window.first, |days| fails(Window { first: window.last + 1 - days, ..window }));
        }
        let before = windows[index];
        let shaves = [
            (window.first > before.first, Case::FinishesBy(index, window.first - 1)),
            (window.latest_start < before.latest_start, Case::StartsAfter(index, window.latest_start)),
            (window.last < before.last, Case::FinishesAfter(index, window.last)),
        ];
        shaves.into_iter().filter(|&(is_shaved, _)| is_shaved).for_each(|(_, case)| self.log.refuted(case));
        window
    }

    fn fails(self, windows: &[Window], job: usize, window: Window) -> bool {
        self.assume(windows, job, window).is_none()
    }

    /// What is left of `windows` if the job is within `window`.
    pub(super) fn assume(self, windows: &[Window], job: usize, window: Window) -> Option<Vec<Window>> {
        let mut trial = windows.to_vec();
        trial[job] = window;
        self.narrow_since(windows, &mut trial).then_some(trial)
    }

    fn settle(self, windows: &mut [Window], job: usize, window: Window) -> bool {
        let before = windows.to_vec();
        windows[job] = window;
        self.narrow_since(&before, windows)
    }
}

/// Gallops to a number of days, up to `most`, that `is_ruled_out`; 0 if even one is not.
fn most_days(most: u32, is_ruled_out: impl Fn(u32) -> bool) -> u32 {
    let (mut days, mut leap) = (0, 1);
    while leap > 0 && days + leap <= most {
        if is_ruled_out(days + leap) {
            days += leap;
            leap *= 2;
        } else {
            leap /= 4;
        }
    }
    days
}
