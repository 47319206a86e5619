//! Tiny random plans, and all that any schedule of one can reach. It knows no horizon: it walks the calendar until the
//! work is done or nobody is left. It shares no code with the product.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::date;

/// Days are working days from Monday 2027-01-04, which is day 1. Amounts are in steps.
#[derive(Clone, Debug)]
pub struct TinyPlan {
    pub steps_per_day: u32,
    pub people: Vec<Person>,
    /// Each after those that it waits for.
    pub tasks: Vec<Task>,
    /// The day of replanning, and the rows before it: a day, a person and a task.
    pub from: Option<u32>,
    pub past: Vec<(u32, usize, usize)>,
}

#[derive(Clone, Debug, Default)]
pub struct Person {
    pub skills: Vec<u8>,
    pub away: Vec<(u32, u32)>,
    pub until: Option<u32>,
    pub has_fridays_off: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Task {
    /// Without a skill, the amount is a wait.
    pub skill: Option<u8>,
    pub amount: u32,
    pub done: u32,
    pub left: Option<u32>,
    pub crew: u32,
    pub after: Vec<usize>,
    pub not_before: Option<u32>,
    pub deadline: Option<u32>,
    pub priority: u64,
}

/// For each set of deadlines that some whole schedule meets, as a bit for each task, the least finish sum.
pub type Reach = BTreeMap<u32, u64>;

pub fn date_of(day: u32) -> String {
    let (weeks, days) = (i64::from((day - 1) / 5), i64::from((day - 1) % 5));
    (date(2027, 1, 4) + (7 * weeks + days).days()).to_string()
}

impl TinyPlan {
    /// Mostly one person has both skills' first work, and the other leaves at about the time that all could be done.
    pub fn random(rng: &mut Rng) -> Self {
        let mut plan = Self {
            steps_per_day: 1 + u32::from(rng.u8(..5) == 0),
            people: vec![],
            tasks: vec![],
            from: None,
            past: vec![],
        };
        for index in 0..rng.usize(3..=5) {
            let skill = (index < 2 || rng.u8(..3) > 0).then(|| if index < 2 { index as u8 } else { rng.u8(..2) });
            let most = if skill.is_some() && index < 3 && rng.bool() { 14 } else { 3 };
            let amount = if skill.is_some() || rng.bool() { rng.u32(1..=most) } else { 0 };
            plan.tasks.push(Task {
                skill,
                amount,
                done: if rng.u8(..5) == 0 { rng.u32(..=amount) } else { 0 },
                left: (amount > 0 && rng.u8(..8) == 0).then(|| rng.u32(..=amount)),
                crew: 1 + u32::from(rng.u8(..4) == 0),
                after: (0..index).filter(|_| rng.u8(..5) < 2).collect(),
                not_before: (rng.u8(..if amount == 0 { 2 } else { 8 }) == 0).then(|| rng.u32(1..12)),
                deadline: None,
                priority: rng.u64(1..4),
            });
        }
        let days = plan.tasks.iter().map(|task| task.amount).sum::<u32>() / plan.steps_per_day + 2;
        for task in plan.tasks.iter_mut() {
            let alone = task.amount.div_ceil(plan.steps_per_day).max(1);
            task.deadline = [None, Some(alone), Some(rng.u32(1..=days)), Some(rng.u32(1..=3 * days))][rng.usize(..4)];
        }
        for index in 0..rng.usize(2..=3) {
            let first = rng.u32(1..=days);
            plan.people.push(Person {
                skills: if rng.u8(..4) == 0 { vec![0, 1] } else { vec![index as u8 % 2] },
                away: (rng.u8(..4) == 0).then(|| (first, first + rng.u32(..2 * days))).into_iter().collect(),
                until: (rng.u8(..4) < 1 + 2 * (index as u8 % 2)).then(|| rng.u32(days / 2..=days + days / 2)),
                has_fridays_off: rng.u8(..6) == 0,
            });
        }
        if rng.u8(..3) == 0 {
            plan.add_past(rng);
        } else if rng.u8(..8) == 0 {
            plan.add_clash(rng);
        }
        plan
    }

    /// One person's work is due at once, but a leaver waits for other work of theirs. Chance alone seldom does that.
    fn add_clash(&mut self, rng: &mut Rng) {
        self.tasks.truncate(3);
        self.tasks[1].after = vec![0];
        let amount = rng.u32(1..=14);
        let deadline = Some(amount.div_ceil(self.steps_per_day));
        self.tasks[2] = Task { skill: Some(0), amount, crew: 1, deadline, priority: 3, ..Task::default() };
        let needed = (self.tasks[0].amount + self.tasks[1].amount).div_ceil(self.steps_per_day);
        let person = |skill, until| Person { skills: vec![skill], until, ..Person::default() };
        self.people = vec![person(0, None), person(1, Some(needed + rng.u32(..4)))];
    }

