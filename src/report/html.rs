//! The web page. Tables and small charts are written here; `page.js` draws the Gantt chart.

use std::time::Instant;

use serde_json::json;

use super::Report;
use super::reach::is_within_reach;
use crate::problem::{GoalResult, Rules, Task};
use crate::solve::{gap, gap_days};

impl Report<'_> {
    /// One self-contained page. Working out which missed goals were within reach may take up to 5 s.
    pub fn to_html(&self, title: &str) -> String {
        let instance = self.instance;
        format!(
            include_str!("page.html"),
            title = escape(title),
            size = format!(
                "{} days, {} workers, {} tasks{}",
                instance.days,
                instance.workers.len(),
                instance.tasks.len(),
                if self.rules == Rules::default() { String::new() } else { format!("; {}", self.rules) }
            ),
            figures = self.figures(),
            goals = self.goal_rows(),
            loads = self.load_charts(),
            prices = self.price_section(),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            data = self.chart_data(),
        )
    }

    fn figures(&self) -> String {
        let score = self.check.lenient_score;
        let mut figures = vec![("score", thousands(score))];
        if let Some((_, bound)) = self.proof {
            let percent = if bound == score {
                "0%, optimal".into()
            } else {
                format!("{:.2}%", (100.0 * gap(score, bound)).max(0.01))
            };
            figures.extend([("certified bound", thousands(bound)), ("gap", percent)]);
            if bound > score {
                figures.push(("gap in days of bonus", thousands(gap_days(score, bound))));
            }
        }
        figures.push(("goals met", format!("{} of {}", self.check.goals_met(), self.check.goals.len())));
        figures.iter().map(|(name, value)| format!("<div><dt>{name}<dd>{value}</div>")).collect()
    }

    /// Missed goals first, then by finish day.
    fn goal_rows(&self) -> String {
        let began = Instant::now();
        let mut goals: Vec<(usize, &GoalResult)> = self.check.goals.iter().enumerate().collect();
        goals.sort_by_key(|(_, goal)| (goal.met, goal.finish, goal.deadline));
        let row = |(index, goal): (usize, &GoalResult)| {
            let GoalResult { task, deadline, finish, points, met } = *goal;
            let result = match finish.filter(|_| met) {
                Some(day) => format!("met, {} to spare", days(deadline - day)),
                None => {
                    let missed = finish.map_or("missed".into(), |day| format!("{} late", days(day - deadline)));
                    let alone = match is_within_reach(self.instance, self.rules, index, began) {
                        Some(true) => "within reach alone",
                        Some(false) => "out of reach even alone",
                        None => "reach alone undecided",
                    };
                    format!("{missed}; {alone}")
                }
            };
            let at = |day: u32| 100.0 * f64::from(day.min(self.instance.days)) / f64::from(self.instance.days);
            format!(
                "<tr data-goal={index} class={}><td><button>{task}</button><td class=n>{}<td class=n>{deadline}\
                 <td class=bar style='--finish:{:.1}%;--deadline:{:.1}%'><td class=n>{}<td>{result}\n",
                if met { "met" } else { "missed" },
                finish.map_or("–".into(), |day| day.to_string()),
                at(finish.unwrap_or(0)),
                at(deadline),
                thousands(points),
            )
        };
        goals.into_iter().map(row).collect()
    }

    /// JSON for the script. Ids are strings, because they may not fit its numbers.
    fn chart_data(&self) -> String {
        let instance = self.instance;
        let mut runs: Vec<Vec<(u32, u32, usize)>> = vec![Vec::new(); instance.workers.len()];
        for (day, worker, task) in self.work() {
            match runs[worker].last_mut() {
                Some((_, last, same)) if *same == task && *last + 1 == day => *last = day,
                _ => runs[worker].push((day, day, task)),
            }
        }
        let workers = instance.workers.iter().zip(runs).map(|(worker, runs)| {
            json!({ "id": worker.id.to_string(), "skills": worker.skills, "holidays": worker.holidays, "runs": runs })
        });
        let task = |task: &Task| json!([task.id.to_string(), task.skill, task.effort, task.needs]);
        let data = json!({
            "days": instance.days,
            "skills": instance.skills,
            "colours": (0..instance.skills.len()).map(colour).collect::<Vec<_>>(),
            "workers": workers.collect::<Vec<_>>(),
            "tasks": instance.tasks.iter().map(task).collect::<Vec<_>>(),
            "goals": instance.goals.iter().map(|goal| (goal.task, goal.deadline)).collect::<Vec<_>>(),
        });
        // With no angle bracket left, a name cannot end the script element.
        data.to_string().replace('<', "\\u003c").replace('>', "\\u003e")
    }
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// The first seven colours are Okabe and Ito's, which colour-blind readers can tell apart.
pub(super) fn colour(skill: usize) -> String {
    const DISTINCT: [&str; 7] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
    DISTINCT.get(skill).map_or_else(|| format!("hsl({} 50% 50%)", skill * 137 % 360), |&colour| colour.into())
}

pub(super) fn thousands(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", thousands(number / 1000), number % 1000) }
}

fn days(count: u32) -> String {
    if count == 1 { "1 day".into() } else { format!("{count} days") }
}
