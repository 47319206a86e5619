//! Files are read as people save them, and broken ones are refused with their cause.

use crate::common::{EXAMPLE, EXAMPLE_SCHEDULE, read_instance, repository};
use crewplan::{Certificate, Instance, InstanceError, Method, Options, Rules, Schedule, check, limits, solve, verify};
use fastrand::Rng;

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut forms: Vec<Vec<u8>> = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        text.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect(),
        marked.into(),
        text.trim_end().into(),
        format!("{text}\u{1a}").into(),
    ];
    let swaps = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", " \n\n\t"),
        (" ", "\t"),
        (" ", "\u{a0} "),
        ("2:3", "02:03"),
        ("20", "20.0"),
    ];
    forms.extend(swaps.map(|(from, to)| text.replace(from, to).into()));
    for separator in [",", ";", "\t", " "] {
        let rows = |cell: fn(&str) -> String| -> String {
            let row = |line: &str| line.split(' ').map(cell).collect::<Vec<_>>().join(separator);
            text.lines().map(|line| format!("{}{separator}\r\n{separator}{separator}\r\n", row(line))).collect()
        };
        forms.push(rows(str::to_owned).into());
        forms.push(rows(|cell| format!("\"{cell}\"")).into_bytes());
        forms.push(rows(|cell| if cell.contains(':') { format!("\"{cell}\"") } else { cell.into() }).into());
    }
    forms.push(format!("sep=;\n{}", text.replace(' ', ";")).into());
    forms.push(text.lines().flat_map(|line| format!("\"{line}\",,\n").into_bytes()).collect());
    forms
}

#[test]
fn every_saved_form_reads_the_same() {
    for form in saved_forms(EXAMPLE) {
        assert_eq!(Instance::parse(&form).unwrap().to_string().trim(), EXAMPLE.trim());
    }
    for form in saved_forms(EXAMPLE_SCHEDULE) {
        assert_eq!(Schedule::parse(&form).unwrap().to_string().trim(), EXAMPLE_SCHEDULE.trim());
    }
}

#[test]
fn skills_match_in_any_letter_case_and_code_page() {
    let instance = Instance::parse(b"3 1 1 1\n0 0 QUALIT\xc0\n0 1 qualit\xe0\n0 3").unwrap();
    assert_eq!(instance.warnings(), ["skills QUALITÀ and qualità differ only in letter case and count as one"]);
    assert_eq!(solve(&instance, &Options::default()).unwrap().score, 500);
}

#[test]
fn a_title_and_an_unstaffed_skill_are_warnings() {
    let instance = Instance::parse("input_7\n=====\n3 1 1 1\n0 0 A\n0 1 B\n0 3").unwrap();
    let expected = [
        "line 1 was skipped as a title: input_7",
        "line 2 was skipped as a title: =====",
        "no worker has the skill B, so its tasks can never finish",
    ];
    assert_eq!(instance.warnings(), expected);
}

#[test]
fn a_broken_instance_is_refused_with_line_text_and_cause() {
    let cases = [
        (" \n", 1, "the file is empty"),
        ("9 1 1", 1, "expected the header"),
        ("9,n/a,1,1", 1, "workers must be a whole number in plain digits: `n/a`"),
        ("9 0 1 0\n4 1.000 A", 2, "the effort must be a whole number"),
        ("9,1,1", 1, "expected the header"),
        ("9 0 1 0\n4,1,A", 2, "with values separated as in the header"),
        ("9;0;1;0\n;;;\n4;1,5;A", 3, "the effort must be plain digits"),
        ("9 1 0 0\n0 0 2:03:00 A", 2, "a time that a spreadsheet made of `2:3`"),
        ("0 0 0 0", 1, "at least one day"),
        ("9 1 999999999999 1", 1, "the number of tasks is 999999999999, above the limit of 100000"),
        ("9 1 2 1\n0 0 A\n0 1 A\n0 5", 1, "but 3 follow; the lines look like 1 workers, 1 tasks and 1 goals"),
        ("9 1 1 0\n0 0 A\n0 1 A\n0 5", 1, "which is 2 lines, but 3 follow"),
        ("9 2 0 1\n0 0 A\n1 1 A\n1 5", 3, "the header's counts are wrong"),
        ("9 0 2 1\n0 0 A\n1 1 A\n1 5", 2, "the header's counts are wrong"),
        ("9 1 3 0\n0 0 A\n1 1 A 3\n2 1 A 1\n\n3 1 A 2", 3, "dependency cycle: 1 -> 3 -> 2 -> 1"),
        ("9 1 1 0\n0 0 A\n1 1 A 1", 3, "dependency cycle: 1 -> 1"),
        ("9 1 1 0\n0 0 A\n1 1 A 7", 3, "unknown task 7"),
        ("9 1 1 1\n0 0 A\n1 1 A\n8 5", 4, "unknown task 8"),
        ("9 2 0 0\n4 0 A\n4 0 B", 3, "worker id 4 is repeated"),
        ("9 0 2 0\n4 1 A\n4 1 B", 3, "task id 4 is repeated"),
        ("9 0 1 0\n4 -1 A", 2, "the effort must not be negative: `-1`"),
        ("9 0 1 0\n4 0 A", 2, "task 4 has effort 0"),
        ("9 0 1 0\n99999999999999999999 1 A", 2, "the task's id is too large"),
        ("9 0 1 1\n4 1 A\n4 4294967296", 3, "the deadline is 4294967296, above the limit"),
        ("9 1 0 0\n0 1 5:3 A", 2, "holiday 5:3 ends before it starts"),
        ("9 1 0 0\n0 1 1:2 4:5 A", 2, "counts 1 holidays but lists more"),
        ("9 1 0 0\n0 99999999999 1:2", 2, "holidays but lists fewer"),
        ("9 1 0 0\n0 1 1:2", 2, "worker 0 has no skill"),
    ];
    for (text, line, cause) in cases {
        let error = Instance::parse(text).unwrap_err();
        assert!(error.cause.contains(cause), "{text:?} gave {error}");
        assert_eq!((error.line, error.text.as_str()), (line, text.lines().nth(line - 1).unwrap().trim()));
    }
}

