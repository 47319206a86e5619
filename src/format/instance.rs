//! Reading and writing instance files.

use std::fmt;

use super::text::{self, Line, ParseError, is_number};
use crate::problem::{Instance, InstanceBuilder, Record, excerpt};

const SECTIONS: [&str; 3] = ["workers", "tasks", "goals"];

type ReadRecord = fn(InstanceBuilder, Line) -> Result<InstanceBuilder, ParseError>;

impl Instance {
    /// Reads an instance in the contest's format, in UTF-8, UTF-16 or Windows-1252.
    pub fn parse(file: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        let text = text::decode(file.as_ref());
        let mut lines = text::lines(&text);
        let titles = text::skip_title(&mut lines, |line| line.words().count() == 4 && line.words().all(is_number));
        let header = lines.next().ok_or_else(ParseError::empty_file)?;
        let (days, counts) = read_header(header)?;
        let [workers, tasks, goals] = counts;

        let found = lines.clone().count();
        if found != workers + tasks + goals {
            let hint = count_hint(counts, lines).map(|hint| format!("; {hint}")).unwrap_or_default();
            return Err(header.error(format!(
                "the header counts {workers} workers, {tasks} tasks and {goals} goals, \
                 which is {} lines, but {found} follow{hint}",
                workers + tasks + goals
            )));
        }
        let body: Vec<Line> = lines.collect();
        let with_hint = |mut error: ParseError| {
            if let Some(hint) = count_hint(counts, body.iter().copied()) {
                error.cause += &format!(" (or the header's counts are wrong: {hint})");
            }
            error
        };

        let mut builder = Instance::builder(days);
        let mut records = body.iter();
        for (count, read) in counts.into_iter().zip::<[ReadRecord; 3]>([read_worker, read_task, read_goal]) {
            builder = records.by_ref().take(count).copied().try_fold(builder, read).map_err(with_hint)?;
        }
        let mut instance = builder.build_located().map_err(|(record, error)| {
            let line = match record {
                Record::Header => header,
                Record::Worker(at) => body[at],
                Record::Task(at) => body[workers + at],
                Record::Goal(at) => body[workers + tasks + at],
            };
            with_hint(line.error(error))
        })?;
        instance.warnings.splice(0..0, titles);
        Ok(instance)
    }
}

fn read_header(line: Line) -> Result<(u64, [usize; 3]), ParseError> {
    if line.words().count() != 4 {
        let separators = if line.words().any(|word| word.contains([',', ';'])) {
            " with white space between them, not commas or semicolons"
        } else {
            ""
        };
        return Err(line.error(format!("expected the header DAYS WORKERS TASKS GOALS: four numbers{separators}")));
    }
    let mut words = line.words();
    let mut count = |of: &str| line.number(words.next(), &format!("the header's number of {of}"));
    let days = count("days")?;
    let counts = [count(SECTIONS[0])?, count(SECTIONS[1])?, count(SECTIONS[2])?];
    InstanceBuilder::check_counts(days, counts).map_err(|error| line.error(error))?;
    Ok((days, counts.map(|count| count as usize)))
}

fn read_worker(builder: InstanceBuilder, line: Line) -> Result<InstanceBuilder, ParseError> {
    let mut words = line.words();
    let id = line.number(words.next(), "the worker's id")?;
    let count = line.number(words.next(), "the number of holidays")?;
    let mut holidays = Vec::new();
    for _ in 0..count {
        let too_few = || line.error(format!("worker {id} counts {count} holidays but lists fewer"));
        let word = words.next().ok_or_else(too_few)?;
        let (first, last) =
            line.pair(word, "a holiday as FIRST:LAST", ["a holiday's first day", "a holiday's last day"])?;
        holidays.push(first..=last);
    }
    if words.clone().next().is_some_and(is_range) {
        return Err(line.error(format!("worker {id} counts {count} holidays but lists more")));
    }
    Ok(builder.worker(id, words, holidays))
}

fn read_task(builder: InstanceBuilder, line: Line) -> Result<InstanceBuilder, ParseError> {
    let mut words = line.words();
    let id = line.number(words.next(), "the task's id")?;
    let effort = line.number(words.next(), "the effort")?;
    let skill = words.next().ok_or_else(|| line.error("the line ends before the task's skill"))?;
    let needs: Vec<u64> = words.map(|word| line.number(Some(word), "a dependency")).collect::<Result<_, _>>()?;
    Ok(builder.task(id, effort, skill, needs))
}

fn read_goal(builder: InstanceBuilder, line: Line) -> Result<InstanceBuilder, ParseError> {
    let mut words = line.words();
    let task = line.number(words.next(), "the goal's task")?;
    let deadline = line.number(words.next(), "the deadline")?;
    match words.next() {
        Some(extra) => Err(line.error(format!("a goal is TASK DEADLINE, but `{}` follows", excerpt(extra)))),
        None => Ok(builder.goal(task, deadline)),
    }
}

fn is_range(word: &str) -> bool {
    word.split_once(':').is_some_and(|(first, last)| is_number(first) && is_number(last))
}

/// What the body's lines look like, if they come in three runs of other lengths than the header's.
fn count_hint<'a>(header: [usize; 3], body: impl Iterator<Item = Line<'a>>) -> Option<String> {
    let mut seen = [0; 3];
    let mut current = 0;
    for line in body {
        let mut words = line.words().skip(1);
        let section = match (words.next(), words.next()) {
            (Some(second), None) if is_number(second) => 2,
            (Some(second), Some(third)) if second == "0" || third.contains(':') => 0,
            (Some(_), Some(_)) => 1,
            _ => return Some(format!("line {} is no worker, task or goal", line.number)),
        };
        if section < current {
            return Some(format!("line {} looks out of place among the {}", line.number, SECTIONS[current]));
        }
        current = section;
        seen[section] += 1;
    }
    let [workers, tasks, goals] = seen;
    (seen != header).then(|| format!("the lines look like {workers} workers, {tasks} tasks and {goals} goals"))
}

/// The contest's format, with each worker's holidays merged and cut to the schedule's days.
impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} {} {} {}", self.days, self.workers.len(), self.tasks.len(), self.goals.len())?;
        for worker in &self.workers {
            write!(f, "{} {}", worker.id, worker.holidays.len())?;
            worker.holidays.iter().try_for_each(|(first, last)| write!(f, " {first}:{last}"))?;
            worker.skills.iter().try_for_each(|&skill| write!(f, " {}", self.skills[skill]))?;
            writeln!(f)?;
        }
        for task in &self.tasks {
            write!(f, "{} {} {}", task.id, task.effort, self.skills[task.skill])?;
            task.needs.iter().try_for_each(|&need| write!(f, " {}", self.tasks[need].id))?;
            writeln!(f)?;
        }
        self.goals.iter().try_for_each(|goal| writeln!(f, "{} {}", self.tasks[goal.task].id, goal.deadline))
    }
}
