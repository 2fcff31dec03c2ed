//! The values that flags take.

use navbake_baker::AgentShape;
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

/// A name, with a radius or a footprint.
pub fn agent(text: &str) -> Result<(String, AgentShape), String> {
    let (name, body) = text.split_once('=').unwrap_or_default();
    if name.trim().is_empty() || name.contains(',') {
        return Err("write NAME=RADIUS or \"NAME=X,Y X,Y X,Y\", with no comma in the name".to_owned());
    }
    Ok((name.trim().to_owned(), if body.contains(',') { footprint(body) } else { radius(body) }?))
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
