//! The one file that touches raw HiGHS, and the only one with `unsafe`.
//!
//! HiGHS overruns its time limit by many seconds in presolve and inner LPs, and a thread cannot be
//! killed. So it runs in a forked child that reports over a socket. Forking needs no second
//! executable, and whatever befalls the child, a crash or a hang, the parent keeps its schedule.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use highs::{HighsModelStatus, HighsSolutionStatus};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut, HighsInt, STATUS_ERROR};
use serde::{Deserialize, Serialize};

use super::program::{Fact, Program};
use crate::problem::POINTS_PER_UNIT;

/// HiGHS's numbers for its callbacks.
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;

pub(crate) struct Settings {
    pub threads: usize,
    pub seed: u64,
}

/// What HiGHS has found out about the model it was given.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Report {
    Solution(Vec<Fact>),
    /// In units; -1 if the model has no solution.
    Bound(i64),
}

#[derive(Serialize, Deserialize)]
enum Message {
    Report(Report),
    End(Result<(), String>),
}

/// The version of the HiGHS built into this crate.
pub fn highs_version() -> String {
    // SAFETY: these take no arguments and return constants.
    let [major, minor, patch] =
        unsafe { [highs_sys::Highs_versionMajor(), highs_sys::Highs_versionMinor(), highs_sys::Highs_versionPatch()] };
    format!("{major}.{minor}.{patch}")
}

/// Writes the program with its names, in points, in the format that the ending of `path` names.
pub(super) fn write(mut program: Program, path: &Path) -> Result<(), String> {
    let text = |bytes: &[u8]| CString::new(bytes).map_err(|error| error.to_string());
    let (columns, rows) = (program.column_names(), program.row_names());
    let mut model = program.load(POINTS_PER_UNIT as f64)?;
    let highs = model.as_mut_ptr();
    for (index, name) in (0..).zip(columns) {
        // SAFETY: here and below, `model` is alive, and HiGHS copies the string during the call.
        succeeded(unsafe { highs_sys::Highs_passColName(highs, index, text(name.as_bytes())?.as_ptr()) })?;
    }
    for (index, name) in (0..).zip(rows) {
        succeeded(unsafe { highs_sys::Highs_passRowName(highs, index, text(name.as_bytes())?.as_ptr()) })?;
    }
    succeeded(unsafe { highs_sys::Highs_writeModel(highs, text(path.as_os_str().as_bytes())?.as_ptr()) })
}

fn succeeded(status: HighsInt) -> Result<(), String> {
    if status == STATUS_ERROR { Err("a call returned an error".into()) } else { Ok(()) }
}

/// Builds and solves a program in a child process, until it ends or `stop` says so.
pub(crate) fn solve_in_child(
    build: impl FnOnce() -> Program,
    settings: &Settings,
    stop: &dyn Fn() -> bool,
    on_report: &mut dyn FnMut(Report),
) -> Result<(), String> {
    let cannot_start = |error: std::io::Error| format!("its process could not start: {error}");
    let (ours, theirs) = UnixStream::pair().map_err(cannot_start)?;
    ours.set_read_timeout(Some(Duration::from_millis(5))).map_err(cannot_start)?;
    let _child = Child::fork(theirs, |socket| {
        let end = solve(build(), settings, socket);
        send(socket, &Message::End(end));
    })
    .map_err(cannot_start)?;

    let mut reader = BufReader::new(ours);
    let mut line = Vec::new();
    while !stop() {
        match reader.read_until(b'\n', &mut line) {
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => continue,
            Err(error) => return Err(error.to_string()),
            Ok(_) => match serde_json::from_slice(&line).map_err(|_| "its process ended without an answer")? {
                Message::Report(report) => on_report(report),
                Message::End(end) => return end,
            },
        }
        line.clear();
    }
    Ok(())
}

/// A child process, killed and reaped when dropped.
struct Child(libc::pid_t);