    /// Work on any task, in turn or not, on leave or not.
    fn add_past(&mut self, rng: &mut Rng) {
        let from = *self.from.insert(rng.u32(1..8));
        for (day, person) in (1..from).flat_map(|day| (0..self.people.len()).map(move |person| (day, person))) {
            let task = rng.usize(..self.tasks.len());
            self.past.extend(self.tasks[task].skill.map(|_| (day, person, task)));
        }
    }

    pub fn to_toml(&self) -> String {
        let step = if self.steps_per_day == 1 { "day" } else { "half-day" };
        let mut text = format!("start = 2027-01-04\nstep = '{step}'\n");
        let dated =
            |key: &str, day: Option<u32>| day.map_or(String::new(), |day| format!("{key} = {}\n", date_of(day)));
        for (index, person) in self.people.iter().enumerate() {
            let skills: Vec<String> = person.skills.iter().map(|skill| format!("s{skill}")).collect();
            let away: Vec<String> =
                person.away.iter().map(|&(first, last)| format!("{}..{}", date_of(first), date_of(last))).collect();
            let week = if person.has_fridays_off { "mon-thu" } else { "mon-fri" };
            text += &format!("[[people]]\nname = 'P{index}'\nskills = {skills:?}\naway = {away:?}\nweek = '{week}'\n");
            text += &dated("until", person.until);
        }
        for (index, task) in self.tasks.iter().enumerate() {
            let after: Vec<String> = task.after.iter().map(|before| format!("T{before}")).collect();
            text += &format!("[[tasks]]\nname = 'T{index}'\nafter = {after:?}\npriority = {}\n", task.priority);
            let (amount, done) = (self.in_days(task.amount), self.in_days(task.done));
            text += &match task.skill {
                Some(skill) => format!("effort = {amount}\ndone = {done}\nskill = 's{skill}'\ncrew = {}\n", task.crew),
                None if task.amount > 0 => format!("wait = {amount}\ndone = {done}\n"),
                None => String::new(),
            };
            text += &task.left.map_or(String::new(), |left| format!("left = {}\n", self.in_days(left)));
            text += &(dated("not_before", task.not_before) + &dated("deadline", task.deadline));
        }
        text
    }

    pub fn in_days(&self, steps: u32) -> f64 {
        f64::from(steps) / f64::from(self.steps_per_day)
    }

    pub fn past_as_csv(&self) -> String {
        let row = |&(day, person, task): &(u32, usize, usize)| format!("{},P{person},T{task}\n", date_of(day));
        "date,person,task\n".to_owned() + &self.past.iter().map(row).collect::<String>()
    }

    pub fn reach(&self) -> Reach {
        let worked = |index: usize| self.past.iter().filter(|row| row.2 == index).count() as u32 * self.steps_per_day;
        let to_do = |(index, task): (usize, &Task)| match task.left.or((task.done == task.amount).then_some(0)) {
            Some(left) => left + worked(index),
            None => task.amount - task.done,
        };
        let to_do: Vec<u32> = self.tasks.iter().enumerate().map(to_do).collect();
        let mut walk = Walk { plan: self, to_do: to_do.clone(), known: HashMap::new() };
        let earned = walk.earned(0, None, &to_do);
        add(earned, &walk.from(1, to_do)).collect()
    }

    /// The priority met and the finish sum of the best schedule, if there is one.
    pub fn optimum(&self) -> Option<(u64, u64)> {
        let ranks = self.reach().into_iter().map(|(met, sum)| (self.priority_of(met), sum));
        ranks.min_by_key(|&(priority, sum)| (u64::MAX - priority, sum))
    }

    pub fn priority_of(&self, met: u32) -> u64 {
        (0..self.tasks.len()).filter(|task| met >> task & 1 == 1).map(|task| self.tasks[task].priority).sum()
    }

    fn is_there(&self, person: &Person, day: u32) -> bool {
        let is_away = person.away.iter().any(|&(first, last)| (first..=last).contains(&day));
        let is_off = person.has_fridays_off && day.is_multiple_of(5);
        !is_away && !is_off && person.until.is_none_or(|until| day <= until)
    }

    /// The same with a stayer for every skill, who is away until all deadlines have passed.
    pub fn with_late_help(&self) -> Self {
        let last = self.tasks.iter().filter_map(|task| task.deadline).max().unwrap_or(1);
        let mut plan = self.clone();
        plan.people.push(Person { skills: vec![0, 1], away: vec![(1, last)], ..Person::default() });
        plan
    }

    /// The same with a full crew for every task at all times.
    pub fn with_any_number_of_people(&self) -> Self {
        let mut plan = self.clone();
        plan.people.clear();
        for (index, task) in plan.tasks.iter_mut().enumerate().filter(|(_, task)| task.skill.is_some()) {
            task.skill = Some(index as u8);
            plan.people.extend((0..task.crew).map(|_| Person { skills: vec![index as u8], ..Person::default() }));
        }
        plan
    }
}

struct Walk<'a> {
    plan: &'a TinyPlan,
    /// From the start. A task with none is a milestone.
    to_do: Vec<u32>,
    known: HashMap<(u32, Vec<u32>), Rc<Reach>>,
}

