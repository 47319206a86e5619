//! Plans from end to end: optima, calendars, schedules that people have edited, and replanning.

use crate::common::{Folder, repository};
use crewplan::{Method, Model, Options, Plan, PlanOutcome, Rules, sample_plan};

pub fn plan(text: &str) -> Plan {
    Plan::parse("plan.toml", text).unwrap()
}

pub fn solved(plan: &Plan) -> PlanOutcome {
    let outcome = plan.solve(None, &Options::default(), |_| ()).unwrap();
    assert!(outcome.standing.is_optimal());
    outcome
}

fn finishes(text: &str) -> Vec<String> {
    solved(&plan(text)).check.goals.into_iter().map(|goal| goal.finish.unwrap()).collect()
}

/// It starts on a Monday.
pub const ONE_PERSON: &str = "start = 2027-01-04\n[[people]]\nname = 'P'\nskills = ['a']\n";

#[test]
fn the_listed_optima_are_proved_by_each_exact_method_and_certified() {
    for row in include_str!("../data/plans/optima.tsv").lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let plan = Plan::read(repository(&format!("tests/data/plans/{}", cells[0]))).unwrap();
        for method in [Method::Auto, Method::Milp] {
            let mut options = Options::default();
            (options.method, options.model, options.certificate) = (method, Model::Pooled, true);
            let PlanOutcome { standing, check, certificate, .. } = plan.solve(None, &options, |_| ()).unwrap();
            assert!(standing.is_optimal(), "{row}");
            assert_eq!(
                [standing.priority_met, standing.finish_sum].map(|number| number.to_string()),
                cells[1..],
                "{row}"
            );
            let certified = plan.verify(Rules::default(), &certificate.unwrap(), Some(&check)).unwrap();
            assert!(method == Method::Milp || certified == standing, "{row}");
        }
    }
}

#[test]
fn work_skips_weekends_closed_days_leave_and_days_off() {
    let calendar = "start = 2027-01-04\nclosed = [2027-01-05]\n[[people]]\nname = 'P'\nskills = ['a']\n\
                    week = 'mon-thu'\naway = ['2027-01-07..2027-01-11']\n";
    // The 4th, the 6th, and the 12th.
    assert_eq!(finishes(&format!("{calendar}[[tasks]]\nname = 'T'\neffort = 3\nskill = 'a'")), ["2027-01-12"]);
}

#[test]
fn a_wait_takes_days_but_nobody_and_a_milestone_takes_neither() {
    let tasks = "[[tasks]]\nname = 'T'\neffort = 3\ndone = 1\nskill = 'a'\n[[tasks]]\nname = 'W'\nwait = 2\nafter = ['T']\n\
                 [[tasks]]\nname = 'M'\nafter = ['W']\ndeadline = 2027-01-07\n[[tasks]]\nname = 'U'\neffort = 1\nskill = 'a'\nafter = ['M']\n\
                 [[tasks]]\nname = 'V'\neffort = 2\nskill = 'a'\nnot_before = 2027-01-06";
    assert_eq!(finishes(&format!("{ONE_PERSON}{tasks}")), ["2027-01-07", "2027-01-08", "2027-01-07"]);
}

#[test]
fn a_deadline_outranks_any_number_of_days_and_late_work_is_still_planned() {
    let task = |name: &str, effort: u32, rest: &str| {
        format!("[[tasks]]\nname = '{name}'\neffort = {effort}\nskill = 'a'\n{rest}\n")
    };
    let tasks = task("Long", 5, "deadline = 2027-01-08")
        + &task("Short", 1, "priority = 900")
        + &task("Late", 6, "deadline = 2027-01-05");
    assert_eq!(finishes(&format!("{ONE_PERSON}{tasks}")), ["2027-01-08", "2027-01-11", "2027-01-19"]);
}

#[test]
fn work_is_done_before_its_only_person_leaves_even_at_the_cost_of_a_deadline() {
    let people = "start = 2027-01-04\n[[people]]\nname = 'P'\nskills = ['a', 'b']\nuntil = 2027-01-05\n\
                  [[people]]\nname = 'Q'\nskills = ['b']\nfrom = 2027-06-01\n";
    let tasks = "[[tasks]]\nname = 'A'\neffort = 2\nskill = 'a'\n[[tasks]]\nname = 'B'\neffort = 2\nskill = 'b'\ndeadline = 2027-01-05\n";
    assert_eq!(finishes(&format!("{people}{tasks}")), ["2027-01-05", "2027-06-02"]);
    // A has no deadline and cannot be given up, so there is no price for meeting B.
    let whole = plan(&format!("{people}{tasks}"));
    let explained = whole.explain(&solved(&whole).schedule, &Options::default()).unwrap();
    assert!(explained.met.is_empty() && explained.goals[0].cost.is_none());
    assert!(explained.goals[0].sentence.ends_with("not beside \"A\" (which must be done before its people leave)."));
    let too_much = plan(&format!("{people}{tasks}[[tasks]]\nname = 'C'\neffort = 1\nskill = 'a'"));
    let error = too_much.solve(None, &Options::default(), |_| ()).unwrap_err().to_string();
    assert!(error.contains("no schedule finishes all work") && error.contains("needs a"), "{error}");
}