impl Child {
    fn fork(socket: UnixStream, work: impl FnOnce(&UnixStream)) -> std::io::Result<Self> {
        let parent = std::process::id();
        // SAFETY: the child has this thread alone. It reads only data that no other thread writes, relies
        // on the C library keeping its allocator usable after a fork, and leaves by `_exit`.
        match unsafe { libc::fork() } {
            -1 => Err(std::io::Error::last_os_error()),
            0 => {
                detach(&socket);
                if std::os::unix::process::parent_id() == parent {
                    let _ = catch_unwind(AssertUnwindSafe(|| work(&socket)));
                }
                // SAFETY: ends the process without running the parent's exit handlers.
                unsafe { libc::_exit(0) }
            }
            child => Ok(Self(child)),
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // SAFETY: the process is our own child and not yet reaped, so its id is still its own.
        unsafe {
            libc::kill(self.0, libc::SIGKILL);
            while libc::waitpid(self.0, std::ptr::null_mut(), 0) == -1
                && std::io::Error::last_os_error().kind() == ErrorKind::Interrupted
            {}
        }
    }
}

/// Makes the child die with its parent, and lets go of the parent's other files and signal handlers.
fn detach(socket: &UnixStream) {
    let keep = socket.as_raw_fd();
    // SAFETY: plain system calls. The child never again uses the descriptors it closes.
    unsafe {
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
        libc::signal(libc::SIGINT, libc::SIG_IGN);
        libc::signal(libc::SIGTERM, libc::SIG_DFL);
        for descriptor in (0..1024).filter(|&descriptor| descriptor != keep) {
            libc::close(descriptor);
        }
    }
}

fn send(mut socket: &UnixStream, message: &Message) {
    let line = serde_json::to_string(message).unwrap_or_default() + "\n";
    if socket.write_all(line.as_bytes()).is_err() {
        // SAFETY: nobody listens any more, so the child may end on the spot.
        unsafe { libc::_exit(1) }
    }
}

/// What the callbacks need. HiGHS may call them from several threads.
struct Listener<'a> {
    socket: &'a UnixStream,
    facts: &'a [Option<Fact>],
    bound: i64,
}

impl Listener<'_> {
    fn solution(&self, values: &[f64]) {
        let facts = self.facts.iter().zip(values).filter_map(|(fact, &value)| fact.filter(|_| value > 0.5));
        send(self.socket, &Message::Report(Report::Solution(facts.collect())));
    }

    fn bound(&mut self, bound: f64) {
        // A true 9 may come back as 8.999999, and must not be rounded down to 8.
        let units = (bound + 0.01 + 1e-11 * bound.abs()).floor() as i64;
        if bound.is_finite() && units < self.bound {
            self.bound = units;
            send(self.socket, &Message::Report(Report::Bound(units)));
        }
    }
}

unsafe extern "C" fn listen(
    kind: c_int,
    _: *const c_char,
    data: *const HighsCallbackDataOut,
    _: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: `solve` passes a listener that outlives the run, and both callbacks it starts come with data.
    let (listener, data) = unsafe { (&*listener.cast::<Mutex<Listener>>(), &*data) };
    let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
    if kind == IMPROVING_SOLUTION && data.mip_solution_size as usize == listener.facts.len() {
        // SAFETY: HiGHS keeps this many values there during the call.
        listener.solution(unsafe { std::slice::from_raw_parts(data.mip_solution, listener.facts.len()) });
    } else if kind == MIP_INTERRUPT && data.mip_dual_bound > data.mip_primal_bound.max(0.0) + 0.5 {
        // A bound that closes the gap waits for the end, where it is checked against the rounded solution.
        listener.bound(data.mip_dual_bound);
    }
}

fn solve(mut program: Program, settings: &Settings, socket: &UnixStream) -> Result<(), String> {
    let mut model = program.load(1.0)?;
    model.set_option("mip_rel_gap", 0.0);
    model.set_option("threads", settings.threads as i32);
    model.set_option("random_seed", (settings.seed % i32::MAX as u64) as i32);
    if !program.start.is_empty() {
        // A whole start: a partial one makes HiGHS solve a restricted model first and report its bound.
        model.try_set_solution(Some(&program.start), None, None, None).map_err(|status| format!("{status:?}"))?;
    }
    let listener = Mutex::new(Listener { socket, facts: &program.facts, bound: i64::MAX });
    let highs = model.as_mut_ptr();
    // SAFETY: `model` is alive, and `listener` lives until after the run.
    unsafe {
        succeeded(highs_sys::Highs_setCallback(highs, Some(listen), (&raw const listener).cast_mut().cast()))?;
        succeeded(highs_sys::Highs_startCallback(highs, IMPROVING_SOLUTION))?;
        succeeded(highs_sys::Highs_startCallback(highs, MIP_INTERRUPT))?;
    }
    let solved = model.try_solve().map_err(|status| format!("it returned {status:?}"))?;
    let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
    match solved.status() {
        HighsModelStatus::Infeasible => listener.bound(-1.0),
        HighsModelStatus::Optimal if solved.primal_solution_status() == HighsSolutionStatus::Feasible => {
            const DUAL_BOUND: &CStr = c"mip_dual_bound";
            let solution = solved.get_solution();
            listener.solution(solution.columns());
            // A binary may sit just below 1, which a large gain turns into whole units.
            let rounded: f64 =
                solution.columns().iter().zip(&program.gains).map(|(value, gain)| value.round() * gain).sum();
            listener.bound(solved.double_info_value(DUAL_BOUND).map_err(|status| format!("{status:?}"))?.max(rounded));
        }
        status => return Err(format!("it ended with the status {status:?}")),
    }
    Ok(())
}
