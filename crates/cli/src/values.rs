//! The values that flags take.

use navbake_baker::{AgentShape, IndexBudget};
use navbake_runtime::Position;

pub fn number(text: &str) -> Result<f64, String> {
    let value = text.trim().parse::<f64>().ok().filter(|value| value.is_finite());
    value.ok_or_else(|| format!("{text:?} is not a finite number; write it as 2.5 or -3"))
}

/// A length or an area.
pub fn size(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if value < 0.0 { Err(format!("{text} is negative; give 0 or more")) } else { Ok(value.abs()) }
}

/// A length that is more than 0.
pub fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&value| value > 0.0).ok_or_else(|| format!("{text} is too small; give more than 0"))
}

pub fn slope(text: &str) -> Result<f64, String> {
    let degrees = Some(size(text)?).filter(|&degrees| degrees < 90.0);
    degrees.ok_or_else(|| format!("{text} is too steep; give degrees from 0 to less than 90"))
}

pub fn position(text: &str) -> Result<Position, String> {
    match text.split(',').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [x, y] => Ok([x, y].into()),
        [x, y, z] => Ok([x, y, z].into()),
        _ => Err(format!("{text:?} is not a position; write X,Y or X,Y,Z")),
    }
}

pub fn radius(text: &str) -> Result<AgentShape, String> {
    AgentShape::with_radius(number(text)?).map_err(|error| error.to_string())
}

pub fn footprint(text: &str) -> Result<AgentShape, String> {
    let tidy = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let corner = |corner: &str| match corner.split_once(',') {
        Some((x, y)) => Ok([number(x)?, number(y)?]),
        None => Err(format!("{corner:?} is not a corner; write \"X,Y X,Y X,Y\"")),
    };
    let corners = tidy.split_whitespace().map(corner).collect::<Result<Vec<_>, _>>()?;
    AgentShape::with_footprint(&corners).map_err(|error| error.to_string())
}

pub fn index_budget(text: &str) -> Result<IndexBudget, String> {
    let text = text.trim().to_ascii_lowercase();
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let bytes = |factor: f64| {
        number(amount).ok().filter(|&amount| amount >= 0.0).map(|amount| IndexBudget::Bytes((amount * factor) as u64))
    };
    let budget = match (amount, unit) {
        ("", "auto") => Some(IndexBudget::Auto),
        ("", "off") => Some(IndexBudget::Off),
        ("", "unlimited") => Some(IndexBudget::Unlimited),
        (_, "" | "b") => bytes(1.0),
        (_, "k" | "kb") => bytes(1e3),
        (_, "m" | "mb") => bytes(1e6),
        (_, "g" | "gb") => bytes(1e9),
        (_, "kib") => bytes(1024.0),
        (_, "mib") => bytes(1024.0 * 1024.0),
        (_, "gib") => bytes(1024.0 * 1024.0 * 1024.0),
        _ => None,
    };
    budget.ok_or_else(|| "give auto, off, unlimited, or a size such as 500kB or 20MB".to_owned())
}