fn add((met, sum): (u32, u64), later: &Reach) -> impl Iterator<Item = (u32, u64)> {
    later.iter().map(move |(more, rest)| (met | more, sum + rest))
}

impl Walk<'_> {
    fn first_step(&self, day: Option<u32>) -> u32 {
        day.map_or(0, |day| (day - 1) * self.plan.steps_per_day + 1)
    }

    /// Whether it is finished by the end of `step`, with `left` to do then.
    fn is_finished(&self, task: usize, step: u32, left: &[u32]) -> bool {
        left[task] == 0 && (self.to_do[task] > 0 || self.may_start(task, step, left))
    }

    /// A milestone is reached on the first step on which what follows it may work, if a date holds it back.
    fn may_start(&self, task: usize, step: u32, left: &[u32]) -> bool {
        let task = &self.plan.tasks[task];
        step >= self.first_step(task.not_before) && task.after.iter().all(|&it| self.is_finished(it, step, left))
    }

    /// By the goals that finish on `step`.
    fn earned(&self, step: u32, before: Option<&[u32]>, left: &[u32]) -> (u32, u64) {
        let (tasks, mut earned) = (&self.plan.tasks, (0, 0));
        for (index, task) in tasks.iter().enumerate() {
            let is_goal = task.deadline.is_some() || tasks.iter().all(|other| !other.after.contains(&index));
            let was_finished = before.is_some_and(|before| self.is_finished(index, step - 1, before));
            if is_goal && self.is_finished(index, step, left) && !was_finished {
                let is_met = task.deadline.is_some_and(|day| step <= day * self.plan.steps_per_day);
                earned = (earned.0 | u32::from(is_met) << index, earned.1 + task.priority * u64::from(step));
            }
        }
        earned
    }

    /// What can be reached from the start of `step` on.
    fn from(&mut self, step: u32, left: Vec<u32>) -> Rc<Reach> {
        let (plan, day) = (self.plan, step.div_ceil(self.plan.steps_per_day));
        if (0..left.len()).all(|task| self.is_finished(task, step - 1, &left)) {
            return Rc::new([(0, 0)].into());
        }
        let is_left = |skill: u8| {
            plan.people.iter().any(|person| person.skills.contains(&skill) && person.until.is_none_or(|it| day <= it))
        };
        let is_stranded = |(task, &left): (&Task, &u32)| left > 0 && task.skill.is_some_and(|skill| !is_left(skill));
        if Some(day) >= plan.from && plan.tasks.iter().zip(&left).any(is_stranded) {
            return Rc::default();
        }
        if let Some(known) = self.known.get(&(step, left.clone())) {
            return known.clone();
        }
        let mut reach = Reach::new();
        for next in self.moves(step, day, &left) {
            for (met, sum) in add(self.earned(step, Some(&left), &next), &self.from(step + 1, next)) {
                reach.entry(met).and_modify(|least| *least = sum.min(*least)).or_insert(sum);
            }
        }
        self.known.entry((step, left)).or_insert(Rc::new(reach)).clone()
    }

    /// What may be left after `step`. Doing work sooner never harms, so nobody idles beside work that they could do.
    fn moves(&self, step: u32, day: u32, left: &[u32]) -> Vec<Vec<u32>> {
        let (plan, is_past, mut next) = (self.plan, Some(day) < self.plan.from, left.to_vec());
        let ready: Vec<usize> =
            (0..left.len()).filter(|&task| left[task] > 0 && self.may_start(task, step, left)).collect();
        for &task in ready.iter().filter(|&&task| plan.tasks[task].skill.is_none()) {
            next[task] -= u32::from(!is_past || plan.tasks[task].left.is_none());
        }
        if is_past {
            plan.past.iter().filter(|row| row.0 == day).for_each(|row| next[row.2] = next[row.2].saturating_sub(1));
            return vec![next];
        }
        let mut moves = vec![next];
        for person in plan.people.iter().filter(|person| plan.is_there(person, day)) {
            let choices = |next: Vec<u32>| {
                let is_able = |task: usize| plan.tasks[task].skill.is_some_and(|skill| person.skills.contains(&skill));
                let has_room = |task: usize| next[task] > 0 && left[task] - next[task] < plan.tasks[task].crew;
                let with = |task: usize| (0..next.len()).map(|at| next[at] - u32::from(at == task)).collect();
                let open = ready.iter().copied().filter(|&task| is_able(task) && has_room(task));
                Some(open.map(with).collect::<Vec<Vec<u32>>>()).filter(|all| !all.is_empty()).unwrap_or(vec![next])
            };
            moves = moves.into_iter().flat_map(choices).collect();
            moves.sort_unstable();
            moves.dedup();
        }
        moves
    }
}
