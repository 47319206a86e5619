//! Files survive mistakes, and schedules survive signals and a failing HiGHS.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::{Child, Command};

use crate::common::{EXAMPLE, EXAMPLE_SCHEDULE, Folder, Ran, hard_instance};

fn signal(name: &str, process: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap().success());
}

/// Starts a long solve, and waits for its first line of progress.
fn start_solving(folder: &Folder, method: &str) -> Child {
    let mut child = folder
        .command(&format!("solve hard.txt -o plan.txt --json --time-limit 600 --method {method}"))
        .spawn()
        .unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

/// Waits for the run, and checks that its schedule was written.
fn finish(folder: &Folder, child: Child) -> serde_json::Value {
    let json = Ran::from(child.wait_with_output().unwrap()).expect(0).json();
    assert_eq!(folder.run("check hard.txt plan.txt --json").expect(0).json()["score"], json["score"]);
    json
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new();
    symlink("example.txt", folder.path("soft.csv")).unwrap();
    fs::hard_link(folder.path("example.txt"), folder.path("hard.lp")).unwrap();
    for command in [
        "solve example.txt -o ./example.txt",
        "solve example.txt -o soft.csv",
        "solve example.txt --start best.txt --certificate best.txt",
        "bound example.txt --certificate example.txt",
        "export example.txt -o hard.lp",
        "report example.txt best.txt -o soft.csv",
    ] {
        folder.run(command).refused(2, "it is an input of this command");
    }
    let from_stdin =
        folder.command("solve - -o example.txt").stdin(fs::File::open(folder.path("example.txt")).unwrap()).output();
    Ran::from(from_stdin.unwrap()).refused(2, "it is an input of this command");
    assert_eq!(folder.read("example.txt"), EXAMPLE);
}

#[test]
fn an_unwritable_path_is_refused_before_solving() {
    let folder = Folder::new();
    for (outputs, cause) in [
        ("-o absent/plan.txt", "its folder cannot be opened"),
        ("-o .", "it is a folder"),
        ("--certificate absent/proof.json", "its folder cannot be opened"),
        ("-o both --certificate ./both", "a file of its own"),
    ] {
        let ran = folder.run(&format!("solve example.txt {outputs}"));
        assert!(!ran.stderr.contains("score"));
        ran.refused(2, cause);
    }
}

#[test]
fn a_file_is_replaced_whole_and_keeps_its_mode_and_links() {
    let folder = Folder::new().with("plan.txt", "old").with("broken.txt", "?");
    fs::set_permissions(folder.path("plan.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("plan.txt", folder.path("link")).unwrap();
    let before = fs::metadata(folder.path("plan.txt")).unwrap();
    folder.run("solve broken.txt -o link").expect(2);
    assert_eq!(folder.read("plan.txt"), "old");

    folder.run("solve example.txt -o link").expect(0);
    let after = fs::metadata(folder.path("plan.txt")).unwrap();
    assert!(after.ino() != before.ino() && after.mode() == before.mode() && folder.path("link").is_symlink());
    assert_eq!(folder.read("plan.txt").trim(), EXAMPLE_SCHEDULE.trim());
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 5, "a temporary file was left");
}

#[test]
fn closed_pipes_are_no_error() {
    for arguments in ["solve example.txt", "check example.txt best.txt", "generate", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let folder = Folder::new();
        let status = folder.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
}

#[test]
fn a_signal_writes_the_best_schedule() {
    for (name, method) in [("INT", "auto"), ("TERM", "milp")] {
        let folder = Folder::new().with("hard.txt", hard_instance());
        let child = start_solving(&folder, method);
        signal(name, child.id());
        assert_eq!(finish(&folder, child)["stop_reason"], "cancelled");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use super::*;
    use crate::common::generated;

    /// The state and parent of a process.
    fn status(process: u32) -> Option<(String, u32)> {
        let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        Some((fields.next()?.into(), fields.next()?.parse().ok()?))
    }

    fn eventually<T>(mut found: impl FnMut() -> Option<T>) -> T {
        let mut tries = (0..6000).inspect(|_| std::thread::sleep(std::time::Duration::from_millis(10)));
        tries.find_map(|_| found()).expect("it never happened")
    }

    /// The command and its HiGHS. The worker model has no presolve to wait for.
    fn start_highs() -> (Folder, Child, u32) {
        let folder = Folder::new().with("hard.txt", generated(|recipe| (recipe.projects, recipe.links) = (15, 1.0)));
        let child = start_solving(&folder, "milp --model worker");
        let highs = eventually(|| {
            let mut all =
                fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
            all.find(|&process| status(process).is_some_and(|(_, parent)| parent == child.id()))
        });
        (folder, child, highs)
    }

    #[test]
    fn the_schedule_is_written_when_highs_dies() {
        let (folder, child, highs) = start_highs();
        signal("KILL", highs);
        assert_eq!(finish(&folder, child)["notes"][0], "HiGHS failed: its process ended without an answer");
    }

    #[test]
    fn highs_never_outlives_the_command() {
        for name in ["TERM", "KILL"] {
            let (_folder, mut child, highs) = start_highs();
            signal(name, child.id());
            child.wait().unwrap();
            eventually(|| status(highs).is_none_or(|(state, _)| state == "Z").then_some(()));
        }
    }

    #[test]
    fn a_full_disk_sends_the_schedule_to_stdout() {
        let ran = Folder::new().run("solve example.txt -o /dev/full");
        assert_eq!(ran.stdout.trim(), EXAMPLE_SCHEDULE.trim());
        ran.refused(2, "went to standard output instead");
    }
}
