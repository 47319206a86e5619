//! Output reaches descriptors and awkward folders, and a write that fails or is interrupted leaves nothing behind.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

use crate::common::{EXAMPLE_SCHEDULE, Folder, Ran, hard_instance};

/// A shell script in `folder`, where `$0` is the command.
fn shell(folder: &Folder, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_crewplan")]).current_dir(folder.path("."));
    command
}

fn run(command: &mut Command) -> Ran {
    command.output().unwrap().into()
}

fn has_temporary_file(folder: &Folder) -> bool {
    fs::read_dir(folder.path(".")).unwrap().any(|entry| entry.unwrap().file_name().to_string_lossy().starts_with('.'))
}

#[test]
fn a_file_size_limit_is_an_error_that_keeps_the_old_file() {
    for trap in ["", "trap '' XFSZ;"] {
        let folder = Folder::new().with("model.lp", "old");
        let script = format!(r#"{trap} ulimit -f 2; "$0" export example.txt -o model.lp"#);
        run(&mut shell(&folder, &script)).refused(2, "cannot write");
        assert!(folder.read("model.lp") == "old" && !has_temporary_file(&folder));
    }
}

#[test]
fn sigterm_during_a_write_leaves_the_old_file_or_the_whole_new_one() {
    let folder = Folder::new().with("hard.txt", hard_instance());
    let was_killed_while_writing = |_| {
        fs::write(folder.path("model.lp"), "old").unwrap();
        let mut export = folder.command("export hard.txt --model worker -o model.lp").spawn().unwrap();
        let is_begun = |entry: fs::DirEntry| {
            entry.file_name().to_string_lossy().starts_with('.') && entry.metadata().is_ok_and(|file| file.len() > 0)
        };
        while export.try_wait().unwrap().is_none() {
            if fs::read_dir(folder.path(".")).unwrap().flatten().any(is_begun) {
                shell(&folder, &format!("kill -TERM {}", export.id())).status().unwrap();
                break;
            }
        }
        let status = export.wait().unwrap();
        let text = folder.read("model.lp");
        assert!(!has_temporary_file(&folder) && (text == "old" || text.ends_with("\nEnd\n")));
        assert!(text != "old" || status.signal() == Some(15));
        text == "old"
    };
    // The signal may come too late, as on a disk in memory; every try must hold all the same.
    (0..5).any(was_killed_while_writing);
}

#[test]
fn a_descriptor_is_added_to() {
    let folder = Folder::new().with("log", "earlier\n");
    run(&mut shell(&folder, r#""$0" solve example.txt -o /dev/fd/3 3>>log"#)).expect(0);
    assert_eq!(folder.read("log").trim(), format!("earlier\n{EXAMPLE_SCHEDULE}").trim());

    run(&mut shell(&folder, r#""$0" solve example.txt -o /dev/stderr 2>log"#)).expect(0);
    assert!(folder.read("log").contains(EXAMPLE_SCHEDULE.trim()) && folder.read("log").contains("optimal"));

    for (outputs, cause) in [
        ("-o /dev/fd/3 3<log", "open only for reading"),
        ("-o /dev/fd/9", "not open"),
        ("-o /dev/fd/3 --certificate log 3>>log", "a file of its own"),
    ] {
        run(&mut shell(&folder, &format!(r#""$0" solve example.txt {outputs}"#))).refused(2, cause);
    }
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_written_in_place() {
    let folder = Folder::new().with("plan.txt", "longer than the schedule\n".repeat(50)).with("model.lp", "old");
    let set_mode = |name, mode| fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    // Root may write anywhere, so another user runs a copy of the command.
    run(&mut shell(&folder, r#"cp "$0" crewplan"#)).expect(0);
    for (name, mode) in [("crewplan", 0o755), ("example.txt", 0o644), ("plan.txt", 0o666), ("model.lp", 0o666)] {
        set_mode(name, mode);
    }
    set_mode(".", 0o555);
    let as_user = |script| {
        let mut command = shell(&folder, script);
        if fs::metadata(folder.path(".")).unwrap().uid() == 0 {
            command.uid(65534);
        }
        run(&mut command)
    };
    as_user("./crewplan solve example.txt -o plan.txt").expect(0);
    as_user("./crewplan solve example.txt -o new.txt").refused(2, "cannot write");
    as_user("ulimit -f 2; ./crewplan export example.txt -o model.lp").refused(2, "cannot write");
    assert_eq!((folder.read("plan.txt").trim(), folder.read("model.lp").trim()), (EXAMPLE_SCHEDULE.trim(), "old"));
    as_user("./crewplan export example.txt -o model.lp").expect(0);
    assert!(folder.read("model.lp") == include_str!("../../models/example-pooled.lp"));
    set_mode(".", 0o755);
}
