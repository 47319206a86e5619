//! What the integration tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crewplan::{Instance, Recipe, generate};
use serde_json::Value;
use tempfile::TempDir;

pub const EXAMPLE: &str = include_str!("../../inputs/example.txt");
pub const EXAMPLE_SCHEDULE: &str = include_str!("../../inputs/example.schedule.txt");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read_instance(path: &str) -> Instance {
    Instance::parse(std::fs::read(repository(path)).unwrap()).unwrap()
}

pub fn generated(change: impl FnOnce(&mut Recipe)) -> Instance {
    let mut recipe = Recipe::default();
    change(&mut recipe);
    generate(&recipe).unwrap()
}

/// Far too hard to prove, yet small enough for HiGHS to be given.
pub fn hard_instance() -> Instance {
    generated(|recipe| (recipe.projects, recipe.links, recipe.skills_per_worker) = (60, 1.0, 1.5))
}

/// A folder to run the command in. It starts with `example.txt` and `best.txt`.
pub struct Folder(TempDir);

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap()).with("example.txt", EXAMPLE).with("best.txt", EXAMPLE_SCHEDULE)
    }

    pub fn with(self, name: &str, text: impl ToString) -> Self {
        std::fs::write(self.path(name), text.to_string()).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_crewplan"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().expect("killed by a signal"), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    pub fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn refused(self, code: i32, cause: &str) {
        assert!(self.stderr.contains(cause), "no {cause:?} in {}", self.stderr);
        self.expect(code);
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
