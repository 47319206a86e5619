//! The most that the projects can earn, less what their work costs at the certificate's prices.
//!
//! Job `j` has two events: `2j`, its first day of work, and `2j + 1`, its finish. A table holds an
//! event's best profit for each day, and last for "never". The kept dependencies join the events
//! into a forest, which is folded up leaf by leaf.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use super::Contents;
use super::lineups::Lineups;
use super::projects::Projects;

/// Far below any real profit, and far above overflow.
const IMPOSSIBLE: i128 = -(1 << 100);

/// Limits on memory, above what any run writes.
const MAX_VALUES: usize = 70_000_000;
const MAX_PURCHASES: usize = 50_000_000;
const TOO_LARGE: &str = "its prices take too much memory to check";

/// A way to buy a job's effort: first day, last day and cost.
type Purchase = (u32, u32, i128);

pub(super) fn best(
    projects: &Projects,
    contents: &Contents,
    prices: &[&[u64]],
    lineups: &Lineups,
) -> Result<i128, String> {
    let dependency = |before: u64, after: u64| match (projects.job_of.get(&before), projects.job_of.get(&after)) {
        (Some(&pred), Some(&succ))
            if projects.jobs[succ].needs.contains(&pred) && projects.jobs[succ].is_possible() =>
        {
            Ok((2 * pred + 1, 2 * succ))
        }
        _ => Err(format!("task {after} does not depend on task {before}, or serves no goal")),
    };
    let events = 2 * projects.jobs.len();
    let mut neighbours: Vec<Vec<usize>> = (0..events).map(|event| vec![event ^ 1]).collect();
    for &(before, after) in &contents.kept {
        let (finish, start) = dependency(before, after)?;
        neighbours[finish].push(start);
        neighbours[start].push(finish);
    }
    let mut links = vec![Vec::new(); events];
    for link in &contents.links {
        let (finish, start) = dependency(link.before, link.after)?;
        links[finish].push(link);
        links[start].push(link);
    }

    let never = projects.days + 1;
    let own_table = |event: usize| {
        let (job, is_start) = (&projects.jobs[event / 2], event.is_multiple_of(2));
        let mut table = vec![IMPOSSIBLE; never + 1];
        table[never] = 0;
        for day in if is_start { &job.starts } else { &job.finishes }.clone() {
            table[day] =
                if is_start { 0 } else { i128::from(contents.scale) * job.reward(day) - lineups.cost(job, day) };
        }
        // A link's price for a day is paid if the later job has started by then, and earned if the
        // earlier one finished before it. In a valid schedule the first implies the second.
        for link in &links[event] {
            let mut later: i128 = link.prices.iter().map(|&price| i128::from(price)).sum();
            for (day, value) in table[..never].iter_mut().enumerate() {
                let today = day.checked_sub(link.first_day as usize).and_then(|at| link.prices.get(at));
                let after_today = later - today.map_or(0, |&price| i128::from(price));
                *value += if is_start { -later } else { after_today };
                later = after_today;
            }
        }
        table
    };

    let mut purchases: HashMap<(usize, u64), Vec<Purchase>> = HashMap::new();
    let mut seen = vec![false; events];
    let (mut total, mut room) = (0, MAX_PURCHASES);
    for root in (0..events).filter(|event| projects.jobs[event / 2].is_possible()) {
        let mut path = Vec::new();
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, own_table(root)));
        }
        while let Some((event, table)) = path.pop() {
            if let Some(child) = neighbours[event].pop() {
                if std::mem::replace(&mut seen[child], true) {
                    return Err("its kept dependencies are no forest".into());
                }
                if path.len() * never > MAX_VALUES {
                    return Err(TOO_LARGE.into());
                }
                neighbours[child].retain(|&other| other != event);
                path.extend([(event, table), (child, own_table(child))]);
            } else if let Some((parent, parent_table)) = path.last_mut() {
                let job = &projects.jobs[event / 2];
                let offer = if *parent / 2 == event / 2 {
                    let listed = match purchases.entry((job.skill, job.effort)) {
                        Entry::Occupied(known) => known.into_mut(),
                        Entry::Vacant(new) => {
                            let supply = &projects.supply[job.skill][..never];
                            new.insert(
                                list_purchases(supply, prices[job.skill], job.effort, &mut room).ok_or(TOO_LARGE)?,
                            )
                        }
                    };
                    across_job(event, table, listed)
                } else {
                    across_dependency(event, table)
                };
                parent_table.iter_mut().zip(offer).for_each(|(value, gain)| *value = (*value + gain).max(IMPOSSIBLE));
            } else {
                total += table.into_iter().fold(0, i128::max);
            }
        }
    }
    Ok(total)
}

