//! Files are read as people save them, and broken ones are refused with their cause.

use crate::common::{EXAMPLE, EXAMPLE_SCHEDULE};
use crewplan::{Instance, InstanceError, Method, Options, Rules, Schedule, check, solve};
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
    ];
    forms.extend(swaps.map(|(from, to)| text.replace(from, to).into()));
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
        ("9,1,1,1", 1, "not commas or semicolons"),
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
fn mangled_files_never_panic() {
    let words =
        ["0", "1", "7", "-1", "4294967295", "18446744073709551615", "1000000000", ":", "3:2", "\n", "x", "\0", "é"];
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
