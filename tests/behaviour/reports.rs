//! What the page and the spreadsheet say. `tests/external` opens the page in a browser.

use crate::common::read_instance;
use crewplan::{Certificate, Instance, Options, Report, Rules, Schedule, solve};

/// One worker who does one task a day, with each of `skills` in turn.
fn one_day_each(skills: &[&str]) -> (Instance, Schedule) {
    let mut builder = Instance::builder(skills.len() as u64).worker(7, skills.iter().copied(), []);
    let mut schedule = Schedule::default();
    for (task, &skill) in (1..).zip(skills) {
        builder = builder.task(task, 1, skill, []);
        schedule.assign(task as u32, 7, task);
    }
    (builder.build().unwrap(), schedule)
}

#[test]
fn skill_names_stay_text_in_the_spreadsheet() {
    let (instance, schedule) = one_day_each(&["TEST", "=1+1", "@x", "-2", "007", "true", "a,\"b\"", "a;=1", "é"]);
    let cells = ["TEST", "'=1+1", "'@x", "'-2", "'007", "'true", "\"a,\"\"b\"\"\"", "\"a;'=1\"", "é"];
    let rows: String = (1..).zip(cells).map(|(day, cell)| format!("{day},7,{day},{cell}\r\n")).collect();
    let csv = Report::new(&instance, Rules::default(), &schedule).unwrap().to_csv();
    assert_eq!(csv, format!("\u{feff}day,worker,task,skill\r\n{rows}"));
}

#[test]
fn no_cell_is_a_formula_whichever_separator_splits_it() {
    let (instance, schedule) = one_day_each(&["A;=1+1;", "A;\"=1", "A;;@x", "A|-1", "=1;+2"]);
    let csv = Report::new(&instance, Rules::default(), &schedule).unwrap().to_csv();
    for cell in csv.split([',', ';', '|', '\t', '\n']) {
        assert!(!cell.trim_start_matches('"').starts_with(['=', '+', '-', '@']), "{cell}");
    }
}

#[test]
fn names_stay_text_in_the_page() {
    let (instance, schedule) = one_day_each(&["</script><blink>", "'\"&{style}"]);
    let page = Report::new(&instance, Rules::default(), &schedule).unwrap().to_html("<blink>");
    assert!(!page.contains("<blink>") && page.matches("</script>").count() == 2);
    assert!(page.contains("&lt;/script&gt;&lt;blink&gt;") && page.contains("&#39;&quot;&amp;{style}"));
}

#[test]
fn each_missed_goal_has_its_cause_beside_it() {
    // Tasks 0 and 1 each fit by day 2, but not both, so task 3 cannot finish on day 3. Task 0 alone can.
    let instance = Instance::parse("5 1 3 2\n0 0 A B\n0 2 A\n1 2 B\n3 1 A 0 1\n3 3\n0 2").unwrap();
    let page = Report::new(&instance, Rules::default(), &Schedule::idle(5)).unwrap().to_html("");
    let row = |goal: u8| page.lines().find(|line| line.starts_with(&format!("<tr data-goal={goal} "))).unwrap();
    assert!(row(0).contains("missed<p class=cause>Even as the only goal") && row(1).contains("It could be met alone"));
}

#[test]
fn a_certificate_adds_the_bound_and_the_dearest_capacity() {
    let instance = read_instance("tests/data/stored/instance.txt");
    let certificate = Certificate::parse(include_str!("../data/stored/certificate-v1.json")).unwrap();
    let mut options = Options::default();
    options.gap = 1.0;
    let schedule = solve(&instance, &options).unwrap().schedule;
    let report = Report::new(&instance, Rules::default(), &schedule).unwrap();
    assert!(!report.to_html("").contains("certified bound"));
    let page = report.with_certificate(&certificate).unwrap().to_html("");
    assert!(page.contains("certified bound"));
    let periods = page.split("<caption>Periods").nth(1).unwrap().split("</table>").next().unwrap();
    let prices: Vec<f64> =
        periods.split("<td class=n>").skip(1).map(|cell| cell.split('<').next().unwrap().parse().unwrap()).collect();
    assert!(prices.len() == 10 && prices.is_sorted_by(|a, b| a >= b) && prices[9] > 0.0);
}