/// For each day of a job's other event, the best of this event's `table` less the work between them.
fn across_job(event: usize, mut table: Vec<i128>, purchases: &[Purchase]) -> Vec<i128> {
    let (never, is_start) = (table.len() - 1, event.is_multiple_of(2));
    let mut offer = vec![IMPOSSIBLE; never + 1];
    offer[never] = table[never];
    running_best(&mut table[..never], is_start);
    for &(first, last, cost) in purchases {
        let (here, there) = if is_start { (first as usize, last as usize) } else { (last as usize, first as usize) };
        offer[there] = offer[there].max(table[here] - cost);
    }
    running_best(&mut offer[..never], is_start);
    offer
}

/// The same across a dependency: the later job starts after the earlier one's finish, or never.
fn across_dependency(event: usize, mut table: Vec<i128>) -> Vec<i128> {
    let (never, is_start) = (table.len() - 1, event.is_multiple_of(2));
    running_best(&mut table, !is_start);
    let offer = |day: usize| match day {
        0 => IMPOSSIBLE,
        _ if day == never => table[never],
        _ if is_start => table[day + 1],
        _ => table[day - 1],
    };
    (0..=never).map(offer).collect()
}

/// Replaces each value with the best up to it, going forward, or from it on.
fn running_best(values: &mut [i128], forward: bool) {
    for step in 1..values.len() {
        let (to, from) = if forward { (step, step - 1) } else { (values.len() - 1 - step, values.len() - step) };
        values[to] = values[to].max(values[from]);
    }
}

/// The cheapest `effort` worker-days within any range of days are all those cheaper than some day, and
/// the rest on that day. Lists every such purchase, by adding the days from cheapest to dearest.
fn list_purchases(supply: &[u64], prices: &[u64], effort: u64, room: &mut usize) -> Option<Vec<Purchase>> {
    let heads = |day: usize| supply[day] - supply[day - 1];
    let price = |day: usize| i128::from(prices.get(day - 1).copied().unwrap_or(0));
    let mut days: Vec<usize> = (1..supply.len()).filter(|&day| heads(day) > 0).collect();
    days.sort_by_key(|&day| price(day));

    let mut cheaper = BTreeSet::new();
    let mut purchases = Vec::new();
    for dearest in days {
        // Going outward: each day reached, with the heads and the cost so far, while short of the effort.
        let outward = |days: &mut dyn Iterator<Item = &usize>| -> Vec<(usize, u64, i128)> {
            let next = |&(_, bought, cost): &(usize, u64, i128)| {
                days.next().map(|&day| (day, bought + heads(day), cost + i128::from(heads(day)) * price(day)))
            };
            std::iter::successors(Some((dearest, 0, 0)), next).take_while(|&(_, bought, _)| bought < effort).collect()
        };
        let after = outward(&mut cheaper.range(dearest..));
        for (first, early, early_cost) in outward(&mut cheaper.range(..dearest).rev()) {
            let enough = after.partition_point(|&(_, late, _)| early + late + heads(dearest) < effort);
            for &(last, late, late_cost) in after[enough..].iter().take_while(|&&(_, late, _)| early + late < effort) {
                let rest = i128::from(effort - early - late) * price(dearest);
                *room = room.checked_sub(1)?;
                purchases.push((first as u32, last as u32, early_cost + late_cost + rest));
            }
        }
        cheaper.insert(dearest);
    }
    Some(purchases)
}
