//! An integer program under construction.

use std::collections::BTreeMap;

use good_lp::{Constraint, Expression, ProblemVariables, SolverModel, Variable, variable};
use serde::{Deserialize, Serialize};

/// What it means for a schedule that a binary column is 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Fact {
    DoneBy { job: usize, day: u32 },
    Works { worker: u64, task: u64, day: u32 },
}

/// Maximises a score in units.
#[derive(Default)]
pub(crate) struct Program {
    variables: ProblemVariables,
    objective: Expression,
    rows: Vec<Constraint>,
    /// By column: its value in the schedule to start from, its gain, and its meaning.
    pub(super) start: Vec<f64>,
    pub(super) gains: Vec<f64>,
    pub(super) facts: Vec<Option<Fact>>,
}

/// One task's or job's columns for each day from `first` on.
#[derive(Clone, Default)]
pub(super) struct Daily {
    pub first: u32,
    pub columns: Vec<Variable>,
}

impl Daily {
    /// The column of `day` for what starts at 0 and keeps its last value.
    pub fn by(&self, day: u32) -> Expression {
        let known = &self.columns[..self.columns.len().min((day + 1).saturating_sub(self.first) as usize)];
        known.last().map_or_else(Expression::default, |&column| column.into())
    }
}

/// Sums of columns that share a limit, in a fixed order.
pub(super) type Sums<Key> = BTreeMap<Key, Expression>;

impl Program {
    pub(super) fn binary(&mut self, name: String, gain: i64, start: bool, fact: Option<Fact>) -> Variable {
        let column = self.variables.add(variable().binary().name(name));
        self.objective.add_mul(gain as f64, column);
        self.describe(start.into(), gain as f64, fact);
        column
    }

    pub(super) fn amount(&mut self, name: String, most: u32, start: u32) -> Variable {
        self.describe(start.into(), 0.0, None);
        self.variables.add(variable().clamp(0, most).name(name))
    }

    pub(super) fn row(&mut self, name: String, row: Constraint) {
        self.rows.push(row.set_name(name));
    }

    /// Rules out every schedule that scores `cutoff` or less. The start is one of those, so it goes too.
    pub fn demand_more_than(&mut self, cutoff: i64) {
        self.row("cutoff".into(), self.objective.clone().geq(cutoff as f64 + 0.5));
        self.start.clear();
    }

    pub(super) fn column_names(&self) -> Vec<String> {
        self.variables.iter_variables_with_def().map(|(_, column)| column.get_name().to_owned()).collect()
    }

    pub(super) fn row_names(&self) -> Vec<String> {
        self.rows.iter().map(|row| row.name().unwrap_or_default().to_owned()).collect()
    }

    /// Hands the columns and rows to HiGHS, with the objective multiplied by `factor`.
    pub(super) fn load(&mut self, factor: f64) -> Result<highs::Model, String> {
        let objective = std::mem::take(&mut self.objective) * factor;
        let model = std::mem::take(&mut self.variables).maximise(objective).using(good_lp::highs);
        model.with_all(std::mem::take(&mut self.rows)).try_into_inner().map_err(|error| error.to_string())
    }

    fn describe(&mut self, start: f64, gain: f64, fact: Option<Fact>) {
        self.start.push(start);
        self.gains.push(gain);
        self.facts.push(fact);
    }
}

#[cfg(test)]
impl Program {
    /// HiGHS drops an infeasible start without a word, so only this shows one.
    pub(super) fn rows_broken_by_start(&self) -> Vec<String> {
        let columns = self.variables.iter_variables_with_def().map(|(column, _)| column);
        let start: std::collections::HashMap<Variable, f64> = columns.zip(self.start.iter().copied()).collect();
        let is_broken = |row: &Constraint| match row.expression().eval_with(&start) {
            excess if row.is_equality() => excess != 0.0,
            excess => excess > 0.0,
        };
        self.rows.iter().zip(self.row_names()).filter(|(row, _)| is_broken(row)).map(|(_, name)| name).collect()
    }
}