#[test]
fn a_broken_schedule_is_refused_with_line_and_cause() {
    let cases = [
        ("", 1, "empty"),
        ("Plan\n1", 1, "no title"),
        ("1\r\n2 0-0", 2, "expected WORKER:TASK, found `0-0`"),
        ("1 0:-1", 1, "negative"),
        ("1;\n2;1:02:00", 2, "a time that a spreadsheet made of `1:2`"),
    ];
    for (text, line, cause) in cases {
        let error = Schedule::parse(text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{text:?} gave {error}");
    }
}

#[test]
fn messages_carry_no_control_characters() {
    let error = Instance::parse("9 0 1 0\n4 \x1b[2J A").unwrap_err();
    assert_eq!(error.text, "4 \u{fffd}[2J A");
    assert!(!error.to_string().contains('\x1b'));
}

#[test]
fn the_builder_refuses_what_a_file_cannot_hold() {
    let built = Instance::builder(5).worker(0, ["two words"], []).build();
    assert_eq!(built.unwrap_err(), InstanceError::BadSkillName("two words".into()));
}

#[test]
fn the_builder_stops_reading_at_a_limit() {
    let found = |built: Result<Instance, InstanceError>| match built {
        Err(InstanceError::TooLarge { found, .. }) => found,
        other => panic!("{other:?}"),
    };
    let endless_skills = Instance::builder(1000).worker(0, std::iter::repeat("A"), []);
    assert_eq!(found(endless_skills.build()), limits::MAX_SKILL_DAYS + 1000);
    let endless_needs = Instance::builder(9).task(0, 1, "A", 0..).task(1, 1, "A", 0..);
    assert_eq!(found(endless_needs.build()), limits::MAX_DEPENDENCIES + 1);
    let many_goals = (0..2 * limits::MAX_GOALS).fold(Instance::builder(9), |builder, _| builder.goal(0, 1));
    assert_eq!(found(many_goals.build()), limits::MAX_GOALS + 1);
}

#[test]
fn a_file_is_read_up_to_a_limit_and_refused_on_the_line_that_passes_it() {
    let (skills, needs) = (" A".repeat(500), " 0".repeat(500_000));
    let file =
        |worker: &str, task: &str| format!("100000 2 3 0\n0 0{skills}\n1 0{worker}\n0 1 A\n1 1 A{needs}\n2 1 A{task}");
    let one_worker = |task: &str| file("", task).replacen(" 2 ", " 1 ", 1).replacen("1 0\n", "", 1);
    assert_eq!(Instance::parse(one_worker("")).unwrap().task_count(), 3);
    let refusals =
        [(file(" A", ""), 3, "days times workers' skills"), (one_worker(" 0"), 5, "the number of dependencies")];
    for (text, line, cause) in refusals {
        let error = Instance::parse(text + "\nnever read").unwrap_err();
        assert!(error.line == line && error.cause.starts_with(cause), "{error}");
    }
}

fn misread(name: &str) -> Result<Instance, crewplan::ParseError> {
    Instance::parse(std::fs::read(repository(&format!("tests/data/misread/{name}.txt"))).unwrap())
}

#[test]
fn files_once_misread_give_the_clean_files_score() {
    for (name, score) in [("decomposed-accent", 2125), ("mixed-encodings", 2125), ("semicolons", 3625)] {
        assert_eq!(solve(&misread(name).unwrap(), &Options::default()).unwrap().score, score, "{name}");
    }
    assert!(misread("bom-on-1252").unwrap().skills().eq(["CAFÉ", "CAFÈ"]));
    // In UTF-8, à ends in the byte that is a no-break space in Windows-1252.
    assert!(Instance::parse(b"3 1 1 0\n0 0 qualit\xc3\xa0\n0 1 qualit\xe0").unwrap().skills().eq(["qualità"]));
}

#[test]
fn doubtful_files_get_a_warning_that_names_the_word() {
    let cases = [
        ("skills-comma-space", "worker 0's skill `DEV,` looks like `DEV` but counts as another skill"),
        ("skills-comma", "`DEV,TEST` looks like a list but counts as one skill; did you mean `DEV TEST`?"),
        ("skills-semi", "`DEV;TEST` looks like a list"),
        ("skills-quoted", "`\"DEV` looks like `DEV`"),
        ("holiday-dash-uncounted", "`2-3` looks like a holiday"),
        ("serves-no-goal", "1 task serves no goal and is left out when solving: task 2"),
        ("mixed-encodings", "line 2 is not UTF-8"),
        ("bom-on-1252", "line 2 is not UTF-8"),
        ("decomposed-accent", "differ only in how their accents are encoded"),
    ];
    for (name, warning) in cases {
        let instance = misread(name).unwrap();
        assert!(instance.warnings()[0].contains(warning), "{name} gave {:?}", instance.warnings());
    }
    let cell = Instance::parse("3;1;2;1\n0;0;Level\n2;1;Level\n0;1;Level 2\n0;3").unwrap();
    assert_eq!(cell.warnings(), ["line 4: the cell `Level 2` is read as several values; a skill is one word"]);
}

#[test]
fn refusals_name_the_real_cause() {
    assert!(misread("holiday-as-time").unwrap_err().cause.contains("`2:03:00` looks like a time that a spreadsheet"));
    assert_eq!(misread("effort-zero").unwrap_err().cause, "task 2 has effort 0; effort must be at least 1");
}

/// The warnings when one worker has `odd`, and another has `usual`, each of which a goal needs.
fn warnings_about(odd: &str, usual: &str) -> Vec<String> {
    let workers = Instance::builder(9).worker(0, odd.split(' '), []).worker(1, usual.split(' '), []);
    let builder = (0..).zip(usual.split(' ')).fold(workers, |b, (id, skill)| b.task(id, 1, skill, []).goal(id, 9));
    builder.build().unwrap().warnings().to_vec()
}

#[test]
fn a_skill_that_looks_like_something_else_is_a_warning() {
    let cases = [
        ("DVE", "DEV", "misspelling of `DEV`"),
        ("server_desing", "SERVER_DESIGN", "misspelling of `SERVER_DESIGN`"),
        ("TESTS", "TEST", "misspelling of `TEST`"),
        ("DEVELOPMENT", "DEVELOPMENT DEVELOPEMENT", "`DEVELOPEMENT` looks like a misspelling"),
        ("T\u{415}ST", "TEST", "looks like `TEST` but counts as another skill (it has the character U+0415)"),
        ("DEV\u{ad}", "DEV", "U+00AD"),
        ("ＱＡ", "QA", "looks like `QA`"),
        ("DEV0PS", "DEVOPS", "looks like `DEVOPS`"),
        ("CAFE", "CAFÉ", "looks like `CAFÉ`"),
        ("UI-DESIGN", "UI_DESIGN", "looks like `UI_DESIGN`"),
        ("“S1”", "S1 S2", "looks like `S1`"),
        ("UI DESIGN", "UI_DESIGN", "`UI` and `DESIGN` count as two skills; did you mean `UI_DESIGN`?"),
        ("DEV/QA", "DEV QA", "did you mean `DEV QA`?"),
        ("7", "DEV", "holiday"),
        ("2–3", "1 2 3", "holiday"),
        ("PM", "DEV", "time"),
        ("#", "DEV", "comment"),
    ];
    for (odd, usual, expected) in cases {
        let warnings = warnings_about(odd, usual);
        assert!(matches!(&warnings[..], [only] if only.contains(expected)), "{odd} gave {warnings:?}");
    }
    let unstaffed = Instance::parse("3 1 1 1\n0 0 TEST\n0 1 TSET\n0 3").unwrap();
    assert!(unstaffed.warnings()[0].ends_with("can never finish; it looks like a misspelling of `TEST`"));
}

#[test]
fn skills_that_are_meant_to_differ_get_no_warning() {
    let cases = [
        ("S1", "S2"),
        ("M10", "M11 M1"),
        ("S1_11", "S11_1"),
        ("CLIENT_DESIGN", "SERVER_DESIGN"),
        ("TEAM_A", "TEAM_B"),
        ("TEAMA", "TEAMB TEAMC TEAMD"),
        ("LEVEL_II", "LEVEL_I LEVEL_III"),
        ("C++", "C C#"),
        ("QC", "QA"),
        ("UI", "UI/UX UX R&D"),
        ("PAINTER", "PAINTER PRINTER"),
        ("3", "1 2"),
    ];
    for (odd, usual) in cases {
        assert_eq!(warnings_about(odd, usual), [""; 0], "{odd}");
    }
}

#[test]
fn broken_utf16_is_never_passed_over() {
    let saved = |text: &str| -> Vec<u8> {
        let units = text.encode_utf16().map(|unit| if unit == u16::from(b'?') { 0xd800 } else { unit });
        units.flat_map(u16::to_le_bytes).collect()
    };
    let instance = Instance::parse(saved("3 1 1 1\n0 0 A?\n0 1 A?\n0 3")).unwrap();
    assert!(instance.warnings()[0].starts_with("line 2 is not valid UTF-16"));
    assert!(instance.warnings()[1].contains("`A\u{fffd}` has lost a character"));
    let cut = |text: &str| saved(text).split_last().unwrap().1.to_vec();
    assert!(
        Instance::parse(cut("3 1 1 1\n0 0 A\n0 1 A\n0 30")).unwrap_err().cause.contains("line 4 is not valid UTF-16")
    );
    assert!(Schedule::parse(cut("1\n2 0:10")).unwrap_err().cause.contains("line 2 is not valid UTF-16"));
}

#[test]
fn certificates_stored_for_odd_skill_names_still_verify() {
    for name in ["decomposed", "marked-1252", "mixed", "no-break-1252"] {
        let instance = read_instance(&format!("tests/data/odd-names/{name}.txt"));
        let stored = std::fs::read(repository(&format!("tests/data/odd-names/{name}.json"))).unwrap();
        let certificate = Certificate::parse(stored).unwrap();
        assert_eq!(verify(&instance, Rules::default(), &certificate), Ok(certificate.bound()), "{name}");
    }
}

#[test]
fn an_instance_shows_what_was_read() {
    let instance = Instance::parse("9 1 3 1\n7 3 8:20 3:4 2:2 A b\n30 4 B 20 10\n20 2 A 10\n10 1 C\n30 12").unwrap();
    let (worker, goal) = (instance.worker(7).unwrap(), instance.goals().next().unwrap());
    assert!(instance.skills().eq(["A", "b", "C"]) && worker.skills().eq(["A", "b"]));
    assert!(worker.holidays().eq([2..=4, 8..=9]) && (0..=10).filter(|&day| worker.is_present(day)).eq([1, 5, 6, 7]));
    let tasks =
        instance.tasks().map(|task| (task.index(), task.id(), task.effort(), task.skill(), worker.can_do(task)));
    assert!(tasks.eq([(0, 30, 4, "b", true), (1, 20, 2, "A", true), (2, 10, 1, "C", false)]));
    assert!(instance.tasks_in_dependency_order().map(|task| task.id()).eq([10, 20, 30]));
    assert!(instance.task(30).unwrap().dependencies().map(|task| task.id()).eq([20, 10]));
    assert_eq!((goal.task().id(), goal.deadline(), goal.chain_effort()), (30, 12, 7));
    assert!(instance.worker(0).is_none() && instance.task(7).is_none());
}

#[test]
fn mangled_files_never_panic() {
    let words = [
        "0",
        "1",
        "7",
        "-1",
        "4294967295",
        "18446744073709551615",
        "1000000000",
        ":",
        "3:2",
        ";",
        "\"",
        "\n",
        "x",
        "\0",
        "é",
    ];
    let options = &mut Options::default();
    options.method = Method::Greedy;
    let (example, mut accepted) = (Instance::parse(EXAMPLE).unwrap(), 0);
    for seed in 0..20_000 {
        let rng = &mut Rng::with_seed(seed);
        let mut bytes = [EXAMPLE, EXAMPLE_SCHEDULE][seed as usize % 2].as_bytes().to_vec();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..bytes.len());
            let new = if rng.bool() { words[rng.usize(..words.len())].into() } else { vec![rng.u8(..)] };
            bytes.splice(at..bytes.len().min(at + rng.usize(..4)), new);
        }
        if let Ok(instance) = Instance::parse(&bytes) {
            let outcome = solve(&instance, options).unwrap();
            assert!(outcome.score <= outcome.bound);
            accepted += 1;
        }
        if let Ok(schedule) = Schedule::parse(&bytes) {
            assert!(check(&example, Rules::default(), &schedule).lenient_score <= 3625);
        }
    }
    assert!(accepted > 500);
}