#[test]
fn work_that_the_best_plan_puts_far_off_is_not_dropped() {
    // The greedy does "Other" first and soon ends. To meet the deadline, it must wait half a year.
    let people = "start = 2027-01-04\n[[people]]\nname = 'P'\nskills = ['a', 'b']\naway = ['2027-01-06..2027-06-30']\n\
                  [[people]]\nname = 'Q'\nskills = ['b']\nfrom = 2027-01-06\n";
    let tasks = "[[tasks]]\nname = 'Other'\neffort = 2\nskill = 'a'\npriority = 50\n\
                 [[tasks]]\nname = 'Due'\neffort = 2\nskill = 'b'\ndeadline = 2027-01-05\n";
    assert_eq!(finishes(&format!("{people}{tasks}")), ["2027-07-02", "2027-01-05"]);
}

#[test]
fn hours_share_a_day_and_are_read_back() {
    let tasks =
        "[[tasks]]\nname = 'T'\neffort = '2.5h'\nskill = 'a'\n[[tasks]]\nname = 'U'\neffort = '1d'\nskill = 'a'";
    let plan = plan(&format!("step = 'hour'\n{ONE_PERSON}{tasks}"));
    assert!(plan.warnings()[0].ends_with("the effort of \"T\" is rounded up to whole hours"));
    let PlanOutcome { schedule, check, .. } = solved(&plan);
    let csv = "date,person,task,start_hour,hours\r\n2027-01-04,P,T,0,3\r\n2027-01-04,P,U,3,5\r\n2027-01-05,P,U,0,3\r\n";
    assert_eq!((schedule.to_csv().as_str(), check.finish_sum), (csv, 3 + 11));
    for file in [csv.into(), schedule.to_workbook(&check).unwrap()] {
        assert_eq!(
            plan.check(Rules::default(), &plan.parse_schedule("file", file).unwrap()).unwrap().goals,
            check.goals
        );
    }
}

#[test]
fn names_stay_text_in_every_output_and_come_back_the_same() {
    let names = ["=1+1", "'=x", "007", "3 Mar", "TRUE", "a, @b; -c", "3D \"model\"", "<b>é</b>"];
    let tasks: String =
        names.map(|name| format!("[[tasks]]\nname = '''{name} '''\neffort = 1\nskill = 'a'\n")).concat();
    let plan = plan(&format!("{ONE_PERSON}{tasks}"));
    let PlanOutcome { schedule, check, .. } = solved(&plan);
    let csv = schedule.to_csv();
    assert!(
        csv.split([',', ';', '\n']).all(|cell| !cell.trim_start_matches(['"', ' ']).starts_with(['=', '+', '-', '@'])),
        "{csv}"
    );
    assert!(
        [",'007\r", ",'3 Mar\r", ",'TRUE\r", ",\"3D \"\"model\"\"\"\r"].iter().all(|cell| csv.contains(cell)),
        "{csv}"
    );
    for file in [csv.into(), schedule.to_workbook(&check).unwrap()] {
        assert!(plan.parse_schedule("file", file).unwrap().rows().eq(schedule.rows()));
    }
    assert!(!plan.to_html(Rules::default(), &schedule, None, "").unwrap().contains("<b>é"));
}

pub fn sample_folder() -> Folder {
    let folder = Folder::new();
    folder.run("init plan.toml").expect(0);
    folder.run("solve plan.toml -o old.csv --certificate proof.json").expect(0);
    folder
}

#[test]
fn every_command_takes_the_sample_in_both_its_forms() {
    let folder = sample_folder();
    folder.run("init plan.toml").refused(2, "exists already");
    folder.run("init plan.xlsx").expect(0);
    let solved = folder.run("solve plan.xlsx -o new.xlsx --json").expect(0).json();
    assert!(
        solved["status"] == "optimal"
            && solved["goals"][0]["finish"] == "2027-01-18"
            && solved["goals"][0]["met"] == true
    );
    assert_eq!(folder.run("check plan.toml new.xlsx --json").expect(0).json()["goals"], solved["goals"]);
    assert_eq!(
        folder.run("verify plan.xlsx proof.json --json").expect(0).json()["finish_sum_bound"],
        solved["finish_sum"]
    );
    assert!(folder.run("bound plan.toml").expect(0).stdout.contains("2 of 2 deadlines met; no day could be saved"));
    assert_eq!(
        folder
            .run("compare plan.toml old.csv new.xlsx --certificate proof.json")
            .expect(0)
            .stdout
            .matches("proved optimal")
            .count(),
        2
    );
    folder.run("report plan.toml new.xlsx --certificate proof.json -o page.html").expect(0);
    assert!(["proved optimal", "Payment API", "2027-01-22"].iter().all(|text| folder.read("page.html").contains(text)));
    folder.run("export plan.toml --trim -o model.lp").expect(0);
    assert!(folder.read("model.lp").starts_with("\\ Trimmed"));
    folder.run("verify example.txt proof.json").refused(1, "another instance");
    folder.run("bound example.txt --certificate other.json").expect(0);
    folder.run("report plan.toml old.csv --certificate other.json -o copy.csv").refused(1, "another instance");
    folder.run("solve plan.toml -o page.html").refused(2, "`crewplan report` makes a page");
    folder.run("solve plan.toml --late-goals base").refused(2, "does not apply to a plan");
}

