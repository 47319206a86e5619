//! Numbers and lengths of time, as people type them.

use super::Value;
use crate::plan::calendar::Calendar;
use crate::problem::quoted;

/// Far more days than any plan can hold, and few enough that sums of steps stay small.
const MAX_DAYS: f64 = 1e6;

/// Not negative. A text may have a decimal comma.
pub(in crate::plan) fn number_of(value: &Value) -> Result<f64, String> {
    let text = value.to_string();
    let number = match value {
        Value::Number(number) => Some(*number),
        Value::Date(_) => return Err(format!("expected a number, but the spreadsheet has made it the date {text}")),
        _ => match text.split_once(['.', ',']) {
            Some((whole, rest)) if rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') => {
                return Err(format!(
                    "{} could be {whole}{rest} or about {whole}; write it with no separator, or more decimals",
                    quoted(&text)
                ));
            }
            _ => text.replace(',', ".").parse().ok(),
        },
    };
    number
        .filter(|number| number.is_finite() && *number >= 0.0)
        .ok_or_else(|| format!("expected a number of 0 or more, found {}", quoted(&text)))
}

/// From 1 to `most`.
pub(super) fn count_of(value: &Value, most: u32) -> Result<u32, String> {
    let count = number_of(value).ok().filter(|number| number.fract() == 0.0 && (1.0..=most.into()).contains(number));
    count
        .map(|count| count as u32)
        .ok_or_else(|| format!("expected a whole number from 1 to {most}, found {}", quoted(&value.to_string())))
}

/// In working days.
pub(super) fn amount_of(value: &Value, calendar: &Calendar) -> Result<f64, String> {
    let days = if let Value::Text(text) = value { amount_of_text(text, calendar)? } else { number_of(value)? };
    if days <= MAX_DAYS { Ok(days) } else { Err(format!("it is above the limit of {MAX_DAYS} days")) }
}

/// An amount, or a percentage of `whole`.
pub(super) fn part_of(value: &Value, whole: f64, calendar: &Calendar) -> Result<f64, String> {
    match value.to_string().strip_suffix('%') {
        Some(percent) => Ok(whole * number_of(&Value::Text(percent.trim().into()))? / 100.0),
        None => amount_of(value, calendar),
    }
}

pub(in crate::plan) fn amount_of_text(text: &str, calendar: &Calendar) -> Result<f64, String> {
    let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace());
    let days_each = match text[number.len()..].trim().to_lowercase().as_str() {
        "" | "d" | "day" | "days" => Some(1.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(1.0 / calendar.hours_per_day),
        "w" | "wk" | "wks" | "week" | "weeks" => Some(calendar.week.iter().filter(|&&works| works).count() as f64),
        _ => None,
    };
    let days_each = days_each.filter(|_| !number.is_empty());
    let days_each = days_each
        .ok_or_else(|| format!("expected days, or an amount such as 4h, 1.5d or 2w, found {}", quoted(text)))?;
    Ok((number_of(&Value::Text(number.trim().into()))? * days_each).min(2.0 * MAX_DAYS))
}
