//! Every schedule that is written can be read, and one that does not fit the form asked for is not lost.

use crate::common::Folder;
use crate::plans::{ONE_PERSON, plan, solved};
use crewplan::{Plan, PlanCheck, PlanSchedule, Rules};

fn task(name: &str, effort: f64) -> String {
    format!("[[tasks]]\nname = \"{name}\"\neffort = {effort}\nskill = 'a'\n")
}

#[track_caller]
fn assert_read_back(plan: &Plan, schedule: &PlanSchedule, check: &PlanCheck) {
    for file in [schedule.to_csv().into_bytes(), schedule.to_workbook(check).unwrap()] {
        let read = plan.parse_schedule("schedule", file).unwrap();
        assert!(read.warnings().is_empty() && read.rows().count() == schedule.rows().count());
        assert_eq!(plan.check(Rules::default(), &read).unwrap().into_valid().unwrap().goals, check.goals);
    }
}

#[test]
fn odd_hours_names_and_years_are_read_back() {
    for text in [
        format!("step = 'half-day'\nhours_per_day = 7.25\n{ONE_PERSON}{}", task("A", 1.5)),
        format!("{ONE_PERSON}{}", task("a|task|b;date;c", 20.0)),
        format!("{ONE_PERSON}{}", task("pasted\\u200b name", 1.0)),
        ONE_PERSON.replace("2027-01-04", "2999-12-27") + &task("A", 10.0),
    ] {
        let plan = plan(&text);
        let outcome = solved(&plan);
        assert_read_back(&plan, &outcome.schedule, &outcome.check);
    }
}

#[test]
fn a_workbook_that_holds_more_than_a_plan_may_is_read_back() {
    // Its rows have 72 MB of names.
    let plan = plan(&format!("{ONE_PERSON}{}", task(&"x".repeat(30_000), 2400.0)));
    let outcome = solved(&plan);
    let read = plan.parse_schedule("schedule", outcome.schedule.to_workbook(&outcome.check).unwrap());
    assert_eq!(read.unwrap().rows().count(), 2400);
}

#[test]
fn a_workbook_that_cannot_hold_the_schedule_is_refused_before_the_run() {
    let many: String = (0..110).map(|number| task(&format!("T{number}"), 10_000.0)).collect();
    for (tasks, cause) in [(many, "at least 1100000 rows"), (task(&"x".repeat(33_000), 1.0), "32767 characters")] {
        let ran = Folder::new().with("plan.toml", ONE_PERSON.to_owned() + &tasks).run("solve plan.toml -o out.xlsx");
        assert!(ran.stderr.trim_end().ends_with("write it as .csv"), "{}", ran.stderr);
        ran.refused(2, cause);
    }
}

#[test]
fn a_schedule_that_turns_out_not_to_fit_is_kept_as_csv_in_a_new_file() {
    let text = ONE_PERSON.replace('P', &"P".repeat(33_000)) + &task("A", 1.0);
    let folder = Folder::new().with("plan.toml", text).with("out.csv", "older");
    folder.run("solve plan.toml -o out.xlsx --certificate proof.json").refused(2, "out.2.csv instead");
    assert!(folder.read("out.csv") == "older" && !folder.path("out.xlsx").exists());
    folder.run("check plan.toml out.2.csv").expect(0);
    folder.run("verify plan.toml proof.json").expect(0);
}
