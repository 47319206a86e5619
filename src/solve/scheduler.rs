//! Shares the threads among the solvers, in short turns.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Progress;
use super::run::Run;

/// How long a solver should work before it lets another have the thread.
const TURN: Duration = Duration::from_millis(10);
/// Sharing a plan takes time in proportion to its size, so large problems get longer turns.
const TURN_PER_JOB: Duration = Duration::from_micros(3);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

pub(super) enum Claim {
    /// Its share of the time, relative to the other solvers'.
    Share(f64),
    /// It cannot work yet.
    Waiting,
    Finished,
}

pub(super) trait Solver: Send {
    fn claim(&self, run: &Run) -> Claim;

    /// Works until about `until`, and stops at once when the run does.
    fn work(&mut self, run: &Run, until: Instant);
}

struct Queue<'a> {
    /// Each idle solver with the time it has had, divided by its share.
    idle: Vec<(f64, Box<dyn Solver + 'a>)>,
    busy: usize,
    /// The lowest such time at the last pick, so that a solver cannot save up while it waits.
    now: f64,
}

/// Runs `solvers` until the run stops or all have finished, reporting progress from this thread.
pub(super) fn run_all<'a>(
    run: &Run,
    solvers: Vec<Box<dyn Solver + 'a>>,
    threads: usize,
    on_progress: &mut dyn FnMut(Progress),
) {
    let queue =
        Mutex::new(Queue { idle: solvers.into_iter().map(|solver| (0.0, solver)).collect(), busy: 0, now: 0.0 });
    let (alive, all_ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        for index in 0..threads {
            let (alive, queue) = (alive.clone(), &queue);
            let spawned = std::thread::Builder::new().spawn_scoped(scope, move || {
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| take_turns(run, queue))) {
                    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                    run.fail(format!("a solver crashed: {}", text.unwrap_or("no message")));
                }
                drop(alive);
            });
            if let Err(error) = spawned {
                run.found().notes.push(format!("only {index} of {threads} threads could start: {error}"));
                break;
            }
        }
        drop(alive);
        while all_ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            on_progress(run.progress());
        }
    });
}

fn take_turns(run: &Run, queue: &Mutex<Queue>) {
    fn lock<'a, 'b>(queue: &'a Mutex<Queue<'b>>) -> MutexGuard<'a, Queue<'b>> {
        queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
    while !run.should_stop() {
        let mut waiting = lock(queue);
        waiting.idle.retain(|(_, solver)| !matches!(solver.claim(run), Claim::Finished));
        let claims = waiting.idle.iter().enumerate().filter_map(|(at, (used, solver))| match solver.claim(run) {
            Claim::Share(share) => Some((at, used.max(waiting.now), share)),
            _ => None,
        });
        let Some((at, used, share)) = claims.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            if waiting.busy == 0 {
                return;
            }
            drop(waiting);
            std::thread::sleep(Duration::from_millis(1));
            continue;
        };
        let (_, mut solver) = waiting.idle.remove(at);
        (waiting.busy, waiting.now) = (waiting.busy + 1, used);
        drop(waiting);

        let began = Instant::now();
        solver.work(run, began + TURN + TURN_PER_JOB * run.problem.jobs.len() as u32);
        let mut waiting = lock(queue);
        waiting.idle.push((used + began.elapsed().as_secs_f64() / share, solver));
        waiting.busy -= 1;
    }
}
