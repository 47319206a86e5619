//! Narrows windows by trial: a choice that at once leaves no room is ruled out.

use super::energy::Energy;
use crate::reduce::Window;

impl Energy<'_> {
    /// Tries each goal, and the ends of each required job's window. False if the windows, which must
    /// be narrowed already, hold no plan.
    pub(super) fn shave(&self, windows: &mut [Window], level: u32) -> bool {
        if level == 0 { return true }
        let mut trial = windows.to_vec();
        let mut fails = |windows: &[Window], job: usize, change: &dyn Fn(&mut Window)| {
            trial.copy_from_slice(windows);
            change(&mut trial[job]);
            !self.narrow_since(windows, &mut trial)
        };
        for (index, job) in self.problem.jobs.iter().enumerate().rev() {
            let window = windows[index];
            if !window.is_open() || (!window.required && job.rewards.is_empty()) {
                continue;
            }
            let mut narrowed = window;
            let by = |day: u32| move |window: &mut Window| (window.required, window.last) = (true, day);
            let paid = job.last_paid_day().min(window.last);
            if paid >= window.first && (!window.required || paid < window.last) && fails(windows, index, &by(paid)) {
                narrowed.first = paid + 1;
            } else if level >= 2 && (window.required || level >= 3) {
                let mut leap = 1;
                while leap > 0 && narrowed.first + leap - 1 < window.last {
                    if fails(windows, index, &by(narrowed.first + leap - 1)) {
                        narrowed.first += leap;
                        leap *= 2;
                    } else {
                        leap /= 4;
                    }
                }
                let mut leap = u32::from(window.required && !job.preds.is_empty() || window.required && level >= 3);
                while leap > 0 && narrowed.latest_start + 1 > window.start + leap {
                    let from = narrowed.latest_start + 1 - leap;
                    if fails(windows, index, &|window| window.start = from) {
                        narrowed.latest_start -= leap;
                        leap *= 2;
                    } else {
                        leap /= 4;
                    }
                }
                let mut leap = u32::from(window.required && !job.succs.is_empty());
                while leap > 0 && narrowed.last + 1 > narrowed.first + leap {
                    let from = narrowed.last + 1 - leap;
                    if fails(windows, index, &|window| window.first = from) {
                        narrowed.last -= leap;
                        leap *= 2;
                    } else {
                        leap /= 4;
                    }
                }
            }
            if narrowed != window {
                let settled = windows.to_vec();
                windows[index] = narrowed;
                if !self.narrow_since(&settled, windows) {
                    return false;
                }
            }
        }
        true
    }
}