#[test]
fn a_loose_claim_proves_little_however_large_it_is() {
    let folder = sample_folder();
    let mut proof: serde_json::Value = serde_json::from_str(&folder.read("proof.json")).unwrap();
    for claim in [999_999_999, 1 << 63, u64::MAX] {
        proof["bound"] = claim.into();
        std::fs::write(folder.path("loose.json"), proof.to_string()).unwrap();
        let verified = folder.run("verify plan.toml loose.json --json").expect(0).json();
        assert!(verified["priority_bound"] == 4 && verified["finish_sum_bound"] == 0, "{verified}");
    }
}

#[test]
fn a_schedule_is_read_after_a_spreadsheet_and_its_faults_are_told_in_names() {
    let folder = sample_folder();
    let mut rows: Vec<String> = folder
        .read("old.csv")
        .lines()
        .skip(1)
        .map(|row| {
            let (date, rest) = row.split_once(',').unwrap();
            format!("{}/{}/2027;{};note", &date[8..], &date[5..7], rest.replace(',', ";").to_lowercase())
        })
        .collect();
    rows.reverse();
    let edited = format!("Our schedule;;;\n\nDate;Person;Task;Notes\n{}\n", rows.join("\n"));
    let folder = folder
        .with("edited.csv", &edited)
        .with("wrong.csv", edited + "19/01/2027;Backend developer;Monitoring;\n20/01/2027;Testr;Monitoring;\n");
    folder.run("check plan.toml edited.csv").expect(0);
    let told = folder.run("check plan.toml wrong.csv").expect(1).stdout;
    let row = rows.len() + 4;
    assert!(
        told.contains(&format!(
            "wrong.csv, row {row}: \"Backend developer\" cannot work on \"Monitoring\" on 2027-01-19: they are away"
        )),
        "{told}"
    );
    assert!(told.contains("unknown person \"Testr\"; did you mean \"Tester\"?"), "{told}");
    let folder = folder.with("cut.csv", "date,person,task\n2027-01-04,Backend developer,Payment API\n");
    assert!(
        folder
            .run("check plan.toml cut.csv")
            .expect(1)
            .stdout
            .contains("\"Payment API\" gets 1 day of work, but needs 6 days")
    );
    folder.run("solve plan.toml --start cut.csv").refused(1, "the schedule is invalid");
}

#[test]
fn misses_are_explained_and_changes_are_priced_in_deadlines_and_days() {
    let folder = sample_folder().with("causes.txt", include_str!("../data/three-causes.txt"));
    folder.run("solve causes.txt -o causes.plan").expect(0);
    let goals = folder.run("explain causes.txt causes.plan --json").expect(0).json()["goals"].clone();
    assert_eq!([0, 1, 2].map(|at| goals[at]["cause"].clone()), ["capacity", "competition", "capacity"]);
    assert!(goals[0]["sentence"].as_str().unwrap().contains("2 days short of QA") && goals[0]["task"] == 1);

    let folder = folder.with("tight.toml", sample_plan().replace("deadline = 2027-01-22", "deadline = 2027-01-14"));
    folder.run("solve tight.toml -o tight.csv").expect(0);
    let goal = &folder.run("explain tight.toml tight.csv --json").expect(0).json()["goals"][0];
    assert!(goal["task"] == "Launch" && goal["deadline"] == "2027-01-14" && goal["cause"] == "chain", "{goal}");
    let later = folder.run("what-if tight.toml --deadline launch=2027-01-22 --json").expect(0).json();
    assert!(
        later["gain_at_least"] == 3 && later["gain_at_most"] == 3 && later["moved"][0]["after"]["met"] == true,
        "{later}"
    );
    assert!(folder.run("what-if plan.toml --hire backend").expect(0).stdout.contains("falls by exactly 6 days"));
    assert!(folder.run("what-if plan.toml --drop Monitoring").expect(0).stdout.contains("no goal"));
    folder.run("what-if plan.toml --effort Lunch=3").refused(2, "did you mean \"Launch\"?");
}

#[test]
fn with_patience_a_run_ends_once_its_priority_is_proved_and_nothing_improves() {
    let plan = Plan::read(repository("inputs/team.toml")).unwrap();
    let mut options = Options::default();
    // Without branching, its last days stay in doubt for good.
    options.method = Method::Search;
    options.patience = Some(std::time::Duration::ZERO);
    let outcome = plan.solve(None, &options, |_| ()).unwrap();
    assert_eq!(outcome.stop, crewplan::StopReason::Stalled);
    assert_eq!(outcome.standing.priority_met, outcome.standing.priority_bound);
}
